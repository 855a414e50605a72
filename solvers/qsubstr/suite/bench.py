"""The public functions `bench` and `results`, which run a benchmark suite and load its records.

A *case* is one solver on one dataset with one choice of settings. A *record* is its outcome.
"""

import os
import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any
from warnings import warn

from qsubstr.api.reading import as_path
from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import Error, Note, whole

if TYPE_CHECKING:
    from qsubstr.suite.records import Record

MAX_JOBS = 1024

Progress = Callable[[int], AbstractContextManager[Callable[[], object]]]


@explaining_imports
def bench(
    suite: str | os.PathLike[str] = "quick",
    *,
    out: str | os.PathLike[str] | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    retry: bool = False,
) -> list[dict[str, Any]]:
    r"""Run a benchmark suite and store its records in a folder, as `qsubstr bench` does.

    A suite lists cases, each of which is one solver on one dataset with one choice of settings.
    Cases that the folder already has are not run again, so an interrupted suite resumes. Notes go
    to standard error.

    Args:
        suite: The name of a shipped suite, such as "quick" or "scaling", the path of a TOML
            manifest, or a folder of results, whose copy of its manifest is then run.
        out: The folder for the records. None means `results/NAME`, after the suite's name, or
            the folder that `suite` names.
        jobs: The number of cases that run at once. More than 1 needs the extra `cluster`.
        scheduler: The address of a Dask scheduler whose workers are to run the cases.
        retry: True to run again the cases that timed out or failed before.

    Returns:
        One flat dict for each case, in the form that `results` gives. A case that fails or passes a
        limit raises nothing, and says so in its `status`.

    Raises:
        Error: The suite is unknown or invalid, the folder cannot be used, `jobs` is out of range,
            or both `jobs` and `scheduler` are given.

    Examples:
        >>> import pathlib, tempfile
        >>> import qsubstr
        >>> manifest = 'solvers = "suffix-tree"\n[[data]]\nstrings = "xabbay"'
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     suite = pathlib.Path(folder, "tiny.toml")
        ...     _ = suite.write_text(manifest)
        ...     records = qsubstr.bench(suite, out=folder)
        >>> [(row["problem"], row["status"], row["length"]) for row in records]
        [('lps', 'ok', 4)]
    """
    folder = None if out is None else Path(as_path(out))
    note = partial(print, "note:", file=sys.stderr)
    records, _ = run_suite(
        as_path(suite), folder, note, jobs=jobs, scheduler=scheduler, retry=retry
    )
    return [record.as_row() for record in records]


@explaining_imports
def results(folder: str | os.PathLike[str]) -> list[dict[str, Any]]:
    r"""Load the records that `bench` or `qsubstr bench` stored in a folder.

    Damaged lines are skipped with a warning.

    Args:
        folder: The folder, or the file `results.jsonl` in it.

    Returns:
        The latest record of each case, as flat dicts with the same keys, ready for a DataFrame. A
        figure that a case lacks is None.

    Raises:
        Error: `folder` is no path, or holds no `results.jsonl` that this release can read.

    Examples:
        >>> import pathlib, tempfile
        >>> import qsubstr
        >>> manifest = 'solvers = "suffix-tree"\n[[data]]\nstrings = "xabbay"'
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     suite = pathlib.Path(folder, "tiny.toml")
        ...     _ = suite.write_text(manifest)
        ...     _ = qsubstr.bench(suite, out=folder)
        ...     (row,) = qsubstr.results(folder)
        >>> row["solver"], row["length"], row["qubits"]
        ('suffix-tree', 4, None)
    """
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
    """Run a suite for `bench` or the command, and return its records and the folder that has them.

    `note` gets remarks for the user. `progress` is called with the number of cases, and returns a
    context manager whose value is called once for each finished case. `bench` explains the other
    arguments.
    """
    from qsubstr.suite import provenance
    from qsubstr.suite.planning import find_manifest, plan_suite
    from qsubstr.suite.sweep import sweep

    if whole("--jobs", jobs, 1) > MAX_JOBS:
        raise Error(f"--jobs takes at most {MAX_JOBS}.\nUse --scheduler for a cluster.")
    if jobs > 1 and scheduler is not None:
        raise Error("give --jobs or --scheduler, not both: a cluster has its own workers.")
    path = find_manifest(suite)
    folder = out or (path if path.is_dir() else Path("results", path.stem))
    path = provenance.manifest_in(path) if path.is_dir() else path
    cases = plan_suite(path, note, provenance.files_from(path))
    with progress(cases.total) as advance:
        records = sweep(cases, folder, note, advance, jobs=jobs, scheduler=scheduler, retry=retry)
    return records, folder
