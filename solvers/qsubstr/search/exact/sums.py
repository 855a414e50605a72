"""The exact failure probability and mean cost of a search, summed over all measurement outcomes.

The sum follows all possible runs at once. It starts with probability 1 in the search's first state.
Each test of a match length divides a state's probability among the states that can follow. When
different sequences of outcomes lead to equal states, their probabilities are added, so the work
from there on is done once.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from qsubstr.search.backend import Floats
from qsubstr.search.definition import Confirm, Found, Search, SearchState
from qsubstr.search.exact.distributions import SUMMED, Distributions
from qsubstr.search.exact.paths import NEGLIGIBLE, Paths

# A search can stop too early on any match, and reading each one's position out takes oracles of its
# own. All those stops together are rarer than `error`, so a mean cost leaves out the rarest.
RARE_STOP = 1e-10

Matches = dict[Found, float]  # for a set of paths, each match's chance to be the last one found


@dataclass(frozen=True)
class Judge:
    """The correct answer, found classically, against which a search's results are scored.

    `optimum` is the longest match's length, and `holds` tests whether a claimed match is real.
    """

    # Neither affects what the search does.

    optimum: int
    holds: Confirm


def failure(search: Search, circuits: Distributions, judge: Judge) -> float:
    """Return the exact probability that a run of `search` does not return a longest match."""
    # It is added up from small terms, never taken from 1, so that it stays accurate near 0.
    paths = Paths(circuits, with_costs=False)
    ends, lost, _ = _spread(search, paths, lambda state, _: state.may_end_on(judge.optimum))
    for found, chance in ends.items():
        if found.length != judge.optimum:
            lost += chance
            continue
        for positions, share in paths.of(partial(search.read_out, found=found)).items():
            lost += chance * share * (not judge.holds(found.length, positions))
    return lost


def mean_cost(search: Search, circuits: Distributions) -> dict[str, float]:
    """Return the expected cost of one run of `search`, as a dictionary.

    Costs that add up over circuits, such as gates, are given as means. The others, such as qubits,
    are given as their highest value.
    """
    paths = Paths(circuits, with_costs=True)
    ends, _, total = _spread(search, paths, lambda _, chance: chance > NEGLIGIBLE)
    for found, chance in ends.items():
        if chance > RARE_STOP:
            paths.of(partial(search.read_out, found=found))
            total += chance * paths.spent
    means = circuits.peaks | dict(zip(SUMMED, total.tolist(), strict=True))
    return {name: mean for name, mean in means.items() if name in circuits.applying}


def _spread(
    search: Search, paths: Paths, matters: Callable[[SearchState, float], bool]
) -> tuple[Matches, float, Floats]:
    """Follow a search through all measurement outcomes, to find the chance of each final match.

    Return three things: those chances, the total chance of the runs that were not followed, and the
    mean cost of testing the lengths. The cost leaves out finding the final match's position. A run
    is followed no further once `matters(state, chance)` is False for the search's state and its
    probability.
    """

    @cache
    def tested(length: int) -> tuple[dict[int, Matches], float, Floats]:
        """Compute the possible results of looking once for a match of `length` symbols or more.

        Return the chance of each match, the chance of finding none, and the mean cost.
        """
        # The matches are grouped by their length.
        by_length, missed = defaultdict[int, Matches](dict), 0.0
        for found, chance in paths.of(partial(search.test, length=length)).items():
            if found is None:
                missed = chance
            else:
                by_length[found.length][found] = chance
        return by_length, missed, paths.spent

    waiting = defaultdict[SearchState, Matches](dict, {search.start(): {search.nothing(): 1.0}})
    ends: Matches = {}
    left_out, cost = 0.0, np.zeros(len(SUMMED))
    while waiting:
        # The best length never falls, so most paths to a state have arrived when its turn comes.
        state = min(waiting, key=lambda each: each.best)
        matches = waiting.pop(state)
        chance = sum(matches.values())
        if not matters(state, chance):
            left_out += chance
        elif (length := state.length) is None:
            _add(ends, matches, 1.0)
        else:
            by_length, missed, spent = tested(length)
            cost += chance * spent
            for reached, better in by_length.items():
                _add(waiting[state.after(reached)], better, chance)
            if missed:
                _add(waiting[state.after(None)], matches, missed)
    return ends, left_out, cost


def _add(total: Matches, more: Matches, factor: float) -> None:
    """Add to `total`, in place, the probability of each match in `more` times `factor`."""
    for found, chance in more.items():
        total[found] = total.get(found, 0.0) + factor * chance
