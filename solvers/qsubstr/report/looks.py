"""The style that all charts share: the colours and markers of lines, and the numbers on axes."""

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
    """Return the colour and marker of a chart's line `number`, as Matplotlib keywords.

    No two numbers share a colour.
    """
    spare = to_hex(colorsys.hsv_to_rgb(number * _GOLDEN % 1, 0.8, 0.6 + 0.1 * (number % 4)))
    colour = _COLOURS[number] if number < len(_COLOURS) else spare
    return {"color": colour, "marker": _MARKERS[number % len(_MARKERS)]}


class _Plain(LogFormatter):
    """A formatter for logarithmic axes that writes 3 and 2,000 in place of 3×10⁰ and 2×10³.

    It labels the ticks that Matplotlib would, but drops some long labels that would crowd the axis.
    """

    def __call__(self, x: float, pos: int | None = None) -> str:
        if not super().__call__(x, pos) or self.axis is None:
            return ""
        label, (low, high) = rough(x), self.axis.get_view_interval()
        crowded = len(label) > 3 and high > 3 * low and f"{x:e}"[0] not in "125"
        return "" if crowded else label


def with_plain_numbers(axes: Axes) -> None:
    """Make a chart's logarithmic axes show plain numbers, such as 2,000 in place of 2×10³.

    An axis that was given labels of its own keeps them.
    """
    for axis in (axes.xaxis, axes.yaxis):
        if isinstance(axis.get_major_formatter(), LogFormatterSciNotation):
            axis.set_major_formatter(_Plain())
        if isinstance(axis.get_minor_formatter(), LogFormatterSciNotation):
            axis.set_minor_formatter(_Plain(minor_thresholds=(1, 0.4)))
