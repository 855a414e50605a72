"""A classical sample of match lengths, used only to forecast how long an exact sum will take.

A *site* is a place where a match can lie: a shift of x against y for LCS, or a centre for LPS.
"""

import numpy as np
from numpy.typing import NDArray

from qsubstr.adapters.classical.extension import prefix
from qsubstr.core.gaps import plain_strings
from qsubstr.core.symbols import Symbols, symbols
from qsubstr.core.task import Task

_SITES = 512
_COMPARISONS = 1 << 25  # symbol comparisons in all, so that long inputs get fewer sites


def sampled_lengths(task: Task) -> tuple[NDArray[np.int64], float]:
    """Return the longest match's length at each of up to 512 random shifts or palindrome centres.

    The second result is how many shifts or centres each sampled one stands for. The same task
    always gets the same sample.
    """
    if not min(task.sizes):
        return np.zeros(1, np.int64), 1.0
    x, y = map(symbols, plain_strings(task))
    sites = range(1 - len(y), len(x)) if task.problem == "lcs" else range(len(x))
    count = min(len(sites), _SITES, 1 + _COMPARISONS // len(y))
    chosen = sites.start + np.random.default_rng(0).choice(len(sites), count, replace=False)
    if task.problem == "lcs":
        lengths = [_longest_run(x[max(0, at) :], y[max(0, -at) :]) for at in chosen]
    else:  # an odd palindrome has its middle symbol at the site, and an even one its left middle
        lengths = [
            max(2 * prefix(x[at + even :], y[at::-1]) - 1 + even for even in (0, 1))
            for at in chosen
        ]
    return np.array(lengths), len(sites) / count


def _longest_run(one: Symbols, other: Symbols) -> int:
    """Return the most consecutive positions at which the two arrays agree."""
    size = min(len(one), len(other))
    edges = np.flatnonzero(np.diff(one[:size] == other[:size], prepend=False, append=False))
    return int((edges[1::2] - edges[::2]).max(initial=0))
