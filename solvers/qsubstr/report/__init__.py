"""Reports on stored benchmark results, as an HTML page, Markdown, CSV or SVG charts.

A report is made from records alone, and runs no solver. A *record* is the stored result of one
*case*: one solver, with its settings, on one input.
"""

from pathlib import Path

from qsubstr.core.errors import Error, Note, choose
from qsubstr.costs.crossover import check_seconds
from qsubstr.inputs.raw import label
from qsubstr.report import text_formats
from qsubstr.report.changes import compare
from qsubstr.report.findings import summarise
from qsubstr.report.rows import record_table
from qsubstr.suite import store
from qsubstr.suite.records import Record
from qsubstr.system.saving import save

_NAMES = {"html": "report.html", "csv": "results.csv", "markdown": "report.md", "svg": "figures"}


def write_report(
    folder: Path, newer: Path | None, kind: str, out: Path | None, gate_time: float, note: Note
) -> list[Path]:
    """Write a report on the records in `folder`, and return the paths of the files written.

    If `newer` is given, report on its records instead, and on what changed since `folder`. `kind`
    is "html", "csv", "markdown" or "svg". Without `out`, the report goes beside the records.
    `gate_time` is the seconds that a quantum computer is assumed to take for a layer of gates.
    `note` is called with any remark about the records that are read.
    """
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
        files = {out: text_formats.as_csv(changes.table if changes else record_table(records))}
    elif kind == "markdown":
        files = {out: text_formats.as_markdown(summarise(records, gate_time), changes, records)}
    else:
        from qsubstr.report.charts import charts
        from qsubstr.report.page import page

        summary = summarise(records, gate_time)
        drawn = charts(records, summary)
        if kind == "svg":
            files = {out / f"{figure.name}.svg": figure.svg for figure in drawn}
        else:
            files = {out: page(summary, changes, drawn, records)}
    for path, content in files.items():
        save(path, content)
    return list(files)


def in_brief(folder: Path, gate_time: float, note: Note) -> list[str]:
    """Return a few sentences that sum up the benchmark records in `folder`.

    The first item counts the outcomes, such as optimal answers and timeouts. The others are the
    sentences that the full report opens with.
    """
    summary = summarise(_records(folder, note), gate_time)
    return list(dict.fromkeys([" ".join(summary.outcomes), *summary.answer]))


def _records(folder: Path, note: Note) -> list[Record]:
    """Load a folder's records in a fixed order, and raise an error if it has none."""
    records = store.load(folder, note)
    if not records:
        raise Error(f"{label(folder)} holds no records yet.\nRun qsubstr bench first.")
    # Parallel cases finish in any order.
    return sorted(records.values(), key=lambda r: (r.problem, r.size, r.instance, r.label, r.case))
