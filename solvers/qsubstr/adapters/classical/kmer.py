"""The `kmer` solver: exact LCS from a sample of the k-mers (substrings of k symbols).

The method follows copMEM (Grabowski and Bieniecki, arXiv:1805.08816). Take every p-th k-mer of x
and every q-th of y, with p and q coprime. A common substring of pq + k - 1 symbols holds a k-mer
that both samples have. A *hit* is a pair of sampled k-mers with equal hashes, and to *extend* it is
to compare the texts on both sides of it. So one *pass* that extends all hits finds every match of
pq + k - 1 symbols. That length is the *threshold*, and it falls from pass to pass until the best
match reaches it.
"""

import math

import numpy as np

from qsubstr.adapters.base import ClassicalAdapter
from qsubstr.adapters.classical.extension import Offsets, agreeing, prefix
from qsubstr.adapters.classical.kmer_index import Index, hashed_portions
from qsubstr.adapters.classical.suffix_array import SuffixArrayAdapter
from qsubstr.adapters.traits import Traits
from qsubstr.core.gaps import plain_sizes
from qsubstr.core.sequences import Text
from qsubstr.core.solver import Match
from qsubstr.core.symbols import Symbols, letters_of, symbols
from qsubstr.core.task import MAX_SYMBOLS, Task

# The unit of work is one sampled k-mer, which costs about a fifth of a symbol of a suffix array.
# The budget for each input symbol, the extra for each in a last pass, and the smallest budget:
_WORK_A_SYMBOL, _WORK_OF_SORTING, _LEAST_WORK = 1.0, 2.5, 300_000
# The work of a hit, of comparing a word, of extending a hit alone, and of each symbol in that:
_HIT, _WORD, _LONG_HIT, _COMPARED = 8, 3, 700, 1 / 200
_K, _LONG_K = 64, 512  # the longest k-mer, and the longest for telling copies of a repeat apart
_REACH = 192  # symbols on each side of a hit, beyond which it is extended on its own
_TRIAL = 64  # hits that are extended first, to see whether the others can be afforded


class KmerAdapter(ClassicalAdapter):
    """The `kmer` solver, the fastest for LCS on genomes: it extends sampled equal substrings.

    Repetitive input would make that quadratic, so such input is handed to the `suffix-array`
    solver.
    """

    name = "kmer"
    traits = Traits(kind="classical", title="sampled k-mers", exact=True, fastest_on=("genomes",))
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
        """Return a longest common substring of x and y, found by sampling k-mers if that is cheap.

        If sampling passes its budget, a fraction of a suffix array's work, a suffix array is used.
        """
        return by_sampling(x, y) or SuffixArrayAdapter().lcs(x, y)


def by_sampling(x: Text, y: Text) -> Match | None:
    """Return a longest common substring of x and y, found from a sample of their k-mers.

    A k-mer is a substring of k symbols. Return None if that takes more work than a budget which is
    proportional to the texts' length.
    """
    left, right = symbols(x), symbols(y)
    if _disjoint(x[:256], y[:256]) and _disjoint(x, y):
        return Match(0, (0, 0))
    kind = np.result_type(left, right)
    search = _Search(left.astype(kind, copy=False), right.astype(kind, copy=False))
    try:
        return search.longest()
    except _OverBudget:
        return None


def _disjoint(x: Text, y: Text) -> bool:
    """Return whether the two texts have no letter in common."""
    return letters_of([x]).isdisjoint(letters_of([y]))


class _OverBudget(Exception):
    """The signal that sampling k-mers would take more work than its budget has left."""


