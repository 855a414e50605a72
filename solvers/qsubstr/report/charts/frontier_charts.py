"""Charts of depth, Toffolis and gates against qubits, for quantum and classical circuits."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

from matplotlib.axes import Axes

from qsubstr.core.resources import FIGURES
from qsubstr.core.wording import plural
from qsubstr.report.analysis.frontier import COSTS, Frontier, Point
from qsubstr.report.analysis.selection import grouped
from qsubstr.report.charts.line_charts import Dot, Line, line_charts
from qsubstr.report.charts.looks import Look, neutral_look
from qsubstr.report.charts.rendering import Chart


def frontier_charts(frontiers: Sequence[Frontier], looks: Mapping[str, Look]) -> Iterator[Chart]:
    """Yield charts of depth, Toffolis and gates against the number of qubits, for each input."""
    for problem, own in grouped(frontiers, lambda each: each.problem).items():
        for number, each in enumerate(own, 1):
            for figure in COSTS:
                word = FIGURES[figure].label
                name = f"{problem}-batch-{figure}" + f"-{number}" * (number > 1)
                title = f"{problem.upper()}: {word} on {each.inputs}"
                batches = partial(_batches, each.grover.values(), figure)
                setup = {"xscale": "log", "yscale": "log", "ylabel": f"total {word}"}
                setup["xlabel"] = "qubits (numbers: Grover's batch)"
                yield from line_charts(
                    Chart("batch", name, title, batches), _lines(each, figure, looks), setup
                )


def _lines(frontier: Frontier, figure: str, looks: Mapping[str, Look]) -> list[Line]:
    """Return a chart line of cost against qubits for each method that solves one input.

    `figure` names the cost, such as "depth". Lines that are only estimated are grey.
    """
    lines, seen = [], Counter[str | None]()
    for name, points in (frontier.grover | frontier.classical).items():
        solver = frontier.solvers.get(name)
        dots = [
            Dot(p.qubits, max(1, getattr(p, figure)), (p.ranges[figure],) if p.ranges else ())
            for p in points
        ]
        look = looks[solver] if solver else neutral_look(seen[None]) | {"linestyle": ":"}
        runs = plural(sum(point.runs for point in points), "run") if solver else ""
        lines.append(Line(name, runs, dots, look, seen[solver]))
        seen[solver] += 1
    return lines


def _batches(lines: Iterable[Sequence[Point]], figure: str, axes: Axes) -> None:
    """Label some points on a chart's lines for Grover's search with their batch size.

    That is the number of candidate positions that one oracle call tests. `figure` names the cost on
    the vertical axis.
    """
    style: Any = {"textcoords": "offset points", "ha": "right", "fontsize": 7, "color": "#555555"}
    for point in (point for line in lines for point in line[:: 1 + len(line) // 4]):
        axes.annotate(
            f"{point.setting:,}", (point.qubits, max(1, getattr(point, figure))), (-3, -9), **style
        )
