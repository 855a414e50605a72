import math

import pytest
from qiskit_aer import AerSimulator

import qsubstr
from qsubstr.backends import on_cirq, on_qiskit
from reference import cirq_distribution


@pytest.mark.parametrize("noise", [0.0, 0.01])
def test_both_noise_models_are_the_same_channel(noise):
    """Aer's trajectories against Cirq's density matrix."""
    built, shots = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow"), 4000
    exact = cirq_distribution(built.to_cirq(), on_cirq.noise_model(noise))
    aer = AerSimulator(method="statevector", noise_model=on_qiskit.noise_model(noise))
    counts = aer.run(built.to_qiskit(), shots=shots, seed_simulator=1).result().get_counts()
    sampled = [counts.get(f"{value:02b}", 0) / shots for value in range(4)]
    assert sampled == pytest.approx(exact, abs=2 / shots**0.5)
    assert (exact == pytest.approx(built.probabilities(), abs=1e-5)) == (noise == 0)


@pytest.mark.parametrize("solver", ["qiskit", pytest.param("cirq", marks=pytest.mark.slow)])
def test_zero_noise_gives_the_exact_probability(solver):
    settings, trials = {"circuit": "narrow", "search": "paper"}, 80
    exact = qsubstr.success_probability("lps", "01", **settings)
    rate = qsubstr.sample_success(
        "lps", "01", solver=solver, noise=0.0, trials=trials, seed=0, **settings
    ).rate
    assert 0.5 < exact < 0.95
    assert abs(rate - exact) < 3.5 * math.sqrt(exact * (1 - exact) / trials)


@pytest.mark.slow
def test_aer_and_cirq_agree_on_whole_noisy_runs():
    settings = {"search": "paper", "noise": 0.02, "trials": 60, "seed": 0}
    aer, cirq = (
        qsubstr.sample_success("lps", "011", solver=s, **settings).rate for s in ("qiskit", "cirq")
    )
    assert max(aer, cirq) < 0.9
    assert abs(aer - cirq) < 3 * math.sqrt(0.5 / 60)


def test_a_noisy_run_promises_no_bound():
    assert qsubstr.lps("011", solver="qiskit", noise=1e-9, seed=0).quantum.error_bound is None
