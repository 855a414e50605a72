"""Sweeps and their records from Python."""

import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any
from warnings import warn

from qsubstr.api.reading import as_path
from qsubstr.core.errors import Error, Note, whole

if TYPE_CHECKING:
    from qsubstr.suite.records import Record

MAX_JOBS = 1024

Progress = Callable[[int], AbstractContextManager[Callable[[], object]]]


def bench(
    suite: str | os.PathLike[str] = "quick",
    *,
    out: str | os.PathLike[str] | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    retry: bool = False,
) -> list[dict[str, Any]]:
    """Run a shipped suite or a manifest into a folder, or resume it, as `qsubstr bench` does.

    Returns the suite's records in the form of `results`.
    """
    folder = None if out is None else Path(as_path(out))
    note = partial(print, "note:", file=sys.stderr)
    records, _ = run_suite(
        as_path(suite), folder, note, jobs=jobs, scheduler=scheduler, retry=retry
    )
    return [record.as_row() for record in records]


def results(folder: str | os.PathLike[str]) -> list[dict[str, Any]]:
    """A folder's records as flat dicts with the same keys, ready for a DataFrame."""
    from qsubstr.suite import store

    records = store.load(Path(as_path(folder)), partial(warn, stacklevel=2))
    return [record.as_row() for record in records.values()]


def run_suite(
    suite: str,
    out: Path | None,
    note: Note,
    *,
    jobs: int,
    scheduler: str | None,
    retry: bool,
    progress: Progress = lambda total: nullcontext(lambda: None),
) -> "tuple[list[Record], Path]":
    """The records, and the folder that holds them."""
    from qsubstr.suite.planning import find_manifest, plan_suite
    from qsubstr.suite.sweep import sweep

    if whole("--jobs", jobs, 1) > MAX_JOBS:
        raise Error(f"--jobs takes at most {MAX_JOBS}.\nUse --scheduler for a cluster.")
    if jobs > 1 and scheduler is not None:
        raise Error("give --jobs or --scheduler, not both: a cluster has its own workers.")
    path = find_manifest(suite)
    cases, folder = plan_suite(path, note), out or Path("results", path.stem)
    with progress(cases.total) as advance:
        records = sweep(cases, folder, note, advance, jobs=jobs, scheduler=scheduler, retry=retry)
    return records, folder
