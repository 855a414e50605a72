"""Relative Toffolis change no distribution, on each SDK's own simulator."""

import numpy as np
import pytest
from qiskit.quantum_info import Operator

import qsubstr
from qsubstr.circuits import relative_toffolis
from qsubstr.circuits.gates import CCX, CSWAP, CX, CZ, Z
from qsubstr.core.settings import CIRCUITS
from reference import aer_distribution, cirq_distribution

ASKED = [("lps", ("011",), 2), ("lcs", ("011", "110"), 2), ("lps", ("0",), 1)]


def agrees(built):
    """On Aer, and on Cirq's simulator if it fits. Returns whether it did."""
    exact = pytest.approx(built.probabilities(), abs=1e-6)
    method = "statevector" if built.qubits <= 18 else "matrix_product_state"
    assert aer_distribution(built.to_qiskit(toffolis="relative"), method) == exact
    if built.qubits <= 18:
        assert cirq_distribution(built.to_cirq(toffolis="relative")) == exact
    return built.qubits <= 18


@pytest.mark.parametrize("iterations", [1, 2, 3])
@pytest.mark.parametrize("circuit", CIRCUITS)
def test_every_construction(circuit, iterations):
    larger = [("lps", ("0010110",), 4), ("lcs", ("01101", "1101"), 3)] * (circuit == "narrow")
    fitted = [
        agrees(qsubstr.search_circuit(p, *inputs, length=d, iterations=iterations, circuit=circuit))
        for p, inputs, d in ASKED + larger
    ]
    assert any(fitted) or circuit == "paper"  # whose smallest circuit has over 30 qubits


def test_each_toffoli_takes_three_cx_and_exports_stay_exact():
    built = qsubstr.search_circuit("lcs", "0110100", "1101001", length=3, circuit="narrow")
    exact, cheap = built.to_qiskit().count_ops(), built.to_qiskit(toffolis="relative").count_ops()
    assert cheap["cx"] == exact["cx"] + 3 * exact["ccx"] + 5 * exact["cswap"]
    assert not {"ccx", "cswap"} & cheap.keys()
    assert "ry" not in built.to_qasm()
    with pytest.raises(qsubstr.Error, match="Did you mean relative"):
        built.to_cirq(toffolis="relativ")


@pytest.mark.parametrize("part", ["rot", "sfc", "oracle", "diffuser", "check"])
def test_a_part_keeps_its_whole_matrix(part):
    built = qsubstr.build_circuit("lcs", "011", "110", part=part, length=2, circuit="narrow")
    exact, cheap = (
        Operator(built.to_qiskit(toffolis=kind).remove_final_measurements(inplace=False))
        for kind in relative_toffolis.TOFFOLIS
    )
    assert exact == cheap


def test_a_sign_that_is_not_undone_is_noticed(monkeypatch):
    built = qsubstr.search_circuit("lps", "0010110", length=4, iterations=1, circuit="narrow")
    monkeypatch.setattr(
        relative_toffolis, "undone", lambda gates: np.arange(len(gates)) < len(gates) // 2
    )
    with pytest.raises(AssertionError):
        agrees(built)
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
