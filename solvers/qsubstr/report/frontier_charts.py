"""Charts of depth and Toffoli count against qubits, for Grover's search and classical circuits."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from matplotlib.axes import Axes

from qsubstr.core.resources import FIGURES
from qsubstr.report.frontier import IN_PARTS, NETWORK, SCAN, Frontier
from qsubstr.report.looks import Drawing, look_of
from qsubstr.report.series import grouped

_WORDS = {name: FIGURES[name].label for name in ("depth", "toffolis")}
_CLASSICAL: dict[str, dict[str, Any]] = {
    NETWORK: {"color": "#000000", "marker": "*", "markersize": 11, "linestyle": "none"},
    IN_PARTS: {"color": "#000000", "marker": ".", "linestyle": ":"},
    SCAN: {"color": "#888888", "marker": "x", "linestyle": ":"},
}


def frontier_charts(frontiers: Sequence[Frontier]) -> Iterator[tuple[str, str, Drawing]]:
    """Yield the name, title and drawing function of each chart of cost against qubit count.

    Each input gets two charts: one of depth and one of Toffolis.
    """
    for problem, own in grouped(frontiers, lambda each: each.problem).items():
        for number, each in enumerate(own, 1):
            for figure, word in _WORDS.items():
                name = f"{problem}-batch-{figure}" + f"-{number}" * (number > 1)
                title = f"{problem.upper()}: {word} on {each.inputs}"
                yield name, title, partial(_draw, each, figure)


def _draw(frontier: Frontier, figure: str, axes: Axes) -> None:
    """Plot `figure` ("depth" or "toffolis") against qubits, with a line for each method.

    The points of the first Grover line are labelled with their batch sizes.
    """
    looks = {
        name: look_of(n) | {"markerfacecolor": "none"} for n, name in enumerate(frontier.grover)
    }
    for name, line in (frontier.grover | frontier.classical).items():
        points = [(point.qubits, max(1, getattr(point, figure))) for point in line]
        axes.loglog(*zip(*points, strict=True), label=name, **(looks | _CLASSICAL)[name])
        if name == next(iter(looks)):
            for point, at in list(zip(line, points, strict=True))[:: 1 + len(line) // 7]:
                style = {"textcoords": "offset points", "color": looks[name]["color"]}
                axes.annotate(f"{point.setting:,}", at, (3, 4), fontsize=7, **style)
    axes.set(xlabel="qubits (numbers: Grover's batch)", ylabel=f"total {_WORDS[figure]}")
