"""An index that finds equal k-mers (substrings of k symbols) in two texts, by sorting hashes.

Only the k-mers that start at multiples of some step are taken. They are the text's *samples*,
numbered from 0. They are handled a *portion* at a time, to bound the memory.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qsubstr.adapters.classical.extension import Offsets
from qsubstr.core.symbols import Symbols

Hashes = NDArray[np.uint64]

_MIX = np.uint64(0x9E3779B97F4A7C15)
_LEAST_PORTION, _MOST_PORTION = 1 << 16, 1 << 21  # k-mers that are hashed or looked up at a time


def hashed_portions(text: Symbols, k: int, step: int, portion: int) -> Iterator[tuple[int, Hashes]]:
    """Yield the hashes of every `step`-th k-mer of the text, at most `portion` at a time.

    Each array comes with the number of k-mers that were hashed before it. A k-mer of up to 64 bytes
    is read as a few words that may overlap. A longer one is hashed by its whole 8-byte words alone.
    """
    size, stride = k * text.itemsize, step * text.itemsize
    width, samples = min(8, 1 << (size.bit_length() - 1)), (len(text) - k) // step + 1
    for first in range(0, samples, portion):
        count, start = min(portion, samples - first), first * stride
        if size > 64:  # one pass over many words is faster than a pass for each
            words = np.ndarray((count, size // 8), np.uint64, text, start, (stride, 8))
            hashes = np.einsum("ij,j->i", words, np.full(size // 8, _MIX).cumprod())
        else:
            hashes = np.zeros(count, np.uint64)
            for offset in sorted({*range(0, size - width, width), size - width}):
                hashes ^= hashes >> np.uint64(29)
                hashes += np.ndarray(count, f"u{width}", text, start + offset, (stride,))
                hashes *= _MIX
        yield first, hashes


@dataclass(frozen=True)
class Hits:
    """The result of looking k-mers up in an `Index`: the pairs whose hashes agree.

    The looked-up k-mer with the number `numbers[i]` agrees with the `counts[i]` entries of the
    index that start at `first[i]`.
    """

    index: "Index"
    numbers: Hashes
    first: Offsets
    counts: Offsets

    @cached_property
    def count(self) -> int:
        """The number of agreeing pairs of k-mers, found without listing the pairs in memory."""
        return int(self.counts.sum())

    def pairs(self) -> tuple[Offsets, Offsets]:
        """Return the pairs of k-mers whose hashes agree, as two arrays of equal length.

        The first has each pair's number among the indexed k-mers, and the second its number among
        those that were looked up.
        """
        counts = self.counts
        partners = np.repeat(self.first - counts.cumsum() + counts, counts) + np.arange(self.count)
        own = self.index.entries[partners] & self.index.low
        return own.astype(np.int64), self.numbers.astype(np.int64).repeat(counts)


class Index:
    """A sorted table of the hashes of every `step`-th k-mer of a text.

    Each of the `entries` is a hash whose lowest bits, those of the mask `low`, are replaced by the
    k-mer's number. `portion` is the most hashes that should be looked up at a time.
    """

    def __init__(self, text: Symbols, k: int, step: int) -> None:
        self.entries: Hashes = np.empty((len(text) - k) // step + 1, np.uint64)
        # Large portions are looked up faster. They stay small if the index is small for its text.
        self.portion = min(max(2 * len(self.entries) // step, _LEAST_PORTION), _MOST_PORTION)
        self.low = np.uint64((1 << max(len(self.entries), self.portion).bit_length()) - 1)
        for first, hashes in hashed_portions(text, k, step, _LEAST_PORTION):
            self.entries[first : first + len(hashes)] = self._numbered(hashes, first)
        self.entries.sort()

    def hits(self, hashes: Hashes) -> Hits:
        """Look up the hashes of another text's k-mers, and return the indexed k-mers that match.

        The `low` bits are not compared, since the index keeps each k-mer's number in them.
        """
        wanted, low = np.sort(self._numbered(hashes, 0)), self.low
        first = self.entries.searchsorted(wanted & ~low)
        found = np.flatnonzero(self.entries.take(first, mode="clip") ^ wanted <= low)
        first, wanted = first[found], wanted[found]
        stop = self.entries.searchsorted(wanted | low, "right")
        return Hits(self, wanted & low, first, stop - first)

    def _numbered(self, hashes: Hashes, first: int) -> Hashes:
        """Pack each k-mer's number into the `low` bits of its hash, so that they sort together.

        The numbers count up from `first`.
        """
        return hashes & ~self.low | np.arange(first, first + len(hashes), dtype=np.uint64)
