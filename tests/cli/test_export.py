"""The standard set loads in each SDK, and does what its index says."""

import hashlib
import json
from io import BytesIO

import cirq
import pytest
from qiskit import qasm2, qasm3, qpy
from qiskit_aer import AerSimulator
from scipy.stats import binomtest

import qsubstr
from marks import slow_but
from qsubstr.circuits.questions import Palindromes
from qsubstr.cli.export_command import FORMATS
from qsubstr.core.settings import CIRCUITS
from reference import lines, marked, oracles_of

KEYS = "file sha256 problem instance circuit length iterations qubits depth gates toffolis marked"
SMALL = 'solvers = "bitslice"\ncircuits = ["narrow", "lean"]\n[[data]]\ndatasets = "random-2-3"\n'
SHOTS = 400


def loaded(path, kind):
    """The file as its SDK reads it, with its qubits, depth, gates and Toffolis by that SDK."""
    if kind == "cirq-json":
        circuit = cirq.read_json(path)
        widths = [len(gate.qubits) for gate in circuit[:-1].all_operations()]
        return circuit, [len(circuit.all_qubits()), len(circuit) - 1, len(widths), widths.count(3)]
    readers = {"qasm3": qasm3.loads, "qasm2": qasm2.loads}
    circuit = (
        readers[kind](path.read_text())
        if kind in readers
        else qpy.load(BytesIO(path.read_bytes()))[0]
    )
    widths = [len(gate.qubits) for gate in circuit.data if gate.name != "measure"]
    depth = circuit.depth(lambda gate: gate.name != "measure")
    return circuit, [circuit.num_qubits, depth, len(widths), widths.count(3)]


def outcomes(circuit):
    if isinstance(circuit, cirq.Circuit):
        bits = cirq.Simulator(seed=0).run(circuit, repetitions=SHOTS).measurements["index"]
        return [cirq.big_endian_bits_to_int(shot[::-1]) for shot in bits]
    aer = AerSimulator(method="matrix_product_state", seed_simulator=0)
    shots = aer.run(circuit.decompose("cswap"), shots=SHOTS, memory=True).result().get_memory()
    return [int(shot, 2) for shot in shots]


def right_outcomes(entry):
    x, *y = qsubstr.dataset(entry["instance"], entry["problem"]).inputs
    size, length = 1 << len(x).bit_length(), entry["length"]
    if entry["circuit"] == "lookup":  # its index is a block, or a pair of blocks
        shape = oracles_of((x, *y), "lookup").shape
        question = shape.common(length) if y else Palindromes(length, False, shape.batch)
        return [at for at, mark in enumerate(marked(question, (x, *y), size)) if mark]
    windows = [[text[at : at + length] for at in range(len(text) - length + 1)] for text in (x, *y)]
    if not y:
        return [at for at, window in enumerate(windows[0]) if window == window[::-1]]
    pairs = ((i, j) for i, a in enumerate(windows[0]) for j, b in enumerate(windows[1]) if a == b)
    return sorted({(i - j) % size for i, j in pairs})


def check(folder, kind):
    index = json.loads((folder / "index.json").read_text())
    for entry in index:
        assert list(entry) == [*KEYS.split(), "marked_probability"]
        assert hashlib.sha256((folder / entry["file"]).read_bytes()).hexdigest() == entry["sha256"]
        assert entry["length"] == qsubstr.dataset(entry["instance"], entry["problem"]).expected
        assert entry["marked"] == right_outcomes(entry)
        circuit, counts = loaded(folder / entry["file"], kind)
        assert counts == [entry[name] for name in ("qubits", "depth", "gates", "toffolis")]
        if entry["qubits"] <= (20 if kind == "cirq-json" else 52):
            hits = sum(outcome in entry["marked"] for outcome in outcomes(circuit))
            assert binomtest(hits, SHOTS, entry["marked_probability"]).pvalue > 1e-4
    return index


@pytest.mark.parametrize("kind", slow_but(["qasm2"], FORMATS))
def test_a_small_set_and_its_bytes(run, tmp_path, kind):
    (tmp_path / "m.toml").write_text(SMALL)
    run("export", "m.toml", "--to", kind, "--out", "one")
    index = check(tmp_path / "one", kind)
    assert len(index) == 4
    # In another process and another order, each circuit has the same bytes.
    (tmp_path / "m.toml").write_text(SMALL.replace('"narrow", "lean"', '"lean", "narrow"'))
    run("export", "m.toml", "--to", kind, "--out", "two")
    again = json.loads((tmp_path / "two" / "index.json").read_text())
    assert sorted(again, key=str) == sorted(index, key=str)


@pytest.mark.slow
def test_the_standard_set(run, tmp_path):
    run("export", "--to", "qpy")
    index = check(tmp_path / "exports" / "circuits", "qpy")
    kinds = {(entry["problem"], entry["circuit"]) for entry in index}
    assert kinds == {(problem, name) for problem in ("lcs", "lps") for name in CIRCUITS}
    widths = sorted(entry["qubits"] for entry in index)
    assert (len(index) >= 20, widths[0] <= 7, widths[-1] >= 2000) == (True,) * 3
    assert min(entry["marked_probability"] for entry in index) > 0.9


def test_what_has_no_circuit_is_named(run, tmp_path):
    text = 'solvers = "bitslice"\nproblems = "lcs"\n[[data]]\nstrings = ["../a", "..//a", "z"]'
    (tmp_path / "m.toml").write_text(text)
    assert "left out lcs ../a vs z shallow: it has no match" in run("export", "m.toml").stderr
    assert {file.name for file in (tmp_path / "exports" / "m").iterdir()} == {
        "index.json",
        "lcs-a-vs-a-shallow.qasm",
    }
    (tmp_path / "m.toml").write_text(text.replace("bitslice", "dp"))
    assert "gives no circuit" in run("export", "m.toml", status=2).stderr


def test_one_circuit_by_name(run, tmp_path):
    done = run("circuit", "lcs", "--dataset", "random-2-7", "--json", "--out", "c.qasm")
    (entry,) = lines(done.stdout)
    assert "the optimal length, 3, was found classically" in done.stderr
    assert entry["marked"] == right_outcomes(entry)
    assert entry["sha256"] == hashlib.sha256((tmp_path / "c.qasm").read_bytes()).hexdigest()
    (part,) = lines(run("circuit", "lps", "--strings", "aba", "--part", "oracle", "--json").stdout)
    assert (part["file"], part["length"], part["marked"]) == (None, 3, None)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("lcs", "no input is given"),
        ("lcs a --dataset globins", "do not go with it"),
        ("lcs --strings a b", "no match, so no length is optimal"),
        ("lps --strings a --json --to qpy", "would both print"),
    ],
)
def test_mistakes(run, arguments, words):
    assert words in run("circuit", *arguments.split(), status=2).stderr


def test_openqasm_for_pennylane_has_no_include_and_no_register():
    built = qsubstr.search_circuit("lcs", "011", "110", length=2)
    text = built.to_qasm(gates="pennylane")
    assert "include" not in text
    assert "[" not in text
    circuit = qasm3.loads(text.replace("3.0;", '3.0;\ninclude "stdgates.inc";', 1))
    assert circuit.count_ops() == built.to_qiskit().count_ops()
