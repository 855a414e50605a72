"""Selecting and grouping benchmark records, for a report's sentences and charts alike.

N is the power of two that the inputs are padded to. A *method* is a construction and a search with
their settings, such as "shallow+climb". A *family* is a kind of input, such as "random-4".
"""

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
    """Group the items into lists by `key`. Keys and items keep the order in which they came."""
    groups: defaultdict[Key, list[Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return dict(groups)


def padded(record: Record) -> int:
    """Return N, the power of two that the record's inputs are padded to."""
    return Shape((record.size,), 1).size


def rate(records: Sequence[Record]) -> Rate:
    """Return the share of these records whose answer was optimal."""
    return Rate(sum(record.status == "ok" for record in records), len(records))


def noiseless(records: Iterable[Record]) -> list[Record]:
    """Return the records of quantum runs that finished without noise and have counted gates."""
    return [r for r in counted_runs(records) if r.kind == "quantum"]


def counted_runs(records: Iterable[Record]) -> list[Record]:
    """Return the records of finished, noiseless runs whose gates qsubstr counted itself.

    Classical circuits are included. Plug-ins that report their own circuit costs are not.
    """
    ended = (r for r in records if r.answered and not r.claimed and not r.settings.noise)
    return [r for r in ended if r.quantum and r.quantum.qubits]


def series_name(record: Record) -> str:
    """Return the name of a record's input without its size and seed, to group inputs of one kind.

    For a generated input this is its family, such as "random-4". For a prefix of a longer input it
    is the name of the whole input.
    """
    if re.fullmatch(rf"{re.escape(record.family)}-\d+(-s\d+)?", record.instance):
        return record.family
    return re.sub(r" \[:\d+\]$", "", record.instance)


@dataclass(frozen=True)
class Growth:
    """How the circuits' resources grow with the input, for one problem and one family of inputs.

    `curves[resource][method][N]` is a median over runs, where N is the padded input length. An
    example is `curves["depth"]["shallow+climb"][256]`.
    """

    problem: str
    family: str
    curves: dict[str, dict[str, Curve]]
    binary: bool  # whether no input has more than two different symbols

    @property
    def paper_logs(self) -> int:
        """The exponent k in the paper's depth bound √N logᵏ N, for padded input length N.

        It is one higher if the inputs have more than two different symbols.
        """
        return PAPER_LOGS[self.problem] + (not self.binary)

    @property
    def bound_in_words(self) -> str:
        """The paper's bound on depth as a formula, such as "√N log⁴ N"."""
        return f"√N log{'⁰¹²³⁴⁵'[self.paper_logs]} N"

    def paper_bound(self, sizes: Iterable[int]) -> Curve:
        """Return the paper's depth bound at each padded input length, up to a constant factor."""
        return {n: math.sqrt(n) * math.log2(n) ** self.paper_logs for n in sizes}


def growth(records: Sequence[Record]) -> list[Growth]:
    """Return, for each problem, how the resources of noiseless quantum runs grow with the input.

    Only one family of inputs is used, since a mix of families has no single slope. It is the family
    with the most combinations of size and method.
    """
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
    """Return the median of one resource, such as depth, at each padded input length.

    Missing values and zeros are left out, since a logarithmic axis cannot show them.
    """
    sizes = grouped((r for r in records if r.figure(figure)), padded)
    return {
        size: float(median(r.figure(figure) or 0 for r in same)) for size, same in sizes.items()
    }
