"""Records gathered into the curves that findings and figures share."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import TypeVar

from qsubstr.circuits.questions import Shape
from qsubstr.stats.fits import Curve
from qsubstr.stats.rate import Rate
from qsubstr.suite.records import Record

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)

MEASURES = {"depth": "depth", "qubits": "width", "gates": "gates"}
PAPER_LOGS = {"lcs": 4, "lps": 3}  # the power of log N in the paper's depth, for a fixed alphabet


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    """The items of each key, in the order of their first."""
    groups: defaultdict[Key, list[Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def padded(record: Record) -> int:
    """N."""
    return Shape((record.size,), 1).size


def rate(records: Sequence[Record]) -> Rate:
    """The share of optimal answers."""
    return Rate(sum(record.status == "ok" for record in records), len(records))


def noiseless(records: Iterable[Record]) -> list[Record]:
    """The quantum runs that ended, without noise."""
    return [r for r in counted_runs(records) if r.kind == "quantum"]


def counted_runs(records: Iterable[Record]) -> list[Record]:
    """The runs of circuits that ended, without noise, and whose gates we counted."""
    ended = (r for r in records if r.answered and not r.claimed and not r.settings.noise)
    return [r for r in ended if r.quantum and r.quantum.qubits]


def series_name(record: Record) -> str:
    """What the instance is but for its size and seed: a generated family, or the uncut inputs."""
    if re.fullmatch(rf"{re.escape(record.family)}-\d+(-s\d+)?", record.instance):
        return record.family
    return re.sub(r" \[:\d+\]$", "", record.instance)


@dataclass(frozen=True)
class Growth:
    """Median resources against N for one problem: measure, then method, then N."""

    problem: str
    family: str
    curves: dict[str, dict[str, Curve]]

    def paper_bound(self, sizes: Iterable[int]) -> Curve:
        """The paper's depth bound, without its unknown constant."""
        return {n: math.sqrt(n) * math.log2(n) ** PAPER_LOGS[self.problem] for n in sizes}


def growth(records: Sequence[Record]) -> list[Growth]:
    """Per problem, from the family with the most sizes, since mixed families have no one slope."""
    found = []
    for problem, runs in grouped(noiseless(records), lambda r: r.problem).items():
        families = grouped(runs, lambda r: r.family)
        family = max(families, key=lambda f: len({(padded(r), r.method) for r in families[f]}))
        methods = grouped(sorted(families[family], key=padded), lambda r: r.method)
        curves = {
            measure: {
                method: {
                    size: float(median(getattr(r.quantum, measure) for r in group))
                    for size, group in grouped(methods[method], padded).items()
                }
                for method in sorted(methods)
            }
            for measure in MEASURES
        }
        found.append(Growth(problem, family, curves))
    return found
