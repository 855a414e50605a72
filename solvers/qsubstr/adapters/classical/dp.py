"""The `dp` solver: LCS and LPS by the textbook dynamic programmes, in quadratic time.

Only the latest rows of the table are kept, two for LCS and three for LPS, so memory is linear.
"""

import numpy as np
from numpy.typing import NDArray

from qsubstr.adapters.base import ClassicalAdapter
from qsubstr.adapters.traits import Traits
from qsubstr.core.gaps import plain_sizes
from qsubstr.core.sequences import Text
from qsubstr.core.solver import Match
from qsubstr.core.symbols import Symbols, symbols
from qsubstr.core.task import Task
from qsubstr.system.jit import inner

MAX_CELLS = 10**11

Booleans = NDArray[np.bool_]


class DpAdapter(ClassicalAdapter):
    """The `dp` solver: it fills the textbook dynamic-programming tables, in compiled loops."""

    name = "dp"
    traits = Traits(kind="classical", title="DP", headline="DP", exact=True)
    summary = "the quadratic dynamic programme, in linear memory"
    limit = f"{MAX_CELLS:.0e} table cells: about 316,000 symbols for LCS"

    def refuse(self, task: Task) -> str | None:
        if _cells(task) > MAX_CELLS:
            return f"needs {_cells(task):.1e} table cells, and its limit is {MAX_CELLS:.0e}"
        return None

    def seconds(self, task: Task) -> float:
        return 0.6 + 4e-10 * _cells(task)

    def lcs(self, x: Text, y: Text) -> Match:
        """Return a longest common substring of x and y, by dynamic programming.

        Cell (i, j) of the table is the length of the match that ends at x[i] and y[j].
        """
        rows = (np.zeros(len(y) + 1, np.int32) for _ in range(2))
        length, *positions = inner(_common)(_codes(x), _codes(y), *rows)
        return Match(length, tuple(positions))

    def lps(self, x: Text, mirror: Text) -> Match:
        """Return a longest palindromic substring of x, by dynamic programming.

        Cell (d, i) of the table says whether the d symbols from x[i] are a palindrome. `mirror[i]`
        is the symbol that must stand opposite x[i], which is usually x[i] itself.
        """
        rows = (np.ones(len(x) + 1, np.bool_) for _ in range(3))
        length, start = inner(_palindrome)(_codes(x), _codes(mirror), *rows)
        return Match(length, (start,))


def _codes(text: Text) -> Symbols:
    """Return the text's symbols as 32-bit numbers, so that one compiled loop serves any text."""
    return symbols(text).astype(np.uint32)


def _cells(task: Task) -> int:
    """Return about how many cells the task's dynamic-programming table has."""
    return plain_sizes(task)[0] * task.sizes[-1] // (1 if task.problem == "lcs" else 2)


# The caller makes the rows of these two loops, since calling NumPy in them would triple the time
# that Numba takes to compile them.
def _common(
    x: Symbols, y: Symbols, above: NDArray[np.int32], row: NDArray[np.int32]
) -> tuple[int, int, int]:
    """Return the length of a longest common substring, its start in x and its start in y.

    `above` and `row` are working space for two rows of the table: len(y) + 1 zeros each.
    """
    best = in_x = in_y = 0
    for i in range(len(x)):
        symbol, top = x[i], np.int32(0)
        for j in range(len(y)):
            cell = np.int32((above[j] + 1) * (y[j] == symbol))
            row[j + 1] = cell
            top = max(top, cell)
        if top > best:
            best, end = int(top), int(top)
            while row[end] != top:
                end += 1
            in_x, in_y = i + 1 - best, end - best
        above, row = row, above
    return best, in_x, in_y


def _palindrome(
    x: Symbols, mirror: Symbols, older: Booleans, old: Booleans, row: Booleans
) -> tuple[int, int]:
    """Return the length and the start of a longest palindromic substring of x.

    `mirror[i]` is the symbol that must stand opposite x[i]. `older`, `old` and `row` are working
    space for the table's rows of three successive lengths: len(x) + 1 times True each.
    """
    best = start = 0
    for length in range(1, len(x) + 1):
        ends, inside, found = mirror[length - 1 :], older[1:], False
        for i in range(len(ends)):
            row[i] = inside[i] & (x[i] == ends[i])
            found |= row[i]
        if found:
            best, start = length, 0
            while not row[start]:
                start += 1
        older, old, row = old, row, older
    return best, start
