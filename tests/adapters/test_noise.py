import math

import pytest

import qsubstr
from qsubstr.adapters.cirq import backends as on_cirq
from qsubstr.adapters.qiskit import backends as on_qiskit
from reference import aer_distribution, cirq_distribution


@pytest.mark.parametrize("noise", [0.0, 0.01])
def test_both_noise_models_are_the_same_channel(noise):
    built = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
    aer = aer_distribution(
        built.to_qiskit(), "density_matrix", noise_model=on_qiskit.noise_model(noise)
    )
    assert cirq_distribution(built.to_cirq(), on_cirq.noise_model(noise)) == pytest.approx(
        aer, abs=1e-4
    )
    assert (aer == pytest.approx(built.probabilities(), abs=1e-9)) == (noise == 0)


@pytest.mark.parametrize("solver", ["qiskit", "cirq"])
def test_zero_noise_gives_the_exact_probability(solver):
    settings, trials = {"circuit": "narrow", "search": "paper"}, 80
    exact = qsubstr.success_probability("lps", "01", **settings)
    rate = qsubstr.sample_success(
        "lps", "01", solver=solver, noise=0.0, trials=trials, seed=0, **settings
    )
    assert 0.5 < exact < 0.95
    assert abs(rate.rate - exact) < 3.5 * math.sqrt(exact * (1 - exact) / trials)


def test_aer_and_cirq_agree_on_whole_noisy_runs():
    aer, cirq = (
        qsubstr.sample_success(
            "lps", "011", solver=s, search="paper", noise=0.005, trials=60, seed=0
        )
        for s in ("qiskit", "cirq")
    )
    assert max(aer.rate, cirq.rate) < 0.9
    assert abs(aer.rate - cirq.rate) < 3 * math.sqrt(0.5 / 60)


def test_a_noisy_run_promises_no_bound():
    assert qsubstr.lps("011", solver="qiskit", noise=1e-9, seed=0).quantum.error_bound is None
