"""Tables as plain values, for the page, the CSV file and Markdown alike."""

from collections.abc import Sequence
from dataclasses import dataclass

from qsubstr.plain import visible
from qsubstr.suite.records import Record

Cell = str | int | float | None
SUBSTRING = 200  # symbols of a match that a table shows; the record has them all


@dataclass(frozen=True)
class Table:
    """Headings and rows. Text cells hold no control characters."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]


def record_table(records: Sequence[Record]) -> Table:
    """One row per record."""
    headings = (
        "problem instance size solver circuit search noise seed status reason length expected "
        "seconds peak_memory qubits depth gates toffolis oracle_calls success failure "
        "success_kind positions substring"
    )
    return Table(headings.split(), [_row(record) for record in records])


def _row(r: Record) -> list[Cell]:
    cost, odds = r.quantum, r.success
    kind = str(odds).partition(" ")[2] if odds else None
    cells: list[Cell] = [
        *(r.problem, r.instance, r.size, r.solver, r.circuit, r.search, r.noise, r.seed, r.status),
        *(r.reason, r.length, r.expected, r.seconds, r.peak_memory),
        *(
            getattr(cost, name, None)
            for name in ("qubits", "depth", "gates", "toffolis", "oracle_calls")
        ),
        *((odds.probability, odds.failure, kind) if odds else (None,) * 3),
        " ".join(map(str, r.positions or ())),
        visible(r.substring or "", SUBSTRING),
    ]
    return [visible(cell) if isinstance(cell, str) else cell for cell in cells]
