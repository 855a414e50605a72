"""The fitting of a power law to measurements, such as depth, against the size of the input."""

import math
from collections.abc import Mapping
from statistics import fmean, linear_regression
from typing import Any, NamedTuple

Curve = Mapping[Any, float]  # a measurement at each size


class PowerLaw(NamedTuple):
    """A fit of `value = factor * size**exponent`, with its uncertainty and its range of sizes."""

    middle: float  # the fitted value at the geometric mean of the smallest and the largest size
    exponent: float
    low: float  # the ends of the exponent's 95% interval
    high: float
    smallest: float  # the sizes that it was fitted to: the ends of their range, and their number
    largest: float
    sizes: int

    def at(self, size: float) -> float:
        """Return the fitted value at a size."""
        return self.middle * math.pow(size / math.sqrt(self.smallest * self.largest), self.exponent)

    @property
    def factor(self) -> float:
        """The fitted value at size 1."""
        return self.at(1)

    def __str__(self) -> str:
        margin = self.high - self.exponent
        return (
            f"{self.exponent:z.2f} ± {margin:.2f} for {self.smallest:,.0f} to {self.largest:,.0f}"
        )


def power_law(curve: Curve) -> PowerLaw | None:
    """Fit a power law to a dict from sizes to values, or return None for fewer than three sizes.

    The fit is by least squares on log-log axes. Its interval is Student's, from the scatter of the
    values about the line, so it also widens where they do not follow a power law.
    """
    if len(curve) < 3:
        return None
    from scipy.special import stdtrit

    xs, ys = [*map(math.log, curve)], [*map(math.log, curve.values())]
    (slope, intercept), centre, freedom = linear_regression(xs, ys), fmean(xs), len(xs) - 2
    scatter = sum((y - intercept - slope * x) ** 2 for x, y in zip(xs, ys, strict=True)) / freedom
    margin = float(stdtrit(freedom, 0.975)) * math.sqrt(
        scatter / sum((x - centre) ** 2 for x in xs)
    )
    middle = math.exp(intercept + slope * (min(xs) + max(xs)) / 2)
    return PowerLaw(
        middle, slope, slope - margin, slope + margin, min(curve), max(curve), len(curve)
    )
