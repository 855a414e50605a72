"""Rendering a report as CSV or as Markdown."""

import csv
import re
from collections.abc import Sequence
from io import StringIO

from qsubstr.core.wording import probability
from qsubstr.report.changes import Changes
from qsubstr.report.findings import Summary
from qsubstr.report.rows import Cell, Table, figure_table, record_table
from qsubstr.suite.records import Record


def as_csv(table: Table) -> str:
    """Return a table as CSV text that is safe to open in a spreadsheet.

    It starts with a byte-order mark, so that spreadsheets read it as UTF-8. Text that could run as
    a formula gets an apostrophe in front.
    """
    file = StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(table.headings)
    for row in table.rows:
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[=+@-]", cell) else cell
            for cell in row
        )
    return "\ufeff" + file.getvalue()


def as_markdown(summary: Summary, changes: Changes | None, records: Sequence[Record]) -> str:
    """Return the report as Markdown text, with its sentences and tables but no charts."""
    parts = [
        "# qsubstr report",
        *map(_escaped, summary.answer),
        "## Findings",
        _bullets(summary.findings),
    ]
    if changes:
        parts += ["## What changed", _bullets(changes.findings), _table(changes.table)]
    if summary.exponents.rows:
        parts += ["## Fitted exponents", _table(summary.exponents)]
    if summary.compilers.rows:
        parts += ["## Compilers side by side", _table(summary.compilers)]
    parts += ["## Records", _escaped(summary.setting), _table(record_table(records))]
    parts += ["## What the figures of a run's circuits mean", _table(figure_table())]
    return "\n\n".join(parts) + "\n"


def _bullets(sentences: Sequence[str]) -> str:
    return "\n".join(f"- {_escaped(sentence)}" for sentence in sentences)


def _table(table: Table) -> str:
    lines = [table.headings, ["---"] * len(table.headings), *(map(_cell, r) for r in table.rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(cell: Cell) -> str:
    """Format one table cell for Markdown, so that a probability just below 1 does not show as 1."""
    if not isinstance(cell, float):
        return _escaped("" if cell is None else str(cell))
    return _escaped(probability(1 - cell)) if 0.999 < cell < 1 else f"{cell:.4g}"


def _escaped(text: str) -> str:
    """Escape the characters that Markdown or HTML would take as markup."""
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|~$@])", r"\\\1", text)
