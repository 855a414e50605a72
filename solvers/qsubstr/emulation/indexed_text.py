"""The two inputs in one array, with an index that says which of their substrings are equal.

The emulation needs it to work out what a quantum routine would mark. A quantum computer would not,
so none of this is charged, and no answer is read from it.
"""

from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from qsubstr.core.sequences import Text
from qsubstr.core.symbols import numbered
from qsubstr.emulation.walk import Integers
from qsubstr.system.suffix_sorting import sorted_suffixes


class IndexedText:
    """The inputs x and y, joined by a separator. A *place* is a position in that joined text.

    x begins at place 0, and y at place `len(x) + 1`.
    """

    def __init__(self, x: Text, y: Text) -> None:
        (ours, theirs), alphabet = numbered([x, y])
        self.sizes = len(x), len(y)
        self.symbols = np.concatenate([ours, np.array([alphabet], ours.dtype), theirs])
        self._kinds: tuple[int, Integers] | None = None

    @property
    def repeats_no_symbol(self) -> bool:
        """True if no symbol occurs twice in x, and none twice in y."""
        parts = self.symbols[: self.sizes[0]], self.symbols[self.sizes[0] + 1 :]
        return all(np.bincount(part).max(initial=0) <= 1 for part in parts)

    @cached_property
    def place_in_y(self) -> Integers:
        """For each position of the joined text, where that symbol last occurs in y, or -1."""
        found = np.full(int(self.symbols.max()) + 1, -1)
        found[self.symbols[self.sizes[0] + 1 :]] = np.arange(self.sizes[0] + 1, len(self.symbols))
        return np.take(found, self.symbols)

    def kinds(self, length: int) -> Integers:
        """Number the substrings of `length` symbols, so that equal substrings get the same number.

        The result has the number of the substring that starts at each position of the joined text.
        """
        if self._kinds is None or self._kinds[0] != length:
            order, shared = self._suffixes
            numbers = np.zeros(len(order), np.int64)
            numbers[order[1:]] = np.cumsum(shared < length)
            self._kinds = length, numbers
        return self._kinds[1]

    @cached_property
    def _suffixes(self) -> tuple[Integers, Integers]:
        """The starts of the sorted suffixes, and the common prefix length of neighbours."""
        return sorted_suffixes(self.symbols)


def rows_of(values: NDArray[np.integer], starts: Integers, width: int) -> NDArray[np.integer]:
    """Return a table whose row k is the slice of `width` entries of `values` from `starts[k]` on.

    A row that reaches past either end of `values` is filled with zeros.
    """
    if not len(starts):
        return np.zeros((0, width), values.dtype)
    low, high = int(starts.min()), int(starts.max()) + width
    part = np.zeros(high - low, values.dtype)
    inside = values[max(0, low) : max(0, high)]
    part[max(0, -low) :][: len(inside)] = inside
    return sliding_window_view(part, width)[starts - low]
