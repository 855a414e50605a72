"""Oracles of depth O(log N), wired for the classical d and j. `shallow` and `lean` share them.

y never moves, so it needs no padding, and one end mark on x is enough.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.construction import Fold, Wiring
from qsubstr.circuits.control import Layer
from qsubstr.circuits.gates import CX, X
from qsubstr.circuits.logic import agree, all_across, any_of, cut, select
from qsubstr.circuits.palindromes import any_palindrome
from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts, Starts
from qsubstr.circuits.rotation import rotation, turning
from qsubstr.core.errors import TooLarge

_MOST_POSITIONS = 1 << 56  # in all copies of a batch, so that qubit numbers stay within 64 bits


@dataclass(frozen=True)
class Style:
    """The two choices that are left to a construction.

    `swap(builder, layers, steps)` adds layers of controlled swaps, of which the widest may take so
    many steps. `windows(builder, match, length)` is one of the ways in `windows.py`.
    """

    swap: Callable[[Builder, Sequence[Layer], int], None]
    windows: Callable[[Builder, Register, int], Register]

    def build(
        self, builder: Builder, index: Register, shape: Shape, question: Question, fold: Fold
    ) -> Wiring:
        """The computing half of ψ, φ or ρ. With an empty `index`, nothing is rotated."""
        if isinstance(question, Palindromes):
            return _palindromes(builder, index, shape, question, self)
        if isinstance(question, Shifts):
            return _shifts(builder, index, shape, question, self)
        return _starts(builder, index, shape, question, self)


def _shifts(
    builder: Builder, index: Register, shape: Shape, question: Shifts, style: Style
) -> Wiring:
    """ROT, then SFC. A batch is B copies of N symbols, which SFC takes as one long text.

    Copy b of x is x rotated by b more, and each copy of y is y. The result replaces y. No copy of y
    fills its N places, and the zeros that are left keep a window from running into the next.
    """
    size, bits, batch = shape.size, shape.symbol_bits(marks=1), question.batch
    if batch * size > _MOST_POSITIONS:
        raise TooLarge(
            f"a batch of {batch:,} at N = {size:,} is too wide to count.\nUse a smaller one."
        )
    starts = question.within(shape)
    start, stop = starts.start, starts.stop + question.length - 1
    all_x = builder.text("text_x", batch * size, bits)
    all_y = builder.text("text_y", (batch - 1) * size + shape.sizes[1], bits)
    x, y = cut(all_x, 0, size), cut(all_y, 0, shape.sizes[1])
    places = (size // batch).bit_length() - 1
    with builder.block("ROT"):
        turn = turning(index[places:], x, shape.sizes[0])
        # Comparing takes more ancillas than half a layer's controls, so fewer would save nothing.
        style.swap(builder, turn + rotation(index[:places], x, stop + batch - 1), 2)
    with builder.block("SFC"):
        _fill_copies(builder, all_x, all_y, shape, batch)
        for one, other in zip(cut(all_x, start, stop), cut(all_y, start, stop), strict=True):
            builder.layer(X, other, stripes=batch, pitch=size)
            builder.layer(CX, one, other, stripes=batch, pitch=size)
        match = all_across(builder, cut(all_y, start, (batch - 1) * size + stop))
        flag = any_of(builder, style.windows(builder, match, question.length))
    return Wiring(flag, (x, y))


def _fill_copies(builder: Builder, x: Planes, y: Planes, shape: Shape, batch: int) -> None:
    """Double the copies, each time with the new ones of x rotated by the number of old ones."""
    size, done = shape.size, 1
    while done < batch:
        for plane, other in zip(x, y, strict=True):
            fresh, each = plane[done * size :][:size], {"stripes": done, "pitch": size}
            builder.layer(CX, plane[done:size], fresh[: size - done], **each)
            builder.layer(CX, plane[:done], fresh[size - done :], **each)
            builder.layer(
                CX, other[: shape.sizes[1]], other[done * size :][: shape.sizes[1]], **each
            )
        done *= 2


def _starts(
    builder: Builder, index: Register, shape: Shape, question: Starts, style: Style
) -> Wiring:
    """FPM on all starts at once, of which the index selects one."""
    bits, shift, size = shape.symbol_bits(marks=1), question.shift, shape.sizes[1]
    x, y = builder.text("text_x", shape.size, bits), builder.text("text_y", size, bits)
    wrap = min(size, shape.size - shift)
    with builder.block("FPM"):
        agree(builder, cut(y, 0, wrap), cut(x, shift, shift + wrap))
        agree(builder, cut(y, wrap, size), cut(x, 0, size - wrap))
        found = style.windows(builder, all_across(builder, y), question.length)
        return Wiring(select(builder, index, found), (x, y))


def _palindromes(
    builder: Builder, index: Register, shape: Shape, question: Palindromes, style: Style
) -> Wiring:
    """Only the batch's windows are brought to the front, so the layers halve in size."""
    x = builder.text("text_x", shape.size, shape.symbol_bits(marks=1))
    spans = question.windows(shape)
    keep = max(window.stop for window in spans) + question.batch - 1
    with builder.block("ROT"):
        style.swap(builder, rotation(index, x, keep), 4)
    with builder.block("inverse match"):
        flag = any_palindrome(builder, x, spans, question.batch, shape.pairs is not None)
    return Wiring(flag, (x,))
