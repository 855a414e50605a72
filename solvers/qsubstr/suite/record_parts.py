"""The nested parts of a record: its success probability, its timings and its noise threshold."""

from dataclasses import dataclass
from typing import Literal

from qsubstr.backends.platforms import BITSLICE
from qsubstr.core import wording
from qsubstr.stats.rate import Rate


@dataclass(frozen=True)
class ThresholdPoint:
    """The runs at one error rate, with their mean costs. Those include the dropped shots."""

    noise: float
    successes: int
    runs: int
    depth: float
    gates: float
    dropped_shots: float

    @property
    def rate(self) -> Rate:
        """The share of optimal runs."""
        return Rate(self.successes, self.runs)


@dataclass(frozen=True)
class Threshold:
    """`noise` and its 95% interval are None if the share of optimal runs never crosses a half."""

    noise: float | None
    interval: list[float] | None
    attempts: int  # the cap on the shots of one circuit
    points: list[ThresholdPoint]  # by rising error rate, from 0

    def __str__(self) -> str:
        if self.interval is None:
            always = self.points[-1].rate.rate >= 0.5
            return f"none (mostly {'optimal' if always else 'too short'} at any rate)"
        low, high = self.interval
        return f"{self.noise:.1e} (sampled, {low:.1e} to {high:.1e})"


@dataclass(frozen=True)
class Success:
    """The chance of an optimal answer: `exact`, `sampled`, our `bound`, or a plug-in's claim."""

    kind: Literal["exact", "bound", "sampled", "claimed"]
    probability: float
    failure: float
    trials: int | None = None
    interval: list[float] | None = None  # Wilson's, at 95%
    source: str | None = None  # of an exact figure: the backend that gave the distributions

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
        """`kind`, with the size and the interval of a sample."""
        if not self.interval:
            return self.kind
        return f"sampled (n={self.trials}, {self.interval[0]:.2f} to {self.interval[1]:.2f})"


@dataclass(frozen=True)
class Spread:
    """The timed runs of a case, of which `seconds` is the median."""

    runs: int
    least: float
    most: float


@dataclass(frozen=True)
class Grover:
    """The simulated chance of a marked index after 0, 1, 2, ... iterations, at the optimum."""

    size: int
    marked: int
    simulated: list[float]
