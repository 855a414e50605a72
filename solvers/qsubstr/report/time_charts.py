"""Charts of the solvers' measured run times.

Inputs that differ only in size share a chart of time against size. The others get a row each.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from statistics import median
from typing import Any

from matplotlib.axes import Axes

from qsubstr.core.wording import visible
from qsubstr.report.looks import Drawing, look_of
from qsubstr.report.overview import FASTEST_LINE, Overview, in_order
from qsubstr.report.series import grouped, series_name
from qsubstr.suite.records import Record

Looks = dict[str, dict[str, Any]]

_MOST_CHARTS = 6  # of time against size, for each problem
_MOST_POINTS = 60  # on a line
_MOST_INSTANCES = 16
_AXIS = "seconds (hollow: simulation)"
_GREY = 6  # the look of the fastest classical solvers


def overview_charts(overviews: Sequence[Overview]) -> Iterator[tuple[str, str, Drawing]]:
    """Yield the name, title and drawing function of the charts of time that open a report."""
    for each in overviews:
        title = f"{each.problem.upper()}: time on {visible(each.inputs, 28)}"
        yield f"{each.problem}-overview", title, partial(_overview, each)


def _overview(overview: Overview, axes: Axes) -> None:
    """Plot run time against input size, with a line for each solver.

    Solvers that use the same SDK share a colour, and differ in their dashes.
    """
    solvers = in_order()
    colours = list(dict.fromkeys(own.sdk or name for name, own in solvers.items()))
    for name, own in solvers.items():
        if curve := overview.lines.get(name):
            look = look_of(colours.index(own.sdk or name))
            look |= {"markerfacecolor": "none"} if own.counted else {}
            style = (
                "-" if own.kind == "classical" else ":" if own.sdk and not own.headline else "--"
            )
            axes.loglog(list(curve), list(curve.values()), linestyle=style, label=own.title, **look)
    if curve := overview.lines.get(FASTEST_LINE):
        label = f"{' or '.join(overview.fastest)}, our best classical"
        axes.loglog(list(curve), list(curve.values()), label=label, **look_of(_GREY))
    axes.set(xlabel="symbols", ylabel=_AXIS)


def time_charts(records: Sequence[Record]) -> Iterator[tuple[str, str, Drawing]]:
    """Yield the name, title and drawing function of each detailed chart of run times.

    A solver with the same settings has the same colour and marker in all of them.
    """
    timed = [r for r in records if r.answered and r.seconds and r.size and not r.settings.noise]
    looks = {
        label: look_of(number) | ({"markerfacecolor": "none"} if runs[0].quantum else {})
        for number, (label, runs) in enumerate(sorted(grouped(timed, lambda r: r.label).items()))
    }
    for problem, runs in grouped(timed, lambda r: r.problem).items():
        kinds = sorted(grouped(runs, series_name).items(), key=lambda kind: -len(kind[1]))
        scaled = [kind for kind in kinds if len({r.size for r in kind[1]}) > 1][:_MOST_CHARTS]
        names = iter([f"{problem}-time", *(f"{problem}-time-{n + 2}" for n in range(len(scaled)))])
        for kind, group in scaled:
            title = f"{problem.upper()}: time on {visible(kind, 28)}"
            yield next(names), title, partial(_against_size, group, looks)
        if rest := [r for r in runs if series_name(r) not in dict(scaled)]:
            yield next(names), f"{problem.upper()}: time by instance", partial(_apart, rest, looks)


def _against_size(records: Sequence[Record], looks: Looks, axes: Axes) -> None:
    """Plot median run time against input size, with a line for each solver and its settings.

    If a line has more than `_MOST_POINTS` sizes, nearby ones are merged.
    """
    for label, runs in sorted(grouped(records, lambda r: r.label).items()):
        sizes = grouped(runs, lambda r: r.size)
        if len(sizes) > _MOST_POINTS:
            sizes = grouped(runs, lambda r: round(4 * math.log2(r.size)))
        x = [median(r.size for r in group) for group in sizes.values()]
        y = [_seconds(group) for group in sizes.values()]
        axes.loglog(x, y, "--" if runs[0].kind == "quantum" else "-", label=label, **looks[label])
    axes.set(xlabel="symbols", ylabel=_AXIS)


def _apart(records: Sequence[Record], looks: Looks, axes: Axes) -> None:
    """Plot run times with one row for each input, for the `_MOST_INSTANCES` largest inputs.

    The records must come sorted by size.
    """
    every = list(grouped(records, lambda r: r.instance))
    rows = every[-_MOST_INSTANCES:]
    shown = [record for record in records if record.instance in rows]
    for label, runs in sorted(grouped(shown, lambda r: r.label).items()):
        groups = grouped(runs, lambda r: rows.index(r.instance))
        times = [_seconds(group) for group in groups.values()]
        axes.semilogx(times, list(groups), linestyle="none", label=label, **looks[label])
    axes.set_yticks(range(len(rows)), [visible(row, 22) for row in rows], parse_math=False)
    cut = f"; the {len(rows)} largest of {len(every):,}" * (len(every) > len(rows))
    axes.set(xlabel=_AXIS + cut, ylim=(-0.6, len(rows) - 0.4))


def _seconds(records: Sequence[Record]) -> float:
    return median(record.seconds or 0 for record in records)
