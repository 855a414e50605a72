"""This module counts the resources of an oracle's circuits, without listing their gates one by one.

A circuit is made of a few *pieces* that repeat: the preparation, the oracle call and the diffuser.
Each is counted once and multiplied. A *check* is a circuit with one oracle call on a known index.
An *AND* is a Toffoli onto a work qubit that is known to be 0.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from qsubstr.circuits.gates import Block, GateCircuit, expand, join, queries_of, singles
from qsubstr.circuits.grover.oracle import Oracle, checks, oracle
from qsubstr.circuits.questions import Question, Shape
from qsubstr.costs.depth_bound import depth_bound

_SMALL = 3000  # a search circuit of up to this many gates has its depth found gate by gate
T_PER_TOFFOLI = 7
T_PER_AND = 4  # any other Toffoli costs the same, as an AND onto a spare qubit and then a CX


@dataclass(frozen=True)
class Cost:
    """The estimated resources, such as qubits, depth and gates, of a circuit or of a whole run."""

    qubits: int  # the width of the widest circuit
    depth: int  # the layers of gates; for one circuit, an upper bound
    gates: int  # without the X gates that load the input, but with a table's CX gates
    toffolis: int  # the three-qubit gates: Toffolis and controlled swaps
    load_gates: int  # the most X gates that loading an input can take
    oracle_calls: int  # one for each Grover iteration, and one for each check of an index
    t_count: int  # the T gates, at 7 for each Toffoli, with no measurement
    toffoli_depth: int  # the depth if only Toffolis take time
    t_count_with_ands: int  # the T gates at 4 a Toffoli, and none to undo an AND by measurement
    queries: int | None = None  # the symbols read through a table, if there is one

    @property
    def all_gates(self) -> float:
        """The gates with those that load the input, if half of the loaded bits are set."""
        return self.gates + self.load_gates / 2


@dataclass(frozen=True)
class _Piece:
    """The depth and gate counts of one part of a circuit, such as an oracle call or a diffuser."""

    depth: int
    gates: int
    toffolis: int
    load_gates: int
    toffoli_depth: int
    ands: int  # the Toffolis that compute an AND, plus those that uncompute one
    queries: int | None

    @staticmethod
    def of(blocks: Sequence[Block], depth: int, toffoli_depth: int) -> "_Piece":
        """Count the gates of these blocks (groups of gates), whose depths the caller supplies."""
        return _Piece(
            depth,
            sum(block.gates for block in blocks if not block.loads),
            sum(block.toffolis for block in blocks),
            sum(block.gates for block in blocks if block.loads),
            toffoli_depth,
            sum(block.ands for block in blocks),
            queries_of(blocks),
        )

    @staticmethod
    def of_call(blocks: Sequence[Block]) -> "_Piece":
        """Count the gates and bound the depth of one oracle call, given its groups of gates."""
        # The middle block is the few gates that flip the sign or copy the answer. The blocks after
        # it uncompute those before it, so the first half's depth counts twice.
        half, middle = blocks[: len(blocks) // 2], blocks[len(blocks) // 2]
        toffoli_depth = 2 * depth_bound(half, toffolis=True) + middle.toffolis
        return _Piece.of(blocks, 2 * depth_bound(half) + middle.gates, toffoli_depth)


class Pieces:
    """A calculator of the qubits, depth and gates of the circuits that use one oracle."""

    # The oracle is the one that `construction` builds for `question` (what to mark), on inputs of
    # that `shape` (lengths and alphabet). Each kind of circuit is counted once, when first needed.

    def __init__(self, construction: object, shape: Shape, question: Question) -> None:
        self._what = construction, shape, question

    def cost(self, searches: float, iterations: float, checks: float) -> Cost:
        """Return the total cost of `searches` Grover circuits and `checks` tests of one index.

        All use this object's oracle. `iterations` is the number of Grover iterations in all the
        searches together. A test of one index is a single oracle call. The counts may be fractions,
        as expected values are.
        """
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
        """Return the cost of one search circuit with that many Grover iterations.

        The depth is normally the sum of the depths of the oracle calls, diffusers and preparation.
        In a small circuit those parts overlap much in time, so there it is found gate by gate.
        """
        cost = self.cost(1, iterations, 0)
        if cost.gates + cost.load_gates > _SMALL or cost.queries:  # a table is only a stand-in
            return cost
        gates = expand(join(block.bands for block in self._oracle.search(iterations).blocks))
        whole = [Block("search", singles(gates[:, 0], gates[:, 1:]))]
        return replace(
            cost, depth=depth_bound(whole), toffoli_depth=depth_bound(whole, toffolis=True)
        )

    def call_cost(self) -> Cost:
        """Return the cost of one oracle call, without the preparation and the diffuser."""
        return _total(self._search[0], [(1, self._call)], 1)

    @cached_property
    def _oracle(self) -> Oracle:
        """The oracle whose gates are counted, built from the inputs' sizes without any real text.

        Loading the input is counted at its worst case.
        """
        return oracle(*self._what)

    @cached_property
    def _call(self) -> _Piece:
        """The depth and gate counts of one oracle call in a search."""
        return _Piece.of_call(self._oracle.call.blocks)

    @cached_property
    def _search(self) -> tuple[int, _Piece, _Piece, _Piece]:
        """The sizes from which the cost of a Grover search circuit is added up.

        They are its number of qubits, and then the depth and gate counts of its state preparation,
        of one oracle call and of the diffuser.
        """
        search, diffuser = self._oracle.search(1), [self._oracle.diffuser]
        depths = depth_bound(diffuser), depth_bound(diffuser, toffolis=True)
        return search.qubits, _prepared(search), self._call, _Piece.of(diffuser, *depths)

    @cached_property
    def _check(self) -> tuple[int, _Piece, _Piece]:
        """The sizes from which the cost of testing one known index with the oracle is added up.

        They are that circuit's number of qubits, and then the depth and gate counts of its state
        preparation and of its oracle call.
        """
        check = (checks(*self._what) or self._oracle.check)(0)
        return check.qubits, _prepared(check), _Piece.of_call(check.body.blocks)


def classical_cost(circuits: Sequence[GateCircuit], times: int = 1) -> Cost:
    """Return the total cost of running each of these classical circuits `times` times.

    Each must load its input first, and have no loop.
    """
    uses: list[tuple[float, _Piece]] = []
    for circuit in circuits:
        blocks = circuit.prepare.blocks
        logic = [block for block in blocks if not block.loads]  # each of the others is one layer
        depths = len(blocks) - len(logic) + depth_bound(logic), depth_bound(logic, toffolis=True)
        # Not all their ANDs are undone, so none is counted as free.
        uses.append((times, replace(_Piece.of(blocks, *depths), ands=0)))
    return _total(max(circuit.qubits for circuit in circuits), uses, 0)


def _total(qubits: int, uses: list[tuple[float, _Piece]], calls: float) -> Cost:
    """Return the total `Cost` of repeated circuit parts, such as oracle calls and diffusers.

    `uses` has a pair for each part: how often it runs, and its depth and gate counts. `calls` is
    the total number of oracle calls.
    """

    def total(figure: str) -> int:
        return round(sum(times * int(getattr(piece, figure) or 0) for times, piece in uses))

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
        queries=total("queries") if any(piece.queries for _, piece in uses) else None,
    )


def _prepared(circuit: GateCircuit) -> _Piece:
    """Return the gate counts of a circuit's first layer, which prepares the input and index."""
    return _Piece.of(circuit.prepare.blocks, 1, 0)
