"""The circuits that the verdict tries for Grover's search, and its choice among them."""

from dataclasses import replace

import pytest

import qsubstr
from qsubstr.costs import verdict
from qsubstr.costs.contenders import Favours, classical_best, figures_of, quantum_runs

SIZE = 255


@pytest.mark.parametrize("problem", ["lcs", "lps"])
def test_each_contender_costs_what_estimate_says_of_it_alone(problem):
    runs = quantum_runs(problem, SIZE, Favours())
    assert {name.split(",")[0] for name in runs} == {"lookup", "lean", "shallow"}
    for name, cost in runs.items():
        circuit, _, batch = name.split()
        assert cost == qsubstr.estimate(problem, SIZE, circuit=circuit[:-1], batch=int(batch)).run


@pytest.mark.parametrize("figure", ["depth", "toffolis", "gates"])
def test_the_verdict_picks_the_lowest_ratio_of_all_contenders(figure):
    ratios = [
        figures_of(cost)[figure] / classical_best("lcs", SIZE, cost.qubits)[figure]
        for cost in quantum_runs("lcs", SIZE, Favours()).values()
    ]
    assert verdict.bout("lcs", SIZE, figure, verdict.SAME_WIDTH, Favours()).ratio == min(ratios)


def test_each_favour_lowers_only_what_it_names():
    name = "lookup, block 8"
    plain, last, lax, ands = (
        quantum_runs("lps", SIZE, favours)[name]
        for favours in (
            Favours(),
            Favours(final_step=True),
            Favours(error=0.01),
            Favours(ands=True),
        )
    )
    assert plain.toffolis / 2 < last.toffolis < plain.toffolis
    assert last.qubits == plain.qubits
    assert lax == qsubstr.estimate("lps", SIZE, circuit="lookup", batch=8, error=0.01).run
    assert plain.toffolis / 2 <= ands.toffolis < plain.toffolis
    assert replace(ands, toffolis=plain.toffolis) == plain


@pytest.mark.slow
def test_the_blocks_that_are_tried_reach_past_the_one_with_fewest_gates():
    runs = quantum_runs("lps", verdict.HUMAN, Favours())
    gates = [cost.all_gates for name, cost in runs.items() if name.startswith("lookup")]
    assert min(gates) < min(gates[0], gates[-1])


@pytest.mark.parametrize("problem", ["lcs", "lps"])
def test_a_host_with_single_answers_weakens_only_the_classical_side(problem):
    plain, single = (
        verdict.bout(problem, 4095, "toffolis", verdict.SAME_WIDTH, Favours(single_answers=each))
        for each in (False, True)
    )
    assert single.quantum == plain.quantum
    assert single.classical > 1.1 * plain.classical
