"""The search oracle of `narrow`, the way to build the oracles that uses the fewest qubits.

The oracle marks each shift of the string x against the string y that lines up a common substring of
the wanted length. It first rotates x by the shift (the operator ROT). X gates chosen from y then
turn each symbol of x into all ones where it equals that of y. Last, it tests one *window* (a
substring of the wanted length) after another for being all ones (the operator SFC).

No code is reserved for padding, so the oracle works out from the shift whether a window lies inside
x. Window i does if (shift + i) mod N is below `inside`, the number of windows that x has. N is the
power of two that the inputs are padded to.
"""

from qsubstr.circuits.blueprint import Fold, Terms, Wiring
from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import CX, X
from qsubstr.circuits.operators.controlled_swaps import one_by_one
from qsubstr.circuits.operators.ladder_logic import (
    add,
    any_set,
    conjoin,
    count_if,
    flip_at,
    flip_at_either,
    flip_if,
    flip_within,
    in_line,
    within,
)
from qsubstr.circuits.operators.rot import strand_layer, weighted_rot_layers
from qsubstr.circuits.questions import Shape, Shifts

_FEW = 8  # windows, up to which each may be written out with gates of its own


def shifts(builder: Builder, index: Register, shape: Shape, question: Shifts, fold: Fold) -> Wiring:
    """Add gates that test, on few qubits, whether string x shifted by `index` has a match with y.

    A match is a run of `question.length` positions at which the two strings agree.
    """
    # This is the search oracle's computing half: rotate x, then compare it with y. The rotation
    # covers only the shifts that can hold a match, so a long match takes few layers.
    index, strand = index[: shape.index_bits], index[shape.index_bits :]
    starts, inside = question.within(shape), shape.sizes[0] - question.length + 1
    # Those shifts run from -starts[-1] to inside - 1 - starts[0]. If some low bits of the index
    # tell them apart, with a sign, then any number of symbols will do for the rotation.
    signed = starts[-1] > 0
    places = max(starts[-1] - 1, inside - 1 - starts[0], 0).bit_length() + signed
    symbols = max(shape.sizes)
    if places > len(index):
        places, signed, symbols = len(index), False, shape.size
    low, upper, bits = index[:places], index[places:], shape.symbol_bits(marks=0)
    weights = [(1 << k) * (-1 if signed and k == places - 1 else 1) for k in range(places)]
    text = builder.register("text_x", symbols * bits)  # symbol after symbol
    x = tuple(text[plane::bits] for plane in range(bits))
    with builder.block("ROT"):
        one_by_one(
            builder, strand_layer(strand, x, shape.sizes[0]) + weighted_rot_layers(low, weights, x)
        )
    fold(x, 0)
    with builder.block("SFC"):
        if signed:
            builder.ladder(CX, low[-1], upper)
        builder.layer(X, upper)  # these become all ones, unless the shift is out of reach
    windows = _Windows(builder, low, text, bits, question.length, starts, inside)
    flag = windows.any_matches(list(upper))
    return Wiring(flag, (x,), spare=windows.spare)


