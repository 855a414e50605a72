"""The circuits of one oracle, counted from their layers without making a gate."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from qsubstr.circuits.gates import Block, GateCircuit, expand, join, singles
from qsubstr.circuits.grover.oracle import Oracle, checks, oracle
from qsubstr.circuits.questions import Question, Shape
from qsubstr.costs.depth_bound import depth_bound

_SMALL = 3000  # gates
T_PER_TOFFOLI = 7
T_PER_AND = 4  # and for any other Toffoli, which is then an AND onto a spare qubit and a CX


@dataclass(frozen=True)
class Cost:
    """`gates` leaves out the X gates that write the input, which are at most `load_gates`."""

    qubits: int
    depth: int
    gates: int
    toffolis: int
    load_gates: int
    oracle_calls: int
    t_count: int  # at 7 for each Toffoli, with no measurement
    toffoli_depth: int  # the depth if only Toffolis take time
    t_count_with_ands: int  # at 4 for each Toffoli, and none to undo an AND by measurement


@dataclass(frozen=True)
class _Piece:
    depth: int
    gates: int
    toffolis: int
    load_gates: int
    toffoli_depth: int
    ands: int  # computed and undone

    @staticmethod
    def of(blocks: Sequence[Block], depth: int, toffoli_depth: int) -> "_Piece":
        return _Piece(
            depth,
            sum(block.gates for block in blocks if not block.loads),
            sum(block.toffolis for block in blocks),
            sum(block.gates for block in blocks if block.loads),
            toffoli_depth,
            sum(block.ands for block in blocks),
        )

    @staticmethod
    def of_call(blocks: Sequence[Block]) -> "_Piece":
        """The second half of a call mirrors the first, around the few gates of the sign."""
        half, middle = blocks[: len(blocks) // 2], blocks[len(blocks) // 2]
        toffoli_depth = 2 * depth_bound(half, toffolis=True) + middle.toffolis
        return _Piece.of(blocks, 2 * depth_bound(half) + middle.gates, toffoli_depth)


class Pieces:
    """Each kind of circuit is laid out when it is first asked for."""

    def __init__(self, construction: object, shape: Shape, question: Question) -> None:
        self._what = construction, shape, question

    def cost(self, searches: float, iterations: float, checks: float) -> Cost:
        """Of that many search circuits with that many iterations in all, and that many checks."""
        uses: list[tuple[float, _Piece]] = []
        qubits = 0
        if searches:
            qubits, prepare, call, diffuser = self._search
            uses += [(searches, prepare), (iterations, call), (iterations, diffuser)]
        if checks:
            width, prepare, call = self._check
            qubits, uses = max(qubits, width), [*uses, (checks, prepare), (checks, call)]
        return _total(qubits, uses, iterations + checks)

    def search_cost(self, iterations: int) -> Cost:
        """Of one search circuit. In a small one the pieces overlap much, so each gate is placed."""
        cost = self.cost(1, iterations, 0)
        if cost.gates + cost.load_gates > _SMALL:
            return cost
        gates = expand(join(block.bands for block in self._oracle.search(iterations).blocks))
        whole = [Block("search", singles(gates[:, 0], gates[:, 1:]))]
        return replace(
            cost, depth=depth_bound(whole), toffoli_depth=depth_bound(whole, toffolis=True)
        )

    def call_cost(self) -> Cost:
        """Of one oracle call alone."""
        return _total(self._search[0], [(1, self._call)], 1)

    @cached_property
    def _oracle(self) -> Oracle:
        return oracle(*self._what)

    @cached_property
    def _call(self) -> _Piece:
        return _Piece.of_call(self._oracle.call.blocks)

    @cached_property
    def _search(self) -> tuple[int, _Piece, _Piece, _Piece]:
        search, diffuser = self._oracle.search(1), [self._oracle.diffuser]
        depths = depth_bound(diffuser), depth_bound(diffuser, toffolis=True)
        return search.qubits, _prepared(search), self._call, _Piece.of(diffuser, *depths)

    @cached_property
    def _check(self) -> tuple[int, _Piece, _Piece]:
        check = (checks(*self._what) or self._oracle.check)(0)
        return check.qubits, _prepared(check), _Piece.of_call(check.body.blocks)


def classical_cost(circuits: Sequence[GateCircuit], times: int = 1) -> Cost:
    """Of circuits that start with their loading and have no loop, each run so many times."""
    uses: list[tuple[float, _Piece]] = []
    for circuit in circuits:
        blocks = circuit.prepare.blocks
        depths = 1 + depth_bound(blocks[1:]), depth_bound(blocks[1:], toffolis=True)
        # Not all their ANDs are undone, so none is counted as free.
        uses.append((times, replace(_Piece.of(blocks, *depths), ands=0)))
    return _total(max(circuit.qubits for circuit in circuits), uses, 0)


def _total(qubits: int, uses: list[tuple[float, _Piece]], calls: float) -> Cost:
    def total(figure: str) -> int:
        return round(sum(times * int(getattr(piece, figure)) for times, piece in uses))

    return Cost(
        qubits=qubits,
        depth=total("depth"),
        gates=total("gates"),
        toffolis=total("toffolis"),
        load_gates=total("load_gates"),
        oracle_calls=round(calls),
        t_count=T_PER_TOFFOLI * total("toffolis"),
        toffoli_depth=total("toffoli_depth"),
        t_count_with_ands=T_PER_AND * (total("toffolis") - total("ands") // 2),
    )


def _prepared(circuit: GateCircuit) -> _Piece:
    return _Piece.of(circuit.prepare.blocks, 1, 0)
