"""The emulated quantum tests of one length d: do the inputs have a match of d symbols, and where?

A test is a search whose oracle calls other searches. If each of K such calls fails with the chance
p, the state moves by at most 2K√p. So p is made small enough to move it by a fifth of √error, for
each of at most two kinds of call. The outer search itself may miss with a quarter of `error`, and
the whole test then fails with less than `error`. The outcome is drawn from the law of the outer
search with flawless calls, and the measured index is then tested with calls that can fail.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qsubstr.emulation.block_logic import BlockLogic, BlockPairs, DistinctBlocks, PalindromeBlocks
from qsubstr.emulation.fixed_point import FixedPoint
from qsubstr.emulation.indexed_text import IndexedText
from qsubstr.emulation.routines import NO_BLOCKS, DrawnRoutines, Routines
from qsubstr.emulation.walk import Walk

Positions = tuple[int, ...]


@dataclass(frozen=True)
class BlockSearch:
    """An emulated quantum search for a block of nearby positions in which a match starts.

    `logic` decides that for one block, and so acts as the oracle. The search gives a wrong answer
    with a chance of at most `error`.
    """

    logic: BlockLogic
    error: float

    @property
    def queries(self) -> int:
        """The number of symbols that the whole search reads, which is the same for any text."""
        return self._search.tests * self._block[0]

    def run(self, text: IndexedText, random: np.random.Generator) -> Positions | None:
        """Emulate the search once, and return the match's starts, or None if it finds none."""
        logic, miss = self.logic, self._block[1]
        marked, block = 0, int(random.integers(logic.blocks))
        chosen = block
        for blocks in logic.possible(text):
            own = logic.matches(Routines(miss, text), blocks)[:, 0]
            marked += len(own)
            if len(own) and (pick := random.integers(marked)) < len(own):
                chosen = int(own[pick])  # which leaves each marked block equally likely
        drawn = DrawnRoutines(miss, text, random)
        if self._search.succeeds(marked / logic.blocks, random):
            block = chosen
        else:
            while len(logic.matches(Routines(miss, text), np.array([block]))):
                block = int(random.integers(logic.blocks))
        found = logic.matches(drawn, np.array([block]))
        return tuple(found[0, 1:].tolist()) if len(found) else None

    @cached_property
    def _search(self) -> FixedPoint:
        return FixedPoint(self.logic.blocks, self.error / 4)

    @cached_property
    def _block(self) -> tuple[int, float]:
        """The queries that testing one block takes, and the error of each search in that."""
        allowed = _allowed(self.error, self._search.iterations)
        return _charged(lambda routines: self.logic.matches(routines, NO_BLOCKS), allowed)


