import re
from io import BytesIO
from xml.etree import ElementTree

import cirq
import numpy as np
import pytest
from cirq.contrib.qasm_import import circuit_from_qasm
from qiskit import QuantumCircuit, qasm2, qasm3, qpy, transpile

import qsubstr
from marks import slow, slow_but
from qsubstr.api.single_circuits import PARTS
from qsubstr.core.settings import CIRCUITS
from reference import aer_distribution, cirq_distribution

LOADERS = {
    "object": lambda built: built.to_qiskit(),
    "qasm3": lambda built: qasm3.loads(built.to_qasm()),
    "qasm2": lambda built: qasm2.loads(built.to_qasm(2), strict=True),
    "qasm2 legacy": lambda built: QuantumCircuit.from_qasm_str(built.to_qasm(2)),
    "qpy": lambda built: qpy.load(BytesIO(built.to_qpy()))[0],
}


def figures(circuit):
    bare = circuit.remove_final_measurements(inplace=False)
    toffolis = sum(len(gate.qubits) == 3 for gate in bare.data)
    return bare.num_qubits, bare.depth(), bare.size(), toffolis


@pytest.mark.parametrize("circuit", slow_but(["narrow", "lean"], CIRCUITS))
@pytest.mark.parametrize("loader", LOADERS)
def test_qiskit_loads_what_we_report(loader, circuit):
    built = qsubstr.search_circuit("lcs", "011", "110", length=2, circuit=circuit)
    loaded = LOADERS[loader](built)
    assert figures(loaded) == (built.qubits, built.depth, built.gates, built.toffolis)
    measured = [gate.qubits[0] for gate in loaded.data if gate.name == "measure"]
    assert loaded.qregs[0].name == "index"
    assert measured == list(loaded.qregs[0])
    found = aer_distribution(loaded, "matrix_product_state")
    assert found == pytest.approx(built.probabilities(), abs=1e-6)
    # The match is on shift 1. `lookup` measures its two starts, 1 in x and 0 in y, as 4 · 1 + 0.
    assert found[4] > 0.95 if circuit == "lookup" else found[1] > 0.99


@pytest.mark.parametrize("toffolis", ["exact", slow("relative")])
@pytest.mark.parametrize("version", [2, 3])
def test_own_qasm_defines_every_gate_that_it_uses(version, toffolis):
    built = qsubstr.search_circuit("lcs", "0110", "1101", length=3, circuit="narrow")
    text = built.to_qasm(version, toffolis=toffolis, gates="own")
    assert "include" not in text
    loaded = qasm3.loads(text) if version == 3 else qasm2.loads(text, strict=True)
    bare = transpile(loaded.decompose(reps=4), basis_gates=["u", "cx"], optimization_level=0)
    assert aer_distribution(bare) == pytest.approx(built.probabilities(), abs=1e-9)


@pytest.mark.slow
def test_qasm_for_braket_has_only_its_built_in_gates(run):
    circuit = "circuit", "lcs", "--strings", "0110", "1101", "--length", 3, "--to", "qasm3"
    ours, braket = (run(*circuit, *more).stdout for more in ([], ["--gates", "braket"]))
    used = {line.split()[0] for line in braket.splitlines() if re.match(r"[a-z]+ ", line)}
    assert used == {"h", "x", "z", "cz", "cnot", "ccnot", "cswap"}
    assert braket.count("cnot ") == ours.count("cx ") > 0


def test_cirq_loads_what_we_report():
    built = qsubstr.search_circuit("lcs", "011", "110", length=2, circuit="narrow")
    loaded = cirq.read_json(json_text=built.to_cirq_json())
    assert len(loaded) - 1 == built.depth
    assert len(list(loaded.all_operations())) - 1 == built.gates
    assert cirq.measurement_key_names(loaded) == {"index"}
    assert cirq_distribution(loaded) == pytest.approx(built.probabilities(), abs=1e-9)
    imported = circuit_from_qasm(built.to_qasm(2))
    assert len(list(imported.all_operations())) - 2 == built.gates


@pytest.mark.parametrize("circuit", ["paper", "shallow", "narrow", "lean", "lookup"])
@pytest.mark.parametrize("problem", PARTS)
def test_every_part_has_qiskits_depth(problem, circuit):
    inputs = ("GATTACA", "TACAG")[: 2 if problem == "lcs" else 1]
    lacking = {"look-up"}
    if circuit == "lookup":  # on so short a text it has no swaps
        lacking = {"verification", "verification-oracle", "fpm", "rot"}
    for part in (part for part in PARTS[problem] if part not in lacking):
        for iterations in (0, 1, 7) if part in ("search", "verification") else (None,):
            built = qsubstr.build_circuit(
                problem,
                *inputs,
                part=part,
                length=3,
                iterations=iterations,
                shift=3,
                circuit=circuit,
            )
            assert built.gates > 0
            reported = built.qubits, built.depth, built.gates, built.toffolis
            assert figures(built.to_qiskit()) == reported, part


@pytest.mark.parametrize("circuit", [slow("shallow"), "lean"])
@pytest.mark.parametrize("inputs", [slow(("0110100", "1101001")), ("0010111",)])
def test_aer_gives_the_distribution_of_a_batch(circuit, inputs):
    problem, length = ("lcs", 6) if len(inputs) == 2 else ("lps", 3)
    built = qsubstr.search_circuit(
        problem, *inputs, length=length, iterations=1, circuit=circuit, batch=2
    )
    found = aer_distribution(qasm3.loads(built.to_qasm()), "matrix_product_state")
    assert found == pytest.approx(built.probabilities(), abs=1e-6)
    assert len(found) == 4
    assert np.ptp(found) > 0.2


def test_the_check_phase_accepts_only_a_match():
    def passes(start):
        inputs = "GATTACA", "TACAG"
        built = qsubstr.build_circuit("lcs", *inputs, part="check", length=4, shift=3, start=start)
        return built.probabilities()[1]

    assert [passes(0), passes(1)] == [1, 0]


def test_drawings_name_the_blocks():
    built = qsubstr.search_circuit("lcs", "banana", "ananas", length=3, circuit="paper")
    for name in ("ROT", "SFC", "SFC†", "ROT†", "diffuser", "repeat 2×", "index/3"):
        assert name in built.draw()
    assert ElementTree.fromstring(built.picture("svg")).tag.endswith("svg")


def test_a_useless_export_is_refused_with_its_size():
    built = qsubstr.search_circuit("lcs", *qsubstr.dataset("mt-pair", "lcs").inputs, length=20)
    for export in (built.to_qasm, built.to_qpy, built.to_cirq_json, built.to_qiskit, built.to_cirq):
        with pytest.raises(qsubstr.TooLarge, match=f"{built.gates:,} gates"):
            export()
    with pytest.raises(qsubstr.TooLarge, match="qsubstr estimate"):
        qsubstr.search_circuit("lcs", *["ab" * 5_000_000] * 2, length=20)
