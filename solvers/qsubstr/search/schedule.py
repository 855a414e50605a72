"""Choosing how many Grover iterations to try when the number of marked indices is unknown.

A *schedule* is a list of rounds. A *round* runs some iterations, measures, and checks the index. It
*misses* if that index is not marked. With M of N indices marked and sin²θ = M/N, k iterations miss
with probability cos²((2k+1)θ). So a list of fixed counts can be chosen whose product is small for
every M, and that is far shorter than one of random counts. Where N is too large to try every M,
short random rounds after Boyer, Brassard, Høyer and Tapp (arXiv:quant-ph/9605034) cover all but the
smallest and largest M. An *octave* is the values of M from one power of two up to the next.
docs/bounds.md has the argument.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

GROWTH = 6 / 5
_ALL = 1 << 14  # up to this N, every count of marked indices is taken one by one
_EDGE = 1 << 10  # for a larger N, only so many counts at either end; the rest are bounded
_CHOICES = 96  # the most iteration counts to choose from

Floats = NDArray[np.float64]
Bound = Callable[[Floats], Floats]  # a run's chance of a miss, from that of each octave of counts


@dataclass(frozen=True)
class Schedule:
    """A plan for repeating Grover's search when the number of marked indices is unknown.

    `rounds` lists the tries, each as a range from which its number of iterations is drawn.
    `error_bound` bounds the chance that a whole run misses the longest match.
    """

    rounds: tuple[range, ...]
    error_bound: float


def fixed_iterations(size: int) -> int:
    """Return ⌊π/4·√size⌋, the paper's Grover iteration count, which suits one marked index."""
    return int(math.pi / 4 * math.sqrt(size))


@lru_cache(maxsize=256)
def for_tests(size: int, error: float, searches: int) -> Schedule:
    """Plan the iteration counts for a series of Grover searches, each among `size` indices.

    The series has at most `searches` searches. The chance that any of them overlooks its marked
    indices is at most `error`.
    """
    # That holds however many indices are marked. The binary search on the length uses this plan.
    return _schedule(size, error, lambda misses: searches * misses.max(axis=-1))


@lru_cache(maxsize=256)
def for_climb(size: int, error: float) -> Schedule:
    """Plan the Grover iteration counts for finding the maximum among `size` indices.

    The chance of missing the maximum is at most `error`.
    """
    # The bound uses that a run expects fewer than two searches while the number of marked indices
    # lies between one power of two and the next.
    return _schedule(size, error, lambda misses: 2 * misses.sum(axis=-1))


def round_miss(choices: range, marked: float | Floats, size: int) -> Floats:
    """Return the probability that one try of Grover's search measures no marked index.

    The number of iterations is drawn uniformly from `choices`. `marked` of the `size` indices are
    marked, with 0 < `marked` < `size`.
    """
    angle, count = np.arcsin(np.sqrt(marked / size)), len(choices)
    if count == 1:
        return np.asarray(np.cos((2 * choices.start + 1) * angle) ** 2)
    swing = np.sin(4 * choices.stop * angle) - np.sin(4 * choices.start * angle)
    return np.asarray(np.clip(0.5 + swing / (4 * count * np.sin(2 * angle)), 0.0, 1.0))


def _schedule(size: int, error: float, bound: Bound) -> Schedule:
    """Plan the tries of Grover's search among `size` indices, with an unknown number marked.

    The plan keeps a whole run's chance of failure within `error`. `bound` computes that chance from
    the chances that a single search fails.
    """
    # A round is one try, and M is the number of marked indices. `bound` takes a search's worst
    # chance of a miss in each range of M between powers of two.
    #
    # 1. List the values of M to evaluate: all, or for a large size the edges (lowest and highest).
    # 2. Cover the values between the edges with random rounds, for a quarter of `error`.
    # 3. Tabulate how often each choice of iterations misses at each listed M.
    # 4. Add the choice that helps most for its oracle calls until `error` is met, then trim.
    #
    # A round that is useless for one M suits another. For a size of 16, a round misses so often:
    #
    #     iterations    M = 1   M = 2   M = 4   M = 8   M = 12
    #         0          0.94    0.88    0.75    0.50    0.25
    #         1          0.53    0.22    0.00    0.50    1.00
    #         2          0.09    0.05    0.75    0.50    0.25
    #         3          0.04    0.67    0.75    0.50    0.25
    #
    # A schedule misses with the product of its rounds' entries. So rounds of 1 and 2 iterations
    # miss one marked index with 0.05, but half of them with 0.25. Each further round halves that,
    # whatever its length, which is why schedules have many rounds of no iterations: they cost only
    # the check.
    if size == 1:  # there is nothing to search, and the one check decides
        return Schedule((range(1),), 0.0)
    low = np.arange(1, size if size <= _ALL else _EDGE, dtype=np.float64)
    counts = np.union1d(low, float(size) - low)
    random, between = _random_rounds(size, lambda misses: bound(misses) <= error / 4)
    # The octaves [2^a, 2^(a+1)) that have a listed count, and where in `counts` each begins.
    listed, firsts = np.unique(np.log2(counts).astype(int).clip(max=len(between) - 1), True)

    def promise(misses: Floats) -> Floats:
        """Bound a whole run's chance of failure, given how often one Grover search fails."""
        # `misses` has that chance for each number of marked indices in `counts`.
        octaves = np.zeros((*misses.shape[:-1], len(between)))
        octaves[..., listed] = np.maximum.reduceat(misses, firsts, axis=-1)
        return bound(np.maximum(octaves, between)) * (1 + 1e-9)  # with room for rounding

    # For each listed count, the chance that all the random rounds miss.
    left = np.prod([np.ones(len(counts)), *(round_miss(r, counts, size) for r in random)], axis=0)
    choices = _choices(size)
    # The floor stands for rounding in the cosine, so that no promise rests on an exact zero.
    table = np.array([round_miss(range(k, k + 1), counts, size) for k in choices]).clip(1e-12)
    picks = _trimmed(_greedy(table, choices + 1, left, promise, error), table, left, promise, error)
    fixed = [range(k, k + 1) for k in choices[picks].tolist()]
    promised = float(promise(left * table[picks].prod(axis=0)))
    return Schedule(_in_order([*random, *fixed]), promised)