class _Windows:
    """A writer of gates that test whether two strings agree on `length` positions in a row."""

    # `text` holds the rotated x, `bits` qubits a symbol, with all ones where it equals y. The
    # windows (substrings to test) begin at `starts`. x has room for `inside` windows, and one that
    # `shift` moves outside x does not count. The number of windows decides which of three ways is
    # cheapest: a single window is tested directly, a few flip flag qubits, and more are counted.

    def __init__(
        self,
        builder: Builder,
        shift: Register,
        text: Register,
        bits: int,
        length: int,
        starts: range,
        inside: int,
    ) -> None:
        self._builder, self._shift, self._text, self._bits = builder, shift, text, bits
        self._length, self._starts, self._inside = length, starts, inside
        (self.spare,) = builder.ancillas(1)

    def any_matches(self, conditions: list[int]) -> Terms:
        """Add gates that test whether the two aligned strings agree on a long enough substring.

        The answer is 1 only if all qubits in `conditions` are 1 too. It is returned as groups of
        one or two qubits: take the AND of each group, and then the XOR of the results.
        """
        builder, starts = self._builder, self._starts
        # The symbols that all windows share, the core, are tested only once.
        core = self._symbols(starts[-1], starts[0] + self._length)
        if len(starts) == 1:
            with builder.block("SFC"):
                add(builder, self._shift, starts[0], self.spare)
                valid = within(builder, self._shift, range(self._inside), self.spare)
                return self._all(core, conditions + valid)
        toggles = _toggles(len(starts), self._length) if len(starts) <= _FEW else []
        if toggles and max(toggles) <= len(starts).bit_length():
            flags, clean = self._flagged(toggles, core)
        else:
            (flags, clean), core = self._counted(), range(0)
        with builder.block("SFC"):
            if not core and not conditions:
                return any_set(builder, flags, self.spare)
            if clean is None:  # the spare qubit will do, if no AND of three follows
                simple = len(flags) <= 2 and len(core) + len(conditions) == 1
                clean = self.spare if simple else builder.ancillas(1)[0]
            flip_at(builder, flags, 0, clean, self.spare)
            builder.gate(X, clean)
            return self._all(core, [*conditions, clean])

    def _flagged(self, toggles: list[int], core: Register) -> tuple[Register, int | None]:
        """Add gates that set some flag qubit to 1 if strings x and y agree on a substring.

        Several substrings are tested, and the k-th flips flag number `toggles[k]` if it matches.
        The qubits `core`, which all the substrings share, are left for the caller to test. Return
        the flag qubits, and either a work qubit that is back in |0> or None.
        """
        builder, shift, starts, inside = self._builder, self._shift, self._starts, self._inside
        flags = builder.ancillas(max(toggles) + 1)
        # If half of all shifts are inside, their top bit says which, and the shift walks along x.
        walks = 2 * inside == 1 << len(shift)
        valid = shift[-1] if walks else builder.ancillas(1)[0]
        with builder.block("SFC"):
            if walks:
                add(builder, shift, starts[0] + inside, self.spare)
            else:
                flip_within(builder, shift, self._inside_for(starts[0]), valid, self.spare)
            for start, flag in zip(starts, toggles, strict=True):
                if start > starts[0] and walks:
                    add(builder, shift, 1, self.spare)
                elif start > starts[0]:
                    flip_at_either(builder, shift, -start, inside - start, valid, self.spare)
                before = self._symbols(start, starts[-1] if core else start + self._length)
                after = (
                    self._symbols(starts[0] + self._length, start + self._length) if core else []
                )
                flip_if(builder, valid, [*before, *after], flags[flag], self.spare)
            if walks or not core:
                return flags, None
            flip_within(builder, shift, self._inside_for(starts[-1]), valid, self.spare)
        return flags, valid

    def _counted(self) -> tuple[Register, int]:
        """Add gates that count the substrings on which the two aligned strings agree.

        Return the counter's register, and a work qubit that is back in |0>.
        """
        # Each substring takes the same gates, moved on by one symbol, so they are stored only once.
        builder, shift, starts, spare = self._builder, self._shift, self._starts, self.spare
        (valid, hit), counter = builder.ancillas(2), builder.ancillas(len(starts).bit_length())
        window = self._symbols(starts[0], starts[0] + self._length)
        with builder.block("SFC"):
            add(builder, shift, starts[0], spare)
            flip_within(builder, shift, range(self._inside), valid, spare)
        with builder.sweep("SFC", len(starts), self._bits, self._text):
            flip_if(builder, valid, window, hit, spare)
            count_if(builder, hit, counter, spare)
            flip_if(builder, valid, window, hit, spare)
            add(builder, shift, 1, spare)
            flip_at_either(builder, shift, 0, self._inside, valid, spare)
        return counter, hit

    def _all(self, core: Register, conditions: list[int]) -> Terms:
        """Add gates that reduce the AND of the qubits `core` and `conditions` to one or two qubits.

        Return those qubits, whose AND is the answer.
        """
        # They come as a single term of `Terms`.
        line = in_line(self._builder, core, conditions, self.spare)
        return (conjoin(self._builder, *line, self.spare),)

    def _inside_for(self, start: int) -> range:
        """Return the amounts by which the string x can be rotated while a substring stays valid.

        The substring is read at position `start` of the rotated x. It is valid if it does not run
        over an end of the original x.
        """
        return range(-start, self._inside - start)

    def _symbols(self, start: int, stop: int) -> Register:
        """Return the qubits that hold the symbols from `start` up to `stop`."""
        return self._text[start * self._bits : stop * self._bits]


def _toggles(windows: int, length: int) -> list[int]:
    """Choose which flag qubit each of several neighbouring substrings flips if it matches.

    There are `windows` substrings, of `length` symbols each. Return one flag number for each.
    Substrings share flags to save qubits, but in such a way that some flag ends as 1 whenever any
    substring matches.
    """
    # There are `windows` substrings. Among `length + 1` neighbouring substrings of `length`
    # symbols, all between two matching ones match too. With flags in the order of a Gray code, 0 1
    # 0 2 0 1 0, no such run flips each flag an even number of times.
    group = windows if windows <= length + 1 else (1 << (length + 2).bit_length() - 1) - 1
    turns = (divmod(number, group) for number in range(windows))
    return [done * group.bit_length() + ((at + 1) & ~at).bit_length() - 1 for done, at in turns]
