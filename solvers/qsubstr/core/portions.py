"""Functions that work through a long text in short pieces, so that no whole copy is needed."""

from collections.abc import Iterable, Iterator
from typing import AnyStr

PORTION = 1 << 18  # symbols


def portions(text: AnyStr, *, backwards: bool = False) -> Iterator[AnyStr]:
    """Yield the text, or its reversal if `backwards`, in pieces of at most `PORTION` symbols."""
    starts = range(0, len(text), PORTION)
    if backwards:
        return (text[start : start + PORTION][::-1] for start in reversed(starts))
    return (text[start : start + PORTION] for start in starts)


def concatenated(pieces: Iterable[str]) -> str:
    """Join the pieces into one string, with less memory than `"".join` takes.

    `"".join` would hold all pieces and the whole at once, whereas CPython grows this string in
    place.
    """
    whole, waiting, size = "", list[str](), 0
    for piece in pieces:
        waiting.append(piece)
        # Under a debugger or a profiler each step copies the string, so the steps grow with it.
        if (size := size + len(piece)) >= max(PORTION, len(whole) // 16):
            whole += "".join(waiting)
            waiting, size = [], 0
    whole += "".join(waiting)
    return whole
