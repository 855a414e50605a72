"""The frontier: what each way to solve an instance costs at each width."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean
from typing import NamedTuple

from qsubstr.circuits.questions import Shape
from qsubstr.core.errors import TooLarge
from qsubstr.core.wording import count, rough, visible
from qsubstr.costs import rivals
from qsubstr.costs.pieces import Cost
from qsubstr.report.series import counted_runs, grouped, series_name
from qsubstr.suite.records import Record

NETWORK = "network (classical)"
IN_PARTS = "network in parts (classical, one pass, estimated)"
SCAN = "scan (classical, one pass, estimated)"

_MOST_FRONTIERS = 3  # for each problem


class Point(NamedTuple):
    """The cost of a run or a pass. `setting` is its batch, or its number of parts."""

    qubits: float
    depth: float
    toffolis: float
    setting: int


@dataclass(frozen=True)
class Frontier:
    """The lines of one instance, each from narrow to wide."""

    problem: str
    inputs: str  # in words
    grover: dict[str, list[Point]]
    classical: dict[str, list[Point]]

    @property
    def superposed(self) -> list[Point]:
        """All points of Grover's lines."""
        return sorted(point for line in self.grover.values() for point in line)


def frontiers(records: Sequence[Record]) -> list[Frontier]:
    """For the instances that ran with several batches, the most first. Seeds are averaged."""
    found: list[Frontier] = []
    for runs in grouped(counted_runs(records), lambda r: r.problem).values():
        groups = grouped(runs, lambda r: (series_name(r), r.size, str(r.settings.question())))
        swept = [group for group in groups.values() if _batches(group) > 1]
        swept.sort(key=lambda group: (-_batches(group), -group[0].size))
        found += map(_frontier, swept[:_MOST_FRONTIERS])
    return found


def duel(frontier: Frontier) -> tuple[Point, Point] | None:
    """`network`'s run, and the Grover run that is nearest to it in width."""
    for ours in frontier.classical.get(NETWORK, ()):
        return ours, min(
            frontier.superposed,
            key=lambda p: (round(max(p.qubits / ours.qubits, ours.qubits / p.qubits), 1), p.depth),
        )
    return None


def against(one: Point, other: Point) -> str:
    """Such as "9.8 times less depth and 3 times more Toffolis"."""
    parts = [
        f"{rough(max(a, b) / max(1.0, min(a, b)))} times {less if a <= b else 'more'} {noun}"
        for a, b, less, noun in (
            (one.depth, other.depth, "less", "depth"),
            (one.toffolis, other.toffolis, "fewer", "Toffolis"),
        )
    ]
    return " and ".join(parts)


def frontier_findings(found: Sequence[Frontier]) -> Iterator[str]:
    """Who wins at the network's own width, and at Grover's narrowest."""
    for each in found:
        sentences = []
        if pair := duel(each):
            sentences.append(
                f"On {count(pair[0].qubits)} qubits the classical network takes {against(*pair)} "
                f"than Grover's search on {count(pair[1].qubits)}, as measured."
            )
        narrowest = each.superposed[0]
        fitting = [
            (point, name.partition(" (")[0])
            for name, line in each.classical.items()
            for point in line
            if point.qubits <= narrowest.qubits
        ]
        if fitting:
            rival, name = min(fitting, key=lambda fit: fit[0].depth)
            sentences.append(
                f"At its narrowest, {count(narrowest.qubits)} qubits, Grover's search takes "
                f"{against(narrowest, rival)} than one estimated pass of the {name}."
            )
        if sentences:
            yield " ".join([f"{each.problem.upper()} on {each.inputs}.", *sentences])


def _batches(records: Sequence[Record]) -> int:
    return len({record.settings.batch for record in records})


def _frontier(records: Sequence[Record]) -> Frontier:
    first, kinds = records[0], grouped(records, lambda r: r.kind)
    methods = grouped(kinds["quantum"], lambda r: replace(r.settings, batch=1, noise=None).label())
    grover = {
        visible(f"Grover, {method}"): sorted(
            map(_mean, grouped(runs, lambda r: r.settings.batch).values()), key=lambda p: p.setting
        )
        for method, runs in sorted(methods.items())
        if _batches(runs) > 1
    }
    classical = {NETWORK: [_mean(kinds["classical"])]} if "classical" in kinds else {}
    known = next((r for r in records if r.alphabet and r.status == "ok"), None)
    name = f"{first.size:,} symbols of {visible(series_name(first), 24)}"
    found = Frontier(first.problem, name, grover or _all_as_one(kinds["quantum"]), classical)
    if known and known.length and not known.settings.question():
        shape = Shape(tuple(known.sizes), known.alphabet or 1)
        classical |= _passes(shape, known.length, found.superposed)
    return found


def _all_as_one(records: Sequence[Record]) -> dict[str, list[Point]]:
    """Where each batch ran with another method."""
    return {"Grover": sorted(map(_mean, grouped(records, lambda r: r.settings.batch).values()))}


def _passes(shape: Shape, length: int, grover: Sequence[Point]) -> dict[str, list[Point]]:
    """The scan at Grover's batches, and the network in ever more parts down to Grover's width."""
    lines: dict[str, list[Point]] = {IN_PARTS: [], SCAN: []}
    for parts in (1 << power for power in range(1, min(shape.sizes).bit_length())):
        lines[IN_PARTS].insert(0, _point(rivals.network_in_parts(shape, length, parts), parts))
        if lines[IN_PARTS][0].qubits <= grover[0].qubits:
            break
    for batch in sorted({point.setting for point in grover}):
        try:
            lines[SCAN].append(_point(rivals.scan(replace(shape, batch=batch), length), batch))
        except TooLarge:
            break
    return {name: line for name, line in lines.items() if line}


def _point(cost: Cost, setting: int) -> Point:
    return Point(cost.qubits, cost.depth, cost.toffolis, setting)


def _mean(records: Sequence[Record]) -> Point:
    qubits, depth, toffolis = (
        fmean(getattr(r.quantum, name) for r in records) for name in Point._fields[:3]
    )
    return Point(qubits, depth, toffolis, records[0].settings.batch)
