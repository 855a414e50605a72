"""Rendering a report as CSV or as Markdown."""

import csv
import re
from collections.abc import Sequence
from io import StringIO

from qsubstr.core.wording import probability
from qsubstr.report.analysis.changes import Changes
from qsubstr.report.analysis.findings import Summary
from qsubstr.report.analysis.rows import Cell, Table, figure_table, record_table
from qsubstr.report.analysis.winners import family_verdict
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
    parts = ["# qsubstr report", *map(_escaped, summary.answer)]
    if changes:
        verdict = changes.verdict
        gaps = (f"Not compared: {gap}" for gap in verdict.not_compared)
        sentences = [verdict.headline, *verdict.worse, *gaps, *changes.findings]
        parts += ["## What changed", _bullets(sentences), *_section(changes.table)[1:]]
    parts += [*_section(summary.claims), *_section(summary.winners)]
    parts += [_bullets([f"{f.title}. {' '.join(family_verdict(f))}" for f in summary.families])]
    parts += [*_section(summary.verdict), *_section(summary.prices), *_section(summary.simulators)]
    parts += ["## Findings", _bullets(summary.findings)]
    for table in (summary.exponents, summary.medians, summary.compilers):
        parts += _section(table)
    parts += [
        *_section(record_table(records)),
        _escaped(summary.setting),
        *_section(figure_table()),
    ]
    return "\n\n".join(parts) + "\n"


def _section(table: Table) -> list[str]:
    """Return the Markdown for a table's heading, note and rows, or [] if it has no rows."""
    note = [_escaped(table.note)] if table.note else []
    return [f"## {table.title}", *note, _table(table)] if table.rows else []


def _bullets(sentences: Sequence[str]) -> str:
    return "\n".join(f"- {_escaped(sentence)}" for sentence in sentences)


def _table(table: Table) -> str:
    """Return a table's headings, with their units, and its rows as Markdown."""
    units = (f" ({table.units[name]})" if name in table.units else "" for name in table.headings)
    headings = [name + unit for name, unit in zip(table.headings, units, strict=True)]
    lines = [headings, ["---"] * len(table.headings), *(map(_cell, r) for r in table.rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(cell: Cell) -> str:
    """Format one table cell for Markdown, so that a probability just below 1 does not show as 1."""
    if not isinstance(cell, float):
        return _escaped("" if cell is None else str(cell))
    if 1000 <= abs(cell) < 1e15:
        return f"{cell:.0f}"
    return _escaped(probability(1 - cell)) if 0.999 < cell < 1 else f"{cell:.4g}"


def _escaped(text: str) -> str:
    """Escape the characters that Markdown or HTML would take as markup."""
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"([\\`*_\[\]|~$@])", r"\\\1", text)
