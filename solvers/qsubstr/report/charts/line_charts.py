"""This module draws line charts with error bars, and keeps every line visible and labelled.

Each line has a letter at its end and in the legend, so that it can be found without colour. Lines
that coincide are drawn side by side. Too many lines for one chart are spread over several.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import offset_copy

from qsubstr.core.wording import visible
from qsubstr.report.analysis.selection import grouped
from qsubstr.report.charts.looks import DASHES, Look
from qsubstr.report.charts.rendering import Chart, anchor

_MOST_LINES, _MOST_ROWS = 12, 20  # in one chart
_TOUCHING, _APART, _TAG = 2.5, 4.0, 7.5  # in points: a gap too small to see, a step aside, a letter


class Dot(NamedTuple):
    """One point of a chart's line. `bars` holds its error bars as (low, high), thickest first."""

    x: float
    y: float
    bars: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Line:
    """One line of a chart."""

    label: str
    remark: str  # what the legend says after the label, such as its number of runs
    dots: list[Dot]
    look: Look
    variant: int = 0  # its place among the lines of the same look, which sets its dashes
    joined: bool = True  # whether to join its dots
    trend: Sequence[tuple[float, float]] = ()  # a fitted line, to draw if its dots are not joined


def line_charts(chart: Chart, lines: Sequence[Line], axes: Mapping[str, Any]) -> Iterator[Chart]:
    """Yield a copy of `chart` that draws these lines, or several if they are too many for one.

    `axes` are keywords for `Axes.set`. The chart's own `draw` is called on each copy, to add
    anything else that it should show.
    """
    by_dashes = grouped(
        (line for line in lines if line.dots), lambda line: line.variant // len(DASHES)
    )
    parts = [part for same in by_dashes.values() for part in _cut(same, _MOST_LINES)]
    for part, own in zip(_in_parts(chart, len(parts)), parts, strict=True):
        yield replace(part, draw=partial(_draw_lines, own, axes, chart))


def row_charts(chart: Chart, lines: Sequence[Line], axes: Mapping[str, Any]) -> Iterator[Chart]:
    """Yield a copy of `chart` that shows each line's single point in a labelled row of its own.

    Too many rows are spread over several copies. The values run horizontally, and `axes` holds
    keywords for Matplotlib's `Axes.set` that describe that axis.
    """
    parts = _cut([line for line in lines if line.dots], _MOST_ROWS)
    for part, own in zip(_in_parts(chart, len(parts)), parts, strict=True):
        yield replace(part, draw=partial(_draw_rows, own, axes))


def nothing_more(axes: Axes) -> None:
    """Draw nothing. This is the `draw` callback of a chart that needs only its lines."""


