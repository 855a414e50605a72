"""Inverse match in depth O(log d + log B): is any of B neighbouring windows a palindrome?"""

from collections.abc import Sequence

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CX, X
from qsubstr.circuits.operators.rot import paper_rot
from qsubstr.circuits.operators.tree_logic import (
    all_across,
    all_of,
    any_of,
    backwards,
    cut,
    either,
    opposite,
    unpadded,
)
from qsubstr.circuits.operators.windows import has_window
from qsubstr.core.errors import TooLarge

_MOST_COPIES = 4096


def inverse_match(
    builder: Builder, text: Planes, windows: Sequence[range], batch: int, complement: bool
) -> int:
    """The qubit that says whether one of `windows`, moved on by less than `batch`, is one.

    Neighbouring windows overlap, so they work on copies. A layer runs along a window or across the
    batch, whichever is longer, and the shorter way has a copy for each step.
    """
    half = (max(map(len, windows)) + 1) // 2
    span = max(window.stop for window in windows) + batch - 1
    copies = _copies(builder, _cyclic(builder, text, span), min(batch, half))

    def along(window: range) -> int:
        moved = (cut(copy, window.start + b, window.stop + b) for b, copy in enumerate(copies))
        return either(builder, [is_palindrome(builder, each, complement) for each in moved])

    def across(window: range) -> int:
        pairs = zip(copies, window[: (len(window) + 1) // 2], window[::-1], strict=False)
        agreeing = [
            _mirrored(
                builder,
                cut(copy, left, left + batch),
                backwards(opposite(cut(copy, right, right + batch), complement)),
            )
            for copy, left, right in pairs
        ]
        return any_of(builder, all_across(builder, tuple(agreeing)))

    return either(builder, [(along if batch <= half else across)(window) for window in windows])


def is_palindrome(builder: Builder, text: Planes, complement: bool = False) -> int:
    """The qubit that says whether `text` equals its `opposite` and holds no mark. Depth log d."""
    half = (len(text[0]) + 1) // 2
    left, right = cut(text, 0, half), cut(opposite(text, complement), 0, half)
    return all_of(builder, _mirrored(builder, left, right))


def _mirrored(builder: Builder, left: Planes, right: Planes) -> Register:
    """For each position, whether the two symbols are equal and are no mark."""
    same = builder.text("work", len(left[0]), len(left))
    for plane, one, other in zip(same, left, right, strict=True):
        builder.layer(X, plane)
        builder.layer(CX, one, plane)
        builder.layer(CX, other, plane)
    return all_across(builder, (*same, unpadded(builder, left)))


def _cyclic(builder: Builder, text: Planes, span: int) -> Planes:
    """The first `span` symbols, which go on at the text's start if it is shorter."""
    size = len(text[0])
    if span <= size:
        return cut(text, 0, span)
    longer = builder.text("work", span, len(text))
    for plane, copy in zip(text, longer, strict=True):
        builder.layer(CX, plane, copy[:size])
        builder.layer(CX, plane[: span - size], copy[size:])
    return longer


def _copies(builder: Builder, text: Planes, count: int) -> list[Planes]:
    """`text` and copies of it, by doubling."""
    if count > _MOST_COPIES:
        raise TooLarge(
            f"a batch and half a palindrome cannot both be over {_MOST_COPIES:,}.\n"
            "Use a smaller batch."
        )
    copies = [text]
    while len(copies) < count:
        for source in copies[: count - len(copies)]:
            copies.append(builder.text("work", len(text[0]), len(text)))
            for plane, copy in zip(source, copies[-1], strict=True):
                builder.layer(CX, plane, copy)
    return copies


def paper_inverse_match(
    builder: Builder,
    text: Planes,
    inset: int,
    length: Register,
    copies: Register,
    complement: bool = False,
) -> int:
    """The qubit that says whether `length` symbols from `inset` are a palindrome free of padding.

    A reversed copy, rotated right by `length`, begins with the window's reversal; FPM compares
    the two. Depth O(log² N).
    """
    mirror = builder.text("work", len(text[0]), len(text))
    for plane, copy in zip(backwards(opposite(text, complement)), mirror, strict=True):
        builder.layer(CX, plane[:inset][::-1], copy[:inset])
        builder.layer(CX, plane[inset:][::-1], copy[inset:])
    window = cut(text, inset, len(text[0]))
    real = unpadded(builder, window)
    paper_rot(builder, length, backwards(mirror), copies)
    mirror = cut(mirror, 0, len(real))
    for plane, copy in zip(window, mirror, strict=True):
        builder.layer(CX, plane, copy)
        builder.layer(X, copy)
    return has_window(builder, all_across(builder, (*mirror, real)), length, range(1), copies)
