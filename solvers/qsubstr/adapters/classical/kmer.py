"""Exact LCS by sampled k-mers, after copMEM (Grabowski and Bieniecki, arXiv:1805.08816).

Take every p-th k-mer of x and every q-th of y, with p and q coprime. A common substring of
pq + k - 1 symbols holds a k-mer that both samples have. So extending all equal pairs finds every
match of that length, and the *threshold* pq + k - 1 falls until the best match reaches it.
"""

import math

import numpy as np
from numpy.typing import NDArray

from qsubstr.adapters.base import ClassicalAdapter
from qsubstr.adapters.classical.suffix_array import SuffixArrayAdapter
from qsubstr.core.gaps import plain_sizes
from qsubstr.core.sequences import Text
from qsubstr.core.symbols import Symbols, symbols
from qsubstr.core.task import MAX_SYMBOLS, Match, Task

Positions = NDArray[np.int64]

# Work is counted in sampled k-mers, each about a sixth as dear as a symbol of a suffix array.
_WORK_A_SYMBOL, _LEAST_WORK = 1.25, 300_000
_HIT, _LONG_HIT, _COMPARED = 8, 500, 1 / 200
_STEPS = 48  # a match that is longer than this is extended on its own
_MIX = np.uint64(0x9E3779B97F4A7C15)


class KmerAdapter(ClassicalAdapter):
    """The fastest LCS solver on genomes. Repeats make it quadratic, so it then hands over."""

    name = "kmer"
    summary = "sampled k-mers; hands repetitive input to suffix-array"
    limit = f"{MAX_SYMBOLS:,} symbols an input, in at most the memory of suffix-array"
    problems = ("lcs",)

    def refuse(self, task: Task) -> str | None:
        return SuffixArrayAdapter().refuse(task)

    def seconds(self, task: Task) -> float:
        return 1.2e-2 + 4e-8 * sum(plain_sizes(task))

    def warm(self) -> None:
        super().warm()
        SuffixArrayAdapter().warm()

    def lcs(self, x: Text, y: Text) -> Match:
        """The suffix array's answer, if sampling would take more work than a fraction of that."""
        return by_sampling(x, y) or SuffixArrayAdapter().lcs(x, y)


def by_sampling(x: Text, y: Text) -> Match | None:
    """A longest common substring, or None if the work passes its budget."""
    left, right = symbols(x), symbols(y)
    kind = np.result_type(left, right)
    search = _Search(left.astype(kind, copy=False), right.astype(kind, copy=False))
    try:
        return search.longest()
    except _OverBudget:
        return None


class _OverBudget(Exception):
    pass


