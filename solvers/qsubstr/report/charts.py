"""Drawing a report's charts as SVG, with Matplotlib.

This file gathers all the charts. It draws those of cost, success, noise, Grover's curve and
estimated run time itself, and takes the others from the `*_charts.py` files.
"""

import math
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from io import StringIO
from statistics import fmean
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from qsubstr.core.resources import FIGURES
from qsubstr.core.settings import SEARCHES
from qsubstr.core.task import PROBLEMS
from qsubstr.core.wording import visible
from qsubstr.costs.crossover import Crossover
from qsubstr.costs.logical import estimate
from qsubstr.report.chip_charts import chip_charts
from qsubstr.report.findings import Summary
from qsubstr.report.frontier_charts import frontier_charts
from qsubstr.report.looks import Drawing, look_of, with_plain_numbers
from qsubstr.report.series import MEASURES, Growth, grouped, noiseless, padded, rate
from qsubstr.report.threshold_charts import threshold_charts
from qsubstr.report.time_charts import overview_charts, time_charts
from qsubstr.stats.fits import exponent
from qsubstr.stats.rate import Rate
from qsubstr.suite.records import Record

_STYLE: Any = {
    "svg.fonttype": "none",
    "font.size": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.alpha": 0.25,
    "lines.markersize": 4.5,
}


@dataclass(frozen=True)
class Chart:
    """One finished chart as SVG text, with the report section that it belongs to.

    `name` is its file name without the extension.
    """

    section: str
    name: str
    title: str
    svg: str


def charts(records: Sequence[Record], summary: Summary) -> list[Chart]:
    """Draw and return every chart for which the records hold data."""
    drawn = []
    for section, name, title, draw in _wanted(records, summary):
        # The salt keeps the ids of two charts on one page apart.
        with matplotlib.rc_context(_STYLE | {"svg.hashsalt": name}), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")  # the browser supplies the fonts
            figure = Figure(figsize=(4.6, 3.3))
            axes = figure.subplots()
            draw(axes)
            with_plain_numbers(axes)
            axes.set_title(title, loc="left", fontweight="bold", fontsize=10, parse_math=False)
            columns = 1 if section == "batch" else 2  # those labels are long
            legend = axes.legend(
                loc="upper left",
                bbox_to_anchor=(-0.1, -0.18),
                ncols=columns,
                frameon=False,
                fontsize=8,
            )
            for label in legend.get_texts():
                label.set_parse_math(False)
            file = StringIO()
            empty = dict.fromkeys(("Creator", "Date", "Format", "Type"))
            figure.savefig(file, format="svg", bbox_inches="tight", metadata=empty)
        svg = file.getvalue()
        drawn.append(Chart(section, name, title, svg[svg.index("<svg") :]))
    return drawn


def _wanted(records: Sequence[Record], summary: Summary) -> Iterator[tuple[str, str, str, Drawing]]:
    """Yield the section, name, title and drawing function of each chart that has data."""
    yield from (("overview", *chart) for chart in overview_charts(summary.overviews))
    yield from (("batch", *chart) for chart in frontier_charts(summary.frontiers))
    yield from (("time", *chart) for chart in time_charts(records))
    for problem, runs in grouped((r for r in records if r.answered), lambda r: r.problem).items():
        name = problem.upper()
        if quantum := noiseless(runs):
            title = f"{name}: success by search"
            yield "success", f"{problem}-success", title, partial(_success, quantum)
        if curves := [r for r in runs if r.grover and r.grover.marked]:
            title = f"{name}: Grover's curve"
            yield "grover", f"{problem}-grover", title, partial(_grover, curves)
        if noisy := [r for r in runs if r.settings.noise is not None]:
            title = f"{name}: success under noise"
            yield "noise", f"{problem}-noise", title, partial(_noise, noisy)
    yield from (("chips", *chart) for chart in chip_charts(records))
    yield from (("threshold", *chart) for chart in threshold_charts(records))
    for each in summary.growth:
        if all(len(curve) == 1 for curve in each.curves["depth"].values()):
            continue  # one size shows no growth
        for measure, word in MEASURES.items():
            if not any(each.curves[measure].values()):
                continue  # these records are from before the figure was declared
            title = f"{each.problem.upper()}: {word} on {visible(each.family, 24)}"
            yield "growth", f"{each.problem}-{word}", title, partial(_growth, each, measure)
    for which, found in summary.crossovers.items():
        title = f"{which.upper()}: estimated run time on DNA"
        yield "crossover", f"{which}-crossover", title, partial(_crossover, which, found)


def _growth(growth: Growth, measure: str, axes: Axes) -> None:
    """Plot one resource, such as depth, against the padded input length N.

    Each set of solver settings gets a line. A chart of depth also shows the slope of the paper's
    bound.
    """
    curves = growth.curves[measure]
    for number, (method, curve) in enumerate(curves.items()):
        slope = exponent(curve)
        label = method if slope is None else f"{method}, N^{slope:.2f}"
        axes.loglog(list(curve), list(curve.values()), label=visible(label), **look_of(number))
    anchor = curves.get("paper+bisect") or max(curves.values(), key=len)
    if measure == "depth" and len(anchor) > 1:
        bound, first = growth.paper_bound(anchor), min(anchor)
        scaled = [value * anchor[first] / bound[first] for value in bound.values()]
        axes.loglog(
            list(bound), scaled, "k:", label=f"slope of the paper's {growth.bound_in_words}"
        )
    figure = FIGURES[measure]
    axes.set(xlabel="padded length N", ylabel="total " * (figure.total == "sum") + figure.label)


