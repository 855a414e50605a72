"""Loading the stored benchmark results, and arranging them as lines to plot across commits.

The results come from asv's files and from the *journals* beside them, which hold what asv does not
store (see `benchmarks/common/journal.py`).
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product
from statistics import median
from typing import Any, NamedTuple

from asv.results import iter_results

from benchmarks.common.catalogue import Key, benchmarks, case_of
from benchmarks.common.context import Context, processor
from benchmarks.common.journal import Journal, Paired
from benchmarks.dashboard.released import renamed

_HARDWARE = {"machine", "arch", "cpu", "num_cpu", "os", "ram"}


class Line(NamedTuple):
    """The identity of one line on a dashboard chart: machine, benchmark, case and environment."""

    machine: str
    name: str
    case: str
    environment: str  # what sets it apart from others of the same commits, such as "qiskit 2.2.3"

    @property
    def key(self) -> Key:
        """The (benchmark name, case) pair that this line plots."""
        return self.name, self.case


class Stored(NamedTuple):
    """The saved benchmark results of one commit, in one Python environment on one machine.

    `result` is asv's result object, and `journal` is our log of the facts that asv does not store.
    """

    result: Any  # asv's
    journal: Journal

    @property
    def broken(self) -> bool:
        """True if the commit could not be installed or imported, so that no benchmark ran."""
        return not self.journal.measured and not self.numbers()

    def numbers(self) -> set[Key]:
        """Return the (benchmark name, case) pairs for which asv stored a number.

        A result from an outdated version of a benchmark comes under a different name, so it does
        not count for the current version.
        """
        return {key for key, value in figures(self.result) if value is not None}


@dataclass
class Point:
    """One benchmark's result on one commit, as a chart shows it. `value` is None if it failed."""

    value: float | None
    context: Context
    stored: Stored
    paired: Paired | None = None

    @property
    def commit(self) -> str:
        """The full hash of the commit that was measured."""
        return str(self.stored.result.commit_hash)


def load(results_dir: str, order: Mapping[str, int]) -> list[Stored]:
    """Load all stored results, sorted by their commits' positions in `order`.

    Commits that `order` lacks come first.
    """
    results = sorted(
        iter_results(results_dir), key=lambda r: (order.get(r.commit_hash, -1), r.date)
    )
    return [Stored(result, Journal(results_dir, result)) for result in results]


def lines_of(history: Sequence[Stored]) -> dict[Line, list[Point]]:
    """Arrange stored results into chart lines, each with one point a commit, oldest first."""
    lines: defaultdict[Line, dict[str, Point]] = defaultdict(dict)
    for stored, environment in zip(history, _environments(history), strict=True):
        result, journal = stored
        unknown = Context(processor(result.params.get("cpu"), result.params.get("num_cpu")))
        for key, value in () if stored.broken else figures(result):
            fate, context = journal.measured.get(key, (None, unknown))
            # With a journal, no value and no failure mean that the case was not tried.
            if value is not None or fate == "failed" or not journal.measured:
                point = Point(value, context, stored, journal.paired.get(key) if value else None)
                lines[Line(result.params["machine"], *key, environment)][point.commit] = point
    for points in lines.values():
        _steady([*points.values()])
    return {line: [*points.values()] for line, points in lines.items()}


def figures(result: Any) -> Iterator[tuple[Key, float | None]]:
    """Yield ((benchmark name, case), value) for each result that asv stored for one commit.

    Old names are translated to current ones, and chances of success to chances of failure. A failed
    case has the value None, and a skipped one is left out. If a pair occurs twice, the value to
    keep comes last.
    """
    today = benchmarks()
    for stored in sorted(result.get_all_result_keys(), key=lambda n: (n in today, "failure" in n)):
        params, version = (
            result.get_result_params(stored),
            result.benchmark_version.get(stored) or "",
        )
        outdated = stored in today and version != today[stored].get("version", version)
        own = f"{stored} (version {version[:8]})" if outdated else stored
        for words, value in zip(
            product(*params), result.get_result_value(stored, params), strict=True
        ):
            if value is not None and math.isnan(value):
                continue
            name, case = renamed(stored, version, [case_of([w]) for w in words]) or (
                own,
                case_of(words),
            )
            if name.endswith(".track_success"):  # larger is worse on every line
                name, value = (
                    name.replace("_success", "_failure"),
                    value if value is None else 1 - value,
                )
            yield (name, case), value


def unit_of(name: str) -> str:
    """Return the unit of the named benchmark's results, or "" if it is unknown.

    A benchmark that no longer exists takes the unit of a current one with the same method name.
    """
    today, method = benchmarks(), name.split()[0].rpartition(".")[2]
    alike = [each.unit for each in today.values() if each.name.endswith(f".{method}")]
    if name.endswith("track_seconds") or name.startswith("runs.Noisy."):
        return "seconds" if name.endswith("seconds") else "sampled rate"
    return today[name].unit if name in today else alike[0] if alike else ""


def _steady(points: Sequence[Point]) -> None:
    """Correct a benchmark's plotted times, in place, for drift in the machine's speed.

    `points` holds one benchmark's results, commit by commit. Where a commit and a fixed reference
    commit were timed alternately, the time becomes the ratio of the two, multiplied by the
    reference's median time. So it is still in seconds.
    """
    paired = [(point, point.paired) for point in points if point.paired]
    usual: defaultdict[tuple[str, Context], list[float]] = defaultdict(list)
    for _, (_, beside, reference, context) in paired:
        usual[reference, context] += [beside] if beside else []
    for point, (seconds, beside, reference, context) in paired:
        point.value = seconds * median(usual[reference, context]) / beside if beside else seconds
        point.context = context


def _environments(history: Sequence[Stored]) -> list[str]:
    """Return a label for each stored result's environment, such as "qiskit 2.2.3".

    It names only the parameters that differ between results of one commit on one machine, so it is
    empty if there is only one environment.
    """
    seen: defaultdict[tuple[str, str], list[dict[str, Any]]] = defaultdict(list)
    for result, _ in history:
        seen[result.params["machine"], result.commit_hash].append(result.params)
    varied = {
        name
        for group in seen.values()
        for params in group
        for name in params.keys() - _HARDWARE
        if any(other.get(name) != params[name] for other in group)
    }
    return [
        ", ".join(
            f"{name} {result.params[name]}" for name in sorted(varied) if result.params.get(name)
        )
        for result, _ in history
    ]
