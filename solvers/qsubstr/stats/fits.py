"""The fitting of a power law to measurements, such as depth, against the size of the input."""

import math
from statistics import linear_regression

Curve = dict[int, float]


def power_law(curve: Curve) -> tuple[float, float] | None:
    """Fit `value = factor * size**exponent` to a dict from sizes to values.

    Return the factor and the exponent, by least squares on log-log axes, or None if there are fewer
    than three sizes.
    """
    if len(curve) < 3:
        return None
    fit = linear_regression([*map(math.log, curve)], [*map(math.log, curve.values())])
    return math.exp(fit.intercept), fit.slope


def exponent(curve: Curve) -> float | None:
    """Return the exponent of the power law that fits a dict from sizes to values.

    The result is None if there are fewer than three sizes.
    """
    fit = power_law(curve)
    return fit[1] if fit else None
