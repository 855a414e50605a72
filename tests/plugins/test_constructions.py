"""A user's oracle works where ours do, and a mistake in it is named."""

import pickle

import cirq
import numpy as np
import pytest
from qiskit import QuantumCircuit, QuantumRegister
from qiskit.quantum_info import Statevector
from qsubstr_example import barrel, each_start

import qsubstr

LPS, LCS = each_start.CONSTRUCTION, barrel.CONSTRUCTION


@pytest.mark.parametrize("solver", ["bitslice", "qiskit-bitslice", "cirq-bitslice", "qiskit"])
def test_whole_runs(solver):
    r = qsubstr.lps("xabbay", solver=solver, circuit=LPS, search="bisect", seed=1)
    assert (r.substring, r.positions) == ("abba", (1,))
    r = qsubstr.lcs("011", "110", solver=solver, circuit=LCS, seed=1)
    assert (r.substring, r.positions) == ("11", (1, 0))


def test_the_resources_have_the_user_s_gates_and_our_read_out():
    r = qsubstr.lcs("banana", "ananas", solver="bitslice", circuit=LCS, seed=1)
    assert sum(step.gates for step in r.trace) == r.quantum.gates
    drawn = {step.kind: step.circuit().draw() for step in r.trace if step.iterations}
    assert "barrel" in drawn["search"]
    assert any("barrel" not in step.circuit().draw() for step in r.trace)


def test_an_iteration_on_qiskit_s_own_state_vector():
    c = qsubstr.search_circuit("lps", "011", length=2, iterations=1, circuit=LPS)
    state = Statevector(c.to_qiskit().remove_final_measurements(inplace=False))
    assert np.allclose(state.probabilities([0, 1]), [0, 1, 0, 0])
    assert np.allclose(c.probabilities(), [0, 1, 0, 0])


def test_exact_figures_follow_the_oracle():
    asked, settings = ("lcs", "banana", "ananas"), {"search": "paper"}
    ours = qsubstr.failure_probability(*asked, circuit="lean", **settings)
    assert qsubstr.failure_probability(*asked, circuit=LCS, **settings) == pytest.approx(ours)
    runs = [qsubstr.lcs(*asked[1:], solver="bitslice", circuit=LCS, seed=s) for s in range(40)]
    mean = np.mean([r.quantum.gates for r in runs])
    assert qsubstr.expected_cost(*asked, circuit=LCS).gates == pytest.approx(mean, rel=0.15)


def test_noise_and_chips():
    r = qsubstr.lcs("banana", "ananas", solver="bitslice", circuit=LCS, noise=3e-4, seed=1)
    assert r.length == 5
    assert r.quantum.dropped_shots
    c = qsubstr.search_circuit("lps", "011", length=2, iterations=1, circuit=LPS)
    assert c.on_device("line").checked


def test_it_travels_to_a_worker():
    qsubstr.lps("011", solver="bitslice", circuit=LPS, search="bisect")
    assert pickle.loads(pickle.dumps(LPS)).build is each_start.build


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"circuit": LPS}, "each-start, which has no oracle for LCS"),
        ({"circuit": LCS, "strand": "both"}, "both strands only with"),
        ({"circuit": LCS, "mask": "C"}, "masked letters"),
        ({"circuit": LCS, "batch": 2}, "a batch only with"),
    ],
)
def test_what_it_cannot_do_is_refused(settings, words):
    with pytest.raises(qsubstr.Error, match=words):
        qsubstr.lcs("ACG", "CGT", solver="bitslice", **settings)


def test_no_bound_is_promised_for_an_oracle_that_is_not_ours():
    assert qsubstr.lcs("011", "110", solver="bitslice", circuit=LCS).quantum.error_bound is None


def test_a_bare_function_is_pointed_to_its_wrapper():
    with pytest.raises(qsubstr.Error, match="Construction"):
        qsubstr.lps("011", solver="bitslice", circuit=each_start.build)


def test_the_climb_needs_centres():
    with pytest.raises(qsubstr.Error, match="search bisect"):
        qsubstr.lps("011", solver="bitslice", circuit=LPS)


def in_qiskit(gate=None, **changed):
    def build(question):
        widths = question.widths | changed
        circuit = QuantumCircuit(*(QuantumRegister(w, name) for name, w in widths.items() if w))
        if gate:
            gate(circuit)
        return circuit

    return build


def in_cirq(*names, gate=cirq.X):
    return lambda question: cirq.Circuit(gate(cirq.NamedQubit(name)) for name in names)


@pytest.mark.parametrize(
    ("build", "words"),
    [
        (in_qiskit(lambda c: c.rx(0.3, 0)), "'rx'"),
        (in_qiskit(lambda c: c.h(0)), "the gate 'h'"),
        (in_qiskit(lambda c: c.reset(0)), "'reset'"),
        (in_qiskit(lambda c: c.measure_all()), "it measures"),
        (in_qiskit(flag=0), "no register flag"),
        (in_qiskit(x=3), r"the register x has 3 qubits, and needs \d+"),
        (in_cirq("index0", "x0", "flag", gate=cirq.T), r"\bT\b"),
        (in_cirq("index0", "x0"), "no register flag"),
        (in_cirq("index0", "flag"), "no register x"),
        (in_cirq("index7", "x0", "flag"), "index7, but the register index has 2 qubits"),
        (lambda question: None, "returned None"),
        (lambda question: question.text, r"AttributeError.*test_constructions.py, line"),
        (in_qiskit(lambda c: c.cs(0, 1)), "leaves a phase.*\nAn oracle must take each basis state"),
    ],
)
def test_a_mistake_is_named(build, words):
    mine = qsubstr.Construction("mine", build, problems="lps")
    with pytest.raises(qsubstr.Error, match=words) as found:
        qsubstr.lps("011", solver="bitslice", circuit=mine, search="bisect")
    assert "oracle of mine" in str(found.value)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("lean", print), "built-in"),
        (("two words", print), "one word"),
        (("mine", QuantumCircuit(1)), "must be a function"),
        (("mine", print, ["lsp"]), "Did you mean lps"),
    ],
)
def test_a_wrong_declaration(arguments, words):
    with pytest.raises(qsubstr.Error, match=words):
        qsubstr.Construction(*arguments)
