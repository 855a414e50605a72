"""The quadratic dynamic programmes, keeping two rows of the table."""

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
    """The textbook tables, compiled."""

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
        """Cell (i, j) is the length of the match that ends at x[i] and y[j]."""
        rows = (np.zeros(len(y) + 1, np.int32) for _ in range(2))
        length, *positions = inner(_common)(_codes(x), _codes(y), *rows)
        return Match(length, tuple(positions))

    def lps(self, x: Text, mirror: Text) -> Match:
        """Cell (d, i) says whether the d symbols from x[i] are a palindrome."""
        rows = (np.ones(len(x) + 1, np.bool_) for _ in range(3))
        length, start = inner(_palindrome)(_codes(x), _codes(mirror), *rows)
        return Match(length, (start,))


def _codes(text: Text) -> Symbols:
    return symbols(text).astype(np.uint32)


def _cells(task: Task) -> int:
    return plain_sizes(task)[0] * task.sizes[-1] // (1 if task.problem == "lcs" else 2)


# These get their rows and call nothing of NumPy, which would triple the time to compile them.
def _common(
    x: Symbols, y: Symbols, above: NDArray[np.int32], row: NDArray[np.int32]
) -> tuple[int, int, int]:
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
