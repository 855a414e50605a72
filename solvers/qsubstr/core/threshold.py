"""The error rate at which half of all runs are optimal, and the samples that it rests on."""

from dataclasses import dataclass

from qsubstr.core.rate import Rate


@dataclass(frozen=True)
class Point:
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
    points: list[Point]  # by rising error rate, from 0

    def __str__(self) -> str:
        if self.interval is None:
            always = self.points[-1].rate.rate >= 0.5
            return f"none (mostly {'optimal' if always else 'too short'} at any rate)"
        low, high = self.interval
        return f"{self.noise:.1e} (sampled, {low:.1e} to {high:.1e})"
