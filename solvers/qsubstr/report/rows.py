"""A report's tables as plain values, which the HTML, CSV and Markdown formats all share."""

from collections.abc import Sequence
from dataclasses import dataclass

from qsubstr.core.resources import FIGURES
from qsubstr.core.settings import STORED
from qsubstr.core.wording import visible
from qsubstr.suite.records import Record

Cell = str | int | float | None
SUBSTRING = 200  # symbols of a match that a table shows; the record has them all

# Programs read the CSV file, so released columns keep their places. New ones follow them.
_RELEASED = (
    "problem instance size solver circuit search noise seed status reason length expected "
    "seconds peak_memory qubits depth gates toffolis oracle_calls success failure "
    "success_kind positions substring success_source timed_runs least_seconds most_seconds "
    "error strand complement batch mask herald match_strand records dropped_shots threshold "
    "threshold_low threshold_high kind claimed"
)
_COLUMNS = list(dict.fromkeys([*_RELEASED.split(), *FIGURES, *STORED]))


@dataclass(frozen=True)
class Table:
    """A table of plain values, ready for any output format. Its text has no control characters."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def record_table(records: Sequence[Record]) -> Table:
    """Return a table of benchmark results, with one row for each record."""
    return Table(_COLUMNS, [_row(record) for record in records])


def figure_table() -> Table:
    """Return a report's glossary: a table that explains each resource, such as depth or qubits."""
    totals = {"sum": "summed", "peak": "the highest"}
    rows = [
        [name, each.meaning, each.unit, totals[each.total], each.better]
        for name, each in FIGURES.items()
    ]
    return Table(("column", "meaning", "unit", "over a run's circuits", "better"), rows)


def _row(r: Record) -> list[Cell]:
    """Return a record's cells in the order of `_COLUMNS`, with text made safe to print."""
    cells = r.as_row() | {
        "claimed": "circuit figures" if r.claimed else None,
        "success_kind": r.odds.method if r.odds else None,
        "positions": " ".join(map(str, r.positions or ())),
        "records": " ".join(map(str, r.records or ())),
        "substring": visible(r.substring or "", SUBSTRING),
    }
    return [visible(cell) if isinstance(cell, str) else cell for cell in map(cells.get, _COLUMNS)]
