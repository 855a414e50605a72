import os
import sys
from itertools import product
from statistics import fmean

import pytest

import qsubstr
from qsubstr.costs import physical
from qsubstr.inputs.generators import generate


@pytest.mark.parametrize("circuit", ["paper", "shallow", "narrow"])
@pytest.mark.parametrize("problem", ["lcs", "lps"])
@pytest.mark.parametrize("power", range(2, 13))
def test_counts_are_exact_and_depth_is_a_close_bound(power, problem, circuit):
    for symbols, alphabet in ((2**power - 1, 2), (2**power - 1, 4), (2 ** (power - 1) + 1, 26)):
        inputs = generate("random", problem, symbols, alphabet, 0)
        lengths = {1, 3, 20, symbols // 2, symbols}
        if circuit == "narrow" and power > 8:
            lengths = {5, symbols}
        for length in filter(lambda d: d <= symbols, lengths):
            settings = {"length": length, "iterations": 2, "circuit": circuit}
            built = qsubstr.search_circuit(problem, *inputs, **settings)
            letters = len(set("".join(inputs)))
            cost = qsubstr.estimate(problem, symbols, alphabet=letters, **settings).search_circuit
            assert (cost.qubits, cost.toffolis) == (built.qubits, built.toffolis)
            assert cost.gates == built.gates - built.load_gates
            assert cost.load_gates >= built.load_gates
            assert built.depth <= cost.depth <= 1.15 * built.depth
            assert cost.t_count == 7 * built.toffolis


@pytest.mark.parametrize("problem", ["lcs", "lps"])
@pytest.mark.parametrize(("circuit", "search"), [("shallow", "climb"), ("paper", "bisect")])
def test_whole_runs_are_near_measured_ones(problem, circuit, search):
    settings, solve = {"circuit": circuit, "search": search}, getattr(qsubstr, problem)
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


def test_every_setting_works_at_both_ends():
    methods = product(["lcs", "lps"], ["paper", "shallow", "narrow"], ["paper", "bisect", "climb"])
    for (problem, circuit, search), (symbols, alphabet) in product(methods, [(1, 1), (2**32, 4)]):
        found = qsubstr.estimate(
            problem, symbols, alphabet=alphabet, circuit=circuit, search=search
        )
        assert found.run.gates >= found.run.toffolis > 0
        assert found.run.qubits > symbols


def test_the_crossover_is_where_the_times_cross():
    found = qsubstr.crossover("lcs", gate_time=1e-7, seconds_per_symbol=1e-7)
    for size, wins in ((found.by_depth, True), (found.by_depth // 2, False)):
        assert (qsubstr.estimate("lcs", size - 1).run.depth < 2 * size) == wins
    assert found.by_work is None


def test_physical_estimates_do_not_wrap_around(monkeypatch):
    small = qsubstr.estimate("lcs", 1000)
    whole = qsubstr.estimate_physical(small)
    assert os.environ["QDK_PYTHON_TELEMETRY"] == "none"
    assert not sys.modules["qdk.telemetry"].TELEMETRY_ENABLED
    assert whole.qubits > small.run.qubits * 2 * whole.code_distance**2
    human = qsubstr.estimate("lcs", 3_100_000_000)
    assert qsubstr.estimate_physical(human).seconds > human.run.toffolis * 1e-6
    monkeypatch.setattr(physical, "_SAFE_VOLUME", 2**34)
    sliced = qsubstr.estimate_physical(small)
    assert sliced.code_distance == whole.code_distance
    assert (sliced.qubits, sliced.seconds) == pytest.approx((whole.qubits, whole.seconds), rel=0.01)


def test_a_missing_extra_names_its_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "qdk.estimator", None)
    with pytest.raises(qsubstr.Error, match=r"pip install '\.\[physical\]'"):
        qsubstr.estimate_physical(qsubstr.estimate("lps", 100))
