"""The `suffix-array` solver: LCS by sorting the suffixes of both inputs together.

A longest common substring is the longest common prefix (LCP) of two suffixes that are neighbours in
sorted order and come from different inputs.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from qsubstr.adapters.base import ClassicalAdapter
from qsubstr.adapters.traits import Traits
from qsubstr.core import metering
from qsubstr.core.gaps import plain_sizes
from qsubstr.core.sequences import Text
from qsubstr.core.solver import Match
from qsubstr.core.symbols import Symbols, numbered, symbols
from qsubstr.core.task import MAX_SYMBOLS, Task
from qsubstr.system.memory import shortfall

# Below this many symbols, threads gain next to nothing, and on a busy machine the waits for them
# take many times as long as the sorting.
_WORTH_THREADS = 1 << 22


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
        from pydivsufsort import divsufsort, kasai

        joined = _joined(x, y)
        with _threads_for(len(joined)):
            order = np.ascontiguousarray(divsufsort(joined))
        shared = kasai(joined, order)[:-1]  # between each suffix and the next
        in_x = order < len(x)
        shared *= in_x[:-1] != in_x[1:]
        best = int(shared.argmax())
        first, second = sorted(order[best : best + 2].tolist())
        return Match(int(shared[best]), (first, second - len(x) - 1))


@contextmanager
def _threads_for(size: int) -> Iterator[None]:
    """Make the suffix sorter use one thread inside the `with` block, unless `size` is large.

    `size` is the number of symbols to sort. The sorter's OpenMP holds this setting for each calling
    thread, so nothing else in the program is affected.
    """
    from pydivsufsort.dll import libdivsufsort as library

    if not hasattr(library, "omp_set_num_threads"):  # it was built without OpenMP
        yield
        return
    usual = library.omp_get_max_threads()
    threads = usual if size >= _WORTH_THREADS else 1
    metering.had_threads(threads)
    library.omp_set_num_threads(threads)
    try:
        yield
    finally:
        library.omp_set_num_threads(usual)


def _joined(x: Text, y: Text) -> Symbols:
    """Return x, a separator and y as one array. The separator occurs in neither text."""
    left, right = symbols(x), symbols(y)
    separator = 0
    if left.itemsize > 1 or right.itemsize > 1 or left.min() == 0 or right.min() == 0:
        (left, right), separator = numbered((x, y))
    return np.concatenate([left, np.array([separator], left.dtype), right])
