"""Records gathered into the curves that findings and figures share."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import TypeVar

from qsubstr.circuits.questions import Shape
from qsubstr.core.resources import HEADLINE_FIGURES
from qsubstr.stats.fits import Curve
from qsubstr.stats.rate import Rate
from qsubstr.suite.records import Record

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)

# The figures that get a chart of growth, each with its word in a title and in a file's name.
MEASURES = {name: each.label for name, each in HEADLINE_FIGURES.items()} | {"qubits": "width"}
PAPER_LOGS = {"lcs": 4, "lps": 3}  # the power of log N in the paper's depth, on binary strings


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
    binary: bool  # whether no input has more than two different symbols

    @property
    def paper_logs(self) -> int:
        """The power of log N in the paper's bound on depth, which is one more unless `binary`."""
        return PAPER_LOGS[self.problem] + (not self.binary)

    @property
    def bound_in_words(self) -> str:
        """The paper's bound on depth as a formula, such as "√N log⁴ N"."""
        return f"√N log{'⁰¹²³⁴⁵'[self.paper_logs]} N"

    def paper_bound(self, sizes: Iterable[int]) -> Curve:
        """The paper's depth bound, without its unknown constant."""
        return {n: math.sqrt(n) * math.log2(n) ** self.paper_logs for n in sizes}


def growth(records: Sequence[Record]) -> list[Growth]:
    """Per problem, from the family with the most sizes, since mixed families have no one slope."""
    found = []
    for problem, runs in grouped(noiseless(records), lambda r: r.problem).items():
        families = grouped(runs, lambda r: r.family)
        family = max(families, key=lambda f: len({(padded(r), r.method) for r in families[f]}))
        methods = grouped(sorted(families[family], key=padded), lambda r: r.method)
        curves = {
            measure: {method: _medians(methods[method], measure) for method in sorted(methods)}
            for measure in MEASURES
        }
        binary = all(0 < (r.alphabet or 0) <= 2 for r in families[family])
        found.append(Growth(problem, family, curves, binary))
    return found


def _medians(records: Sequence[Record], figure: str) -> Curve:
    """Return the figure's median at each N. A logarithmic axis has no place for none, or for 0."""
    sizes = grouped((r for r in records if r.figure(figure)), padded)
    return {
        size: float(median(r.figure(figure) or 0 for r in same)) for size, same in sizes.items()
    }