def _success(records: Sequence[Record], axes: Axes) -> None:
    """Plot the chance of an optimal answer against the padded input length, for each search.

    Exact means, lower bounds and sampled rates are drawn separately.
    """
    for search, runs in sorted(grouped(records, lambda r: str(r.settings.search)).items()):
        number, sizes = SEARCHES.index(search) if search in SEARCHES else 3, grouped(runs, padded)
        # Hollow and of falling size, so that searches that are all near 1 stay visible.
        style = look_of(number) | {"markersize": 10 - 2.5 * number, "markerfacecolor": "none"}
        known = grouped(runs, lambda r: str(r.success and r.success.kind))
        for kind, words, line in (("exact", "exact mean", "-"), ("bound", "lower bound", "none")):
            means = {
                size: fmean(r.success.probability for r in group if r.success)
                for size, group in grouped(known.get(kind, []), padded).items()
            }
            if means:
                look = style if kind == "exact" else style | {"marker": "^"}
                axes.plot(
                    *zip(*means.items(), strict=True), ls=line, label=f"{search}, {words}", **look
                )
        rates = {
            size * 1.08 ** (number + 1): rate(group)
            for size, group in sizes.items()
            if len(group) >= 10 or not any(r.success and r.success.kind != "sampled" for r in group)
        }
        _rates(axes, rates, f"{search}, sampled", number, "none")
    axes.set(xscale="log", xlabel="padded length N", ylabel="probability", ylim=(-0.04, 1.06))
    ticks = sorted({padded(record) for record in records})
    ticks = ticks[:: 1 + len(ticks) // 7]
    axes.set_xticks(ticks, [f"{size:,}" for size in ticks])
    axes.minorticks_off()


def _noise(records: Sequence[Record], axes: Axes) -> None:
    """Plot the share of runs with an optimal answer against the gates' error rate."""
    groups = grouped(records, lambda r: visible(f"{r.solver} {r.method}, {r.size} symbols"))
    for number, (label, runs) in enumerate(sorted(groups.items())):
        levels = sorted(grouped(runs, lambda r: r.settings.noise or 0.0).items())
        _rates(axes, {noise: rate(group) for noise, group in levels}, label, number, "-")
    least = min((r.settings.noise for r in records if r.settings.noise), default=1e-4)
    axes.set_xscale("symlog", linthresh=least, linscale=0.5)
    axes.set(xlabel="error rate per gate and qubit", ylabel="sampled rate", ylim=(-0.04, 1.06))


def _rates(axes: Axes, rates: dict[float, Rate], label: str, number: int, line: str) -> None:
    """Plot sampled success rates, keyed by their x values, with 95% intervals as error bars.

    `number` picks the colour and the marker, and `line` is a Matplotlib line style.
    """
    if rates:
        values = np.array([each.rate for each in rates.values()])
        spread = np.abs(np.array([each.interval for each in rates.values()]).T - values)
        low, high = (pick(each.trials for each in rates.values()) for pick in (min, max))
        label += f" (n = {low}{f'–{high}' * (high > low)})"
        axes.errorbar(
            list(rates), values, spread, ls=line, capsize=2, label=label, **look_of(number)
        )


def _grover(records: Sequence[Record], axes: Axes) -> None:
    """Plot the chance of measuring a marked index against the number of Grover iterations.

    Simulated points lie over the curve that theory predicts. Up to three searches are shown: those
    with the fewest and the most marked indices in the largest search space, and one in a search
    space of middling size.
    """
    curves = {(r.grover.size, r.grover.marked): r.grover for r in records if r.grover}
    sizes = sorted({size for size, _ in curves})
    top = sorted(key for key in curves if key[0] == sizes[-1])
    lower = min(key for key in curves if key[0] == sizes[len(sizes) // 2])
    for number, (size, marked) in enumerate(dict.fromkeys([top[0], top[-1], lower])):
        simulated, look = curves[size, marked].simulated, look_of(number)
        k = np.linspace(0, len(simulated) - 1, 400)
        theory = np.sin((2 * k + 1) * math.asin(math.sqrt(marked / size))) ** 2
        axes.plot(k, theory, color=look["color"], linewidth=1)
        label = f"{marked:,} of {size:,} marked"
        axes.plot(simulated, linestyle="none", markersize=2.5, label=label, **look)
    axes.set(xlabel="iterations k", ylabel="probability of a marked index")


def _crossover(problem: str, found: Crossover, axes: Axes) -> None:
    """Plot the estimated run times of a quantum computer and a classical core by input size."""
    sizes = [2**power - 1 for power in range(8, 33, 4)]
    runs = [estimate(problem, size).run for size in sizes]
    lines = {
        "quantum, by depth": [run.depth * found.gate_time for run in runs],
        "quantum, by total work": [run.gates * found.gate_time for run in runs],
        "one classical core": [found.seconds_per_symbol * PROBLEMS[problem] * n for n in sizes],
    }
    for number, (label, seconds) in enumerate(lines.items()):
        axes.loglog(sizes, seconds, label=label, **look_of(number))
    axes.set(xlabel="symbols", ylabel="seconds")
