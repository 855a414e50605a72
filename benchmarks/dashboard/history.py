"""asv's stored results and our journals, as lines across commits."""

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
    """What one line of a plot shows."""

    machine: str
    name: str
    case: str
    environment: str  # what sets it apart from others of the same commits, such as "qiskit 2.2.3"

    @property
    def key(self) -> Key:
        """The benchmark and the case."""
        return self.name, self.case


class Stored(NamedTuple):
    """What one environment on one machine has of one commit."""

    result: Any  # asv's
    journal: Journal

    @property
    def broken(self) -> bool:
        """Whether the commit could not be installed or imported, so that asv tried nothing."""
        return not self.journal.measured and not self.numbers()

    def numbers(self) -> set[Key]:
        """The cases that asv has a number for, under today's version of their benchmark."""
        return {key for key, value in figures(self.result) if value is not None}


@dataclass
class Point:
    """One commit's figure. `value` is None if the benchmark failed."""

    value: float | None
    context: Context
    stored: Stored
    paired: Paired | None = None

    @property
    def commit(self) -> str:
        """The full hash."""
        return str(self.stored.result.commit_hash)


def load(results_dir: str, order: Mapping[str, int]) -> list[Stored]:
    """All results, by each commit's place in `order`. One that has no place goes first."""
    results = sorted(
        iter_results(results_dir), key=lambda r: (order.get(r.commit_hash, -1), r.date)
    )
    return [Stored(result, Journal(results_dir, result)) for result in results]


def lines_of(history: Sequence[Stored]) -> dict[Line, list[Point]]:
    """Each line's points, the oldest first."""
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
    """The figures of one of asv's results under today's names, the skipped ones apart.

    Where a commit has a figure twice, the one to keep comes last.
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
    """A retired benchmark has the unit of today's that report the same figure."""
    today, method = benchmarks(), name.split()[0].rpartition(".")[2]
    alike = [each.unit for each in today.values() if each.name.endswith(f".{method}")]
    if name.endswith("track_seconds") or name.startswith("runs.Noisy."):
        return "seconds" if name.endswith("seconds") else "sampled rate"
    return today[name].unit if name in today else alike[0] if alike else ""


def _steady(points: Sequence[Point]) -> None:
    """Replace each paired time by its ratio to the reference, times the reference's usual time.

    That is still in seconds, but has lost the drift of the machine from job to job.
    """
    paired = [(point, point.paired) for point in points if point.paired]
    usual: defaultdict[tuple[str, Context], list[float]] = defaultdict(list)
    for _, (_, beside, reference, context) in paired:
        usual[reference, context] += [beside] if beside else []
    for point, (seconds, beside, reference, context) in paired:
        point.value = seconds * median(usual[reference, context]) / beside if beside else seconds
        point.context = context


def _environments(history: Sequence[Stored]) -> list[str]:
    """For each result, the parameters in which two results of one commit differ."""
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
