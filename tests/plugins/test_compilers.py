"""A user's compiler meets the same check as ours."""

import cirq
import networkx
import pytest
from qiskit.transpiler import CouplingMap, generate_preset_pass_manager
from qsubstr_example import level_1

import qsubstr

LINE = [(at, at + 1) for at in range(4)]
GATES = ["cz", "rz", "sx", "x"]


@pytest.fixture(scope="module")
def circuit():
    return qsubstr.search_circuit("lps", "011", length=2, iterations=1, circuit="narrow")


def manager(**chip):
    return generate_preset_pass_manager(1, basis_gates=GATES, seed_transpiler=0, **chip)


@cirq.transformer
def to_cz(circuit, *, context=None):
    return cirq.optimize_for_target_gateset(circuit, gateset=cirq.CZTargetGateset())


def test_a_pass_manager_s_figures_are_those_of_its_circuit(circuit):
    mine = manager(coupling_map=CouplingMap.from_line(5))
    cost = circuit.on_device(LINE, compiler=mine)
    assert cost.checked
    assert (
        cost.two_qubit_gates == mine.run(circuit.to_qiskit(toffolis="relative")).count_ops()["cz"]
    )


@pytest.mark.parametrize(
    ("chip", "compiler"), [("full", to_cz), ("line", level_1.COMPILER), ("grid", "pytket")]
)
def test_other_kinds(circuit, chip, compiler):
    cost = circuit.on_device(chip, compiler=compiler)
    assert cost.checked
    assert 10 < cost.two_qubit_gates < 40


def cheat(circuit, chip, seed):
    compiled = level_1.run(circuit, chip, seed)
    del compiled.data[next(at for at, gate in enumerate(compiled.data) if gate.name == "sx")]
    return compiled


@pytest.mark.parametrize(
    ("compiler", "words"),
    [
        (manager(), r"cz on the qubits .*\nIt does not couple"),
        (to_cz, "CZ.* cannot run"),
        (qsubstr.Compiler("lazy", lambda circuit, chip, seed: circuit), "gate cx .* cannot run"),
        (qsubstr.Compiler("cheat", cheat), "another distribution"),
        (qsubstr.Compiler("none", lambda *_: None), "returned a NoneType"),
        (qsubstr.Compiler("fails", lambda *_: 1 / 0), "ZeroDivisionError"),
        (cirq.RouteCQC(networkx.path_graph(cirq.LineQubit.range(5))), r"\nIts gates are CZ, CX"),
        (lambda circuit: circuit.all_operations(), 'give sdk="cirq"'),
        (5, "no compiler"),
        ("tket", "pytket"),
    ],
)
def test_a_wrong_one_is_named(circuit, compiler, words):
    with pytest.raises(qsubstr.Error, match=words):
        circuit.on_device(LINE, compiler=compiler)
