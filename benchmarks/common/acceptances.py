"""Reading `accepted.toml`, the list of benchmark regressions that were made on purpose.

A change that makes a benchmark worse passes `make regress` only if it adds an entry to that file.
"""

import math
import re
import tomllib
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from benchmarks.common.catalogue import Key, benchmarks
from benchmarks.common.commits import ROOT, Refused, git

FILE = "benchmarks/accepted.toml"


class Acceptance(NamedTuple):
    """One entry of `accepted.toml`, which allows some benchmarks to get worse.

    `bench` is a regular expression that selects the benchmarks, and `reason` says why. `factor` is
    the most that their results may be multiplied by.
    """

    bench: str
    reason: str
    factor: float = math.inf

    def names(self, key: Key) -> bool:
        """Return whether this entry's regular expression matches a (benchmark name, case) pair."""
        name, case = key
        known = name in benchmarks() and case in benchmarks()[name].cases
        full = benchmarks()[name].in_full(case) if known else f"{name}({case!r})"
        return bool(re.search(self.bench, full))


def added(base: str, commit: str | None = None) -> list[Acceptance]:
    """Return the entries that were added to `accepted.toml` between two commits.

    Without `commit`, the working tree is compared with `base`.
    """
    if commit:
        now = _at(commit)
    else:
        now = _parsed((ROOT / FILE).read_text("utf-8-sig")) if (ROOT / FILE).exists() else []
    return list((Counter(now) - Counter(_at(base))).elements())


def reason_for(key: Key, rise: float, entries: Sequence[Acceptance]) -> str | None:
    """Return the stated reason why a benchmark may get worse by the factor `rise`, or None.

    If several entries match the benchmark, their allowed factors multiply.
    """
    own = [entry for entry in entries if entry.names(key)]
    allowed = own and rise <= math.prod(entry.factor for entry in own) * (1 + 1e-9)
    return " ".join(dict.fromkeys(entry.reason for entry in own)) if allowed else None


def _at(commit: str) -> list[Acceptance]:
    """Return the entries that `accepted.toml` had at a commit.

    An old commit cannot be mended, so a broken file there counts as empty.
    """
    try:
        return _parsed((git("show", f"{commit}:{FILE}") or "").removeprefix("\ufeff"))
    except Refused:
        return []


def _parsed(text: str) -> list[Acceptance]:
    """Parse the text of `accepted.toml` into entries, and raise `Refused` if it is malformed."""
    try:
        tables = tomllib.loads(text)
    except tomllib.TOMLDecodeError as fault:
        raise Refused(f"{FILE} is not valid TOML: {fault}.") from None
    entries = tables.pop("accept", [])
    if tables or not isinstance(entries, list):
        raise Refused(f"{FILE} takes only tables that are headed [[accept]].")
    return [_checked(entry, f"{FILE}, entry {n}") for n, entry in enumerate(entries, 1)]


def _checked(fields: dict[str, object], where: str) -> Acceptance:
    """Turn one TOML table into an entry, or raise `Refused` with `where` in the message."""
    try:
        entry = Acceptance(**fields)  # type: ignore[arg-type]
    except TypeError:
        raise Refused(f"{where}: give bench and reason, and at most factor beside them.") from None
    if not all(isinstance(text, str) and text.strip() for text in (entry.bench, entry.reason)):
        raise Refused(f"{where}: bench and reason must be texts that are not empty.")
    if not isinstance(entry.factor, int | float) or not entry.factor > 1:
        raise Refused(f"{where}: factor must be a number above 1, not {entry.factor!r}.")
    try:
        re.compile(entry.bench)
    except re.error as fault:
        raise Refused(f"{where}: bench is no regular expression: {fault}.") from None
    return entry
