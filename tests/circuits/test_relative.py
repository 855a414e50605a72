"""Relative Toffolis change no distribution, on each SDK's own simulator."""

import numpy as np
import pytest
from qiskit import QuantumCircuit, QuantumRegister
from qiskit.quantum_info import Operator

import qsubstr
from marks import slow
from qsubstr.circuits import relative_toffolis
from qsubstr.circuits.gates import CCX, CSWAP, CX, CZ, Z
from qsubstr.core.settings import CIRCUITS
from reference import aer_distribution, cirq_distribution

ASKED = [("lps", ("011",), 2), ("lcs", ("011", "110"), 2), ("lps", ("0",), 1)]


def as_qiskit(circuit):
    """Return the Qiskit circuit of the gates that Cirq writes as QASM, with the index first."""
    index = circuit[-1].operations[0].qubits
    order = [*index, *sorted(circuit.all_qubits() - set(index))]
    gates = QuantumCircuit.from_qasm_str(circuit[:-1].to_qasm(precision=16, qubit_order=order))
    work = QuantumRegister(len(order) - len(index))
    return QuantumCircuit(QuantumRegister(len(index)), work).compose(gates)


def check(built):
    """Assert that the circuits of both SDKs have relative Toffolis, and our distribution.

    A circuit that is too wide for Cirq's simulator goes to Aer's matrix product state instead.
    """
    exact = pytest.approx(built.probabilities(), abs=1e-6)
    by_qiskit, by_cirq = built.to_qiskit(toffolis="relative"), built.to_cirq(toffolis="relative")
    method = "statevector" if built.qubits <= 18 else "matrix_product_state"
    assert aer_distribution(by_qiskit, method) == exact, "another distribution"
    if built.qubits <= 18:
        assert cirq_distribution(by_cirq) == exact
    else:
        assert aer_distribution(as_qiskit(by_cirq), method) == exact
    assert all(len(gate.qubits) < 3 for gate in by_qiskit.data)
    assert all(len(gate.qubits) < 3 for gate in by_cirq[:-1].all_operations())


@pytest.mark.parametrize("iterations", [1, slow(2), slow(3)])
@pytest.mark.parametrize("circuit", CIRCUITS)
def test_every_construction(circuit, iterations):
    larger = [("lps", ("0010110",), 4), ("lcs", ("01101", "1101"), 3)] * (circuit == "narrow")
    for p, inputs, d in ASKED + larger:
        check(qsubstr.search_circuit(p, *inputs, length=d, iterations=iterations, circuit=circuit))


def test_each_toffoli_takes_three_cx_and_exports_stay_exact():
    built = qsubstr.search_circuit("lcs", "0110100", "1101001", length=3, circuit="narrow")
    exact, cheap = built.to_qiskit().count_ops(), built.to_qiskit(toffolis="relative").count_ops()
    assert cheap["cx"] == exact["cx"] + 3 * exact["ccx"] + 5 * exact["cswap"]
    assert not {"ccx", "cswap"} & cheap.keys()
    assert "ry" not in built.to_qasm()
    with pytest.raises(qsubstr.Error, match="Did you mean relative"):
        built.to_cirq(toffolis="relativ")


@pytest.mark.parametrize(
    ("part", "undoes_itself"),
    [("rot", False), ("sfc", False), ("oracle", True), ("diffuser", False), slow("check", True)],
)
def test_a_part_keeps_its_whole_matrix(part, undoes_itself):
    built = qsubstr.build_circuit("lcs", "011", "110", part=part, length=2, circuit="narrow")
    exact, cheap = (
        Operator(built.to_qiskit(toffolis=kind).remove_final_measurements(inplace=False))
        for kind in relative_toffolis.TOFFOLIS
    )
    assert exact == cheap
    assert ("ry" in built.to_qiskit(toffolis="relative").count_ops()) == undoes_itself


def test_a_sign_that_is_not_undone_is_noticed(monkeypatch):
    built = qsubstr.search_circuit("lps", "0010110", length=4, iterations=1, circuit="narrow")
    monkeypatch.setattr(
        relative_toffolis, "undone", lambda gates: np.arange(len(gates)) < len(gates) // 2
    )
    with pytest.raises(AssertionError, match="another distribution"):
        check(built)
    with pytest.raises(qsubstr.Error, match="another distribution"):
        built.on_device("full")


@pytest.mark.parametrize(
    ("middle", "cheap"),
    [
        ([(Z, 2, 2, 2), (CZ, 0, 2, 2)], True),
        ([(CX, 2, 3, 3)], True),
        ([(CX, 3, 2, 2)], False),
        ([(CSWAP, 3, 1, 4)], False),
    ],
)
def test_the_middle_must_leave_the_mirrored_qubits_alone(middle, cheap):
    gates = np.array([(CCX, 0, 1, 2), *middle, (CCX, 0, 1, 2)])
    assert relative_toffolis.undone(gates).tolist() == [cheap, *[False] * len(middle), cheap]
