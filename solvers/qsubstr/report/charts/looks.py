"""The colours, markers and dashes that tell a chart's lines apart, even when printed in grey.

Each solver has a colour and a marker of its own, in every chart of every report. Different settings
of one solver differ in their dashes. A line that belongs to no solver is grey, and has a marker
that no solver has. Most colours are from the palettes of Okabe and Ito and of Paul Tol, which were
made for colour-blind readers.
"""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

from qsubstr.dispatch import registry
from qsubstr.suite.records import Record

Look = dict[str, Any]  # keywords for Matplotlib's `plot`
DASHES = (
    "-",
    (0, (4, 1.5)),
    (0, (1, 1.2)),
    (0, (5, 1.2, 1, 1.2)),
    (0, (9, 2)),
    (0, (4, 1, 1, 1, 1, 1)),
)

# In the order of the registry: the classical solvers, `network`, the quantum solvers, and the
# emulated one.
_BUILT_IN = (
    *(("#009e73", "^"), ("#e69f00", "D"), ("#999933", "<"), ("#332288", ">"), ("#555555", "X")),
    *(("#000000", "*"), ("#cc79a7", "p"), ("#0072b2", "o"), ("#d55e00", "s"), ("#56b4e9", "v")),
    *(("#882255", "P"), ("#661100", (5, 1, 180))),
)
_SPARE_COLOURS = ("#117733", "#aa4499", "#8c564b", "#44aa99", "#cc3311", "#6699cc", "#997700")
_SPARE_MARKERS = ("h", "d", (4, 1, 0), (6, 1, 0), (3, 1, 0), "8", (4, 1, 45), (3, 1, 180), "H")
_GREYS = ("#444444", "#888888", "#222222", "#666666")
_NEUTRAL_MARKERS = ("x", "+", "1", ".", "|", "2")


def solver_looks(records: Sequence[Record]) -> dict[str, Look]:
    """Return the colour and marker of each solver. Plug-ins get theirs in the order of their names.

    The marker is hollow if the solver's time is that of a simulation or an emulation.
    """
    first = {record.solver: record for record in records}
    names = [*registry.BUILT_IN, *sorted(first.keys() - registry.BUILT_IN.keys())]
    spare = zip(cycle(_SPARE_COLOURS), cycle(_SPARE_MARKERS))
    looks: dict[str, Look] = {}
    for number, name in enumerate(names):
        colour, marker = _BUILT_IN[number] if number < len(_BUILT_IN) else next(spare)
        hollow = registry.traits(name).counted or (
            name in first and first[name].kind != "classical"
        )
        looks[name] = {"color": colour, "marker": marker, "markersize": 7.5 if marker == "*" else 5}
        looks[name] |= {"markerfacecolor": "none"} if hollow else {}
    return looks


def neutral_look(number: int) -> Look:
    """Return Matplotlib keywords for a grey line, for data that belongs to no single solver.

    `number` counts such lines within a chart, and gives each its own shade, marker and dashes.
    """
    return {
        "color": _GREYS[number % len(_GREYS)],
        "marker": _NEUTRAL_MARKERS[number % len(_NEUTRAL_MARKERS)],
        "linestyle": DASHES[number % len(DASHES)],
    }
