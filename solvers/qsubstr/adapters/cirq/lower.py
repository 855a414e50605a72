"""Our circuits as Cirq's."""

from functools import lru_cache
from weakref import WeakKeyDictionary

import cirq

from qsubstr.circuits.gates import ARITY, Block, Circuit, expand

GATES = (cirq.H, cirq.X, cirq.CX, cirq.CCX, cirq.CSWAP, cirq.Z, cirq.CZ)

_operations: WeakKeyDictionary[Block, list[cirq.Operation]] = WeakKeyDictionary()
_subcircuits: WeakKeyDictionary[Block, cirq.CircuitOperation] = WeakKeyDictionary()


def lower(circuit: Circuit, *, nested: bool = False) -> cirq.Circuit:
    """The circuit in elementary gates, each as early as it can be, or one subcircuit per block.

    The measurement's key is the name of the measured register.
    """
    qubits = [
        qubit for name, span in circuit.registers.items() for qubit in _named(name, len(span))
    ]
    blocks = [block for block in circuit.blocks if block.gates]
    for block in blocks:
        if block not in _operations:
            _operations[block] = [
                cirq.GateOperation(GATES[kind], [qubits[q] for q in operands[: ARITY[kind]]])
                for kind, *operands in expand(block.runs).tolist()
            ]
        if nested and block not in _subcircuits:
            _subcircuits[block] = cirq.CircuitOperation(cirq.FrozenCircuit(_operations[block]))
    if nested:
        moments = {block: cirq.Moment(_subcircuits[block]) for block in set(blocks)}
        result = cirq.Circuit.from_moments(*(moments[block] for block in blocks))
    else:
        result = cirq.Circuit(_operations[block] for block in blocks)
    if circuit.measured:
        key = next(name for name, span in circuit.registers.items() if circuit.measured[0] in span)
        result.append(cirq.Moment(cirq.measure(*(qubits[q] for q in circuit.measured), key=key)))
    return result


@lru_cache(maxsize=16)
def _named(name: str, size: int) -> list[cirq.NamedQubit]:
    return cirq.NamedQubit.range(size, prefix=f"{name}_")
