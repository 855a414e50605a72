"""How many Grover iterations to try when the number of marked indices is unknown.

The rounds are those of Boyer, Brassard, Høyer and Tapp (arXiv:quant-ph/9605034): a round with
bound m runs a random number of iterations below m, and m grows by 6/5 up to √N. The number of
rounds is the least whose worst case, over every possible number of marked indices, meets the
error. docs/bounds.md has the argument.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

GROWTH = 6 / 5
_EDGE = 1 << 10  # so many counts at either end are taken one by one; those between are bounded

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Schedule:
    """The bound of each round, and the probability of a miss that they guarantee."""

    rounds: tuple[int, ...]
    error_bound: float


def fixed_iterations(size: int) -> int:
    """The paper's count, which suits exactly one marked index."""
    return int(math.pi / 4 * math.sqrt(size))


@lru_cache(maxsize=256)
def for_tests(size: int, error: float, searches: int) -> Schedule:
    """Rounds with which any of `searches` searches misses with probability at most `error`."""
    bounds = ((rounds, searches * float(miss.max())) for rounds, miss in _worst_cases(size))
    return next(Schedule(*pair) for pair in bounds if pair[1] <= error)


@lru_cache(maxsize=256)
def for_climb(size: int, error: float) -> Schedule:
    """Rounds for maximum finding, which expects under two searches per octave of marked counts."""
    bounds = ((rounds, 2 * float(miss.sum())) for rounds, miss in _worst_cases(size))
    return next(Schedule(*pair) for pair in bounds if pair[1] <= error)


def round_miss(bound: int | Floats, marked: float | Floats, size: int) -> Floats:
    """The probability that a round measures no marked index, for 0 < `marked` < `size`."""
    angle = np.arcsin(np.sqrt(marked / size))
    miss: Floats = 0.5 + np.sin(4 * bound * angle) / (4 * bound * np.sin(2 * angle))
    return miss.clip(0.0, 1.0)


def _worst_cases(size: int) -> Iterator[tuple[tuple[int, ...], Floats]]:
    """Ever more rounds, each time with a bound on the miss probability per octave of counts."""
    low = np.arange(1, min(_EDGE, size))
    counts = np.union1d(low, size - low).astype(np.float64)
    octaves = np.arange(size.bit_length() - 1)
    firsts = np.searchsorted(counts, 2.0**octaves)
    listed = (2**octaves < _EDGE) | (octaves == octaves[-1])
    # Between the edges, sin 4mθ ≤ 1, and sin 2θ is least at the end of an octave nearer an edge.
    nearest = np.where(octaves == octaves[-1], min(_EDGE, size / 2), 2.0**octaves) / size
    least_sine = 2 * np.sqrt(nearest * (1 - nearest))
    exact = np.ones(len(counts))
    between = ((2**octaves >= _EDGE) * 1.0).astype(np.float64)
    rounds: tuple[int, ...] = ()
    reach = 1.0
    while True:
        rounds += (math.ceil(reach),)
        exact *= round_miss(rounds[-1], counts, size)
        between *= np.minimum(1.0, 0.5 + 1 / (4 * rounds[-1] * least_sine))
        yield rounds, np.maximum(listed * np.maximum.reduceat(exact, firsts), between)
        reach = min(reach * GROWTH, math.sqrt(size))
