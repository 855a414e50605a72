"""A report's tables as plain values, which the HTML, CSV and Markdown formats all share."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from qsubstr.core.resources import FIGURES, HEADLINE_FIGURES, OPTIONAL_FIGURES
from qsubstr.core.settings import STORED
from qsubstr.core.wording import visible
from qsubstr.suite.caveats import fixed_cost_note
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
_LATER = "sampler_jobs family solver_and_settings threads fixed_seconds"
_COLUMNS = list(
    dict.fromkeys([*_RELEASED.split(), *_LATER.split(), *STORED, "truncates", *FIGURES])
)
_UNITS = {
    **dict.fromkeys(("size", "length", "expected"), "symbols"),
    **dict.fromkeys(("success", "failure"), "probability"),
    **{name: each.unit for name, each in FIGURES.items() if each.unit not in each.label},
    "peak_memory": "bytes",
}


@dataclass(frozen=True)
class Table:
    """A table of plain values, ready for any output format. Its text has no control characters."""

    headings: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    name: str  # its id on the page, and the name of its file
    title: str
    note: str = ""  # what a reader must know of it
    units: Mapping[str, str] = field(default_factory=dict)  # by heading
    main: Sequence[str] | None = None  # if there are many: the headings to open on, in order

    @property
    def labels(self) -> list[str]:
        """The headings as a reader sees them: in words, and with their units."""
        return [
            heading.replace("_", " ")
            + (f" ({self.units[heading]})" if heading in self.units else "")
            for heading in self.headings
        ]


def record_table(records: Sequence[Record]) -> Table:
    """Return a table of benchmark results, with one row for each record."""
    # The label names every setting but these two, which matter where they tell records apart.
    varied = ["seed"] * (len({r.settings.seed for r in records}) > 1)
    varied += ["error"] * (len({r.settings.error for r in records if r.settings.circuit}) > 1)
    absent = [name for name in OPTIONAL_FIGURES if not any(r.figure(name) for r in records)]
    shown = [name for name in HEADLINE_FIGURES if name not in absent]
    main = [
        *("problem", "instance", "size", "solver_and_settings", *varied, "status", "length"),
        *("seconds", *shown, "success", "success_kind"),
    ]
    note = (
        "There is one row for each case. A circuit's time is simulation time. "
        f"{fixed_cost_note(records)}"
    )
    return Table(
        _COLUMNS, [*map(_row, records)], "records", "All records", note.strip(), _UNITS, main
    )


def table_note(records: Sequence[Record]) -> str:
    """Return a table's footnote on the runs that gave no answer, and on overheads in the times.

    The overheads are the solvers' fixed costs, which do not depend on the input.
    """
    silent = Counter(record.label for record in records if not record.answered)
    tally = ", ".join(f"{number:,} of {solver}" for solver, number in silent.items())
    lacking = f"Cases that gave no answer are left out: {tally}. " * bool(silent)
    return lacking + fixed_cost_note(records)


def figure_table() -> Table:
    """Return a report's glossary: a table that explains each resource, such as depth or qubits."""
    totals = {"sum": "summed", "peak": "the highest"}
    rows = [
        [name, each.meaning, each.unit, totals[each.total], each.better]
        for name, each in FIGURES.items()
    ]
    headings = "column", "meaning", "unit", "over a run's circuits", "better"
    return Table(headings, rows, "figures", "What the figures of a run's circuits mean")


def _row(r: Record) -> list[Cell]:
    """Return a record's cells in the order of `_COLUMNS`, with text made safe to print."""
    cells = r.as_row() | {
        "solver_and_settings": r.label,
        "claimed": "circuit figures" if r.claimed else None,
        "success_kind": r.odds.method if r.odds else None,
        "positions": " ".join(map(str, r.positions or ())),
        "records": " ".join(map(str, r.records or ())),
        "substring": visible(r.substring or "", SUBSTRING),
    }
    return [visible(cell) if isinstance(cell, str) else cell for cell in map(cells.get, _COLUMNS)]