class _Search:
    def __init__(self, x: Symbols, y: Symbols) -> None:
        self.x, self.y, self.best = x, y, Match(0, (0, 0))
        self.work = max(_LEAST_WORK, _WORK_A_SYMBOL * (len(x) + len(y)))
        self.bits = _bits_a_symbol(x, y)

    def longest(self) -> Match:
        # By chance alone there is a match of about this length, so thresholds above it are cheap.
        by_chance = math.log2(len(self.x) * len(self.y)) / self.bits
        threshold = min(len(self.x), len(self.y))
        while threshold > self.best.length:
            self.try_threshold(threshold)
            lower = threshold // 6
            if lower < 3 * by_chance:
                lower = min(threshold - 2, int(by_chance) - 1)
            if threshold <= self.best.length + 1:
                break
            threshold = max(lower, self.best.length + 1)
        return self.best

    def try_threshold(self, threshold: int) -> None:
        """Find the longest match if it has `threshold` symbols. Shorter ones may be found too."""
        k, p, q = self.sampling(threshold)
        self.charge(len(self.x) / p + len(self.y) / q)
        in_x, in_y = self.equal_pairs(_hashes(self.x, k, p), _hashes(self.y, k, q))
        self.extend(in_x * p, in_y * q)

    def sampling(self, threshold: int) -> tuple[int, int, int]:
        """The k, p and q of the least work, for hashing and for the hits that chance brings."""
        n, m = len(self.x), len(self.y)

        def choices(k: int) -> list[tuple[int, int, int]]:
            room = threshold - k + 1
            near = max(1, min(room, round(math.sqrt(room * n / m))))
            steps = range(max(1, near - 2), min(room, near + 2) + 1)
            return [(k, p, _coprime(room // p, p)) for p in steps]

        def work(choice: tuple[int, int, int]) -> float:
            k, p, q = choice
            return n / p + m / q + _HIT * n * m / (p * q) * 2 ** (-k * self.bits)

        longest = min(threshold, 64)
        sizes = [longest] if threshold > 1000 else range(longest, 0, -1)
        return min((choice for k in sizes for choice in choices(k)), key=work)

    def equal_pairs(
        self, of_x: NDArray[np.uint64], of_y: NDArray[np.uint64]
    ) -> tuple[Positions, Positions]:
        """The numbers of all pairs of samples whose hashes agree in their upper bits."""
        low = np.uint64((1 << max(len(of_x), len(of_y)).bit_length()) - 1)
        for hashes in (of_x, of_y):  # each keeps its number in its lower bits, and is sorted
            hashes &= ~low
            hashes |= np.arange(len(hashes), dtype=np.uint64)
            hashes.sort()
        first = of_x.searchsorted(of_y & ~low)
        found = np.flatnonzero(of_x.take(first, mode="clip") ^ of_y <= low)
        first, of_y = first[found], of_y[found]
        counts = of_x.searchsorted(of_y | low, "right") - first
        self.charge(_HIT * int(counts.sum()))
        partners = np.repeat(first - counts.cumsum() + counts, counts) + np.arange(counts.sum())
        return (of_x[partners] & low).astype(np.int64), (of_y & low).astype(np.int64).repeat(counts)

    def extend(self, in_x: Positions, in_y: Positions) -> None:
        """Extend each hit both ways: all together for some steps, then the long ones in turn."""
        if not len(in_x):
            return
        x, y = self.x, self.y
        ahead = _agreeing(x, y, in_x, in_y)
        behind = _agreeing(x[::-1], y[::-1], len(x) - in_x, len(y) - in_y)
        top = int((ahead + behind).argmax())
        self.offer(int(in_x[top]), int(in_y[top]), int(behind[top]), int(ahead[top]))
        long = np.flatnonzero((ahead == _STEPS) | (behind == _STEPS))
        in_x, shifts = in_x[long], in_x[long] - in_y[long]
        spans = np.minimum(len(x), len(y) + shifts) - np.maximum(0, shifts)  # the most on a shift
        order = np.lexsort((in_x, shifts, -spans))
        done = (0, 0)  # the shift of the last extension, and where in x it ended
        for i, shift, span in zip(*(a[order].tolist() for a in (in_x, shifts, spans)), strict=True):
            if span <= self.best.length:
                break
            if shift != done[0] or i >= done[1]:
                j = i - shift
                before, after = _prefix(x[:i][::-1], y[:j][::-1]), _prefix(x[i:], y[j:])
                self.charge(_LONG_HIT + _COMPARED * (before + after))
                self.offer(i, j, before, after)
                done = shift, i + after

    def offer(self, i: int, j: int, before: int, after: int) -> None:
        if before + after > self.best.length:
            self.best = Match(before + after, (i - before, j - before))

    def charge(self, work: float) -> None:
        self.work -= work
        if self.work < 0:
            raise _OverBudget


def _bits_a_symbol(x: Symbols, y: Symbols) -> float:
    """-log2 of the chance that a symbol of x equals one of y, from a sample. It only steers."""
    some = [np.bincount(text[:: 1 + len(text) // 4096]) for text in (x, y)]
    shared = min(map(len, some))
    equal = float(some[0][:shared] @ some[1][:shared]) / float(some[0].sum() * some[1].sum())
    return -math.log2(min(0.9, max(equal, 1e-12)))


def _coprime(most: int, other: int) -> int:
    return next(n for n in range(most, 0, -1) if math.gcd(n, other) == 1)


def _hashes(text: Symbols, k: int, step: int) -> NDArray[np.uint64]:
    """A hash of every `step`-th k-mer, read as a few words that may overlap."""
    size, samples = k * text.itemsize, (len(text) - k) // step + 1
    width = min(8, 1 << (size.bit_length() - 1))
    hashes = np.zeros(samples, np.uint64)
    for offset in sorted({*range(0, size - width, width), size - width}):
        hashes ^= hashes >> np.uint64(29)
        hashes += np.ndarray(samples, f"u{width}", text, offset, (step * text.itemsize,))
        hashes *= _MIX
    return hashes


def _agreeing(x: Symbols, y: Symbols, in_x: Positions, in_y: Positions) -> Positions:
    """For each pair of positions, how many symbols agree from there, up to `_STEPS`."""
    lengths, going = np.zeros(len(in_x), np.int64), np.arange(len(in_x))
    room = np.minimum(len(x) - in_x, len(y) - in_y)
    for step in range(_STEPS):
        going = going[room[going] > step]
        going = going[x[in_x[going] + step] == y[in_y[going] + step]]
        if not len(going):
            break
        lengths[going] += 1
    return lengths


def _prefix(x: Symbols, y: Symbols) -> int:
    """The length of the common prefix, compared in stretches that grow."""
    most, start, size = min(len(x), len(y)), 0, 1024
    while start < most:
        stop = min(most, start + size)
        differ = x[start:stop] != y[start:stop]
        if differ[first := int(differ.argmax())]:
            return start + first
        start, size = stop, min(4 * size, 1 << 18)
    return most
