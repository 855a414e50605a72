"""What we know of a commit's results beyond what asv stores, in a file beside asv's own.

The file has one JSON object a line, and is only ever added to. Each has a `kind`, a `context`, and
`figures`: a list of a benchmark, a case and what the kind says of it. Later lines override.

    measured    "ok", "failed" or "skipped": what became of the case when asv ran it
    paired      its seconds, and those of the `reference` commit beside it, or null
    confirmed   the figure on the commit `against` and on this one, and whether a change was clear
"""

import json
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from asv.results import get_filename

from benchmarks.common.catalogue import Key
from benchmarks.common.commits import ROOT
from benchmarks.common.context import Context
from benchmarks.common.verdicts import Pair

VERSION = 1


class Paired(NamedTuple):
    """A time beside that of a fixed commit, in the same job."""

    seconds: float
    beside: float | None  # None if the reference cannot run the case
    reference: str
    context: Context


class Journal:
    """The journal of one commit in one environment on one machine."""

    def __init__(self, results_dir: str, result: Any) -> None:
        name = get_filename(result.params["machine"], result.commit_hash, result.env_name)
        self._path = Path(results_dir, name).with_suffix(".jsonl")
        self.measured: dict[Key, tuple[str, Context]] = {}
        self.paired: dict[Key, Paired | None] = {}  # None if this commit cannot run the case
        self.confirmed: dict[tuple[str, Key], Pair | None] = {}  # None if the other cannot
        for entry in _entries(self._path):
            self._take(entry)

    def add(self, kind: str, context: Context, figures: Mapping[Key, object], **more: str) -> None:
        """Write one more line."""
        rows = [[*key, value] for key, value in figures.items()]
        entry = {"version": VERSION, "kind": kind, "time": round(time.time()), "context": context}
        line = json.dumps(entry | more | {"figures": rows}, separators=(",", ":"))
        self._path.parent.mkdir(parents=True, exist_ok=True)
        torn = self._path.exists() and self._path.read_bytes()[-1:] not in (b"", b"\n")
        with self._path.open("a", encoding="utf-8") as file:
            file.write("\n" * torn + line + "\n")
        self._take(json.loads(line))

    def _take(self, entry: dict[str, Any]) -> None:
        context = _context(entry)
        for name, case, value in entry["figures"]:
            if entry["kind"] == "measured":
                self.measured[name, case] = value, context
            elif entry["kind"] == "paired":
                self.paired[name, case] = value and Paired(
                    value[0], value[1], entry["reference"], context
                )
            elif entry["kind"] == "confirmed":
                self.confirmed[entry["against"], (name, case)] = value and Pair(*value)


def last_recorded(package: str) -> str | None:
    """The version that the latest measurement of the stored history had, if any has one."""
    entries = [e for path in ROOT.glob(".asv/results/*/*.jsonl") for e in _entries(path)]
    latest = max(entries, key=lambda entry: entry["time"], default=None)
    return dict(_context(latest).versions).get(package) if latest else None


def _context(entry: dict[str, Any]) -> Context:
    processor, versions = entry["context"]
    return Context(processor, tuple(map(tuple, versions)))


def _entries(path: Path) -> Iterator[dict[str, Any]]:
    """A line that a killed job left torn is passed over, and its work is done again."""
    for line in path.read_bytes().splitlines() if path.exists() else ():
        with suppress(ValueError):
            yield json.loads(line)
