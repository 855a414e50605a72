"""Merging two folders of benchmark history, so that no measured point of either is lost.

A folder has one of asv's result files for each machine, commit and environment, and beside it our
*journal* (see `benchmarks/common/journal.py`). Where both folders have measured the same case on
the same commit, the later measurement is kept.
"""

import json
import math
from collections.abc import Mapping
from contextlib import suppress
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.common.catalogue import case_of
from benchmarks.common.journal_lines import journal_lines

Row = dict[str, Any]  # what asv stores of one benchmark on one commit, by the name of the column
_NOT_BY_CASE = {"params", "version", "started_at", "duration", "profile"}


class _Measured(NamedTuple):
    """One benchmark's results on one commit, from one of the two folders that are being merged.

    `row` is what asv stored. `times` says when each case was measured, where that was logged.
    """

    row: Row
    times: Mapping[str, float]

    def places(self) -> dict[tuple[str, ...], int]:
        """Return each benchmark case's index in asv's lists of results, by its parameter values."""
        return {case: at for at, case in enumerate(product(*self.row.get("params") or ()))}

    def cell(self, column: str, place: int) -> Any:
        """Return item `place` of the list that asv stored as `column`, or None if there is none."""
        cells = self.row.get(column)
        return cells[place] if cells else None

    def rank(self, case: tuple[str, ...], place: int) -> tuple[bool, bool, float]:
        """Return a sort key for two results of one benchmark case, of which the higher is kept.

        A real measurement ranks highest, and a later one above an earlier one. `place` is the
        case's index in asv's lists. asv stores NaN for a case that was not selected. It stores None
        for one that failed, and also, with no entry in our own log, if the commit could not be
        installed.
        """
        value, logged = self.cell("result", place), self.times.get(case_of(case))
        measured = logged is not None or (value is not None and not math.isnan(value))
        return measured, measured or value is None, logged or self.started

    @property
    def started(self) -> float:
        """The Unix time at which asv last started this benchmark on the commit, or 0 if unknown."""
        return float(self.row.get("started_at") or 0) / 1000


def merge_into(ours: Path, theirs: Path) -> None:
    """Merge the benchmark history in the folder `theirs` into the folder `ours`, on disk."""
    ours_is_later = _last_time(ours) >= _last_time(theirs)
    files = (path for path in theirs.rglob("*") if path.is_file() and not path.is_symlink())
    # The journals come last, since each side's own says when its results were measured.
    for source in sorted(files, key=lambda path: path.suffix == ".jsonl"):
        target, content = ours / source.relative_to(theirs), source.read_bytes()
        if target.exists():
            if content == target.read_bytes():
                continue
            content = _merged(target, source, ours_is_later=ours_is_later)
        target.parent.mkdir(parents=True, exist_ok=True)
        (draft := target.with_name(f"{target.name}.part")).write_bytes(content)
        draft.replace(target)


def _merged(ours: Path, theirs: Path, *, ours_is_later: bool) -> bytes:
    """Return the merged content of two differing files of the same name."""
    if ours.suffix == ".jsonl":
        lines = dict(journal_lines(theirs)) | dict(journal_lines(ours))
        return b"".join(line + b"\n" for line in sorted(lines, key=lambda at: lines[at]["time"]))
    older, newer = (theirs, ours) if ours_is_later else (ours, theirs)
    old, new = _parsed(older), _parsed(newer)
    if not (old and new):
        return (older if old else newer).read_bytes()
    if "result_columns" not in old.keys() & new.keys():  # it describes benchmarks or a machine
        return json.dumps(old | new, indent=4, sort_keys=True).encode()
    sides = [_benchmarks(old, older), _benchmarks(new, newer)]
    results = {}
    for name in sides[0] | sides[1]:
        row = _merged_row([side[name] for side in sides if name in side])
        results[name] = [row.get(column) for column in new["result_columns"]]
        while results[name] and results[name][-1] is None:
            results[name].pop()
    return json.dumps(new | {"results": results}, sort_keys=True).encode()


def _merged_row(sides: list[_Measured]) -> Row:
    """Merge one benchmark's results from two folders, keeping every case that either measured.

    `sides` has the results of each folder that has any. asv's file holds only one version of a
    benchmark, so if their versions differ, the later results alone are kept.
    """
    sides = sorted(sides, key=lambda side: side.started)
    latest = sides[-1].row
    sides = [side for side in sides if side.row.get("version") == latest.get("version")]
    lists = [side.row.get("params") or [] for side in sides]
    if len(sides) == 1 or len({*map(len, lists)}) > 1:
        return latest
    params = [list(dict.fromkeys([*new, *old])) for old, new in zip(*lists, strict=True)]
    best: dict[tuple[str, ...], tuple[_Measured, int]] = {}
    for side in sides:
        for case, at in side.places().items():
            if case not in best or side.rank(case, at) >= best[case][0].rank(case, best[case][1]):
                best[case] = side, at
    row = latest | {"params": params}
    for column in {column for side in sides for column in side.row} - _NOT_BY_CASE:
        missing = math.nan if column == "result" else None
        cells = [
            best[case][0].cell(column, best[case][1]) if case in best else missing
            for case in product(*params)
        ]
        row[column] = cells if any(cell is not None for cell in cells) else None
    return row


def _benchmarks(results: dict[str, Any], path: Path) -> dict[str, _Measured]:
    """Return the contents of one of asv's result files by benchmark name, with measurement times.

    `results` is the parsed file. The times come from our own log, which lies beside its `path`.
    """
    times: dict[str, dict[str, float]] = {}
    for _, entry in journal_lines(path.with_suffix(".jsonl")):
        for name, case, _ in entry["figures"] if entry["kind"] == "measured" else ():
            times.setdefault(name, {})[case] = entry["time"]
    columns = results["result_columns"]
    return {
        name: _Measured(dict(zip(columns, cells, strict=False)), times.get(name, {}))
        for name, cells in results["results"].items()
    }


def _last_time(folder: Path) -> float:
    """Return the Unix time of the latest benchmark measurement logged in a folder, or 0."""
    return max((e["time"] for p in folder.rglob("*.jsonl") for _, e in journal_lines(p)), default=0)


def _parsed(path: Path) -> dict[str, Any]:
    """Return the object in a JSON file, or an empty one if the file is damaged."""
    with suppress(ValueError):
        if isinstance(found := json.loads(path.read_bytes()), dict):
            return found
    return {}
