import os
import sys
from dataclasses import replace
from itertools import pairwise, product
from statistics import fmean

import pytest

import qsubstr
from marks import slow, slow_but
from qsubstr.costs import physical
from qsubstr.inputs.generators import generate


@pytest.mark.parametrize(
    ("circuit", "batch"), [("paper", 1), ("shallow", 1), ("narrow", 1), ("lean", 1), ("lean", 4)]
)
@pytest.mark.parametrize("problem", ["lcs", "lps"])
@pytest.mark.parametrize("power", slow_but([4], range(2, 13)))
def test_counts_are_exact_and_depth_is_a_close_bound(power, problem, circuit, batch):
    if batch > 1 and power in (2, 11, 12):
        pytest.skip("a batch of all sites has no search, and large ones are slow")
    for symbols, alphabet in ((2**power - 1, 2), (2**power - 1, 4), (2 ** (power - 1) + 1, 26)):
        inputs = generate("random", problem, symbols, alphabet, 0)
        lengths = {1, 3, 20, symbols // 2, symbols}
        if circuit == "narrow" and power > 8:
            lengths = {5, symbols}
        for length in filter(lambda d: d <= symbols, lengths):
            settings = {"length": length, "iterations": 2, "circuit": circuit, "batch": batch}
            built = qsubstr.search_circuit(problem, *inputs, **settings)
            letters = len(set("".join(inputs)))
            cost = qsubstr.estimate(problem, symbols, alphabet=letters, **settings).search_circuit
            assert (cost.qubits, cost.toffolis) == (built.qubits, built.toffolis)
            assert cost.gates == built.gates - built.load_gates
            assert cost.load_gates >= built.load_gates
            assert built.depth <= cost.depth <= 1.15 * built.depth
            assert cost.t_count == 7 * built.toffolis
            assert 2 * built.toffolis <= cost.t_count_with_ands <= 4 * built.toffolis
            if power == 4:
                exact = built.to_qiskit().depth(lambda gate: len(gate.qubits) == 3)
                assert exact <= cost.toffoli_depth <= 1.3 * exact


@pytest.mark.parametrize("problem", ["lcs", "lps"])
@pytest.mark.parametrize(
    ("circuit", "search", "batch"),
    [
        ("shallow", "climb", 1),
        slow("paper", "bisect", 1),
        slow("lean", "climb", 8),
        slow("lean", "bisect", 8),
    ],
)
def test_whole_runs_are_near_measured_ones(problem, circuit, search, batch):
    settings, solve = (
        {"circuit": circuit, "search": search, "batch": batch},
        getattr(qsubstr, problem),
    )
    runs = [
        solve(
            *generate("random", problem, 255, 4, s), solver="bitslice", seed=s, **settings
        ).quantum
        for s in range(5)
    ]
    run = qsubstr.estimate(problem, 255, **settings).run
    for figure in ("depth", "gates", "qubits", "oracle_calls"):
        assert getattr(run, figure) == pytest.approx(
            fmean(getattr(r, figure) for r in runs), rel=0.25
        )


@pytest.mark.slow
def test_every_setting_works_at_both_ends():
    methods = product(
        ["lcs", "lps"], ["paper", "shallow", "narrow", "lean"], ["paper", "bisect", "climb"]
    )
    for (problem, circuit, search), (symbols, alphabet) in product(methods, [(1, 1), (2**32, 4)]):
        found = qsubstr.estimate(
            problem, symbols, alphabet=alphabet, circuit=circuit, search=search
        )
        assert found.run.gates >= found.run.toffolis > 0
        assert found.run.qubits > symbols


@pytest.mark.parametrize("problem", ["lcs", "lps"])
def test_a_batch_of_all_sites_is_a_classical_circuit(problem):
    found = qsubstr.estimate(problem, 2**28 - 1, circuit="lean", batch=2**28)
    assert found.run.oracle_calls < 200
    assert found.run.depth < qsubstr.estimate(problem, 2**28 - 1, circuit="lean").run.depth / 100
    with pytest.raises(qsubstr.TooLarge, match="smaller"):
        qsubstr.estimate(problem, 2**32 - 1, length=10**6, batch=2**32)


def test_the_crossover_is_where_the_times_cross():
    found = qsubstr.crossover("lcs", gate_time=1e-7, seconds_per_symbol=1e-7)
    for size, wins in ((found.by_depth, True), (found.by_depth // 2, False)):
        assert (qsubstr.estimate("lcs", size - 1).run.depth < 2 * size) == wins
    assert found.by_work is None


@pytest.mark.slow
def test_physical_estimates_do_not_wrap_around(monkeypatch):
    small = qsubstr.estimate("lcs", 1000)
    whole = qsubstr.estimate_physical(small)
    assert os.environ["QDK_PYTHON_TELEMETRY"] == "none"
    assert not sys.modules["qdk.telemetry"].TELEMETRY_ENABLED
    assert whole.qubits > small.run.qubits * 2 * whole.code_distance**2
    assert len(whole.frontiers["superconducting"]) > 1
    for frontier in whole.frontiers.values():
        assert all(a.seconds < b.seconds and a.qubits > b.qubits for a, b in pairwise(frontier))
    assert whole.frontiers["trapped-ion"][0].seconds > 1000 * whole.seconds
    human = qsubstr.estimate("lcs", 3_100_000_000)
    assert qsubstr.estimate_physical(human).seconds > human.run.toffolis * 1e-6
    monkeypatch.setattr(physical, "_SLICE", 10**9)  # so that the run goes in whole
    monkeypatch.setattr(physical, "_SAMPLE", 10**9)
    sliced = qsubstr.estimate_physical(small)
    assert sliced.code_distance == whole.code_distance
    assert (sliced.qubits, sliced.seconds) == pytest.approx(
        (whole.qubits, whole.seconds), rel=0.001
    )


@pytest.mark.slow
def test_physical_time_counts_cx_gates_and_depth():
    logical = qsubstr.estimate("lps", 15)
    run = replace(logical.run, qubits=100, toffolis=10**6, gates=10**6, depth=0)
    bare, with_cx, deep = (
        qsubstr.estimate_physical(replace(logical, run=replace(run, **more)))
        for more in ({}, {"gates": 16 * 10**6}, {"depth": 15 * 10**5})
    )
    # Ten CX gates run at once, so either addition takes the 3 million cycles that the Toffolis do.
    for slower in (with_cx, deep):
        cycle = slower.code_distance / bare.code_distance
        assert slower.seconds == pytest.approx(2 * cycle * bare.seconds, rel=0.01)


def test_a_missing_extra_names_its_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "qdk.qre", None)
    with pytest.raises(qsubstr.Error, match=r"pip install '\.\[physical\]'"):
        qsubstr.estimate_physical(qsubstr.estimate("lps", 100))


def test_the_noise_threshold_is_given_only_for_the_runs_that_it_was_fitted_to():
    found = qsubstr.estimate("lcs", 1023)
    assert found.noise_threshold == pytest.approx(3.1e-6, rel=0.15)  # as the noise suite samples it
    assert any("extrapolated" in line for line in found.assumptions)
    for other in ({"circuit": "lean"}, {"alphabet": 2}, {"length": 500}, {"error": 0.1}):
        assert qsubstr.estimate("lcs", 1023, **other).noise_threshold is None


@pytest.mark.parametrize("symbols", [4095, 3_100_000_000])
def test_a_run_is_as_wide_as_its_search_circuit(symbols):
    found = qsubstr.estimate("lcs", symbols, circuit="lean")
    assert found.run.qubits == pytest.approx(found.search_circuit.qubits, rel=0.05)
    assert found.run.qubits >= found.search_circuit.qubits
