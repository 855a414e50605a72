"""How far two texts agree on either side of some pairs of positions."""

import numpy as np
from numpy.typing import NDArray

from qsubstr.core.symbols import Symbols

Offsets = NDArray[np.int64]


def agreeing(
    x: Symbols, y: Symbols, in_x: Offsets, in_y: Offsets, most: int
) -> tuple[Offsets, Offsets]:
    """For each pair, how many symbols agree before it and from it on, up to `most`."""
    behind = _onwards(x, y, len(x) - in_x, len(y) - in_y, most, backwards=True)
    return behind, _onwards(x, y, in_x, in_y, most, backwards=False)


def prefix(x: Symbols, y: Symbols) -> int:
    """The length of the common prefix, compared in stretches that grow."""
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
    """All pairs compare eight bytes at a time. If `backwards`, positions count from the ends."""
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
    """The eight bytes from each symbol on, with that symbol in the lowest bits."""

    def __init__(self, text: Symbols, backwards: bool) -> None:
        size = text.itemsize
        if text.nbytes < 8:
            text = np.pad(text, (8, 0) if backwards else (0, 8))
        count, self._bits = len(text) - 8 // size + 1, 8 * size
        # Read as big-endian, a word has its last symbol in the lowest bits.
        kind, start, step = (">u8", (count - 1) * size, -size) if backwards else ("<u8", 0, size)
        self._words: NDArray[np.uint64] = np.ndarray(count, kind, text, start, (step,))

    def at(self, positions: Offsets) -> NDArray[np.uint64]:
        """A word that would pass the text's end has zeros there."""
        if positions.max() < len(self._words):
            return self._words[positions]
        inside = np.minimum(positions, len(self._words) - 1)
        return self._words[inside] >> ((positions - inside) * self._bits).astype(np.uint64)
