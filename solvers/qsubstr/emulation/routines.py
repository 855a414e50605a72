"""Small quantum searches on strings, which the oracle of a larger search calls as *routines*.

They find a pattern (`match`), measure how far two substrings agree (`extend`), test two substrings
for equality (`verify`), and find a symbol (`locate`).

Each method takes arrays, with one entry for each block of the text that it is to run on. It charges
its queries once, since a quantum computer treats all blocks at once in superposition. There a
routine cannot stop early, so it is always charged its worst case.

`Routines` gives the answers that the routines give but for a tiny error, and so shows which blocks
an oracle marks. `DrawnRoutines` runs them on a measured block, and draws each search's outcome.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from qsubstr.emulation.fixed_point import FixedPoint
from qsubstr.emulation.indexed_text import IndexedText, rows_of
from qsubstr.emulation.walk import Integers

Marks = NDArray[np.bool_]
NO_BLOCKS: Integers = np.zeros(0, np.int64)  # with these, a routine is only charged


class Routines:
    """Emulated quantum searches on strings, which give right answers and count their queries.

    Each is charged the queries that it needs to miss with a chance of at most `miss`. The
    attributes `queries` and `searches` hold the totals. All positions count in the joined inputs,
    `text`.
    """

    def __init__(self, miss: float, text: IndexedText | None = None) -> None:
        self.queries = self.searches = 0
        self._miss, self._text = miss, text or IndexedText("", "")

    def match(
        self, pattern: Integers, length: int, window: Integers, starts: int, room: Integers
    ) -> tuple[Integers, Integers, Integers]:
        """Find the first, the second and the last occurrence of a pattern, in Õ(√length) queries.

        The pattern has `length` symbols from the place `pattern` on. It is sought at `starts`
        positions from the place `window` on, of which only the first `room` count. Each result is a
        distance from `window`, or `starts` if there is no such occurrence.
        """
        # This is Ramesh and Vinay's method. A sample of log m of the pattern's symbols rules out
        # all starts but those of one progression, whose two ends are then followed in full. The
        # sample is assumed: it takes √m log² m queries to find, and never fails.
        sample = max(1, math.ceil(math.log2(length)))
        self.queries += math.ceil(math.sqrt(length)) * sample**2
        for _ in range(2):
            self.extend(NO_BLOCKS, NO_BLOCKS, length, NO_BLOCKS)
        kinds = self._text.kinds(length) if len(pattern) else NO_BLOCKS
        marks = (rows_of(kinds, window, starts) == kinds[pattern, None]) & _below(room, starts)
        first = self._first(marks, sample)
        second = self._first(marks & ~_below(first + 1, starts), sample)
        return first, second, np.maximum(first, starts - 1 - self._first(marks[:, ::-1], sample))

    def extend(
        self, one: Integers, other: Integers, most: int, room: Integers, *, backwards: bool = False
    ) -> Integers:
        """Return for how many symbols the text agrees from the positions `one` and `other` on.

        The result is at most `most` and `room`, and takes O(√most) queries. With `backwards`, the
        symbols before the two positions are compared.
        """
        before = most * backwards
        marks = self._differences(one - before, other - before, most)[:, :: -1 if backwards else 1]
        return self._first(marks | ~_below(room, most), 2)

    def verify(self, one: Integers, other: Integers, length: int, room: Integers) -> Marks:
        """Test whether the substrings of `length` symbols at `one` and at `other` are equal.

        That takes O(√length) queries. The answer is no if `room`, the number of symbols that the
        inputs have left there, is less than `length`.
        """
        self._charge(length, 2)
        return ~self._any(self._differences(one, other, length)) & (room >= length)

    def locate(self, place: Integers, symbols: int) -> Integers:
        """Return the position in y of the symbol that x has at `place`, or -1 if y lacks it.

        y has `symbols` symbols, of which no two may be equal. The search takes O(√symbols) queries.
        """
        self.queries += 1
        self._charge(symbols, 1)
        return np.take(self._text.place_in_y, place)

    def _differences(self, one: Integers, other: Integers, length: int) -> Marks:
        """Return rows that are True where the substrings at `one` and `other` differ."""
        symbols = self._text.symbols
        return np.asarray(rows_of(symbols, one, length) != rows_of(symbols, other, length))

    def _first(self, marks: Marks, reads: int) -> Integers:
        """Return the index of the first True in each row of `marks`, or else the row's length.

        The quantum searches that would find it are charged `reads` queries for each index that they
        test.
        """
        for size in _halves(marks.shape[1]):
            self._charge(size, reads)
        return self._least(marks)

    def _charge(self, size: int, reads: int) -> None:
        """Add the queries of a search among `size` indices, with `reads` in each oracle call."""
        if size:
            self.queries += FixedPoint(size, self._miss).tests * reads
            self.searches += 1

    def _any(self, marks: Marks) -> Marks:
        return np.asarray(marks.any(axis=1))

    def _least(self, marks: Marks) -> Integers:
        if not marks.size:
            return np.zeros(len(marks), np.int64)
        return np.asarray(np.where(marks.any(axis=1), marks.argmax(axis=1), marks.shape[1]))


class DrawnRoutines(Routines):
    """Emulated quantum searches on strings that can fail, as they would on a quantum computer.

    Each search's outcome is drawn at random, with the probabilities that the real search has.
    """

    def __init__(self, miss: float, text: IndexedText, random: np.random.Generator) -> None:
        super().__init__(miss, text)
        self._random = random

    def locate(self, place: Integers, symbols: int) -> Integers:
        found = super().locate(place, symbols)
        search = FixedPoint(symbols, self._miss)
        return np.where([search.succeeds(1 / symbols, self._random) for _ in found], found, -1)

    def _any(self, marks: Marks) -> Marks:
        return np.array([self._search(row, len(row)) is not None for row in marks], np.bool_)

    def _least(self, marks: Marks) -> Integers:
        """Look for each row's first True, by searching half of the remaining range each time."""
        found = np.full(len(marks), marks.shape[1])
        for number, row in enumerate(marks):
            low = 0
            for size in _halves(len(row)):
                if (at := self._search(row[low : min(low + size, found[number])], size)) is None:
                    low += size
                else:
                    found[number] = low + at
        return found

    def _search(self, marks: Marks, size: int) -> int | None:
        """Draw the marked index that a search among `size` measures, or None if it misses."""
        marked = np.flatnonzero(marks)
        if len(marked) and FixedPoint(size, self._miss).succeeds(len(marked) / size, self._random):
            return int(self._random.choice(marked))
        return None


def _halves(size: int) -> Iterator[int]:
    """Yield the sizes of the searches that find the first marked of `size` indices by halving."""
    while size:
        yield (size + 1) // 2
        size //= 2


def _below(limits: Integers, width: int) -> Marks:
    """Return a table of `width` columns, whose row k is True in the columns below `limits[k]`."""
    if not len(limits):  # a routine is only being charged, maybe for billions of symbols
        return np.zeros((0, width), np.bool_)
    return np.arange(width) < limits[:, None]