def _cut(lines: list[Line], most: int) -> list[list[Line]]:
    """Cut the lines into the fewest parts of at most `most`, all of about the same size."""
    parts = -(-len(lines) // most)
    return [lines[len(lines) * at // parts : len(lines) * (at + 1) // parts] for at in range(parts)]


def _in_parts(chart: Chart, parts: int) -> list[Chart]:
    """Return `parts` numbered copies of a chart, each with links to the others.

    They are for a chart that has too many lines to show at once. A single part is not numbered.
    """
    if parts == 1:
        return [chart]
    names = [chart.name + f".{number}" * (number > 1) for number in range(1, parts + 1)]
    return [
        replace(
            chart,
            name=name,
            title=f"{chart.title} ({number} of {parts})",
            caption=f"This is part {number} of {parts}, with some of the series. {chart.caption}",
            links={f"Part {n}": anchor(other) for n, other in enumerate(names, 1) if n != number}
            | dict(chart.links),
        )
        for number, name in enumerate(names, 1)
    ]


def _draw_lines(lines: Sequence[Line], setup: Mapping[str, Any], chart: Chart, axes: Axes) -> None:
    """Draw the lines with their error bars and a letter at each end, and then call `chart.draw`.

    `setup` holds keywords for Matplotlib's `Axes.set`.
    """
    axes.set(**setup)
    for line in lines:
        axes.update_datalim([(dot.x, y) for dot in line.dots for y in (dot.y, *sum(dot.bars, ()))])
    axes.autoscale_view()
    to_points = axes.transData + axes.figure.dpi_scale_trans.inverted()
    places = [72 * to_points.transform([dot[:2] for dot in line.dots]) for line in lines]
    steps = _steps_aside(places)
    tags: list[tuple[float, float]] = []
    for letter, line, place, step in zip(ascii_lowercase, lines, places, steps, strict=False):
        moved = offset_copy(axes.transData, axes.get_figure(root=True), x=step, units="points")
        dashes, colour = DASHES[line.variant % len(DASHES)], line.look["color"]
        look = {"linestyle": dashes if line.joined else "none", **line.look, "transform": moved}
        label = f"({letter}) {visible(line.label, 70)}" + f": {line.remark}" * bool(line.remark)
        axes.plot(
            *zip(*(dot[:2] for dot in line.dots), strict=True), label=label, clip_on=False, **look
        )
        if line.trend and not line.joined:
            axes.plot(
                *zip(*line.trend, strict=True), color=colour, ls=dashes, lw=0.7, transform=moved
            )
        for rank, width in enumerate((1.6, 0.5)):
            if bars := [(dot.x, *dot.bars[rank]) for dot in line.dots if len(dot.bars) > rank]:
                axes.vlines(*zip(*bars, strict=True), color=colour, lw=width, transform=moved)
        x, y = place[-1]
        height = _free_height(x, y, tags)
        tags.append((x, height))
        beside = (max(steps) + 6, height - y)
        style: Any = {
            "textcoords": "offset points",
            "va": "center",
            "fontsize": 7.5,
            "color": colour,
        }
        axes.annotate(letter, line.dots[-1][:2], beside, fontweight="bold", **style)
    axes.set_autoscale_on(False)
    chart.draw(axes)


def _steps_aside(places: Sequence[Any]) -> list[float]:
    """Return how far to move each line sideways, so that it hides no earlier one.

    `places` holds the positions of each line's dots, in typographic points like the result. One
    line hides another if half of the shorter one's dots touch dots of the other.
    """
    ranks: list[int] = []
    for own in places:
        taken = set()
        for rank, other in zip(ranks, places, strict=False):
            touching = (np.abs(own[:, None] - other).max(axis=2) < _TOUCHING).any(axis=1)
            if 2 * touching.sum() >= min(len(own), len(other)):
                taken.add(rank)
        ranks.append(min(set(range(len(places))) - taken))
    return [_APART * rank for rank in ranks]


def _free_height(x: float, y: float, tags: Sequence[tuple[float, float]]) -> float:
    """Return the height nearest to `y` at which a line's label at `x` overlaps no other label.

    `tags` holds the (x, y) positions of the labels that are already on the chart.
    """
    heights = (y + sign * step for step in range(200) for sign in (-1, 1))
    return next(h for h in heights if all(abs(a - x) > _TAG or abs(b - h) >= _TAG for a, b in tags))


def _draw_rows(lines: Sequence[Line], setup: Mapping[str, Any], axes: Axes) -> None:
    """Draw each line's single point and its error bars in a labelled row, on a resized chart."""
    height = 0.3 + 0.3 * len(lines)
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.set_size_inches(4.6, height + 0.7)
    axes.set_position((0.42, 0.42 / (height + 0.7), 0.55, height / (height + 0.7)))
    axes.set(**setup)
    for row, line in enumerate(lines):
        (dot,) = line.dots
        axes.plot([dot.y], [row], clip_on=False, **line.look | {"linestyle": "none"})
        for bar, width in zip(dot.bars, (1.6, 0.5), strict=False):
            axes.hlines(row, *bar, color=line.look["color"], lw=width)
    labels = [f"{visible(line.label, 70)}\n{line.remark}" for line in lines]
    axes.set_yticks(range(len(lines)), labels, fontsize=7.5)
    axes.set_ylim(len(lines) - 0.4, -0.6)
    low, high = axes.get_xlim()
    if axes.get_xscale() == "log" and high < 10 * low:  # or its labels would crowd each other
        axes.set_xlim(low / 3, high * 3)
