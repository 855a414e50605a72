"""Converting a user's Cirq oracle into `OracleGate`s, a form that is the same for both SDKs.

`oracle_gates.py` then turns those into X, Z and swap gates with controls.
"""

from collections.abc import Iterable, Mapping

import cirq
import numpy as np

from qsubstr.sdk import oracle_gates
from qsubstr.sdk.oracle_gates import MATRIX_QUBITS, OracleGate, controlled
from qsubstr.sdk.tape import UnknownGate

_ARITHMETIC_QUBITS = 18  # Cirq calls such a gate's `apply` for every basis state


def gates_of(
    operations: Iterable[cirq.Operation], number: Mapping[cirq.Qid, int]
) -> list[OracleGate]:
    """Convert the Cirq operations of a user's oracle into a list of `OracleGate`s.

    `number` maps each Cirq qubit to its number in the result. Raise `UnknownGate` for an operation
    that is no gate on qubits, such as a reset.
    """
    return [gate for each in operations for gate in _of_operation(each.untagged, number)]


def _of_operation(operation: cirq.Operation, number: Mapping[cirq.Qid, int]) -> list[OracleGate]:
    """Convert one Cirq operation into `OracleGate`s. `number` maps each qubit to its number."""
    gate, qubits = operation.gate, [number[qubit] for qubit in operation.qubits]
    name = (str(gate or operation).splitlines() or [""])[0][:60]
    if set(cirq.qid_shape(operation)) - {2}:
        raise UnknownGate(f"it has the gate {name!r} on qudits.")
    if isinstance(gate, cirq.ControlledGate) and not isinstance(
        operation, cirq.ControlledOperation
    ):
        own = operation.qubits[gate.num_controls() :]
        operation = cirq.ControlledOperation(
            operation.qubits[: gate.num_controls()], gate.sub_gate.on(*own), gate.control_values
        )
    if isinstance(operation, cirq.ControlledOperation):
        inner = gates_of([operation.sub_operation], number)
        patterns = sorted(set(operation.control_values.expand()))  # no state fits two
        return [
            g
            for each in patterns
            for g in controlled(inner, tuple(zip(qubits, each, strict=False)))
        ]
    if gate == cirq.CSWAP:
        return [OracleGate("swap", tuple(qubits[1:]), ((qubits[0], 1),))]
    if isinstance(gate, cirq.QubitPermutationGate):
        return oracle_gates.of_moves(gate.permutation, qubits)
    if isinstance(gate, cirq.ArithmeticGate) and len(qubits) <= _ARITHMETIC_QUBITS:
        return oracle_gates.of_table(name, _table_of(gate, len(qubits)), qubits[::-1])
    return _by_parts_or_matrix(operation, name, number)


def _by_parts_or_matrix(
    operation: cirq.Operation, name: str, number: Mapping[cirq.Qid, int]
) -> list[OracleGate]:
    """Convert a Cirq operation into `OracleGate`s, from its decomposition or else from its matrix.

    The decomposition sets the gate's cost, so it is used if it comes down to X, Z and swap gates
    with controls. It is also used if the gate borrows further qubits, or is too wide for a matrix.
    `name` is what errors call the gate, and `number` maps each qubit to its number.
    """
    wide = len(operation.qubits) > MATRIX_QUBITS
    known = isinstance(operation.gate, cirq.EigenGate | cirq.MatrixGate | cirq.GlobalPhaseGate)
    several = len(operation.qubits) > 1 or operation.gate is None
    if several and not known and (parts := cirq.decompose_once(operation, None)) is not None:
        found = oracle_gates.simplified(gates_of(parts, number))
        borrows = {q for part in parts for q in part.qubits} - set(operation.qubits)
        if wide or borrows or oracle_gates.is_plain(found):
            return found
    if wide or (matrix := cirq.unitary(operation, None)) is None:
        raise UnknownGate(
            f"it has the gate {name!r}, which has no matrix on up to {MATRIX_QUBITS} qubits."
        )
    # Cirq takes an operation's first qubit as the most significant.
    return oracle_gates.of_matrix(name, matrix, [number[q] for q in operation.qubits[::-1]])


def _table_of(gate: cirq.ArithmeticGate, qubits: int) -> "np.typing.NDArray[np.int64]":
    """Return an array whose item i is the basis state to which an arithmetic gate takes state i.

    `qubits` is the gate's number of qubits. Raise `UnknownGate` if the gate is not reversible.
    """
    labels = np.arange(1 << qubits, dtype=np.complex128).reshape((2,) * qubits)
    arguments = cirq.ApplyUnitaryArgs(labels, np.full_like(labels, -1), range(qubits))
    sources = np.asarray(cirq.apply_unitary(gate, arguments)).real.ravel()
    if len(np.unique(sources[sources >= 0])) < len(sources):
        raise UnknownGate(f"the `apply` of its {type(gate).__name__} is not reversible.")
    return np.argsort(sources)
