"""Charts of the noise threshold: the gate error rate at which half of all runs are optimal."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.axes import Axes

from qsubstr.core.wording import visible
from qsubstr.report.looks import Drawing, look_of
from qsubstr.report.series import grouped
from qsubstr.report.thresholds import Line, fitted_threshold, threshold_lines
from qsubstr.suite.record_parts import Threshold
from qsubstr.suite.records import Record


def threshold_charts(records: Sequence[Record]) -> Iterator[tuple[str, str, Drawing]]:
    """Yield the name, title and drawing function of each chart on how much noise runs tolerate.

    One chart shows the tolerated error rate against input size. Each problem gets two more, against
    the error rate: the share of optimal runs, and the cost of retries.
    """
    lines = threshold_lines(records)
    if any(found.noise for line in lines.values() for _, found in line):
        yield (
            "threshold",
            "Error rate at which half of all runs are optimal",
            partial(_against_size, lines),
        )
    for problem, keys in grouped(lines, lambda key: key[0]).items():
        own = [(key[1] if len(keys) > 1 else "", *each) for key in keys for each in lines[key]]
        for name, words in (("rate", "optimal runs"), ("retries", "the cost of retries")):
            title = f"{problem.upper()}: {words} under noise"
            yield f"{problem}-threshold-{name}", title, partial(_points, own, name)


def _against_size(lines: dict[tuple[str, str], Line], axes: Axes) -> None:
    """Plot the error rate at which half of all runs are optimal, against the padded input length.

    Each line of `lines` gets error bars, and a fitted power law if it has enough sizes.
    """
    for number, ((problem, label), line) in enumerate(lines.items()):
        known = [(size, t.noise, *t.interval) for size, t in line if t.interval]
        if not known:
            continue
        sizes, middle, *ends = np.array(known).T
        name, look = f"{problem.upper()}, {visible(label, 60)}", look_of(number)
        if fit := fitted_threshold(line):
            axes.plot(sizes, fit[0] * sizes ** fit[1], color=look["color"], linewidth=1)
            name += f"\n{fit[0]:.2g} · N^{fit[1]:.2f}"
        axes.errorbar(
            sizes, middle, np.abs(ends - middle), ls="none", capsize=2, label=name, **look
        )
    axes.set(xscale="log", yscale="log", xlabel="padded length N", ylabel="per gate and qubit")


def _points(found: list[tuple[str, int, Threshold]], name: str, axes: Axes) -> None:
    """Plot how runs fare as the error rate rises, with a line for each (label, size, threshold).

    If `name` is "retries", plot their gates relative to a noiseless run. Otherwise plot the share
    of runs with an optimal answer.
    """
    for number, (label, size, threshold) in enumerate(found):
        clean, *noisy = threshold.points
        rates, style = [point.noise for point in noisy], look_of(number)
        style["label"] = f"{label} N = {size:,}".strip()
        if name == "retries":
            axes.plot(rates, [point.gates / max(1, clean.gates) for point in noisy], **style)
        else:
            shares = np.array([point.rate.rate for point in noisy])
            ends = np.array([point.rate.interval for point in noisy]).reshape(-1, 2).T
            axes.errorbar(rates, shares, np.abs(ends - shares), capsize=2, **style)
    words = "gates, over a noiseless run's" if name == "retries" else "sampled rate"
    axes.set(xscale="log", xlabel="error rate per gate and qubit", ylabel=words)
