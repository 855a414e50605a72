"""The trade-off between qubits and depth, for Grover's search and for classical circuits.

A *frontier* holds, for one input, the cost of each method at each *width* (number of qubits).
Grover's search gets wider with its *batch*: the number of shifts or centres that one oracle call
tests. Its rivals are classical circuits of the same gates: the `network` solver, that network on
one part of the input after another, a *scan* that tests each batch in turn, a *block scan* that
compares short words of the text, and a *sampled sort* that sorts them. The last four are estimated
for one *pass* only: the check that no match is longer than the answer.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from statistics import fmean
from typing import NamedTuple

from qsubstr.circuits.constructions import shaped
from qsubstr.circuits.questions import Shape
from qsubstr.core.errors import TooLarge
from qsubstr.core.wording import count, rough, visible
from qsubstr.costs import rivals
from qsubstr.costs.block_scan import block_scan
from qsubstr.costs.pieces import Cost
from qsubstr.costs.sampled_sort import sampled_sort
from qsubstr.report.analysis.selection import contender, counted_runs, grouped, series_name
from qsubstr.suite.records import Record

NETWORK = "network (classical)"
IN_PARTS = "network in parts (classical, one pass, estimated)"
SCAN = "scan (classical, one pass, estimated)"
BLOCK_SCAN = "block scan (classical, one pass, estimated)"
SAMPLED_SORT = "sampled sort (classical, one pass, estimated)"
COSTS = ("depth", "toffolis", "gates")  # the figures that are set against the qubits


class Point(NamedTuple):
    """One point on a chart of cost against qubits: a measured run, or an estimate.

    `setting` is what varies along the point's line: the batch (shifts or centres tested in one
    oracle call), or the number of parts that the input is split into.
    """

    qubits: float
    depth: float
    toffolis: float
    gates: float
    setting: int
    runs: int = 0  # that it is the mean of. An estimate has none.
    ranges: dict[str, tuple[int, int]] | None = None  # over those runs, of each of `COSTS`


@dataclass(frozen=True)
class Frontier:
    """The cost of solving one input at different qubit counts, by Grover's search and classically.

    `grover` and `classical` map each method's name to its points, from fewest qubits to most.
    """

    problem: str
    inputs: str  # in words
    grover: dict[str, list[Point]]
    classical: dict[str, list[Point]]
    solvers: dict[str, str]  # the solver of each line that was run, and not estimated

    @property
    def superposed(self) -> list[Point]:
        """The costs of Grover's search to compare with classical circuits, fewest qubits first.

        Each point is the cost at one batch size (candidate positions tested in one oracle call). A
        method that ran with a single batch size counts only if it needs fewer qubits than all that
        ran with several, as `lookup` does.
        """
        lines = self.grover.values()
        swept = min(
            (point.qubits for line in lines if line[1:] for point in line), default=math.inf
        )
        points = (point for line in lines for point in line if line[1:] or point.qubits < swept)
        return sorted(points, key=lambda point: point[:5])


def frontiers(records: Sequence[Record]) -> list[Frontier]:
    """Return the cost against qubit count for each input that ran with several batch sizes.

    Those with the most batch sizes come first. Costs are averaged over seeds.

    The batch size is the number of candidate positions that one oracle call tests.
    """
    found: list[Frontier] = []
    for runs in grouped(counted_runs(records), lambda r: r.problem).values():
        groups = grouped(runs, lambda r: (series_name(r), r.size, str(r.settings.question())))
        swept = [group for group in groups.values() if _batches(group) > 1]
        swept.sort(key=lambda group: (-_batches(group), -group[0].size))
        found += map(_frontier, swept)
    return found


def duel(frontier: Frontier) -> tuple[Point, Point] | None:
    """Return the cost of the classical `network` circuit and of the Grover run nearest in qubits.

    Of Grover runs that are about equally near, take the shallowest. Return None if `network` did
    not run.
    """
    for ours in frontier.classical.get(NETWORK, ()):
        return ours, min(
            frontier.superposed,
            key=lambda p: (round(max(p.qubits / ours.qubits, ours.qubits / p.qubits), 1), p.depth),
        )
    return None


def against(one: Point, other: Point) -> str:
    """Describe in words how the depth and Toffoli count of `one` compare with those of `other`.

    An example is "9.8 times less depth and 3 times more Toffolis".
    """
    parts = [
        f"{rough(max(a, b) / max(1.0, min(a, b)))} times {less if a <= b else 'more'} {noun}"
        for a, b, less, noun in (
            (one.depth, other.depth, "less", "depth"),
            (one.toffolis, other.toffolis, "fewer", "Toffolis"),
        )
    ]
    return " and ".join(parts)


def frontier_findings(found: Sequence[Frontier]) -> Iterator[str]:
    """Yield sentences that compare Grover's search with classical circuits of similar width.

    Each input is compared at two qubit counts: that of the classical `network` solver, and the
    lowest that each quantum method ran with.
    """
    for each in found:
        sentences = []
        if pair := duel(each):
            sentences.append(
                f"On {count(pair[0].qubits)} qubits the classical network takes {against(*pair)} "
                f"than Grover's search on {count(pair[1].qubits)}, as measured."
            )
        for method, line in each.grover.items():
            narrowest = min(line, key=lambda point: point.qubits)
            fitting = [
                (point, name.partition(" (")[0])
                for name, points in each.classical.items()
                for point in points
                if point.qubits <= narrowest.qubits
            ]
            if fitting and narrowest in each.superposed:
                rival, name = min(fitting, key=lambda fit: fit[0].depth)
                sentences.append(
                    f"At its narrowest, {count(narrowest.qubits)} qubits, "
                    f"{method.removeprefix('Grover, ')} takes {against(narrowest, rival)} than one "
                    f"estimated pass of the {name}."
                )
        if sentences:
            yield " ".join([f"{each.problem.upper()} on {each.inputs}.", *sentences])


def _batches(records: Sequence[Record]) -> int:
    """Return how many different values of the `batch` setting these records have."""
    return len({record.settings.batch for record in records})


def _batch(record: Record) -> int:
    """Return the batch that a run used, which its construction may have chosen."""
    own = record.settings
    return own.batch or shaped(Shape(tuple(record.sizes), 1), own.circuit, None).batch


def _frontier(records: Sequence[Record]) -> Frontier:
    """Build the lines of cost against qubit count from the records of one input."""
    first, kinds = records[0], grouped(records, lambda r: r.kind)
    methods = grouped(
        kinds["quantum"], lambda r: contender(replace(r, settings=replace(r.settings, batch=None)))
    )
    grover = {
        visible(f"Grover, {method}"): sorted(
            map(_mean, grouped(runs, _batch).values()), key=lambda p: p.setting
        )
        for method, runs in sorted(methods.items())
    }
    classical = {NETWORK: [_mean(kinds["classical"])]} if "classical" in kinds else {}
    known = next((r for r in records if r.alphabet and r.status == "ok"), None)
    name = f"{first.size:,} symbols of {visible(series_name(first), 24)}"
    solvers = {visible(f"Grover, {method}"): runs[0].solver for method, runs in methods.items()}
    solvers |= {NETWORK: kinds["classical"][0].solver} if classical else {}
    found = Frontier(first.problem, name, grover, classical, solvers)
    if known and known.length and not known.settings.question():
        shape = Shape(tuple(known.sizes), known.alphabet or 1)
        classical |= _passes(shape, known.length, found.superposed)
    return found


def _passes(shape: Shape, length: int, grover: Sequence[Point]) -> dict[str, list[Point]]:
    """Estimate what four classical circuits need to show that no match is longer than `length`.

    One is the `network` solver on the input split into 2, 4, 8, ... parts, until it needs no more
    qubits than the narrowest point of `grover`. One is a plain scan of all shifts or centres, at
    each batch size in `grover`. The others are the block scan and, for LCS, the sampled sort, at
    each width in `grover`.
    """
    lines: dict[str, list[Point]] = {IN_PARTS: [], SCAN: [], BLOCK_SCAN: [], SAMPLED_SORT: []}
    for parts in (1 << power for power in range(1, min(shape.sizes).bit_length())):
        lines[IN_PARTS].insert(0, _point(rivals.network_in_parts(shape, length, parts), parts))
        if lines[IN_PARTS][0].qubits <= grover[0].qubits:
            break
    for batch in sorted({point.setting for point in grover}):
        try:
            lines[SCAN].append(_point(rivals.scan(replace(shape, batch=batch), length), batch))
        except TooLarge:
            break
    tuned = {BLOCK_SCAN: block_scan} | ({SAMPLED_SORT: sampled_sort} if shape.paired else {})
    for name, qubits in product(tuned, sorted({point.qubits for point in grover})):
        if least := tuned[name](shape, length, qubits):
            lines[name].append(Point(qubits, least["depth"], least["toffolis"], least["gates"], 0))
    return {name: line for name, line in lines.items() if line}


def _point(cost: Cost, setting: int) -> Point:
    return Point(cost.qubits, cost.depth, cost.toffolis, cost.all_gates, setting)


def _mean(records: Sequence[Record]) -> Point:
    """Return the mean qubits and costs of runs that share a batch size, as one point."""
    values = {name: [r.figure(name) or 0 for r in records] for name in ("qubits", *COSTS)}
    qubits, depth, toffolis, gates = map(fmean, values.values())
    ranges = {name: (max(1, min(values[name])), max(1, *values[name])) for name in COSTS}
    return Point(qubits, depth, toffolis, gates, _batch(records[0]), len(records), ranges)
