"""The HTML tables by which Jupyter shows results and traces."""

from collections.abc import Iterable, Sequence
from html import escape

from qsubstr.core.wording import count, visible


def html_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return an HTML table with these headings and rows.

    Integers are aligned right, and all else left. Every cell is escaped, so a user's text stays
    text.
    """

    def cell(value: object, tag: str = "td") -> str:
        number = isinstance(value, int) and not isinstance(value, bool)
        text = count(value) if isinstance(value, int) and number else escape(visible(str(value)))
        # Notebooks would take what stands between two dollar signs for a formula.
        text = text.replace("$", "<span>$</span>")
        return f'<{tag} style="text-align: {"right" if number else "left"}">{text}</{tag}>'

    lines = [[cell(heading, "th") for heading in headings], *([*map(cell, row)] for row in rows)]
    return f"<table>{''.join('<tr>' + ''.join(line) + '</tr>' for line in lines)}</table>"
