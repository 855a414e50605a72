"""Fitting a power law to a figure against size."""

import math
from statistics import linear_regression

Curve = dict[int, float]


def power_law(curve: Curve) -> tuple[float, float] | None:
    """The factor and the exponent, by least squares on log-log axes. It takes three sizes."""
    if len(curve) < 3:
        return None
    fit = linear_regression([*map(math.log, curve)], [*map(math.log, curve.values())])
    return math.exp(fit.intercept), fit.slope


def exponent(curve: Curve) -> float | None:
    """The exponent of `power_law`."""
    fit = power_law(curve)
    return fit[1] if fit else None
