"""Charts of how often quantum runs succeed: by search method, by iteration and under noise."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from statistics import fmean

import numpy as np
from matplotlib.axes import Axes
from matplotlib.scale import SymmetricalLogScale

from qsubstr.core.wording import plural, visible
from qsubstr.report.analysis.families import Family
from qsubstr.report.analysis.selection import contender, grouped, noiseless, padded, rate
from qsubstr.report.charts.line_charts import Dot, Line, line_charts, nothing_more
from qsubstr.report.charts.looks import Look, neutral_look
from qsubstr.report.charts.rendering import Chart
from qsubstr.suite.records import Record

_FEWEST_SAMPLES = 10  # runs, below which a sampled rate says little beside an exact figure
_PROBABILITY = {"ylim": (-0.04, 1.06)}


def search_charts(problem: str, records: Sequence[Record]) -> Iterator[Chart]:
    """Yield the chart of the chance of an optimal answer against input size, for each search.

    A search is a way to find the longest length, such as "climb". Its line pools the noiseless runs
    of all solvers on all kinds of input.
    """
    lines = []
    searches = grouped(sorted(noiseless(records), key=padded), lambda r: str(r.settings.search))
    for search, runs in sorted(searches.items()):
        kinds = grouped(runs, lambda r: str(r.success and r.success.kind))
        for kind, words in (("exact", "exact mean"), ("bound", "lower bound")):
            dots = [
                Dot(size, fmean(r.success.probability for r in same if r.success))
                for size, same in grouped(kinds.get(kind, []), padded).items()
            ]
            lines.append((f"{search}, {words}", len(kinds.get(kind, [])), dots, kind == "exact"))
        sampled = {
            size: same
            for size, same in grouped(runs, padded).items()
            if len(same) >= _FEWEST_SAMPLES
            or not any(r.success and r.success.kind != "sampled" for r in same)
        }
        dots = [_sampled(size, same) for size, same in sampled.items()]
        lines.append((f"{search}, sampled", sum(map(len, sampled.values())), dots, False))
    drawn = [
        Line(
            label,
            plural(runs, "run"),
            dots,
            neutral_look(number) | ({} if joined else {"linestyle": "none"}),
        )
        for number, (label, runs, dots, joined) in enumerate(line for line in lines if line[2])
    ]
    caption = (
        "This pools the noiseless runs that gave an answer, over all families, solvers and "
        f"constructions. The share of right runs is drawn as sampled wherever a size has "
        f"{_FEWEST_SAMPLES} runs or more, or no exact figure. Each family has its own chart too."
    )
    title = f"{problem.upper()}: success by search"
    chart = Chart(
        "success", f"{problem}-success", title, nothing_more, caption, {"All families": "families"}
    )
    setup = {"xscale": "log", "xlabel": "padded length N", "ylabel": "probability"}
    yield from line_charts(chart, drawn, setup | _PROBABILITY)


def grover_charts(
    problem: str, records: Sequence[Record], looks: Mapping[str, Look]
) -> Iterator[Chart]:
    """Yield the chart of the simulated chance of a marked index after k Grover iterations.

    The horizontal axis is the angle (2k+1)θ, so that the points of all inputs should fall on the
    one curve sin²((2k+1)θ).
    """
    curves = {(r.grover.size, r.grover.marked): r for r in records if r.grover and r.grover.marked}
    if curves:
        sizes = sorted(size for size, _ in curves)
        caption = (
            f"These are all {plural(len(curves), 'different curve')}, for {sizes[0]:,} to "
            f"{sizes[-1]:,} indices."
        )
        draw = partial(_grover, list(curves.values()), looks)
        yield Chart(
            "grover", f"{problem}-grover", f"{problem.upper()}: Grover's curve", draw, caption
        )


def noise_charts(family: Family, looks: Mapping[str, Look], *, first: bool) -> Iterator[Chart]:
    """Yield the chart of the share of optimal runs against the error rate, for one kind of input.

    `family` holds the results on that kind of input. If it is the `first` of its problem to be
    drawn, the chart's file gets a short name, such as "lcs-noise".
    """
    noisy = [r for r in family.records if r.answered and r.settings.noise is not None]
    groups = grouped(
        noisy, lambda r: (contender(replace(r, settings=replace(r.settings, noise=None))), r.size)
    )
    lines, seen = [], Counter[str]()
    for (label, size), runs in sorted(groups.items()):
        levels = sorted(grouped(runs, lambda r: r.settings.noise or 0.0).items())
        dots, solver = [_sampled(noise, same) for noise, same in levels], runs[0].solver
        remark = plural(len(runs), "run")
        lines.append(Line(f"{label}, {size:,} symbols", remark, dots, looks[solver], seen[solver]))
        seen[solver] += 1
    least = min((r.settings.noise for r in noisy if r.settings.noise), default=1e-4)
    name = f"{family.problem}-noise" + ("" if first else family.slug.removeprefix(family.problem))
    title = f"{family.problem.upper()}: noise on {visible(family.name, 32)}"
    setup = {"xscale": SymmetricalLogScale(None, linthresh=least, linscale=0.5)}
    labels = {"xlabel": "error rate per gate and qubit", "ylabel": "share of right runs"}
    yield from line_charts(
        Chart("noise", name, title, nothing_more), lines, setup | labels | _PROBABILITY
    )


def _sampled(x: float, records: Sequence[Record]) -> Dot:
    """Return a chart point at `x` for the share of optimal runs, with its confidence interval."""
    return Dot(x, rate(records).rate, (rate(records).interval,))


def _grover(records: Sequence[Record], looks: Mapping[str, Look], axes: Axes) -> None:
    """Plot the simulated chances of a marked index beside Grover's formula, sin²((2k+1)θ).

    The chance after k iterations is drawn at the angle (2k+1)θ, modulo π.
    """
    angles = np.linspace(0, 1, 200)
    axes.plot(angles, np.sin(math.pi * angles) ** 2, color="#777777", lw=0.8, label="sin²((2k+1)θ)")
    for solver, own in grouped(records, lambda r: r.solver).items():
        points = {
            (
                round(
                    (2 * k + 1)
                    * math.asin(math.sqrt(r.grover.marked / r.grover.size))
                    / math.pi
                    % 1,
                    3,
                ),
                round(chance, 3),
            )
            for r in own
            if r.grover
            for k, chance in enumerate(r.grover.simulated)
        }
        look = looks[solver] | {"markersize": 3, "markeredgewidth": 0.5, "linestyle": "none"}
        axes.plot(*zip(*sorted(points), strict=True), label=f"{solver}, simulated", **look)
    axes.set(
        xlabel="(2k+1)θ/π after k iterations, modulo 1", ylabel="probability of a marked index"
    )
