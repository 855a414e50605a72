"""ψ for the `narrow` circuits: ROT, y folded into x, and then SFC on one window after another.

After the fold, a window matches where all its bits are 1. There is no end mark, so whether a window
lies inside x must follow from the index: window i does if (shift + i) mod N is below `inside`.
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
    """Only the shifts that can hold a match are rotated to, so a long match takes few layers."""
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
        builder.layer(X, upper)  # all ones now, unless the shift is out of reach
    windows = _Windows(builder, low, text, bits, question.length, starts, inside)
    flag = windows.any_matches(list(upper))
    return Wiring(flag, (x,), spare=windows.spare)


class _Windows:
    """The OR over the windows, by the cheapest of three ways that their number allows."""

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
        """Whether one does, and all the `conditions` hold."""
        builder, starts = self._builder, self._starts
        # All windows hold the *core*, so it is tested once.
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
        """Each matching window flips one flag. Returns them, and a clean qubit if there is one."""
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
        """The number of matching windows, and a clean qubit. Each step has the same gates."""
        builder, shift, starts, spare = self._builder, self._shift, self._starts, self.spare
        (valid, hit), counter = builder.ancillas(2), builder.ancillas(len(starts).bit_length())
        window = self._symbols(starts[0], starts[0] + self._length)
        with builder.block("SFC"):
            add(builder, shift, starts[0], spare)
            flip_within(builder, shift, range(self._inside), valid, spare)
        with builder.sweep("SFC", len(starts), self._text, self._bits):
            flip_if(builder, valid, window, hit, spare)
            count_if(builder, hit, counter, spare)
            flip_if(builder, valid, window, hit, spare)
            add(builder, shift, 1, spare)
            flip_at_either(builder, shift, 0, self._inside, valid, spare)
        return counter, hit

    def _all(self, core: Register, conditions: list[int]) -> Terms:
        line = in_line(self._builder, core, conditions, self.spare)
        return (conjoin(self._builder, *line, self.spare),)

    def _inside_for(self, start: int) -> range:
        return range(-start, self._inside - start)

    def _symbols(self, start: int, stop: int) -> Register:
        return self._text[start * self._bits : stop * self._bits]


def _toggles(windows: int, length: int) -> list[int]:
    """For each window the flag that it flips, such that all flags end as 0 only if none matches.

    Among length + 1 neighbouring windows, all between two matching ones match too. In the order of
    a Gray code, 0 1 0 2 0 1 0, no such stretch flips each flag an even number of times.
    """
    group = windows if windows <= length + 1 else (1 << (length + 2).bit_length() - 1) - 1
    turns = (divmod(number, group) for number in range(windows))
    return [done * group.bit_length() + ((at + 1) & ~at).bit_length() - 1 for done, at in turns]
