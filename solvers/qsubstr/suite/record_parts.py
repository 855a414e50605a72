"""This module defines the parts of a benchmark `Record`, such as its success probability."""

from dataclasses import dataclass
from typing import Literal

from qsubstr.backends.platforms import BITSLICE
from qsubstr.core import wording
from qsubstr.stats.rate import Rate


@dataclass(frozen=True)
class ThresholdPoint:
    """The outcome of many noisy runs at one error rate: how many were optimal, and at what cost.

    The mean costs include the shots that were dropped because they showed a fault.
    """

    noise: float  # the error rate: the depolarising probability for each gate and qubit
    successes: int  # how many runs found a longest match
    runs: int  # how many runs were made
    depth: float  # the mean depth of a run, summed over its circuits
    gates: float  # the mean number of gates in a run
    dropped_shots: float  # the mean number of shots in a run that showed a fault

    @property
    def rate(self) -> Rate:
        """The share of the runs that found a longest match, with its confidence interval."""
        return Rate(self.successes, self.runs)


@dataclass(frozen=True)
class Threshold:
    """A noise threshold: the error rate at which half of a solver's runs find a longest match.

    It is estimated from runs at several error rates, which are kept in `points`.
    """

    noise: float | None  # that error rate, or None if the share of optimal runs never crosses half
    interval: list[float] | None  # the two ends of its 95% interval, or None likewise
    attempts: int  # the most shots that a circuit got, if each showed a fault and was dropped
    points: list[ThresholdPoint]  # the runs at each error rate tried, in rising order from 0

    def __str__(self) -> str:
        if self.interval is None:
            always = self.points[-1].rate.rate >= 0.5
            return f"none (mostly {'optimal' if always else 'too short'} at any rate)"
        low, high = self.interval
        return f"{self.noise:.1e} (sampled, {low:.1e} to {high:.1e})"


@dataclass(frozen=True)
class Success:
    """The probability that a run finds a longest match, and how that probability was obtained."""

    # "exact" is summed over all measurement outcomes, "bound" is the least that the solver
    # guarantees, "sampled" is the share of some trial runs, and "claimed" is a plug-in's own word.
    kind: Literal["exact", "bound", "sampled", "claimed"]
    probability: float  # the chance of an optimal answer
    failure: float  # one minus that, kept apart so that a tiny value is not rounded to 0
    trials: int | None = None  # if sampled: the number of runs
    interval: list[float] | None = None  # if sampled: the two ends of Wilson's 95% interval
    source: str | None = None  # if exact: the backend that gave the outcomes' probabilities

    def __str__(self) -> str:
        chance = wording.probability(self.failure)
        if self.kind == "sampled":
            return f"{self.probability:.2f} {self.method}"
        if self.kind == "claimed":
            return f"≥{chance.lstrip('>')} claimed"
        if self.kind == "bound":
            return f"≥{chance.lstrip('>')} bound" if self.failure else "always"
        return f"{chance} exact" + (
            f" ({self.source})" * (self.source not in (None, BITSLICE.name))
        )

    @property
    def method(self) -> str:
        """How the probability was obtained, in words: `kind`, with a sample's size and interval."""
        if not self.interval:
            return self.kind
        return f"sampled (n={self.trials}, {self.interval[0]:.2f} to {self.interval[1]:.2f})"


@dataclass(frozen=True)
class Spread:
    """The number and the range of the timings of a run that was repeated because it is short.

    Their median is in `Record.seconds`.
    """

    runs: int  # how many times it was timed
    least: float  # the seconds of the fastest run
    most: float  # the seconds of the slowest run


@dataclass(frozen=True)
class Grover:
    """The simulated chance of measuring a marked index after 0, 1, 2, ... Grover iterations.

    The oracle marks the indices that have a match of the optimal length.
    """

    size: int  # the number of indices that the search ranges over
    marked: int  # how many of them the oracle marks
    simulated: list[float]  # item k is the chance after k iterations


@dataclass(frozen=True)
class Counted:
    """The figures of one construction and search on random text, counted without running."""

    size: int  # the symbols in each input
    operators: dict[str, int]  # an upper bound on the depth of each operator, such as "ROT"
    qubits: int  # this and the next two are estimates for a whole run
    depth: int
    gates: int
