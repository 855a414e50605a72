"""LCS as the longest common prefix of two neighbouring suffixes that come from different inputs."""

import numpy as np
from pydivsufsort import divsufsort, kasai

from qsubstr.symbols import Symbols, numbered, symbols
from qsubstr.task import Match, Text


def lcs(x: Text, y: Text) -> Match:
    """Sort the suffixes of x, a separator and y, and scan the LCP array once."""
    joined = _joined(x, y)
    order = np.ascontiguousarray(divsufsort(joined))
    shared = kasai(joined, order)[:-1]  # between each suffix and the next
    in_x = order < len(x)
    shared *= in_x[:-1] != in_x[1:]
    best = int(shared.argmax())
    first, second = sorted(order[best : best + 2].tolist())
    return Match(int(shared[best]), (first, second - len(x) - 1))


def _joined(x: Text, y: Text) -> Symbols:
    left, right = symbols(x), symbols(y)
    separator = 0
    if left.itemsize > 1 or right.itemsize > 1 or left.min() == 0 or right.min() == 0:
        (left, right), separator = numbered((x, y))
    return np.concatenate([left, np.array([separator], left.dtype), right])
