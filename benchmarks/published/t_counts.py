"""Check qsubstr's count of T gates for one oracle call against Qualtran's for the same gates.

Qualtran is told which Toffolis we count as ANDs, which need fewer T gates. Its classical simulation
then refuses any AND whose target is not zero, any uncomputing that does not clear one, and any work
qubit that is left in use.
"""

import sys
from collections.abc import Iterator
from typing import Any

import numpy as np

from benchmarks.published.measuring import dna, table
from qsubstr import Task
from qsubstr.circuits.gates import AND, CCX, COUNT, CSWAP, CX, STRIPES, X, expand
from qsubstr.circuits.grover.factory import CircuitFactory
from qsubstr.circuits.questions import Shifts
from qsubstr.core.dependencies import import_extra
from qsubstr.costs.pieces import Pieces
from qsubstr.simulator import Simulator

SYMBOLS, QUESTION = 15, Shifts(4)


def _bloq(oracles: CircuitFactory) -> Any:
    """Translate an oracle, with the gates that load its input, into a Qualtran circuit (a bloq).

    The bloq takes the register `index`. It returns that, and a bit `out` that says whether the
    index is marked.
    """
    from qualtran import BloqBuilder
    from qualtran.bloqs.basic_gates import CNOT, TwoBitCSwap, XGate
    from qualtran.bloqs.mcmt import And

    oracle, builder = oracles.oracle(QUESTION), BloqBuilder()
    circuit = oracle.check(0)
    wires = dict(
        zip(
            oracle.index,
            builder.split(builder.add_register("index", len(oracle.index))),
            strict=True,
        )
    )
    computed: set[int] = set()
    bands = np.concatenate([circuit.prepare.bands, circuit.body.bands])
    marks = bands[:, AND].repeat(bands[:, COUNT] * bands[:, STRIPES]).tolist()

    def take(qubit: int) -> Any:
        return wires.pop(qubit) if qubit in wires else builder.allocate(1)

    for (kind, a, b, c), is_and in zip(expand(bands).tolist(), marks, strict=True):
        if kind == X:
            wires[c] = builder.add(XGate(), q=take(c))
        elif kind == CX:
            wires[a], wires[c] = builder.add(CNOT(), ctrl=take(a), target=take(c))
        elif kind == CSWAP:
            wires[a], wires[b], wires[c] = builder.add(
                TwoBitCSwap(), ctrl=take(a), x=take(b), y=take(c)
            )
        elif kind == CCX and is_and and c not in computed:
            builder.free(take(c))
            (wires[a], wires[b]), wires[c] = builder.add(And(), ctrl=[take(a), take(b)])
            computed.add(c)
        elif kind == CCX and is_and:
            wires[a], wires[b] = builder.add(
                And().adjoint(), ctrl=[take(a), take(b)], target=take(c)
            )
            computed.remove(c)
        else:
            raise NotImplementedError(f"a gate of kind {kind}")
    for _, _, _, qubit in expand(circuit.prepare.bands).tolist():
        wires[qubit] = builder.add(XGate(), q=take(qubit))
    index, out = builder.join([take(q) for q in oracle.index]), take(*circuit.measured)
    for wire in wires.values():
        builder.free(wire)
    return builder.finalize(index=index, out=out)


def _rows() -> Iterator[list[object]]:
    """Yield a table row of T counts for each construction, and exit if Qualtran disagrees."""
    counting = import_extra("qualtran.resource_counting", "peers", "this comparison")
    for construction in ("shallow", "lean"):
        oracles = CircuitFactory(Task("lcs", dna("lcs", SYMBOLS)), construction)
        bloq, bits = _bloq(oracles), oracles.shape.index_bits
        for index in range(oracles.shape.size):
            ours = Simulator().run(oracles.check(QUESTION, index)).distribution().argmax()
            # Qualtran splits a register with its most significant bit first.
            if bloq.call_classically(index=int(f"{index:0{bits}b}"[::-1], 2))[1] != ours:
                sys.exit(f"error: Qualtran and bitslice disagree on the index {index}.")
        counts = counting.get_cost_value(bloq, counting.QECGatesCost())
        cost = Pieces(construction, oracles.shape, QUESTION).call_cost()
        if cost.t_count_with_ands != counts.total_t_count():
            sys.exit(
                f"error: we count {cost.t_count_with_ands} T gates, and Qualtran has {counts}."
            )
        yield [
            construction,
            cost.toffolis,
            counts.cswap,
            counts.and_bloq,
            cost.t_count_with_ands,
            counts.total_t_count(),
        ]


if __name__ == "__main__":
    headings = "circuit", "Toffolis", "its swaps", "its ANDs", "our T gates", "Qualtran's"
    table(f"One LCS oracle call on {SYMBOLS} bases", headings, _rows())
