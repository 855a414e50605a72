"""Our circuits as Qiskit's."""

from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray
from qiskit.circuit import (
    CircuitInstruction,
    ClassicalRegister,
    Gate,
    QuantumCircuit,
    QuantumRegister,
    Qubit,
)
from qiskit.circuit.library import get_standard_gate_name_mapping

from qsubstr.circuits.gates import ARITY, NAMES, Block, Circuit, expand

RESULT = "result"  # the classical register
_GATES = [get_standard_gate_name_mapping()[name] for name in NAMES]


class BlockGate(Gate):
    """A block as one gate. It never changes, so a reader may keep what it `read` of it."""

    read: NDArray[np.int64] | None = None


_lowered: WeakKeyDictionary[Block, tuple[BlockGate, list[int]]] = WeakKeyDictionary()


def lower(circuit: Circuit, *, nested: bool = False) -> QuantumCircuit:
    """The circuit in elementary gates, or if `nested` with one gate per block."""
    registers = [QuantumRegister(len(qubits), name) for name, qubits in circuit.registers.items()]
    result = QuantumCircuit(*registers)
    qubits = result.qubits
    for block in filter(lambda block: block.gates, circuit.blocks):
        if block not in _lowered:
            _lowered[block] = _gate(block)
        gate, touched = _lowered[block]
        operands = [qubits[qubit] for qubit in touched]
        if nested:
            result._append(CircuitInstruction(gate, operands))
        else:
            result.compose(gate.definition, operands, inplace=True, copy=False)
    if circuit.measured:
        result.add_register(ClassicalRegister(len(circuit.measured), RESULT))
        result.measure(list(circuit.measured), result.clbits)
    return result


def _gate(block: Block) -> tuple[BlockGate, list[int]]:
    gates = expand(block.runs)
    touched, local = np.unique(gates[:, 1:], return_inverse=True)
    qubits = [Qubit() for _ in touched]
    definition = QuantumCircuit(qubits)
    # `_append` is Qiskit's documented fast path for instructions that are known to be valid.
    for kind, operands in zip(gates[:, 0].tolist(), local.reshape(-1, 3).tolist(), strict=True):
        definition._append(
            CircuitInstruction(_GATES[kind], [qubits[q] for q in operands[: ARITY[kind]]])
        )
    gate = BlockGate(f"block {block.name}", len(qubits), [])
    gate.definition = definition
    return gate, touched.tolist()
