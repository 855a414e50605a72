"""Measuring how far two texts agree around given pairs of positions, for the `kmer` solver."""

import numpy as np
from numpy.typing import NDArray

from qsubstr.core.symbols import Symbols

Offsets = NDArray[np.int64]


def agreeing(
    x: Symbols, y: Symbols, in_x: Offsets, in_y: Offsets, most: int
) -> tuple[Offsets, Offsets]:
    """Return how far x and y agree backwards and forwards from each pair of positions.

    Pair k is `in_x[k]` and `in_y[k]`. The first array counts the equal symbols just before the
    pair, and the second those from the pair on. Each count stops at `most`.
    """
    behind = _onwards(x, y, len(x) - in_x, len(y) - in_y, most, backwards=True)
    return behind, _onwards(x, y, in_x, in_y, most, backwards=False)


def prefix(x: Symbols, y: Symbols) -> int:
    """Return the length of the longest common prefix of x and y.

    The texts are compared in pieces of growing size, so that an early difference costs little.
    """
    most, start, size = min(len(x), len(y)), 0, 1024
    while start < most:
        stop = min(most, start + size)
        differ = x[start:stop] != y[start:stop]
        if differ[first := int(differ.argmax())]:
            return start + first
        start, size = stop, min(4 * size, 1 << 18)
    return most


def _onwards(
    x: Symbols, y: Symbols, in_x: Offsets, in_y: Offsets, most: int, *, backwards: bool
) -> Offsets:
    """Return the length of the common prefix of `x[i:]` and `y[j:]`, for many pairs (i, j).

    The pairs come from `in_x` and `in_y`, and each length stops at `most`. All pairs advance
    together, eight bytes at a time. If `backwards`, the texts are read in reverse, and the
    positions count from their ends.
    """
    of_x, of_y, per_word = _Words(x, backwards), _Words(y, backwards), 8 // x.itemsize
    lengths, going = np.zeros(len(in_x), np.int64), np.arange(len(in_x))
    room = np.minimum(len(x) - in_x, len(y) - in_y).clip(max=most)
    for done in range(0, most, per_word):
        going = going[room[going] > done]
        if not len(going):
            break
        differ = of_x.at(in_x[going] + done) ^ of_y.at(in_y[going] + done)
        zeros_below = np.bitwise_count(~differ & differ - np.uint64(1))
        lengths[going] += zeros_below // (8 * x.itemsize)
        going = going[differ == 0]
    return lengths.clip(max=room)


class _Words:
    """A view of a text as overlapping 64-bit words, one starting at each symbol.

    A word has its first symbol in the lowest bits. If `backwards`, the view is of the reversed
    text.
    """

    def __init__(self, text: Symbols, backwards: bool) -> None:
        size = text.itemsize
        if text.nbytes < 8:
            text = np.pad(text, (8, 0) if backwards else (0, 8))
        count, self._bits = len(text) - 8 // size + 1, 8 * size
        # Read as big-endian, a word has its last symbol in the lowest bits.
        kind, start, step = (">u8", (count - 1) * size, -size) if backwards else ("<u8", 0, size)
        self._words: NDArray[np.uint64] = np.ndarray(count, kind, text, start, (step,))

    def at(self, positions: Offsets) -> NDArray[np.uint64]:
        """Return the 64-bit word that starts at each position, with zeros past the text's end."""
        if positions.max() < len(self._words):
            return self._words[positions]
        inside = np.minimum(positions, len(self._words) - 1)
        return self._words[inside] >> ((positions - inside) * self._bits).astype(np.uint64)
