"""Predicting how long a search's exact failure probability or mean cost will take to compute.

A computation that would take too long can then be refused at the start. The time depends on how
long the input's matches are, which simulating the circuits would reveal only gradually. So the
forecast takes those lengths from classical code. They affect neither the search's choices nor the
computed result. The forecast errs on the low side, since it leaves out the rarer measurement
outcomes.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.questions import Question
from qsubstr.search.binary_search import BinarySearch
from qsubstr.search.definition import Search
from qsubstr.search.exact import prices
from qsubstr.search.exact.distributions import Distributions


@dataclass(frozen=True)
class Lengths:
    """A sample of the match lengths in an input, used to predict a simulation's duration."""

    # The lengths are found classically. `sample` has the longest match at some of the sites (shifts
    # for LCS, centres for LPS), and each entry stands for `scale` sites. `optimum` is the length of
    # the longest match of all.

    sample: NDArray[np.int64]
    scale: float
    optimum: int

    def reaching(self, length: int) -> float:
        """Estimate how many places in the input have a match of `length` symbols or more.

        For LCS, a place is a shift of one string against the other. For LPS, it is the centre of a
        palindrome.
        """
        return max(length <= self.optimum, self.scale * int((self.sample >= length).sum()))

    @property
    def long(self) -> float:
        """An estimate of how many different lengths the input's unusually long matches have.

        Such matches come from repeats in the input.
        """
        # Each such length that occurs just once in the sample counts `scale` times, for the shifts
        # or centres that were not sampled. The first is not counted, since it may be there by
        # chance.
        values, times = np.unique(self.sample, return_counts=True)
        once = int(((times == 1) & (values > 2 * np.median(self.sample) + 8)).sum())
        return min(max(0, once - 1) * self.scale, self.optimum)

    @property
    def distinct(self) -> float:
        """An estimate of how many different match lengths the input has, from a sample of them."""
        # Each shift or centre contributes its longest match. Chao's estimator adds the lengths that
        # the sample missed, from the numbers of those that it has once and twice.
        times = np.unique(self.sample, return_counts=True)[1]
        once, twice = (int((times == count).sum()) for count in (1, 2))
        unseen = once * (once - 1) / (2 * twice + 2) if self.scale > 1 else 0
        return min(max(len(times) + unseen, self.long), self.optimum + 1)


def forecast(
    search: Search, circuits: Distributions, lengths: Lengths, *, with_costs: bool
) -> float:
    """Predict how many seconds it takes to compute the exact failure probability of `search`.

    With `with_costs`, predict the time to compute its exact mean cost instead.
    """
    # Both computations are in `sums.py`.
    if search.start().length is None:
        return 0.0
    tests = _Tests(search, circuits, with_costs)
    return (_bisecting if isinstance(search, BinarySearch) else _climbing)(search, tests, lengths)


class _Tests:
    """An estimator of the seconds that simulating a search's circuits takes, oracle by oracle.

    It serves to predict the time to compute the search's exact failure probability or mean cost.
    """

    def __init__(self, search: Search, circuits: Distributions, with_costs: bool) -> None:
        self._search, self._circuits, self.with_costs = search, circuits, with_costs

    def marking(self, question: Question) -> float:
        """Estimate the seconds that it takes to simulate an oracle on all its indices."""
        # With `with_costs`, that includes counting the resources of their checks.
        return self._circuits.price_of_marking(question, with_costs=self.with_costs)

    def searching(self, question: Question) -> float:
        """Estimate the total seconds to simulate all Grover circuits that may use one oracle."""
        counts = {count for each in self._search.schedule(question).rounds for count in each}
        return self._circuits.price_of_searching(question, counts, with_costs=self.with_costs)


def _climbing(search: Search, tests: _Tests, lengths: Lengths) -> float:
    """Predict the seconds that it takes to simulate every possible run of the `climb` search.

    That search keeps asking for a longer match than its best so far.
    """
    # The sum tests each length that is the longest match of some shift or centre. Each test also
    # reads out the match length at every marked one.
    shape, optimum = search.shape, lengths.optimum
    (question,) = search.questions(max(1, optimum // 2))
    tested = min(lengths.distinct, shape.batches)
    # Each test asks about lengths of its own on the way to each longer match.
    ways = tested + min(lengths.long, tested) ** 2 / 2
    asked = max(tested, min(optimum, ways * math.log2(optimum + 1)))
    # Reading out a match that is longer by g takes at least log g checks.
    known = np.unique(lengths.sample)
    gains = lengths.sample - known[:, None]
    checks = float(np.log2(2 * gains[gains > 0]).sum()) * tested / len(known)
    indices = shape.batches / len(lengths.sample)  # that each sampled site stands for
    # Most blocks of a table have a short match, whose read-out takes longer than its few checks.
    checks *= 4 * indices if shape.tabled else min(lengths.scale, indices)
    reading = prices.CHECK * checks
    return asked * tests.marking(question) + tested * tests.searching(question) + reading


def _bisecting(search: Search, tests: _Tests, lengths: Lengths) -> float:
    """Predict the seconds to simulate every possible run of a binary search on the match length."""
    # It counts the tests on the way to the optimum. For LCS, each marked shift has oracles of its
    # own.
    state, total, tested = search.start(), 0.0, set[int]()
    while (length := state.length) is not None:
        marked = min(lengths.reaching(length), search.shape.batches)
        if length not in tested:
            tested.add(length)
            opening, *later = search.questions(length)
            total += tests.marking(opening) + prices.CHECK * marked
            total += tests.searching(opening) if marked or tests.with_costs else 0
            # A search that does not check its shift goes on with any, and each has its own cost.
            shifts = search.shape.batches if tests.with_costs and not search.confirms else marked
            for starts in later if shifts else ():
                total += shifts * (tests.marking(starts) + tests.searching(starts))
        state = state.after(length if marked else None)
    return total
