"""Following every path, or sequence of measurement outcomes, that a piece of a search can take.

The class `Paths` stands in for the quantum computer, and runs that piece of code again and again.
The first time, each measurement gives its first possible outcome. Then the last measurement that
has outcomes left moves on to its next, like the digits of a counter. For code that measures a shift
of one string against the other, and then the start of a match:

    path 1: shift 0, start 2      path 3: shift 0, no start      path 5: shift 3, no start
    path 2: shift 0, start 5      path 4: shift 3, start 1       path 6: no shift

A path's chance is the product of its outcomes' chances. A call of `amplify`, which retries Grover's
search until it finds a marked index, counts as one measurement, whose outcomes are the marked
indices and "none". Without noise, testing whether one index is marked has only one outcome. A
*fork* is a measurement on the present path, with the outcomes that it has left.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.questions import Question
from qsubstr.search.backend import Floats
from qsubstr.search.definition import Confirm
from qsubstr.search.exact.distributions import SUMMED, Distributions

# A path that is less likely than this changes a mean cost by less than its rounding.
NEGLIGIBLE = 1e-17

Value = TypeVar("Value")
Outcome = tuple[int | None, float]  # with its chance


class Paths:
    """A stand-in for a quantum computer that tries every outcome of each measurement in turn.

    It serves to compute a search's exact failure probability or mean cost.
    """

    # If `with_costs`, it adds each circuit's resources to `spent`, times the chance that it runs,
    # and leaves out negligibly rare outcomes. Otherwise it keeps even the rarest, since a failure
    # probability is made of those.

    confirm: Confirm | None = None

    def __init__(self, circuits: Distributions, *, with_costs: bool) -> None:
        self.spent: Floats = np.zeros(len(SUMMED))
        self._circuits, self._with_costs, self._floor = (
            circuits,
            with_costs,
            NEGLIGIBLE * with_costs,
        )
        self._forks: list[list[Outcome]] = []  # each measurement's outcomes; the last is taken
        self._passed, self._chance = 0, 1.0  # the forks behind us on this path, and its chance

    def of(self, code: Callable[["Paths"], Value]) -> dict[Value, float]:
        """Return the probability of each value that the function `code` can return.

        The function is called once for each possible sequence of measurement outcomes.
        """
        # It gets this object as its argument. `spent` starts again from zero, and ends as the mean
        # cost of `code` if costs are counted.
        self.spent, chances, forks = np.zeros(len(SUMMED)), dict[Value, float](), self._forks
        while True:
            self._passed, self._chance = 0, 1.0
            value = code(self)
            chances[value] = chances.get(value, 0.0) + self._chance
            while forks and len(forks[-1]) == 1:
                forks.pop()
            if not forks:
                return chances
            forks[-1].pop()

    def measure(self, question: Question, iterations: int) -> int | None:
        if self._passed == len(self._forks):
            chances = self._circuits.search(question, iterations)
            if self._with_costs:
                self.spent += self._chance * self._circuits.search_cost(question, iterations)
            else:
                chances = _lumped(chances, ~self._circuits.marked(question))
            self._fork(chances, 0.0)
        return self._taken()

    def check(self, question: Question, index: int) -> bool:
        # Before its last fork a path repeats an earlier one, which has paid for that part.
        if self._with_costs and self._passed == len(self._forks):
            self.spent += self._chance * self._circuits.check_cost(question, index)
        return self._circuits.check(question, index)

    def amplify(self, question: Question, rounds: Sequence[range]) -> Iterator[int]:
        if self._passed == len(self._forks):
            self._fork(*self._amplified(question, rounds))
        if (index := self._taken()) is not None:
            yield index

    def _amplified(self, question: Question, rounds: Sequence[range]) -> tuple[Floats, float]:
        """Compute what happens if Grover's search is retried until it measures a marked index.

        Return each index's probability of being the one found, and the probability that all tries
        fail.
        """
        # `rounds` lists the tries, each as a range from which its number of iterations is drawn. If
        # costs are counted, the mean cost is added to `spent`.
        circuits, marked = self._circuits, self._circuits.marked(question)
        search = cache(partial(circuits.search, question))
        search_cost = cache(partial(circuits.search_cost, question))
        found, still_on = np.zeros(len(marked)), 1.0
        for choices in rounds if self._with_costs or marked.any() else ():
            measured = still_on * np.mean([search(k) for k in choices], axis=0)
            if self._with_costs:
                cost = still_on * np.mean([search_cost(k) for k in choices], axis=0)
                self.spent += self._chance * (cost + measured @ circuits.check_costs(question))
            found, still_on = found + measured * marked, float(measured[~marked].sum())
            if still_on < self._floor:
                break
        return found, still_on

    def _fork(self, chances: Floats, of_none: float) -> None:
        """Record the possible outcomes of a measurement, so that the search is replayed with each.

        `chances` has the probability of each index, and `of_none` that of finding no index.
        """
        indices = np.flatnonzero(chances > self._floor)[::-1]
        outcomes: list[Outcome] = [(None, of_none)] if of_none > self._floor else []
        self._forks.append(
            [*outcomes, *zip(indices.tolist(), chances[indices].tolist(), strict=True)]
        )

    def _taken(self) -> int | None:
        """Return the outcome that the next measurement is to give in this replay of the search.

        The search is replayed once for each possible sequence of measurement outcomes.
        """
        # The probability of the replay is multiplied by that of the outcome.
        outcome, chance = self._forks[self._passed][-1]
        self._passed, self._chance = self._passed + 1, self._chance * chance
        return outcome


def _lumped(chances: Floats, unmarked: NDArray[np.bool_]) -> Floats:
    """Merge the probabilities of all unmarked indices into one, to leave fewer cases to simulate.

    Return a copy of `chances` in which the likeliest unmarked index holds their total.
    """
    # No unmarked index has a match, so the search ends the same way after each, and one will do.
    lumped: Floats = chances * ~unmarked
    lumped[(chances * unmarked).argmax()] += chances[unmarked].sum()
    return lumped
