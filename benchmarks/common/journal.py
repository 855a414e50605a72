"""The *journal*: a file beside each of asv's result files, with facts that asv does not store.

The file has one JSON object a line, and is only ever added to. Later lines override earlier ones.
Each has a `kind`, a `context` (the processor and package versions), and `figures`: a list of
[benchmark, case, value]. The value depends on the kind:

    measured    "ok", "failed" or "skipped": what became of the case when asv ran it. The entry
                has `copied_from` if the results are those of that commit, which has the same code.
    paired      its seconds and those of the commit `reference`, timed alternately; or null
    confirmed   its result on the commit `against` and on this one, and whether a change was clear
"""

import json
import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from asv.results import get_filename

from benchmarks.common.catalogue import Key
from benchmarks.common.commits import ROOT
from benchmarks.common.context import Context
from benchmarks.common.journal_lines import journal_lines
from benchmarks.common.verdicts import Pair

VERSION = 1


class Paired(NamedTuple):
    """A benchmark's time on one commit, with its time on a fixed reference commit (`beside`).

    The two commits were timed alternately, so the ratio does not depend on how busy the machine
    was.
    """

    seconds: float
    beside: float | None  # None if the reference cannot run the case
    reference: str
    context: Context


class Journal:
    """A log of the facts that asv does not store, for one commit, environment and machine.

    `measured` says whether each benchmark case ran, failed or was skipped. `paired` holds times
    that were taken alternately on this commit and on a reference commit. `confirmed` holds the
    results of measuring this commit side by side with an earlier one.
    """

    def __init__(self, results_dir: str, result: Any) -> None:
        name = get_filename(result.params["machine"], result.commit_hash, result.env_name)
        self._path = Path(results_dir, name).with_suffix(".jsonl")
        self.measured: dict[Key, tuple[str, Context]] = {}
        self.paired: dict[Key, Paired | None] = {}  # None if this commit cannot run the case
        self.confirmed: dict[tuple[str, Key], Pair | None] = {}  # None if the other cannot
        for _, entry in journal_lines(self._path):
            self._take(entry)

    def add(self, kind: str, context: Context, figures: Mapping[Key, object], **more: str) -> None:
        """Append facts about some benchmark cases to the log file, and to this object's own dicts.

        `figures` gives the value to log for each case. `kind` names the dict: "measured", "paired"
        or "confirmed". `more` gives further fields of the entry.
        """
        rows = [[*key, value] for key, value in figures.items()]
        entry = {"version": VERSION, "kind": kind, "time": round(time.time()), "context": context}
        line = json.dumps(entry | more | {"figures": rows}, separators=(",", ":"))
        self._path.parent.mkdir(parents=True, exist_ok=True)
        torn = self._path.exists() and self._path.read_bytes()[-1:] not in (b"", b"\n")
        with self._path.open("a", encoding="utf-8") as file:
            file.write("\n" * torn + line + "\n")
        self._take(json.loads(line))

    def _take(self, entry: dict[str, Any]) -> None:
        """Load one JSON entry of the benchmark log into this object.

        The entry's `kind` names the dict that gets its values: `measured`, `paired` or `confirmed`.
        """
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
    """Return the version of `package` that the latest stored measurement used, or None."""
    entries = [e for path in ROOT.glob(".asv/results/*/*.jsonl") for _, e in journal_lines(path)]
    latest = max(entries, key=lambda entry: entry["time"], default=None)
    return dict(_context(latest).versions).get(package) if latest else None


def _context(entry: dict[str, Any]) -> Context:
    """Return the processor and the package versions that an entry of the benchmark log records."""
    processor, versions = entry["context"]
    return Context(processor, tuple(map(tuple, versions)))
