"""Compiling for any chip, and the check of the result."""

from statistics import geometric_mean

import cirq
import cirq_google
import cirq_ionq
import pytest
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap

import qsubstr
from marks import slow_but
from qsubstr.chips import compilers
from qsubstr.chips.compilers import with_cirq as by_cirq
from qsubstr.chips.compilers import with_qiskit as by_qiskit
from qsubstr.chips.models.chip import smallest_chip
from qsubstr.chips.models.names import CONNECTIVITIES
from qsubstr.sdk.detection import SDKS
from reference import cirq_distribution

LINE = [(n, n + 1) for n in range(5)]
# One narrow iteration on heavy-hex in release 35db7ab: its CZ for each length from 2.
RELEASED = {
    ("lps", "011"): [175, 215],
    ("lcs", "011", "110"): [590, 446],
    ("lps", "0010110"): [445, 564, 624, 683, 764, 858],
    ("lcs", "0110100", "1101001"): [3312, 3244, 3239, 2560, 1978, 1446],
}


@pytest.fixture(scope="module")
def small():
    return qsubstr.search_circuit("lps", "011", length=2, iterations=1, circuit="narrow")


@pytest.mark.slow
def test_narrow_takes_a_quarter_of_the_released_cz():
    def now(asked, length):
        built = qsubstr.search_circuit(*asked, length=length, iterations=1, circuit="narrow")
        return built.on_device("heavy-hex").two_qubit_gates

    ratios = [cz / now(asked, d) for asked, row in RELEASED.items() for d, cz in enumerate(row, 2)]
    assert geometric_mean(ratios) > 4


@pytest.mark.slow
def test_sparser_couplings_cost_more():
    built = qsubstr.search_circuit("lcs", "011", "110", length=2, iterations=1)
    full, line, grid, hexes = map(built.on_device, CONNECTIVITIES)
    assert line.two_qubit_gates > hexes.two_qubit_gates > grid.two_qubit_gates
    assert grid.two_qubit_gates > full.two_qubit_gates > 3 * built.toffolis
    assert min(line.depth, grid.depth, hexes.depth) > full.depth > built.depth
    assert full.qubits == built.qubits < hexes.qubits


@pytest.mark.parametrize("compiler", compilers.BUILT_IN)
@pytest.mark.parametrize("chip", slow_but(["grid"], CONNECTIVITIES))
def test_each_compiler_is_checked(small, chip, compiler):
    cost = small.on_device(chip, compiler=compiler)
    assert cost.checked
    assert cost.gates > cost.two_qubit_gates >= cost.two_qubit_depth > small.toffolis
    assert cost.depth > cost.two_qubit_depth
    assert cost.seconds > 0
    exact = small.on_device(chip, compiler=compiler, toffolis="exact")
    assert exact.checked
    assert exact.two_qubit_gates > cost.two_qubit_gates


@pytest.mark.parametrize("sdk", slow_but(["qiskit"], SDKS))
def test_any_description_of_a_chip(small, sdk):
    def backend(gate):
        return GenericBackendV2(6, [gate, "rz", "sx", "x", "id"], coupling_map=LINE, seed=0)

    grid = cirq.GridQubit.rect(1, 6)
    chips = {
        6: [
            LINE,
            [(10 * a, 10 * b) for a, b in LINE],
            [(grid[a], grid[b]) for a, b in LINE],
            CouplingMap(LINE),
            backend("ecr"),
            backend("cx").target,
            cirq_ionq.IonQAPIDevice(6),
        ],
        54: [cirq_google.Sycamore],
    }
    for qubits, chip in [(size, each) for size in chips for each in chips[size]]:
        cost = small.on_device(chip, sdk)
        assert (cost.qubits, cost.checked) == (qubits, True), chip


def test_cirqs_own_simulator_agrees_with_the_check(small):
    compiled = by_cirq.tuned(small.to_cirq(), smallest_chip("line", small.qubits), 0)
    assert cirq_distribution(compiled) == pytest.approx(small.probabilities(), abs=1e-9)
    cz = sum(each.gate == cirq.CZ for each in compiled.all_operations())
    assert small.on_device("line", "cirq", toffolis="exact").two_qubit_gates == cz


@pytest.mark.parametrize(("sdk", "compiler"), [("qiskit", by_qiskit), ("cirq", by_cirq)])
def test_a_wrong_compilation_is_refused(small, sdk, compiler, monkeypatch):
    honest = compiler.tuned
    monkeypatch.setattr(
        compiler, "tuned", lambda c, chip, seed: honest(c, smallest_chip("full", 5), 0)
    )
    for chip in (
        "line",
        GenericBackendV2(5, ["cx", "rz", "sx", "x"], coupling_map=LINE[:4], seed=0),
    ):
        with pytest.raises(qsubstr.Error, match="the chip cannot run"):
            small.on_device(chip, sdk)
    other = qsubstr.search_circuit("lps", "110", length=2, iterations=1, circuit="narrow")
    wrong = getattr(other, f"to_{sdk}")()
    monkeypatch.setattr(compiler, "tuned", lambda _, chip, seed: honest(wrong, chip, seed))
    with pytest.raises(qsubstr.Error, match="another distribution"):
        small.on_device("full", sdk)


def test_the_check_knows_the_chips_own_gates(small, monkeypatch):
    honest, chip = by_qiskit.tuned, GenericBackendV2(5, ["cx", "rz", "sx", "x"], seed=0)
    monkeypatch.setattr(
        by_qiskit, "tuned", lambda c, _, seed: honest(c, smallest_chip("full", 5), 0)
    )
    with pytest.raises(qsubstr.Error, match="a gate cz on the qubits"):
        small.on_device(chip)


@pytest.mark.parametrize("sdk", SDKS)
def test_a_part_that_measures_nothing_is_unchecked(sdk):
    for length in (2, 3):  # the second has nothing to rotate
        built = qsubstr.build_circuit("lps", "011", length=length, part="rot", circuit="narrow")
        assert not built.on_device("grid", sdk).checked


@pytest.mark.parametrize(
    ("chip", "words"),
    [
        ("willow", "Did you mean willow_pink"),
        ("FakeKingstone", "Did you mean FakeKingston"),
        ([], "pairs of two different"),
        ([(0, 1, 2)], "pairs of two different"),
        ([(1, 1)], "pairs of two different"),
        ([0, 1], "pairs of two different"),
        (LINE[:2], "needs 5 qubits, and the chip has 3"),
        ([*LINE[:2], *LINE[3:]], "has 3 that are joined"),
        (7, "a int does not describe a chip"),
        (CouplingMap, "not a class"),
        (cirq.UNCONSTRAINED_DEVICE, "with metadata"),
    ],
)
def test_what_is_no_chip_is_named(small, chip, words):
    with pytest.raises(qsubstr.Error, match=words):
        small.on_device(chip)


def test_limits_and_names():
    built = qsubstr.search_circuit("lps", "ab" * 20, length=3)
    with pytest.raises(qsubstr.TooLarge, match="compiling with cirq"):
        built.on_device("grid", "cirq")
    with pytest.raises(qsubstr.Error, match="Did you mean cirq"):
        built.on_device("grid", "circ")
