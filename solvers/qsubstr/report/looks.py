"""How the lines of a chart are told apart, and how its axes are numbered."""

import colorsys
from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.ticker import LogFormatter, LogFormatterSciNotation

from qsubstr.core.wording import rough

Drawing = Callable[[Axes], None]

# The first seven stay apart for colour-blind readers.
_COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555"),
    *("#882255", "#999933", "#332288", "#8c564b", "#000000", "#b14aed", "#66c21f"),
)
_MARKERS = "osD^vPX<>"
_GOLDEN = 0.6180339887  # steps of this much round the colour wheel never come back


def look_of(number: int) -> dict[str, Any]:
    """A colour that no other number has, and a marker."""
    spare = to_hex(colorsys.hsv_to_rgb(number * _GOLDEN % 1, 0.8, 0.6 + 0.1 * (number % 4)))
    colour = _COLOURS[number] if number < len(_COLOURS) else spare
    return {"color": colour, "marker": _MARKERS[number % len(_MARKERS)]}


class _Plain(LogFormatter):
    """Labels the ticks that Matplotlib would, but as 3 and 2,000 in place of 3×10⁰ and 2×10³."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        if not super().__call__(x, pos) or self.axis is None:
            return ""
        label, (low, high) = rough(x), self.axis.get_view_interval()
        crowded = len(label) > 3 and high > 3 * low and f"{x:e}"[0] not in "125"
        return "" if crowded else label


def with_plain_numbers(axes: Axes) -> None:
    """Renumber each logarithmic axis that has no labels of its own."""
    for axis in (axes.xaxis, axes.yaxis):
        if isinstance(axis.get_major_formatter(), LogFormatterSciNotation):
            axis.set_major_formatter(_Plain())
        if isinstance(axis.get_minor_formatter(), LogFormatterSciNotation):
            axis.set_minor_formatter(_Plain(minor_thresholds=(1, 0.4)))
