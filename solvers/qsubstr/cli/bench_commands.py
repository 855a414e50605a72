"""This module has the commands `qsubstr bench`, which runs a suite, and `qsubstr report`."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from textwrap import fill
from typing import Annotated

from qsubstr.cli import options
from qsubstr.cli.console import note, write
from qsubstr.cli.signature import Argument, Option
from qsubstr.cli.waiting import waiting
from qsubstr.core.errors import Error
from qsubstr.core.wording import plural, visible
from qsubstr.costs.crossover import GATE_TIME
from qsubstr.suite.bench import run_suite


def bench(
    suite: Annotated[
        str, Argument(help="A shipped suite (by default quick), a manifest, or a results folder.")
    ] = "quick",
    out: Annotated[Path | None, Option(metavar="DIR", help="By default results/SUITE.")] = None,
    jobs: Annotated[int, Option(metavar="N", help="Cases at once on this machine.")] = 1,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="A Dask scheduler to run the cases on.")
    ] = None,
    retry: Annotated[bool, Option("--retry", help="Rerun timeouts and errors.")] = False,
    with_report: Annotated[
        bool, Option("--report", help="Write the report, and print its summary alone.")
    ] = False,
    json: options.Json = False,
) -> None:
    """Run a benchmark suite, and save its results in a folder.

    SUITE is the name of a shipped suite (qsubstr datasets lists them), or the path of a manifest: a
    TOML file that lists solvers, inputs and settings. Each combination of those is a case, and its
    result is saved as soon as it ends. The same command resumes an interrupted run, so give another
    --out to measure afresh.

    \b
    qsubstr bench quick --report
    """
    from qsubstr.cli.tables import show_records
    from qsubstr.suite.records import broken

    records, folder = run_suite(
        suite,
        out,
        note,
        jobs=jobs,
        scheduler=scheduler,
        retry=retry,
        progress=partial(_cases, suite),
    )
    if json:
        write("".join(record.line() for record in records))
    elif not with_report:
        show_records(records)
    if any(record.status in ("timeout", "error") for record in records):
        note("--retry runs the timeouts and errors again.")
    if with_report:
        _sum_up(folder, json=json)
    else:
        note(f"the records are in {folder}. qsubstr report makes a page of them.")
    if broken(records):
        raise SystemExit(1)


@contextmanager
def _cases(suite: str, total: int) -> Iterator[Callable[[], object]]:
    """Show the progress of a suite's `total` runs, and yield the function to call after each."""
    with waiting(f"running {plural(total, 'case')} of {suite}", total) as wait:
        yield wait.advance


def _sum_up(folder: Path, *, json: bool) -> None:
    """Write the HTML report of a results folder, and print its summary and its path.

    With `json`, standard output is left to the results, and only the path is given, in a note.
    """
    with waiting("drawing the report"):
        from qsubstr.report import write_report

        in_brief: list[str] = []
        (path,) = write_report(
            folder, None, "html", None, GATE_TIME, lambda message: None, in_brief.append
        )
    if json:
        note(f"the report is {path}.")
        return
    sentences = (fill(each, 80, break_on_hyphens=False) for each in in_brief)
    write("\n\n".join([*sentences, f"Report: {visible(str(path))}\n"]))


def report(
    folder: Annotated[Path, Argument(help="A folder that bench wrote.")],
    newer: Annotated[Path | None, Argument(help="A second one, to show what changed.")] = None,
    kind: Annotated[
        str, Option("--format", metavar="NAME", help="html, markdown, csv, svg, pdf or latex.")
    ] = "html",
    out: Annotated[
        Path | None, Option(metavar="PATH", help="By default in the last folder.")
    ] = None,
    gate_time: options.GateTime = GATE_TIME,
    check: Annotated[
        bool, Option("--check", help="Also say what is worse in NEWER, and exit with 1 if any.")
    ] = False,
) -> None:
    """Turn benchmark results into a page, a table or charts.

    FOLDER holds the results of qsubstr bench, and no solver is run again. By default the report is
    one HTML page that works offline. Give a second folder, NEWER, to see what changed between the
    two. The paths of the files written are printed.

    \b
    qsubstr report results/quick
    qsubstr report old new --check
    """
    if check and newer is None:
        raise Error("--check compares two folders.\nGive the older one, and then the newer.")
    with waiting("drawing the report"):
        from qsubstr.report import verdict_on, write_report

        verdict = verdict_on(folder, newer, lambda message: None) if check and newer else None
        paths = write_report(folder, newer, kind, out, gate_time, note)
    if verdict is None:
        write("".join(f"{visible(str(path))}\n" for path in paths))
        return
    lines = [verdict.headline, *(f"worse: {each}" for each in verdict.worse)]
    write("\n".join([*lines, *(f"not compared: {gap}" for gap in verdict.not_compared)]) + "\n")
    for path in paths[:1]:
        note(f"the report is in {path if len(paths) == 1 else path.parent}.")
    if verdict.worse:
        raise SystemExit(1)
