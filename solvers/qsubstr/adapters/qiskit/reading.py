"""A `QuantumCircuit` read back into gate arrays, and our simulator's bits in Qiskit's form."""

import numpy as np
from numpy.typing import NDArray
from qiskit.circuit import (
    AnnotatedOperation,
    InverseModifier,
    Operation,
    PowerModifier,
    QuantumCircuit,
)
from qiskit.primitives import BitArray

from qsubstr.adapters.qiskit.lower import BlockGate
from qsubstr.adapters.tape import KNOWN, Tape
from qsubstr.simulator.layers import Gates

Measured = dict[int, int]  # the qubit that each classical bit is measured from


def read(circuit: QuantumCircuit) -> tuple[Tape, Measured]:
    """The gates and the measurements."""
    tape, measured = Tape(), {}
    number = {qubit: at for at, qubit in enumerate(circuit.qubits)}
    for instruction in circuit.data:
        name, qubits = instruction.name, [number[qubit] for qubit in instruction.qubits]
        if name == "measure":
            tape.measure(qubits)
            measured[circuit.find_bit(instruction.clbits[0]).index] = qubits[0]
        elif name == "barrier":
            continue
        elif name in KNOWN and instruction.is_standard_gate():
            tape.gate(name, qubits)
        else:
            gate, times = _base(instruction.operation)
            defined = getattr(gate, "definition", None) is not None and not instruction.clbits
            if defined and not instruction.is_standard_gate():
                tape.block(_inside(gate)[:: 1 if times >= 0 else -1], qubits, abs(times))
            else:
                tape.gate(f"the instruction {name!r}", qubits)
    return tape, measured


def registers(
    circuit: QuantumCircuit, measured: Measured, shots: NDArray[np.uint8]
) -> dict[str, BitArray]:
    """Each classical register, from one row of the measured qubits' values for each shot."""
    bits = np.zeros((len(shots), circuit.num_clbits), bool)
    bits[:, list(measured)] = shots
    return {
        register.name: BitArray.from_bool_array(
            bits[:, [circuit.find_bit(bit).index for bit in register]], order="little"
        )
        for register in circuit.cregs
    }


def _base(operation: Operation) -> tuple[Operation, int]:
    """A gate to a whole power as that gate and the power."""
    if isinstance(operation, AnnotatedOperation):
        match operation.modifiers:
            case [PowerModifier(power=int(times))]:
                return operation.base_op, times
            case [InverseModifier()]:
                return operation.base_op, -1
    return operation, 1


def _inside(gate: Operation) -> Gates:
    if not isinstance(gate, BlockGate):
        return read(gate.definition)[0].gates()
    if gate.read is None:
        gate.read = read(gate.definition)[0].gates()
    return gate.read
