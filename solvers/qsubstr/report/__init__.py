"""Reports on stored benchmark results, as a page, as text, or as charts and tables for a paper.

A report is made from records alone, and runs no solver. A *record* is the stored result of one
*case*: one solver, with its settings, on one input.

    analysis/   turns records into numbers, sentences and tables
    charts/     draws them
    formats/    writes HTML, Markdown, CSV and LaTeX
"""

from collections.abc import Mapping
from pathlib import Path

from qsubstr.core.errors import Error, Note, choose
from qsubstr.costs.crossover import check_seconds
from qsubstr.inputs.raw import label
from qsubstr.report.analysis.changes import Changes, compare
from qsubstr.report.analysis.check import Verdict, check
from qsubstr.report.analysis.findings import Summary, summarise
from qsubstr.report.analysis.rows import figure_table, record_table
from qsubstr.report.formats import text_formats
from qsubstr.report.formats.latex import as_latex
from qsubstr.suite import store
from qsubstr.suite.provenance import origins
from qsubstr.suite.records import Record
from qsubstr.system.saving import save

# Each format, with the file or the folder that it is written to.
_FILES = {"html": "report.html", "csv": "results.csv", "markdown": "report.md"}
_FOLDERS = {"svg": "figures", "pdf": "figures", "latex": "tables"}


def write_report(
    folder: Path,
    newer: Path | None,
    kind: str,
    out: Path | None,
    gate_time: float,
    note: Note,
    in_brief: Note = lambda sentence: None,
) -> list[Path]:
    """Write a report on the records in `folder`, and return the paths of the files written.

    If `newer` is given, report on its records instead, and on what changed since `folder`. `kind`
    is the format, such as "html" or "pdf". Without `out`, the report goes beside the records.
    `gate_time` is the seconds that a quantum computer is assumed to take for a layer of gates.
    `note` is called with any remark about the records that are read. `in_brief` is called with a
    count of the outcomes, and then with each sentence that the report opens with.
    """
    names = _FILES | _FOLDERS
    choose("report format", kind, names)
    check_seconds("the gate time", gate_time)
    latest = newer or folder
    records, home = _records(latest, note), latest.parent if latest.is_file() else latest
    changes = compare(_records(folder, note), records) if newer else None
    out = out or home / names[kind]
    if out.is_dir() and kind in _FILES:
        out /= names[kind]
    if out.suffix == ".jsonl":
        raise Error(f"{label(out)} is a name for records.\nGive the report another.")

    files: Mapping[Path, str | bytes]
    if kind == "csv":
        files = {out: text_formats.as_csv(changes.table if changes else record_table(records))}
    else:
        summary = summarise(records, gate_time, _origins(home, note))
        files = _contents(kind, out, summary, changes, records)
        for sentence in dict.fromkeys([" ".join(summary.outcomes), *summary.answer]):
            in_brief(sentence)
    for path, content in files.items():
        save(path, content)
    return list(files)


def verdict_on(folder: Path, newer: Path, note: Note) -> Verdict:
    """Return whether the results in `newer` are worse than those in `folder`.

    Raise an error if the two share no case, since nothing could then be found worse.
    """
    verdict = check(_records(folder, note), _records(newer, note))
    if not verdict.compared:
        raise Error(
            f"{label(folder)} and {label(newer)} share no case, so nothing can be checked.\n"
            "Run the same manifest into both folders."
        )
    return verdict


def _records(folder: Path, note: Note) -> list[Record]:
    """Load a folder's records in a fixed order, and raise an error if it has none."""
    records = store.load(folder, note)
    if not records:
        raise Error(f"{label(folder)} holds no records yet.\nRun qsubstr bench first.")
    # Parallel cases finish in any order.
    return sorted(records.values(), key=lambda r: (r.problem, r.size, r.instance, r.label, r.case))


def _origins(folder: Path, note: Note) -> list[str]:
    """Return a phrase for each qsubstr version and suite file that produced a folder's results.

    If that information is damaged, tell `note` and return [], since a report can do without it.
    """
    try:
        return list(dict.fromkeys(map(str, origins(folder))))
    except Error as fault:
        note(str(fault).splitlines()[0])
        return []


def _contents(
    kind: str, out: Path, summary: Summary, changes: Changes | None, records: list[Record]
) -> Mapping[Path, str | bytes]:
    """Return the content of each file of a report, in any format but CSV."""
    if kind == "markdown":
        return {out: text_formats.as_markdown(summary, changes, records)}
    if kind == "latex":
        tables = [
            *(summary.winners, summary.exponents, summary.medians, summary.compilers),
            *(summary.simulators, summary.verdict, summary.claims, summary.prices),
            *([changes.table] if changes else []),
            *(record_table(records), figure_table()),
        ]
        return {out / f"{table.name}.tex": as_latex(table) for table in tables if table.rows}
    # These import Matplotlib, which takes a while.
    from qsubstr.report.charts.all_charts import charts
    from qsubstr.report.charts.rendering import rendered
    from qsubstr.report.formats.page import page

    if kind == "html":
        return {out: page(summary, changes, charts(records, summary), records)}
    return {out / f"{each.name}.{kind}": rendered(each, kind) for each in charts(records, summary)}
