"""Running a plan into a folder, leaving out what the folder already has."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from pathlib import Path

from qsubstr.core.errors import Note
from qsubstr.core.wording import plural
from qsubstr.suite import store
from qsubstr.suite.case import Case
from qsubstr.suite.cluster import in_parallel
from qsubstr.suite.planning import SuitePlan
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
    """The record of every case, in the plan's order. `advance` is called once per case.

    With `retry`, cases that timed out or failed before run again.
    """
    wanted: dict[str, None] = {}
    kept = 0
    with store.opened(folder, note) as results:

        def pending() -> Iterator[Case]:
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
            for record in records:
                results.add(record)
                advance()
    if kept:
        note(f"kept {plural(kept, 'record')} from an earlier sweep. A new --out measures afresh.")
    if repeats := plan.total - len(wanted):
        note(f"{plural(repeats, 'case')} had the inputs and settings of another, and ran once.")
    return [results.records[key] for key in wanted]


def _in_turn(cases: Iterator[Case]) -> Generator[Record]:
    with closing(Sandbox()) as sandbox:
        yield from map(sandbox.run, cases)
