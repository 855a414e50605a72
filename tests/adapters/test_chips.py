import cirq
import pytest

import qsubstr
from qsubstr.adapters.cirq import compiler as by_cirq
from qsubstr.adapters.qiskit import compiler as by_qiskit
from qsubstr.core.chips import CONNECTIVITIES
from reference import cirq_distribution


@pytest.fixture(scope="module")
def small():
    return qsubstr.search_circuit("lps", "011", length=2, iterations=1, circuit="narrow")


@pytest.mark.slow
def test_sparser_couplings_cost_more():
    built = qsubstr.search_circuit("lcs", "011", "110", length=2, iterations=1)
    full, line, grid, hexes = map(built.on_device, CONNECTIVITIES)
    assert line.two_qubit_gates > hexes.two_qubit_gates > grid.two_qubit_gates
    assert grid.two_qubit_gates > full.two_qubit_gates > 5 * built.toffolis
    assert min(line.depth, grid.depth, hexes.depth) > full.depth > built.depth
    assert full.qubits == built.qubits < hexes.qubits


@pytest.mark.parametrize("chip", CONNECTIVITIES)
def test_both_sdks_compile_for_the_same_chip_and_are_checked(small, chip):
    ours, theirs = (small.on_device(chip, sdk) for sdk in ("qiskit", "cirq"))
    for cost in (ours, theirs):
        assert cost.checked
        assert cost.gates > cost.two_qubit_gates > cost.two_qubit_depth > small.toffolis
        assert cost.depth > cost.two_qubit_depth
        assert cost.seconds > 0


def test_cirqs_own_simulator_agrees_with_the_check(small):
    line = [pair for n in range(small.qubits - 1) for pair in ((n, n + 1), (n + 1, n))]
    compiled = by_cirq.compile_for(small.to_cirq(), line)
    ((_, measurement, _),) = compiled.findall_operations_with_gate_type(cirq.MeasurementGate)
    gates = cirq.drop_terminal_measurements(compiled) + cirq.Moment(measurement)
    assert cirq_distribution(gates) == pytest.approx(small.probabilities(), abs=1e-9)
    assert by_cirq.figures(compiled)[2] == sum(g.gate == cirq.CZ for g in compiled.all_operations())


@pytest.mark.parametrize(("sdk", "compiler"), [("qiskit", by_qiskit), ("cirq", by_cirq)])
def test_a_wrong_compilation_is_refused(small, sdk, compiler, monkeypatch):
    honest = compiler.compile_for
    monkeypatch.setattr(compiler, "compile_for", lambda circuit, _: honest(circuit, None))
    with pytest.raises(qsubstr.Error, match="the chip cannot run"):
        small.on_device("line", sdk)
    other = qsubstr.search_circuit("lps", "110", length=2, iterations=1, circuit="narrow")
    wrong = getattr(other, f"to_{sdk}")()
    monkeypatch.setattr(compiler, "compile_for", lambda _, chip: honest(wrong, chip))
    with pytest.raises(qsubstr.Error, match="another distribution"):
        small.on_device("full", sdk)


@pytest.mark.parametrize("sdk", ["qiskit", "cirq"])
def test_a_part_that_measures_nothing_is_unchecked(sdk):
    built = qsubstr.build_circuit("lps", "011", length=2, part="rot", circuit="narrow")
    assert not built.on_device("grid", sdk).checked


def test_limits_and_names():
    built = qsubstr.search_circuit("lps", "ab" * 20, length=3)
    with pytest.raises(qsubstr.TooLarge, match="compiling with cirq"):
        built.on_device("grid", "cirq")
    with pytest.raises(qsubstr.Error, match="Did you mean cirq"):
        built.on_device("grid", "circ")
