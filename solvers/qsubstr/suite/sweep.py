"""This module runs a benchmark suite into a results folder, skipping what is done already."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from pathlib import Path

from qsubstr.core.errors import Note
from qsubstr.core.wording import plural
from qsubstr.suite import store
from qsubstr.suite.case import Case
from qsubstr.suite.cluster import in_parallel
from qsubstr.suite.planning import SuitePlan
from qsubstr.suite.provenance import keep_origin, origins
from qsubstr.suite.records import Record
from qsubstr.suite.sandbox import Sandbox


def sweep(
    plan: SuitePlan,
    folder: Path,
    note: Note,
    advance: Callable[[], object],
    *,
    jobs: int = 1,
    scheduler: str | None = None,
    retry: bool = False,
) -> list[Record]:
    """Run the planned cases that have no result in `folder` yet, and return the results of all.

    A case is one solver on one input with one choice of settings. The results come in the plan's
    order, and identical cases run and appear only once. With `retry`, cases that timed out or ended
    in an error before run again. `advance` is called once for each case, to show progress. With
    several `jobs` or a Dask `scheduler`, cases run in parallel.
    """
    wanted: dict[str, None] = {}
    kept = 0
    with store.opened(folder, note) as results:
        origins(folder)  # a damaged list is refused before any case runs

        def pending() -> Iterator[Case]:
            """Yield the benchmark cases that must still run, and report the others as done."""
            nonlocal kept
            for case in plan:
                key = case.id
                fresh, old = key not in wanted, results.records.get(key)
                wanted[key] = None
                if fresh and (old is None or (retry and old.status in ("timeout", "error"))):
                    yield case
                else:
                    kept += fresh
                    advance()

        parallel = jobs > 1 or scheduler is not None
        records = in_parallel(pending(), jobs, scheduler, note) if parallel else _in_turn(pending())
        with closing(records):
            for number, record in enumerate(records):
                if number == 0:  # a sweep that adds no record has had no part in the folder
                    keep_origin(folder, plan.source, plan.files_from)
                results.add(record)
                advance()
    if kept:
        note(f"kept {plural(kept, 'record')} from an earlier sweep. A new --out measures afresh.")
    if repeats := plan.total - len(wanted):
        note(f"{plural(repeats, 'case')} had the inputs and settings of another, and ran once.")
    return [results.records[key] for key in wanted]


def _in_turn(cases: Iterator[Case]) -> Generator[Record]:
    """Run the cases one after another in a child process, and yield each one's result."""
    with closing(Sandbox()) as sandbox:
        yield from map(sandbox.run, cases)
