"""The oracles of depth O(log N), shared by the two ways to build oracles `shallow` and `lean`.

N is the power of two that the input strings x and y are padded to. The search oracle rotates x
(`rot.py`), and tests whether it then agrees with y on d positions in a row (`sfc.py`). The
verification oracle tests whether such a run starts at a given position (`fpm.py`). The palindrome
oracle rotates x, and tests whether it then begins with a palindrome (`inverse_match.py`). Those
four files are in `operators/`.

The classical computer knows the length d, and also the shift of x against y once that is measured.
So the gates are chosen for those two values, whereas the paper holds them in qubits. y never moves,
so it needs no padding, and one padding code for x is enough.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from qsubstr.circuits.blueprint import Fold, Wiring
from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.operators.controlled_swaps import SwapLayer
from qsubstr.circuits.operators.fpm import fpm
from qsubstr.circuits.operators.inverse_match import inverse_match
from qsubstr.circuits.operators.rot import rot_layers, strand_layer
from qsubstr.circuits.operators.sfc import sfc
from qsubstr.circuits.operators.tree_logic import cut
from qsubstr.circuits.operators.windows import FindWindows
from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts, Starts
from qsubstr.core.errors import TooLarge

_MOST_POSITIONS = 1 << 56  # in all copies of a batch, so that qubit numbers stay within 64 bits


@dataclass(frozen=True)
class Style:
    """A recipe for oracles of logarithmic depth, with two choices that trade depth for qubits.

    `swap` is the way to run the swaps that rotate a string. `windows` is the way to find runs of
    matching symbols.
    """

    # `shallow` and `lean` differ in just these. `swap(builder, layers, steps)` adds the rotation's
    # layers of controlled swaps, and may spread the widest over `steps` time steps.
    # `windows(builder, match, length)` finds the runs of `length` matching symbols. The candidates
    # are in `controlled_swaps.py` and `windows.py` of `operators/`.

    swap: Callable[[Builder, Sequence[SwapLayer], int], None]
    windows: FindWindows

    def build(
        self, builder: Builder, index: Register, shape: Shape, question: Question, fold: Fold
    ) -> Wiring:
        """Add the gates that compute whether an oracle marks `index`, in logarithmic depth.

        `question` says which oracle it is. The caller adds the gates that uncompute.
        """
        # With an empty `index`, nothing is rotated.
        if isinstance(question, Palindromes):
            return _palindromes(builder, index, shape, question, self)
        if isinstance(question, Shifts):
            return _shifts(builder, index, shape, question, self)
        assert isinstance(question, Starts)
        return _starts(builder, index, shape, question, self)


def _shifts(
    builder: Builder, index: Register, shape: Shape, question: Shifts, style: Style
) -> Wiring:
    """Add gates that rotate string x by `index`, and test whether it then has a match with y.

    A match is a run of `question.length` positions at which the two strings agree.
    """
    # This is the search oracle's computing half: ROT, then SFC.
    size, bits, batch = shape.size, shape.symbol_bits(marks=1), question.batch
    if batch * size > _MOST_POSITIONS:
        raise TooLarge(
            f"a batch of {batch:,} at N = {size:,} is too wide to count.\nUse a smaller one."
        )
    stop = question.within(shape).stop + question.length - 1
    all_x = builder.text("text_x", batch * size, bits)
    all_y = builder.text("text_y", (batch - 1) * size + shape.sizes[1], bits)
    x, y = cut(all_x, 0, size), cut(all_y, 0, shape.sizes[1])
    places = (size // batch).bit_length() - 1
    with builder.block("ROT"):
        turn = strand_layer(index[places:], x, shape.sizes[0])
        # Two steps need copies of the control for half a layer. SFC takes more work qubits than
        # that anyway, so further steps would save none.
        style.swap(builder, turn + rot_layers(index[:places], x, stop + batch - 1), 2)
    return Wiring(sfc(builder, all_x, all_y, shape, question, style.windows), (x, y))


def _starts(
    builder: Builder, index: Register, shape: Shape, question: Starts, style: Style
) -> Wiring:
    """Add gates that test whether a common substring starts at the position in `index`.

    `question` gives the substring's length, and how far the string x is shifted against y.
    """
    # This is the verification oracle's computing half. FPM tests all starts at once, and the index
    # selects one answer.
    bits, size = shape.symbol_bits(marks=1), shape.sizes[1]
    x, y = builder.text("text_x", shape.size, bits), builder.text("text_y", size, bits)
    return Wiring(fpm(builder, index, x, y, question, style.windows), (x, y))


def _palindromes(
    builder: Builder, index: Register, shape: Shape, question: Palindromes, style: Style
) -> Wiring:
    """Add gates that test whether the input string has a palindrome at the position in `index`.

    They rotate that position to the front of the string, and test the symbols there.
    """
    # This is the palindrome oracle's computing half. Only the symbols to be tested are brought to
    # the front, so ROT's layers of swaps halve in size.
    x = builder.text("text_x", shape.size, shape.symbol_bits(marks=1))
    spans = question.windows(shape)
    keep = max(window.stop for window in spans) + question.batch - 1
    with builder.block("ROT"):
        style.swap(builder, rot_layers(index, x, keep), 4)
    with builder.block("inverse match"):
        flag = inverse_match(builder, x, spans, question.batch, shape.pairs is not None)
    return Wiring(flag, (x,))
