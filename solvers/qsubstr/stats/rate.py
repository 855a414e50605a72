"""The class `Rate`: a success rate that was measured by sampling, with its confidence interval."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Rate:
    """A success rate that was measured by sampling, as `sample_success` returns it.

    Attributes:
        successes: The number of trials that succeeded.
        trials: The number of trials in all.
        rate: The share of the trials that succeeded.
        interval: The two ends of Wilson's 95% confidence interval for the true rate.
    """

    successes: int
    trials: int

    def __str__(self) -> str:
        low, high = self.interval
        return f"{self.successes:,} of {self.trials:,} runs (95% interval {low:.3f} to {high:.3f})"

    @property
    def rate(self) -> float:
        """The share of the trials that succeeded."""
        return self.successes / self.trials

    @property
    def interval(self) -> tuple[float, float]:
        """The two ends of Wilson's 95% confidence interval for the true rate."""
        z = 1.959964
        centre = self.successes + z * z / 2
        spread = z * math.sqrt(self.successes * (1 - self.rate) + z * z / 4)
        low, high = ((centre + sign * spread) / (self.trials + z * z) for sign in (-1, 1))
        return max(0.0, min(low, self.rate)), min(1.0, max(high, self.rate))
