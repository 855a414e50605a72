"""Sorting the suffixes of a text with `pydivsufsort`, on as many threads as are worth it."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from numpy.typing import NDArray

from qsubstr.core import metering
from qsubstr.core.symbols import Symbols

# Below this many symbols, threads gain next to nothing, and on a busy machine the waits for them
# take many times as long as the sorting.
_WORTH_THREADS = 1 << 22


def sorted_suffixes(text: Symbols) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the starts of the text's suffixes in sorted order, and what neighbours share.

    Entry k of the second array is the length of the common prefix of suffixes k and k + 1.
    """
    from pydivsufsort import divsufsort, kasai

    with _threads_for(len(text)):
        order = np.ascontiguousarray(divsufsort(text))
    return order, kasai(text, order)[:-1]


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
