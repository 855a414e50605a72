"""Breaking a user's Qiskit oracle into gates whose action `oracle_gates.py` can judge."""

from collections.abc import Sequence

import numpy as np
from qiskit.circuit import (
    AnnotatedOperation,
    ControlledGate,
    ControlModifier,
    InverseModifier,
    Operation,
    QuantumCircuit,
)
from qiskit.circuit.library import CUGate, ModularAdderGate, PermutationGate, UnitaryGate
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Operator

from qsubstr.sdk import oracle_gates
from qsubstr.sdk.oracle_gates import MATRIX_QUBITS, OracleGate, controlled, of_matrix
from qsubstr.sdk.tape import UnknownGate


def gates_of(circuit: QuantumCircuit, qubits: Sequence[int]) -> list[OracleGate]:
    """Return a circuit's gates, with its qubits numbered as `qubits` says.

    Raise `UnknownGate` for an instruction that is no gate, such as a reset.
    """
    number, found = dict(zip(circuit.qubits, qubits, strict=True)), []
    for each in circuit.data:
        if each.name not in ("barrier", "delay"):
            found += _of_operation(each.operation, [number[qubit] for qubit in each.qubits])
    return found + of_matrix("a phase", np.exp([[1j * float(circuit.global_phase)]]), ())


def _of_operation(gate: Operation, qubits: Sequence[int]) -> list[OracleGate]:
    if isinstance(gate, AnnotatedOperation) and gate.modifiers:
        *inner, last = gate.modifiers
        base = AnnotatedOperation(gate.base_op, inner) if inner else gate.base_op
        if isinstance(last, ControlModifier):
            return _under_controls(base, qubits, last.ctrl_state)
        if (times := -1 if isinstance(last, InverseModifier) else last.power) == int(times):
            once = _of_operation(base, qubits)
            return (once if times > 0 else oracle_gates.inverted(once)) * abs(int(times))
    # CU has a phase that its base gate lacks, and some controlled gates have work qubits.
    elif isinstance(gate, ControlledGate) and not isinstance(gate, CUGate):
        if gate.num_ctrl_qubits + gate.base_gate.num_qubits == len(qubits):
            return _under_controls(gate.base_gate, qubits, gate.ctrl_state)
    elif isinstance(gate, PermutationGate):  # its pattern says where each value comes from
        return oracle_gates.of_moves(np.argsort(gate.pattern).tolist(), qubits)
    elif isinstance(gate, ModularAdderGate):
        return _addition(qubits[: len(qubits) // 2], qubits[len(qubits) // 2 :])
    return _by_definition_or_matrix(gate, qubits)


def _under_controls(base: Operation, qubits: Sequence[int], state: int) -> list[OracleGate]:
    count = len(qubits) - base.num_qubits
    controls = tuple((qubit, state >> at & 1) for at, qubit in enumerate(qubits[:count]))
    return controlled(_of_operation(base, qubits[count:]), controls)


def _by_definition_or_matrix(gate: Operation, qubits: Sequence[int]) -> list[OracleGate]:
    """Return a gate's parts if they are plain, since they set its cost, or else its matrix."""
    parts = None
    if len(qubits) > 1 and not isinstance(gate, UnitaryGate) and not gate.num_clbits:
        if (definition := getattr(gate, "definition", None)) is not None:
            parts = oracle_gates.simplified(gates_of(definition, qubits))
        if parts is not None and (oracle_gates.is_plain(parts) or len(qubits) > MATRIX_QUBITS):
            return parts
    try:
        matrix = Operator(gate).data if len(qubits) <= MATRIX_QUBITS else None
    except (QiskitError, TypeError):
        matrix = None
    if matrix is None:
        raise UnknownGate(
            f"it has the instruction {gate.name!r}, which has no matrix on up to {MATRIX_QUBITS} "
            "qubits."
        )
    return of_matrix(gate.name, matrix, qubits)


def _addition(addend: Sequence[int], total: Sequence[int]) -> list[OracleGate]:
    """Return gates that add one number to another of as many bits, and drop the last carry.

    Qiskit's own definition goes through the Fourier transform in some releases.
    """
    return [
        OracleGate("x", (total[top],), tuple((qubit, 1) for qubit in (bit, *total[low:top])))
        for low, bit in enumerate(addend)
        for top in reversed(range(low, len(total)))
    ]
