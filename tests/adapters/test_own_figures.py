"""A figure under an SDK's name comes from that SDK's objects, so a fault in lowering moves it."""

import math
from dataclasses import astuple, replace

import cirq
import pytest

import qsubstr
from marks import slow_but
from qsubstr.api.exact_figures import exact_failure
from qsubstr.backends import on_cirq, on_qiskit
from qsubstr.circuits.gates import join
from qsubstr.sdk import to_cirq, to_qiskit

SOLVERS = ["qiskit", "cirq", "qiskit-bitslice", "cirq-bitslice"]
INPUTS, NARROW = ("011", "110"), {"circuit": "narrow", "error": 0.05}


@pytest.mark.parametrize("solver", SOLVERS)
def test_sound_lowerings_agree_with_our_gates(solver):
    ours, theirs = (
        (
            qsubstr.failure_probability("lcs", *INPUTS, solver=name, **NARROW),
            *astuple(qsubstr.expected_cost("lcs", *INPUTS, solver=name, **NARROW))[:5],
        )
        for name in ("bitslice", solver)
    )
    assert theirs == pytest.approx(ours, rel=1e-9)
    built = qsubstr.search_circuit("lcs", "0110100", "1101001", length=5, circuit="narrow")
    assert built.probabilities(solver) == pytest.approx(built.probabilities(), abs=1e-12)


@pytest.mark.parametrize(
    ("solver", "circuit", "source"),
    [
        ("bitslice", "narrow", "bitslice"),
        ("qiskit", "narrow", "aer"),
        ("qiskit", "shallow", "read-back"),
        ("cirq", "narrow", "cirq-simulator"),
        ("cirq-bitslice", "narrow", "read-back"),
    ],
)
def test_the_source_is_the_sdks_simulator_where_that_fits(solver, circuit, source):
    found = exact_failure(solver, qsubstr.Task("lcs", INPUTS, circuit), 9)
    ours = qsubstr.failure_probability("lcs", *INPUTS)  # below pytest's default tolerance of 1e-12
    assert found == (pytest.approx(ours, rel=1e-6, abs=0), source)


def test_a_simulator_that_is_too_slow_gives_way_to_reading_back(monkeypatch):
    monkeypatch.setattr(on_cirq.CirqNative, "seconds", lambda self, circuit: 5.0)
    assert exact_failure("cirq", qsubstr.Task("lcs", INPUTS), 9)[1] == "read-back"


@pytest.mark.parametrize("solver", SOLVERS)
def test_extra_gates_in_a_lowering_are_counted(solver, monkeypatch):
    def figures():
        run = qsubstr.lcs(*INPUTS, solver=solver, seed=0, **NARROW)
        expected = qsubstr.expected_cost("lcs", *INPUTS, solver=solver, **NARROW)
        return run.quantum.depth, run.quantum.gates, expected.depth, expected.gates

    before, module = figures(), to_qiskit if "qiskit" in solver else to_cirq
    honest = module.expand
    monkeypatch.setattr(module, "expand", lambda b: honest(join([b, b[-1:], b[-1:]])))
    assert all(now > was for now, was in zip(figures(), before, strict=True))


@pytest.mark.parametrize("where", ["measuring", "reading"])
@pytest.mark.parametrize("solver", slow_but(["qiskit-bitslice"], SOLVERS))
def test_a_wrong_bit_order_gives_the_odds_that_its_runs_have(solver, where, monkeypatch):
    if where == "measuring":
        lowering = to_qiskit.QiskitLowering if "qiskit" in solver else to_cirq.CirqLowering
        for name in {"flat", "nested", "in_blocks"} & vars(lowering).keys():
            monkeypatch.setattr(
                lowering,
                name,
                lambda self, c, honest=getattr(lowering, name): honest(  # noqa: B008
                    self, replace(c, measured=c.measured[::-1])
                ),
            )
    elif "qiskit" in solver:
        monkeypatch.setattr(on_qiskit, "_values", lambda shots: [int(s[::-1], 2) for s in shots])
    else:
        monkeypatch.setattr(on_cirq, "_values", lambda s: [*map(cirq.big_endian_bits_to_int, s)])
    settings, trials = {"solver": solver, "circuit": "narrow", "error": 0.5}, 30
    exact = qsubstr.success_probability("lcs", *INPUTS, **settings)
    assert exact < qsubstr.success_probability("lcs", *INPUTS, error=0.5) - 0.1
    rate = qsubstr.sample_success("lcs", *INPUTS, trials=trials, seed=0, **settings).rate
    assert abs(rate - exact) < 3.5 * math.sqrt(exact * (1 - exact) / trials)


def test_only_built_in_quantum_solvers_have_exact_figures():
    with pytest.raises(qsubstr.Error, match="unknown built-in quantum solver 'dp'"):
        qsubstr.expected_cost("lps", "ab", solver="dp")
