"""A sampled rate with its interval."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Rate:
    """A sampled rate."""

    successes: int
    trials: int

    def __str__(self) -> str:
        low, high = self.interval
        return f"{self.successes:,} of {self.trials:,} runs (95% interval {low:.3f} to {high:.3f})"

    @property
    def rate(self) -> float:
        """The share of successes."""
        return self.successes / self.trials

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval for the true rate."""
        z = 1.959964
        centre = self.successes + z * z / 2
        spread = z * math.sqrt(self.successes * (1 - self.rate) + z * z / 4)
        low, high = ((centre + sign * spread) / (self.trials + z * z) for sign in (-1, 1))
        return max(0.0, min(low, self.rate)), min(1.0, max(high, self.rate))
