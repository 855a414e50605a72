"""Reports. They are made from records alone, and run no solver."""

from pathlib import Path

from qsubstr.costs.race import check_seconds
from qsubstr.errors import Error, choose
from qsubstr.inputs.decoding import Note
from qsubstr.inputs.raw import label
from qsubstr.saving import save
from qsubstr.suite import store
from qsubstr.suite.records import Record
from qsubstr.suite.report import text
from qsubstr.suite.report.changes import compare
from qsubstr.suite.report.findings import summarise
from qsubstr.suite.report.rows import record_table

_NAMES = {"html": "report.html", "csv": "results.csv", "markdown": "report.md", "svg": "figures"}


def write_report(
    folder: Path, newer: Path | None, kind: str, out: Path | None, gate_time: float, note: Note
) -> list[Path]:
    """Report on `folder`, or on `newer` and what changed since `folder`. Returns the files."""
    choose("report format", kind, _NAMES)
    check_seconds("the gate time", gate_time)
    latest = newer or folder
    records = _records(latest, note)
    changes = compare(_records(folder, note), records) if newer else None
    out = out or (latest.parent if latest.is_file() else latest) / _NAMES[kind]
    if out.is_dir() and kind != "svg":
        out /= _NAMES[kind]
    if out.suffix == ".jsonl":
        raise Error(f"{label(out)} is a name for records.\nGive the report another.")
    if kind == "csv":
        files = {out: text.as_csv(changes.table if changes else record_table(records))}
    elif kind == "markdown":
        files = {out: text.as_markdown(summarise(records, gate_time), changes, records)}
    else:
        from qsubstr.suite.report.figures import figures
        from qsubstr.suite.report.page import page

        summary = summarise(records, gate_time)
        drawn = figures(records, summary)
        if kind == "svg":
            files = {out / f"{figure.name}.svg": figure.svg for figure in drawn}
        else:
            files = {out: page(summary, changes, drawn, records)}
    for path, content in files.items():
        save(path, content)
    return list(files)


def _records(folder: Path, note: Note) -> list[Record]:
    records = store.load(folder, note)
    if not records:
        raise Error(f"{label(folder)} holds no records yet.\nRun qsubstr bench first.")
    # Parallel runs finish in any order.
    return sorted(records.values(), key=lambda r: (r.problem, r.size, r.instance, r.label, r.case))
