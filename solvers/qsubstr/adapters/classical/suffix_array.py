"""The `suffix-array` solver: LCS by sorting the suffixes of both inputs together.

A longest common substring is the longest common prefix (LCP) of two suffixes that are neighbours in
sorted order and come from different inputs.
"""

import numpy as np

from qsubstr.adapters.base import ClassicalAdapter
from qsubstr.adapters.traits import Traits
from qsubstr.core.gaps import plain_sizes
from qsubstr.core.sequences import Text
from qsubstr.core.solver import Match
from qsubstr.core.symbols import Symbols, numbered, symbols
from qsubstr.core.task import MAX_SYMBOLS, Task
from qsubstr.system.memory import shortfall
from qsubstr.system.suffix_sorting import sorted_suffixes


class SuffixArrayAdapter(ClassicalAdapter):
    """The `suffix-array` solver: it finds the LCS with a suffix array from `pydivsufsort`."""

    name = "suffix-array"
    traits = Traits(
        kind="classical", title="suffix array", exact=True, fastest_on=("short inputs",)
    )
    summary = "suffix and LCP arrays from pydivsufsort"
    limit = f"{MAX_SYMBOLS:,} symbols an input, at 16 bytes of memory a symbol"
    problems = ("lcs",)

    def refuse(self, task: Task) -> str | None:
        # Past 255 different symbols, each is sorted as two or four bytes. Counting the
        # different symbols takes time, so that is done only if the answer depends on it.
        size = sum(plain_sizes(task))
        if shortfall(50 * size) is None:
            return None
        return shortfall(16 * size) or (shortfall(50 * size) if task.alphabet > 255 else None)

    def seconds(self, task: Task) -> float:
        return 2e-7 * sum(plain_sizes(task))

    def lcs(self, x: Text, y: Text) -> Match:
        """Return a longest common substring of x and y, by sorting their suffixes together.

        One scan then finds the longest prefix shared by neighbouring suffixes from different
        inputs.
        """
        order, shared = sorted_suffixes(_joined(x, y))
        in_x = order < len(x)
        shared *= in_x[:-1] != in_x[1:]
        best = int(shared.argmax())
        first, second = sorted(order[best : best + 2].tolist())
        return Match(int(shared[best]), (first, second - len(x) - 1))


def _joined(x: Text, y: Text) -> Symbols:
    """Return x, a separator and y as one array. The separator occurs in neither text."""
    left, right = symbols(x), symbols(y)
    separator = 0
    if left.itemsize > 1 or right.itemsize > 1 or left.min() == 0 or right.min() == 0:
        (left, right), separator = numbered((x, y))
    return np.concatenate([left, np.array([separator], left.dtype), right])
