import json
import pickle
import tracemalloc
from dataclasses import asdict

import cirq
import pytest
from qiskit import qasm3
from qiskit.primitives import StatevectorSampler

import qsubstr
from qsubstr.backends.on_bitslice import Bitslice
from qsubstr.inputs.generators import generate
from reference import gates_of, grover, lines

PAIR = "banana", "ananas"
RUNS = {
    "climb": lambda: qsubstr.lcs(*PAIR, solver="bitslice", seed=1),
    "paper": lambda: qsubstr.lcs(*PAIR, solver="bitslice", circuit="paper", search="paper", seed=1),
    "batch": lambda: qsubstr.lps("xabbay", solver="bitslice", search="bisect", batch=2, seed=1),
    "strands": lambda: qsubstr.lcs("GATTN", "CAATC", solver="bitslice", strand="both", mask="N"),
    "noise": lambda: qsubstr.lcs(*PAIR, solver="bitslice", noise=3e-3, seed=1),
    "aer's noise": lambda: qsubstr.lps(
        "011", solver="qiskit", noise=0.01, herald=True, error=0.1, seed=0
    ),
    "qiskit's queue": lambda: qsubstr.lps("011", solver="qiskit", sampler=StatevectorSampler()),
    "cirq's queue": lambda: qsubstr.lps("011", solver="cirq", sampler=cirq.Simulator(), error=0.1),
}


@pytest.mark.parametrize("name", RUNS)
def test_the_steps_and_their_circuits_add_up_to_the_resources(name):
    result = pickle.loads(pickle.dumps(RUNS[name]()))
    spent, circuits = result.quantum, [step.circuit() for step in result.trace]
    for figure in ("depth", "gates", "toffolis"):
        own = [getattr(step, figure) for step in result.trace]
        assert own == [getattr(circuit, figure) for circuit in circuits]
        assert sum(own) == getattr(spent, figure)
    assert max(step.qubits for step in result.trace) == spent.qubits
    assert (
        sum(step.iterations + (step.kind == "check") for step in result.trace) == spent.oracle_calls
    )
    assert sum(step.outcome is None for step in result.trace) == spent.dropped_shots
    assert (spent.dropped_shots > 0, spent.sampler_jobs > 0) == ("noise" in name, "queue" in name)
    steps = [asdict(step) for step in result.trace]
    assert json.loads(json.dumps(steps)) == steps != []


@pytest.mark.parametrize("search", ["climb", "bisect", "paper"])
@pytest.mark.parametrize("inputs", [PAIR, ("xabbay",)])
def test_a_step_has_the_gates_that_ran_and_the_value_that_they_gave(search, inputs, monkeypatch):
    ran, honest = [], Bitslice.sample

    def one_shot(self, job):
        ran.append((job[0][0], value := honest(self, job)[0][0]))
        return [[value]]

    monkeypatch.setattr(Bitslice, "sample", one_shot)
    solve = qsubstr.lcs if len(inputs) == 2 else qsubstr.lps
    trace = solve(*inputs, solver="bitslice", search=search, seed=2).trace
    for step, (circuit, value) in zip(trace, ran, strict=True):
        assert gates_of(step.circuit()._circuit.blocks) == gates_of(circuit.blocks)
        assert step.outcome == value


def test_the_climbs_palindrome_oracle_can_be_exported():
    trace = qsubstr.lps("xabbay", solver="bitslice", seed=0).trace
    step = next(s for s in trace if (s.kind, s.length, s.iterations) == ("search", 5, 1))
    assert step.question == "which centre has a palindrome of 5 or more?"
    step = next(s for s in trace if (s.kind, s.length) == ("search", 2) and s.iterations)
    centres = [at == 2 for at in range(8)]
    assert step.circuit().probabilities("qiskit-bitslice") == pytest.approx(
        grover(centres, step.iterations)
    )


def test_a_heralded_step_keeps_its_heralds():
    step = qsubstr.lps("011", solver="bitslice", circuit="narrow", noise=1e-9, seed=0).trace[0]
    assert "heralds" in {register.name for register in step.circuit().to_qiskit().cregs}
    assert step.circuit().probabilities("cirq") == pytest.approx([0.25] * 4)
    assert step.circuit().on_device("line").checked


def test_a_classical_run_has_no_steps():
    assert qsubstr.lcs(*PAIR).trace == ()


def test_a_trace_keeps_no_gates():
    inputs = generate("random", "lcs", 4095, 4, 0)
    qsubstr.lcs(*inputs, solver="bitslice", seed=0)
    tracemalloc.start()
    trace = qsubstr.lcs(*inputs, solver="bitslice", seed=0).trace
    peak, with_trace = tracemalloc.get_traced_memory()[::-1]
    del trace
    freed = with_trace - tracemalloc.get_traced_memory()[0]
    tracemalloc.stop()
    assert 0 < freed < 0.01 * peak


@pytest.mark.slow
def test_the_command_lists_the_steps_and_writes_one(run, tmp_path):
    command = "lcs", "--strings", *PAIR, "--solver", "bitslice", "--solver", "dp", "--seed", 1
    trace = RUNS["climb"]().trace
    quantum, classical = lines(run(*command, "--trace", "--json").stdout)
    assert (quantum["trace"], classical["trace"]) == ([asdict(step) for step in trace], [])
    text = run(*command, "--trace", "--step", 2, "--out", "step.qasm").stdout
    assert all(step.question in text for step in trace)
    assert f"{quantum['quantum']['gates']:,}" in text[text.index("whole run") :]
    assert qasm3.load(tmp_path / "step.qasm").size() == trace[1].gates + 1  # and one measurement


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--step 1", "go together"),
        ("--step 1 --out c.qasm", "one quantum solver"),
        ("--step 1 --out c.doc --solver bitslice", "cannot tell a format"),
        ("--step 999 --out c.qasm --solver bitslice", "no step 999"),
    ],
)
def test_a_step_that_cannot_be_written_is_an_error(run, options, words):
    assert words in run("lps", "--strings", "aba", *options.split(), status=2).stderr
