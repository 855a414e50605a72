"""This module defines `Chart`, and renders one as an SVG or a PDF file with Matplotlib."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from io import BytesIO
from textwrap import fill
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont, get_font
from matplotlib.text import Text
from matplotlib.ticker import LogFormatter, LogFormatterSciNotation

from qsubstr.core.wording import rough

_STYLE: Any = {
    "svg.fonttype": "none",
    "pdf.fonttype": 42,  # TrueType, embedded. Publishers refuse the default, Type 3.
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "font.size": 9.5,
    "text.parse_math": False,  # a dollar sign in a user's name is text
    "text.usetex": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "grid.alpha": 0.25,
    "xtick.minor.pad": 5,  # level with the labels of the major ticks
    "ytick.minor.pad": 5,
    "lines.markersize": 4.5,
    "lines.linewidth": 1.2,
}
# The first digits of the ticks that get a label, on an axis that spans less than each factor.
_LABELLED = {2.5: "123456789", 6: "12357", 12: "125"}


@dataclass(frozen=True)
class Chart:
    """One chart of a report, before it is drawn."""

    section: str  # the part of the page that it belongs to
    name: str  # the name of its file, and the end of its id on the page
    title: str
    draw: Callable[[Axes], None]
    caption: str = ""  # what it shows, and what it leaves out
    # The words of each link to what it leaves out, with the id that it leads to.
    links: Mapping[str, str] = field(default_factory=dict)


def anchor(name: str) -> str:
    """Return the HTML id of the named chart, with a prefix that no other id on the page has."""
    return f"chart-{name}"


def rendered(chart: Chart, kind: str, *, alone: bool = True) -> bytes:
    """Draw the chart, and return it as an "svg" or a "pdf" file. Its caption is in the metadata.

    A chart that stands `alone`, outside the page, also shows its caption below the legend.
    """
    # The salt keeps the ids of two charts on one page apart.
    with matplotlib.rc_context(_STYLE | {"svg.hashsalt": chart.name}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # the browser has the fonts for an SVG file
        figure = Figure(figsize=(4.6, 3.0))
        axes = figure.add_axes((0.13, 0.14, 0.84, 0.78))
        chart.draw(axes)
        _with_plain_numbers(axes)
        axes.set_title(chart.title, loc="left", fontweight="bold", fontsize=10, y=1.02)
        if lines := axes.get_legend_handles_labels()[0]:
            below: Any = {"bbox_to_anchor": (0, 0), "bbox_transform": figure.transFigure}
            axes.legend(
                handles=lines,
                loc="upper left",
                frameon=False,
                fontsize=7.5,
                handlelength=3.2,
                **below,
            )
        if alone and chart.caption:
            axes.annotate(
                fill(chart.caption, 95),
                xy=(0, 0),
                xycoords=axes.get_legend() or figure.transFigure,
                xytext=(0, -4),
                textcoords="offset points",
                annotation_clip=False,
                va="top",
                fontsize=6.5,
            )
        metadata: dict[str, Any] = {"Creator": None, "Title": chart.title}
        if kind == "pdf":
            _spell_out_missing_letters(figure)
            metadata |= {"CreationDate": None, "Subject": chart.caption}
        else:
            metadata |= dict.fromkeys(("Date", "Format", "Type")) | {
                "Description": chart.caption or None
            }
        figure.savefig(file := BytesIO(), format=kind, bbox_inches="tight", metadata=metadata)
    return file.getvalue()


def _spell_out_missing_letters(figure: Figure) -> None:
    """Replace each letter of a chart that the font lacks by its code, such as [U+6771].

    In a PDF file such a letter would show as an empty box.
    """
    for text in figure.findobj(Text):
        if not text.get_text().isascii():
            letters = (
                c if c == "\n" or ord(c) in _letters() else f"[U+{ord(c):04X}]"
                for c in text.get_text()
            )
            text.set_text("".join(letters))


@cache
def _letters() -> frozenset[int]:
    """Return the Unicode code points that the charts' font can draw."""
    return frozenset(get_font(findfont("DejaVu Sans")).get_charmap())


class _Plain(LogFormatter):
    """A formatter for logarithmic axes that writes 3 and 2,000 in place of 3×10⁰ and 2×10³.

    The wider the axis' range is, the fewer ticks between the powers of ten get a label.
    """

    def __call__(self, x: float, pos: int | None = None) -> str:
        low, high = self.axis.get_view_interval() if self.axis else (x, x)
        digits = next((own for most, own in _LABELLED.items() if high < most * low), "13")
        return rough(x) if f"{x:e}"[0] in digits else ""


def _with_plain_numbers(axes: Axes) -> None:
    """Label a chart's logarithmic axes with plain numbers, such as 2,000 in place of 2×10³.

    An axis that spans more than a factor of 100 also loses its minor ticks, which are slow to draw.
    """
    for axis in (axes.xaxis, axes.yaxis):
        if not isinstance(axis.get_major_formatter(), LogFormatterSciNotation):
            continue
        if axis.get_scale() == "symlog":
            axis.set_major_formatter(lambda x, _: rough(x) if x else "0")
            axis.minorticks_off()
            continue
        axis.set_major_formatter(_Plain())
        low, high = axis.get_view_interval()
        if high > 100 * low:
            axis.minorticks_off()
        else:
            axis.set_minor_formatter(_Plain())
