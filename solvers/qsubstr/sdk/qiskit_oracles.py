"""Converting a user's Qiskit oracle into `OracleGate`s, a form that is the same for both SDKs.

`oracle_gates.py` then turns those into X, Z and swap gates with controls.
"""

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
    """Convert a Qiskit circuit, such as a user's oracle, into a list of `OracleGate`s.

    The circuit's qubit k gets the number `qubits[k]`. Raise `UnknownGate` for an instruction that
    is no gate, such as a reset.
    """
    number, found = dict(zip(circuit.qubits, qubits, strict=True)), []
    for each in circuit.data:
        if each.name not in ("barrier", "delay"):
            found += _of_operation(each.operation, [number[qubit] for qubit in each.qubits])
    return found + of_matrix("a phase", np.exp([[1j * float(circuit.global_phase)]]), ())


def _of_operation(gate: Operation, qubits: Sequence[int]) -> list[OracleGate]:
    """Convert one Qiskit operation, which acts on the numbered `qubits`, into `OracleGate`s."""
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
    """Convert a controlled version of the Qiskit operation `base` into `OracleGate`s.

    `qubits` lists the controls first, and bit k of `state` is the value that control k must have.
    """
    count = len(qubits) - base.num_qubits
    controls = tuple((qubit, state >> at & 1) for at, qubit in enumerate(qubits[:count]))
    return controlled(_of_operation(base, qubits[count:]), controls)


def _by_definition_or_matrix(gate: Operation, qubits: Sequence[int]) -> list[OracleGate]:
    """Convert a Qiskit gate into `OracleGate`s, from its definition or else from its matrix.

    The definition sets the gate's cost, so it is used if it comes down to X, Z and swap gates with
    controls. It is also used if the gate is too wide for a matrix. Raise `UnknownGate` if neither
    way works.
    """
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
    """Return controlled X gates that add the number in the qubits `addend` to that in `total`.

    Both have the same width and the lowest bit first, and the last carry is dropped. This replaces
    the definition of Qiskit's `ModularAdderGate`, which goes through the Fourier transform in some
    releases.
    """
    return [
        OracleGate("x", (total[top],), tuple((qubit, 1) for qubit in (bit, *total[low:top])))
        for low, bit in enumerate(addend)
        for top in reversed(range(low, len(total)))
    ]