class _Search:
    """One search for a longest common substring of x and y by sampled k-mers.

    `best` is the longest match so far, and `work` is what is left of the budget. A method that
    would overspend the budget raises `_OverBudget`.
    """

    def __init__(self, x: Symbols, y: Symbols) -> None:
        self.x, self.y, self.best = x, y, Match(0, (0, 0))
        self.work = max(_LEAST_WORK, _WORK_A_SYMBOL * (len(x) + len(y)))
        self.bits = _bits_a_symbol(x, y)
        self.repeats = False  # whether k-mers have had many more hits than chance would bring

    def longest(self) -> Match:
        """Return a longest common substring, trying ever shorter lengths until one occurs."""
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
            # Repeats match nearly as well everywhere, so a pass just above the best is wasted.
            close = self.repeats and 2 * self.best.length > lower
            threshold = self.best.length + 1 if close else max(lower, self.best.length + 1)
        return self.best

    def try_threshold(self, threshold: int) -> None:
        """Look for matches of `threshold` symbols or more, and keep the longest in `best`.

        Only a sample of the k-mers is compared, but it misses no match that long. Shorter matches
        may be found too.
        """
        k, p, q = self.sampling(threshold)
        # A pass just above the best match is the last one. It gets a larger budget, since
        # finishing is worthwhile as long as it costs less than a suffix array.
        last, size = self.repeats and threshold == self.best.length + 1, len(self.x) + len(self.y)
        self.work += last * size * _WORK_A_SYMBOL / 2
        self.charge((len(self.x) / p + len(self.y) / q) * max(1, k / _K / 2))
        index = Index(self.x, k, p)
        for first, hashes in hashed_portions(self.y, k, q, index.portion):
            hits = index.hits(hashes)
            if hits.count > _TRIAL + len(hashes) / 4 and k <= _K < threshold // 2:
                # Halve the budget: on repeats a suffix array is faster, and sampling often fails.
                self.repeats, self.work = True, self.work / 2
                self.try_threshold(threshold)
                return
            self.work += last * size * _WORK_OF_SORTING * len(hashes) * q / len(self.y)
            self.charge(_HIT * hits.count)
            if hits.count:
                in_x, in_y = hits.pairs()
                # Extending all hits together pays only if most of them end within that reach.
                reach = _REACH + k * (k > _K and threshold < 8 * _LONG_K)
                self.extend(in_x * p, (first + in_y) * q, reach)

    def sampling(self, threshold: int) -> tuple[int, int, int]:
        """Choose how to sample k-mers so that no match of `threshold` symbols is missed.

        The result is (k, p, q): take every p-th k-mer of x and every q-th of y. The choice
        minimises the expected work of hashing them and of following up k-mers that are equal by
        chance.
        """
        n, m = len(self.x), len(self.y)

        def choices(k: int) -> list[tuple[int, int, int]]:
            """Return a few candidate plans (k, p, q) to hash every p-th k-mer of x and q-th of y.

            Each takes about as many k-mers from x as from y.
            """
            room = threshold - k + 1
            near = max(1, min(room, round(math.sqrt(room * n / m))))
            steps = range(max(1, near - 2), min(room, near + 2) + 1)
            return [(k, p, _coprime(room // p, p)) for p in steps]

        def work(choice: tuple[int, int, int]) -> float:
            """Estimate the running time of hashing every p-th k-mer of x and every q-th of y.

            `choice` is (k, p, q). The time includes checking the k-mers that are equal by chance in
            random texts. Its unit is the hashing of one k-mer.
            """
            k, p, q = choice
            return n / p + m / q + _HIT * n * m / (p * q) * 2 ** (-k * self.bits)

        longest = max(min(threshold, _K), min(threshold // 2, _LONG_K) * self.repeats)
        sizes = [longest] if threshold > 1000 or longest > _K else range(longest, 0, -1)
        return min((choice for k in sizes for choice in choices(k)), key=work)

    def extend(self, in_x: Offsets, in_y: Offsets, most: int) -> None:
        """Grow each pair of positions in x and y into a full match, and keep the longest in `best`.

        All pairs are first compared together, for up to `most` symbols each way. The pairs that
        still agree at that limit are then grown further one by one.
        """
        x, y = self.x, self.y
        if (every := len(in_x) // _TRIAL) > 16:
            self.afford(every * _words(x, *agreeing(x, y, in_x[::every], in_y[::every], most)))
        behind, ahead = agreeing(x, y, in_x, in_y, most)
        self.charge(_words(x, behind, ahead))
        top = int((ahead + behind).argmax())
        self.offer(int(in_x[top]), int(in_y[top]), int(behind[top]), int(ahead[top]))
        long = np.flatnonzero(np.maximum(ahead, behind) == most)
        self.extend_in_turn(in_x[long], in_x[long] - in_y[long])

    def extend_in_turn(self, in_x: Offsets, shifts: Offsets) -> None:
        """Grow pairs of positions into full matches one by one, and keep the longest in `best`.

        A pair is a position in x and a shift, which is that position minus the one in y. The shifts
        at which the texts overlap most go first. A pair inside the match just found is skipped.
        """
        x, y = self.x, self.y
        spans = np.minimum(len(x), len(y) + shifts) - np.maximum(0, shifts)
        order = np.lexsort((in_x, shifts, -spans))
        in_x, shifts, spans = in_x[order], shifts[order], spans[order]
        done, extended = (0, 0), 0  # the shift of the last extension, and where in x it ended
        for at, (i, shift, span) in enumerate(zip(in_x, shifts, spans, strict=True)):
            if span <= self.best.length:
                break
            if shift != done[0] or i >= done[1]:
                if extended == _TRIAL:  # a longer match may yet cut the list short
                    waiting = shifts[at:][spans[at:] > self.best.length]
                    self.afford(_LONG_HIT * int(np.count_nonzero(np.diff(waiting))) / 4)
                j = i - shift
                before, after = prefix(x[:i][::-1], y[:j][::-1]), prefix(x[i:], y[j:])
                self.charge(_LONG_HIT + _COMPARED * (before + after))
                self.offer(int(i), int(j), before, after)
                done, extended = (shift, i + after), extended + 1

    def offer(self, i: int, j: int, before: int, after: int) -> None:
        """Record a common substring as `best`, if it is longer than the best one so far.

        It starts `before` symbols before x[i] and y[j], and has `before + after` symbols.
        """
        if before + after > self.best.length:
            self.best = Match(before + after, (i - before, j - before))

    def charge(self, work: float) -> None:
        """Subtract `work` from the running time that the k-mer search may still spend.

        Raise `_OverBudget` if too little is left, so that a suffix array takes over.
        """
        self.afford(work)
        self.work -= work

    def afford(self, work: float) -> None:
        """Raise `_OverBudget` if `work` exceeds the running time that the k-mer search has left.

        Unlike `charge`, this subtracts nothing.
        """
        if work > self.work:
            raise _OverBudget


def _words(text: Symbols, behind: Offsets, ahead: Offsets) -> float:
    """Estimate the running time spent on extending matches backwards and forwards.

    `behind` and `ahead` count the symbols compared in each direction, eight bytes at a time. The
    unit of time is the sampling of one k-mer.
    """
    return _WORD * text.itemsize / 8 * float(behind.sum() + ahead.sum())


def _bits_a_symbol(x: Symbols, y: Symbols) -> float:
    """Estimate -log2 of the chance that a random symbol of x equals a random symbol of y.

    The estimate comes from a sample. It affects the speed of the search, and never its answer.
    """
    some = [np.bincount(text[:: 1 + len(text) // 4096]) for text in (x, y)]
    shared = min(map(len, some))
    equal = float(some[0][:shared] @ some[1][:shared]) / float(some[0].sum() * some[1].sum())
    return -math.log2(min(0.9, max(equal, 1e-12)))


def _coprime(most: int, other: int) -> int:
    """Return the largest number up to `most` that is coprime with `other`."""
    return next(n for n in range(most, 0, -1) if math.gcd(n, other) == 1)