def _choices(size: int) -> NDArray[np.int64]:
    """Return the iteration counts worth considering for a Grover search among `size` indices.

    They go up to just past π/4·√size, with many small ones and an even spread of the rest.
    """
    top = fixed_iterations(size) + 1
    spread = np.union1d(np.geomspace(1, top, _CHOICES // 2), np.linspace(0, top, _CHOICES // 2))
    return np.unique(spread.astype(np.int64))


def _in_order(rounds: list[range]) -> tuple[range, ...]:
    """Sort the tries of Grover's search into running order: the fewest iterations first.

    That way a search with many marked indices ends cheaply. Repeats of a try go last, for the rare
    search that gets that far.
    """
    rounds = sorted(rounds, key=lambda each: (each.start + each.stop, each.start))
    repeats = [later for earlier, later in pairwise(rounds) if later == earlier]
    return (*dict.fromkeys(rounds), *repeats)


def _random_rounds(size: int, enough: Callable[[Floats], object]) -> tuple[list[range], Floats]:
    """Plan tries of Grover's search with random iteration counts, for a large search space.

    Return the tries, each as a range from which its number of iterations is drawn, and an array of
    bounds. Entry a bounds the chance that all tries fail when the number of marked indices is from
    2^a up to 2^(a+1). Tries are added until the function `enough` accepts the array.

    The tries serve only those numbers of marked indices that the caller does not evaluate one by
    one, so a small `size` needs none. The array has 0 for the ranges that are left to the caller.
    """
    octaves = np.arange(size.bit_length() - 1)
    between = ((2.0**octaves >= _EDGE) & (size > _ALL)).astype(np.float64)
    # There sin 4mθ ≤ 1, and sin 2θ is least at the end of an octave that is nearer an edge.
    nearest = np.where(octaves == octaves[-1], min(_EDGE, size / 2), 2.0**octaves) / size
    least_sine = 2 * np.sqrt(nearest * (1 - nearest))
    rounds: list[range] = []
    for reach in _growing(math.sqrt(size / _EDGE)):
        if enough(between):
            break
        rounds.append(range(reach))
        between *= np.minimum(1.0, 0.5 + 1 / (4 * reach * least_sine))
    return rounds, between


def _growing(most: float) -> Iterator[int]:
    """Yield, without end, the rising limits for the random iteration counts of Grover's search.

    They start at 1, grow by the factor `GROWTH` until they reach `most`, and are rounded up.
    """
    reach = 1.0
    while True:
        yield math.ceil(reach)
        reach = min(reach * GROWTH, most)


def _greedy(
    table: Floats, calls: NDArray[np.int64], left: Floats, promise: Bound, error: float
) -> list[int]:
    """Pick tries of Grover's search until the chance that a run fails is at most `error`.

    Each row of `table` is a possible try, and the numbers of the picked rows are returned.
    """
    # A row has the try's chance of a miss for each number of marked indices. `left` has those
    # chances before any pick, and `promise` turns them into a bound for the run. Each pick is the
    # row that shrinks their sum most for its oracle `calls`.
    picks: list[int] = []
    while not picks or promise(left) > error:
        gains = -np.log(table @ left / left.sum()) / calls
        picks.append(int(gains.round(12).argmax()))
        left = left * table[picks[-1]]
    return picks


def _trimmed(
    picks: list[int], table: Floats, left: Floats, promise: Bound, error: float
) -> list[int]:
    """Make a list of tries of Grover's search cheaper, by dropping or shortening some of them.

    The chance that a run fails stays at most `error`.
    """
    # `picks` and the result are row numbers of `table`, and the longest try is looked at first. The
    # other arguments are those of `_greedy`.
    picks = sorted(picks, reverse=True)
    misses = left * table[picks].prod(axis=0)
    kept: list[int] = []
    for number, pick in enumerate(picks):
        others = misses / table[pick]
        if promise(others) <= error and (kept or number + 1 < len(picks)):
            misses = others
            continue
        shorter = np.flatnonzero(promise(others * table[:pick]) <= error * (1 - 1e-9))
        kept.append(int(shorter[0]) if len(shorter) else pick)
        misses = others * table[kept[-1]]
    return kept
