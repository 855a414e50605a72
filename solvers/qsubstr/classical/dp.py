"""The quadratic dynamic programmes, keeping two rows of the table."""

import numpy as np

from qsubstr.jit import jit
from qsubstr.symbols import Symbols, symbols
from qsubstr.task import Match, Text


def lcs(x: Text, y: Text) -> Match:
    """Cell (i, j) is the length of the match that ends at x[i] and y[j]."""
    length, in_x, in_y = _common(symbols(x).astype(np.uint32), symbols(y).astype(np.uint32))
    return Match(length, (in_x, in_y))


def lps(x: Text) -> Match:
    """Cell (d, i) says whether the d symbols from x[i] are a palindrome."""
    length, start = _palindrome(symbols(x).astype(np.uint32))
    return Match(length, (start,))


@jit
def _common(x: Symbols, y: Symbols) -> tuple[int, int, int]:
    above, row = np.zeros(len(y) + 1, np.int32), np.zeros(len(y) + 1, np.int32)
    best = in_x = in_y = 0
    for i in range(len(x)):
        symbol, top = x[i], np.int32(0)
        for j in range(len(y)):
            cell = np.int32((above[j] + 1) * (y[j] == symbol))
            row[j + 1] = cell
            top = max(top, cell)
        if top > best:
            best = int(top)
            in_x, in_y = i + 1 - best, int(row.argmax()) - best
        above, row = row, above
    return best, in_x, in_y


@jit
def _palindrome(x: Symbols) -> tuple[int, int]:
    older, old = np.ones(len(x) + 1, np.bool_), np.ones(len(x) + 1, np.bool_)
    best, start = 1, 0
    for length in range(2, len(x) + 1):
        ends, inner, found = x[length - 1 :], older[1:], False
        row = np.empty(len(ends), np.bool_)
        for i in range(len(ends)):
            row[i] = inner[i] & (x[i] == ends[i])
            found |= row[i]
        if found:
            best, start = length, int(row.argmax())
        older, old = old, row
    return best, start
