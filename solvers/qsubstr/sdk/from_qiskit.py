"""Reading a Qiskit `QuantumCircuit` into our arrays of gates, so that our simulator can run it.

The file also puts the simulator's measured bits into the form of Qiskit's results.
"""

import math
from contextlib import suppress

import numpy as np
from numpy.typing import NDArray
from qiskit.circuit import (
    AnnotatedOperation,
    CircuitInstruction,
    ControlledGate,
    ControlModifier,
    InverseModifier,
    Operation,
    PowerModifier,
    QuantumCircuit,
)
from qiskit.circuit.library import PhaseGate, XGate, ZGate
from qiskit.primitives import BitArray

from qsubstr.core.errors import Error
from qsubstr.sdk.tape import KNOWN, Tape, refusal
from qsubstr.sdk.to_qiskit import BlockGate
from qsubstr.simulator.hadamard_layers import Gates

Measured = dict[int, int]  # for each classical bit, the tape's last measurement into it


def read(circuit: QuantumCircuit) -> tuple[Tape, Measured]:
    """Translate a Qiskit circuit into gates that our simulator can run.

    Return a `Tape` (a list of the gates and measurements), and a dict that says which of its
    measurements each classical bit holds. Barriers and delays are skipped. Raise an error for an
    instruction that our simulator cannot run.
    """
    tape, measured = Tape(), {}
    number = {qubit: at for at, qubit in enumerate(circuit.qubits)}
    for instruction in circuit.data:
        name, qubits = instruction.name, [number[qubit] for qubit in instruction.qubits]
        if name in KNOWN and instruction.is_standard_gate():
            tape.gate(name, qubits)
        elif name == "measure":
            measured[circuit.find_bit(instruction.clbits[0]).index] = tape.measure(qubits[0])
        elif name not in ("barrier", "delay"):
            _composite(tape, instruction, qubits)
    return tape, measured


def registers(
    circuit: QuantumCircuit, measured: Measured, shots: NDArray[np.uint8]
) -> dict[str, BitArray]:
    """Return simulated shots in Qiskit's form: a `BitArray` for each classical register.

    The last axis of `shots` has a value for each classical bit in `measured`, in that order. Bits
    that were never measured are 0.
    """
    bits = np.zeros((*shots.shape[:-1], circuit.num_clbits), bool)
    bits[..., list(measured)] = shots
    return {
        register.name: BitArray.from_bool_array(
            bits[..., [circuit.find_bit(bit).index for bit in register]], order="little"
        )
        for register in circuit.cregs
    }


def _composite(tape: Tape, instruction: CircuitInstruction, qubits: list[int]) -> None:
    """Break a composite Qiskit instruction into our elementary gates, and append them to `tape`.

    It may be a multi-controlled X or Z, or a custom gate whose definition we can read, perhaps
    inverted or raised to a whole power. Anything else raises an error that names the outermost
    gate.
    """
    if controlled := _controlled(instruction.operation):
        name, state = controlled
        tape.controlled(name, qubits, [state >> place & 1 for place in range(len(qubits) - 1)])
        return
    gate, times = _base(instruction.operation)
    defined = getattr(gate, "definition", None) is not None and not instruction.clbits
    if defined and not instruction.is_standard_gate():
        with suppress(Error):
            tape.extend(_inside(gate)[:: 1 if times >= 0 else -1], qubits, abs(times))
            return
    raise refusal(f"the instruction {gate.name!r}")


def _controlled(operation: Operation) -> tuple[str, int] | None:
    """Return "x" or "z" and Qiskit's `ctrl_state`, if `operation` is a controlled X or Z.

    Return None for any other operation.
    """
    match operation:
        case ControlledGate(base_gate=base, num_ctrl_qubits=controls, ctrl_state=state):
            pass
        case AnnotatedOperation(
            base_op=base, modifiers=[ControlModifier(num_ctrl_qubits=controls, ctrl_state=state)]
        ):
            pass
        case _:
            return None
    half_turn = isinstance(base, PhaseGate) and base.params[0] in (math.pi, -math.pi)
    name = "x" if isinstance(base, XGate) else "z" if half_turn or isinstance(base, ZGate) else None
    return (name, state) if name and operation.num_qubits == controls + 1 else None


def _base(operation: Operation) -> tuple[Operation, int]:
    """Split an operation into a gate and the whole power to which that gate is raised.

    An inverse has the power -1. Any other operation comes back as it is, with the power 1.
    """
    if isinstance(operation, AnnotatedOperation):
        match operation.modifiers:
            case [PowerModifier(power=int(times))]:
                return operation.base_op, times
            case [InverseModifier()]:
                return operation.base_op, -1
    return operation, 1


def _inside(gate: Operation) -> Gates:
    """Return the gates of a composite gate's definition as an array. A `BlockGate` caches them."""
    if not isinstance(gate, BlockGate):
        return read(gate.definition)[0].gates()
    if gate.read is None:
        gate.read = read(gate.definition)[0].gates()
    return gate.read