@dataclass(frozen=True)
class WalkSearch:
    """An emulated quantum walk that finds a common substring of `length` symbols, if that is short.

    The walk moves among subsets of some *items* from both inputs, and looks for a subset with an
    item of x that equals one of y. It gives a wrong answer with a chance of at most `error`.

    In general the items are all substrings of d = `length` symbols, which are kept in sorted order.
    That takes Õ(n^(2/3) √d) queries. If the inputs are `distinct`, so that neither has a symbol
    twice, the items are single symbols. The oracle then searches the subset's pairs of equal
    symbols for one that begins a match, which takes Õ(n^(2/3) + √(nd)).
    """

    sizes: tuple[int, int]
    length: int
    error: float
    distinct: bool

    @property
    def queries(self) -> int:
        """The number of symbols that the whole walk reads, which is the same for any text."""
        walk, search = self._walk, self._search
        steps = walk.diffuser(_allowed(self.error, search.iterations)).tests
        # A step adds an item and removes one. The diffuser takes `steps` with its undoing.
        updates = walk.held + 2 * steps * search.iterations
        if self.distinct:
            return updates + search.tests * self._among_pairs.tests * self._verifying
        # An update takes log r comparisons, and undoes each. A comparison finds the first
        # difference of two items, and reads its two symbols.
        comparisons = updates * math.ceil(math.log2(walk.held))
        comparing, _ = _charged(
            lambda routines: routines.extend(NO_BLOCKS, NO_BLOCKS, self.length, NO_BLOCKS),
            _allowed(self.error, comparisons),
        )
        return comparisons * 2 * (comparing + 2) + self._verifying

    def run(self, text: IndexedText, random: np.random.Generator) -> Positions | None:
        """Emulate the walk once, and return the match's starts, or None if it finds none."""
        (in_x, in_y), kinds = self.sizes, text.kinds(self.length)
        of_x, of_y = kinds[: in_x - self.length + 1], kinds[in_x + 1 :][: in_y - self.length + 1]
        shared = [
            np.flatnonzero(np.isin(own, other, kind="table"))
            for own, other in ((of_x, of_y), (of_y, of_x))
        ]
        starts = np.concatenate(shared)
        side = np.arange(len(starts)) >= len(shared[0])
        colliding = kinds[starts + side * (in_x + 1)], side
        if not self._search.succeeds(self._walk.marked_share(*colliding), random):
            return None
        pairs, among = self._walk.measured(*colliding, random), self._among_pairs
        if self.distinct and not among.succeeds(min(1, len(pairs) / among.size), random):
            return None
        i, j = starts[list(pairs[random.integers(len(pairs))])].tolist()
        return i, j  # verifying it is charged, and cannot reject a real match

    @cached_property
    def _walk(self) -> Walk:
        return Walk(sum(size - self.length + 1 for size in self.sizes))

    @cached_property
    def _search(self) -> FixedPoint:
        return self._walk.search(self.error / 4)

    @cached_property
    def _among_pairs(self) -> FixedPoint:
        """The inner search that the walk's oracle runs, if neither input has a symbol twice.

        The walk holds a subset of the symbols of x and y. Among those that it has from both inputs,
        this search looks for one at which a match begins.
        """
        # It has room for more pairs than a subset has but for a tiny chance, by Bernstein's bound.
        miss = _allowed(self.error, 3 * self._search.iterations)
        mean, rare = min(self.sizes) * self._walk.pair_share, -math.log(miss)
        most = min(self._walk.held // 2, math.ceil(mean + math.sqrt(2 * mean * rare) + rare))
        return FixedPoint(most, miss)

    @cached_property
    def _verifying(self) -> int:
        """The queries of checking two substrings for equality."""
        calls = 3 * self._search.iterations * self._among_pairs.tests if self.distinct else 1
        queries, _ = _charged(
            lambda routines: routines.verify(NO_BLOCKS, NO_BLOCKS, self.length, NO_BLOCKS),
            _allowed(self.error, calls),
        )
        return queries


def length_test(
    problem: str, sizes: tuple[int, int], length: int, error: float, *, distinct: bool
) -> BlockSearch | WalkSearch:
    """Choose the emulated quantum algorithm that looks for a match of `length` symbols.

    LPS gets a search over blocks of positions. LCS gets a quantum walk for short lengths, and a
    search over blocks from the length at which the bound on that one's queries is lower. `distinct`
    says that neither input has a symbol twice.
    """
    if problem == "lps":
        return BlockSearch(PalindromeBlocks(sizes, length), error)
    if length ** (2 if distinct else 3) <= max(sizes):
        return WalkSearch(sizes, length, error, distinct)
    return BlockSearch((DistinctBlocks if distinct else BlockPairs)(sizes, length), error)


def _allowed(error: float, calls: int) -> float:
    """Return the chance of failure that each of `calls` calls of an inner search may have.

    Together, their failures then move the outer search's state by at most a fifth of √`error`.
    """
    return error * (0.1 / max(1, calls)) ** 2


def _charged(work: Callable[[Routines], object], failure: float) -> tuple[int, float]:
    """Count the queries of `work`, a function that runs several quantum searches.

    The searches may fail with the chance `failure` in all, which they share equally. Return the
    queries, and the share of one search.
    """
    work(counted := Routines(failure))
    miss = failure / max(1, counted.searches)
    work(charged := Routines(miss))
    return charged.queries, miss
