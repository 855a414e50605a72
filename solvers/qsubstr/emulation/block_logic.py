"""The classical logic that decides whether a match starts in one block of positions in the text.

To test the length d, the positions where a match could start are cut into *blocks* of neighbours,
and a quantum search looks for a block with a match. Each class here is one way to decide that for a
block, by calling a few small quantum searches (`routines.py`). Its method `matches` takes many
blocks at once, and makes the same calls whatever they hold. So calling it with no blocks gives its
cost in queries.

Each class first looks for a *pattern*, a short substring that every match of the block must cover.
A pattern can occur several times in a block only if it is periodic. The logic then follows the
period to where it breaks, which leaves at most three occurrences that need to be tested.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qsubstr.emulation.indexed_text import IndexedText
from qsubstr.emulation.routines import Routines
from qsubstr.emulation.walk import Integers

_AT_ONCE = 1 << 22  # symbols, in all the blocks that are given to `matches` together


@dataclass(frozen=True)
class BlockLogic:
    """A way to decide whether a match of `length` symbols starts in a block of nearby positions.

    `sizes` holds the lengths of the two inputs.
    """

    sizes: tuple[int, int]
    length: int

    @property
    def blocks(self) -> int:
        """The number of blocks of positions, which is the number of indices that are searched."""
        raise NotImplementedError

    def matches(self, routines: Routines, blocks: Integers) -> Integers:
        """Test these blocks of positions, given by number, and return the matches that were found.

        The result has a row for each block with a match. It holds the block's number, the match's
        start in x, and for a common substring its start in y.
        """
        raise NotImplementedError

    def possible(self, text: IndexedText) -> Iterator[Integers]:
        """Yield the numbers of all blocks that might have a match, in arrays that fit in memory."""
        for start in range(0, self.blocks, self._portion):
            yield np.arange(start, min(self.blocks, start + self._portion))

    @property
    def _portion(self) -> int:
        return max(1, _AT_ONCE // self.length)


class PalindromeBlocks(BlockLogic):
    """The test of whether a palindrome of d = `length` symbols starts in a block of d/4 positions.

    It takes Õ(√d) queries for a block. The second input must be the reversal of x.
    """

    @property
    def blocks(self) -> int:
        return (self.sizes[0] - self.length) // max(1, self.length // 4) + 1

    def matches(self, routines: Routines, blocks: Integers) -> Integers:
        n, d = self.sizes[0], self.length
        h, end = max(1, d // 4), 2 * n + 1  # the reversal of x[i:j] begins at the place end - j
        # Every palindrome of the block from a on covers P = x[a + h - 1 : a + d]. If it starts at
        # a + s, it has the reversal of P at a + 2s.
        a, m = blocks * h, d - h + 1
        first, second, last = routines.match(end - a - d, m, a, 2 * h - 1, n - m + 1 - a)
        a, first, second, last = (each[first < 2 * h - 1] for each in (a, first, second, last))
        # Follow P's period both ways. Only the palindrome nearest to the middle of that stretch can
        # be one. With one occurrence the period means nothing, and there is only one choice.
        period, of_p = np.maximum(1, second - first), a + h - 1
        left = routines.extend(of_p, of_p + period, h - 1, of_p, backwards=True)
        right = routines.extend(a + d, a + d - period, h - 1, n - a - d)
        lowest, step = first + first % 2 * period, period << period % 2
        choices = (np.minimum(last, 2 * (n - d - a)) - lowest) // step
        wanted = (h - 1 - left + right - lowest + step // 2) // step
        twice = lowest + step * np.clip(wanted, 0, np.maximum(0, choices))
        start = a + twice // 2
        found = routines.verify(start, end - start - d, d // 2, n - start - (d + 1) // 2)
        found &= (choices >= 0) & (twice % 2 == 0)
        return np.column_stack([a[found] // h, start[found]])


class BlockPairs(BlockLogic):
    """The test of whether a block of x and a block of y hold the starts of a common substring.

    The substring has d = `length` symbols, and each block has d/2 positions. The test takes Õ(√d)
    queries for a pair of blocks, and suits long matches.
    """

    @property
    def blocks(self) -> int:
        return self._blocks_of(0) * self._blocks_of(1)

    def matches(self, routines: Routines, blocks: Integers) -> Integers:
        (in_x, in_y), d, (h, m) = self.sizes, self.length, self._cut
        # Every match covers some P = x[i : i + m], where i is a multiple of h.
        i, j = (h * each for each in np.divmod(blocks, self._blocks_of(1)))
        first, second, last = routines.match(i, m, in_x + 1 + j, h, in_y - m + 1 - j)
        blocks, i, j, first, second, last = (
            each[first < h] for each in (blocks, i, j, first, second, last)
        )
        period, low, high = np.maximum(1, second - first), j + first, j + last
        y = in_x + 1  # the place where y begins

        def follow(at: Integers, room: Integers, sign: int) -> Integers:
            """Count for how many symbols the period goes on from a place, forwards or backwards."""
            return routines.extend(at, at - sign * period, d, room, backwards=sign < 0)

        # A match can leave the periodic stretches only where both break together. If it stays
        # within them, it can be moved to an occurrence at which they nearly begin together.
        by_left = follow(i, i, -1) - follow(y + low, low, -1)
        by_right = last - first + follow(y + high + m, in_y - high - m, 1)
        by_right -= follow(i + m, in_x - i - m, 1)
        found = []
        for steps in (by_left // period, -(-by_left // period), by_right // period):
            at = low + period * np.clip(steps, 0, (last - first) // period)
            found.append(_around(routines, self, blocks, i, at, d - m))
        rows = np.concatenate(found)
        return rows[np.unique(rows[:, 0], return_index=True)[1]]

    def possible(self, text: IndexedText) -> Iterator[Integers]:
        """Yield the numbers of the pairs of blocks that could hold a match, to spare emulating all.

        `matches` first looks for one substring of x's block within y's block. A pair in which that
        substring is absent has no match, and is left out.
        """
        (h, m), (in_x, in_y), columns = self._cut, self.sizes, self._blocks_of(1)
        kinds = text.kinds(m)
        patterns, of_y = kinds[: in_x - m + 1 : h], kinds[in_x + 1 :][: in_y - m + 1]
        at = np.flatnonzero(np.isin(of_y, patterns, kind="table"))
        kind, column = np.divmod(np.unique(of_y[at] * columns + at // h), columns)
        starts, stops = (np.searchsorted(kind, patterns + more) for more in (0, 1))
        totals = np.cumsum(stops - starts)
        for start in range(0, int(totals[-1]), self._portion):
            pairs = np.arange(start, min(totals[-1], start + self._portion))
            rows = np.searchsorted(totals, pairs, side="right")
            yield rows * columns + column[stops[rows] - totals[rows] + pairs]

    @property
    def _cut(self) -> tuple[int, int]:
        """The number h of positions in a block, and the length m of the substring sought in it."""
        h = max(1, self.length // 2)
        return h, self.length - h + 1

    def _blocks_of(self, number: int) -> int:
        """Return how many blocks of positions input 0 (x) or input 1 (y) is cut into."""
        h, m = self._cut
        return (self.sizes[number] - m) // h + 1


class DistinctBlocks(BlockLogic):
    """The test for a long common substring of two inputs in which no symbol occurs twice.

    x is cut into blocks of d = `length` symbols. Every match covers the last symbol of some block,
    so the test finds that symbol in y and compares around it. That takes O(√n) queries for a block.
    """

    @property
    def blocks(self) -> int:
        return self.sizes[0] // self.length

    def matches(self, routines: Routines, blocks: Integers) -> Integers:
        i = (blocks + 1) * self.length - 1
        at = routines.locate(i, self.sizes[1]) - self.sizes[0] - 1
        return _around(routines, self, blocks[at >= 0], i[at >= 0], at[at >= 0], self.length - 1)


def _around(
    routines: Routines, logic: BlockLogic, blocks: Integers, i: Integers, j: Integers, most: int
) -> Integers:
    """Test whether x[i] and y[j] lie opposite each other in a common substring, for many i and j.

    The substring must have `logic.length` symbols, and may begin up to `most` symbols before i.
    `blocks` numbers the pairs (i, j). Each pair that passes gives one row of the result, with that
    number and the substring's starts in x and in y.
    """
    (in_x, in_y), length = logic.sizes, logic.length
    back = routines.extend(i, in_x + 1 + j, most, np.minimum(i, j), backwards=True)
    i, j = i - back, j - back
    found = routines.verify(i, in_x + 1 + j, length, np.minimum(in_x - i, in_y - j))
    return np.column_stack([blocks, i, j])[found]
