"""An exact sum that is too large is refused before it starts, and one that starts is finished."""

import pytest

import qsubstr
from qsubstr.api import exact_figures
from qsubstr.api.site_sample import sampled_lengths
from qsubstr.inputs.generators import generate
from qsubstr.search.exact.distributions import Distributions
from qsubstr.suite.measure import PATIENCE


@pytest.mark.parametrize(
    ("figure", "problem", "family", "size", "settings"),
    [
        (qsubstr.failure_probability, "lcs", "random", 1_000_000, {}),
        (qsubstr.failure_probability, "lcs", "equal", 16_383, {}),
        (qsubstr.success_probability, "lps", "equal", 16_383, {}),
        (qsubstr.failure_probability, "lcs", "fibonacci", 65_535, {}),
        (qsubstr.expected_cost, "lcs", "random", 4095, {"search": "paper"}),
        (qsubstr.expected_cost, "lcs", "random", 16_383, {"circuit": "paper", "search": "bisect"}),
    ],
)
def test_no_circuit_runs_before_a_refusal(monkeypatch, figure, problem, family, size, settings):
    monkeypatch.setattr(Distributions, "_distribution", None)
    with pytest.raises(qsubstr.TooLarge, match="too many circuits: about"):
        figure(problem, *generate(family, problem, size, 4, 0), **settings)


def test_a_direct_call_that_starts_is_finished_but_a_table_gives_up(monkeypatch):
    monkeypatch.setattr(exact_figures, "PATIENT", 1e-3)
    monkeypatch.setattr(exact_figures, "_forecaster", lambda *_, **__: lambda circuits: 0.0)
    assert 0 < qsubstr.failure_probability("lcs", "banana", "ananas") < 1e-6
    with pytest.raises(qsubstr.TooLarge, match="too many circuits"):
        exact_figures.exact_failure("bitslice", qsubstr.Task("lcs", ("banana", "ananas")), 1e-3)


@pytest.mark.parametrize("search", ["climb", "bisect", "paper"])
@pytest.mark.parametrize("family", ["random", "equal", "periodic"])
@pytest.mark.parametrize("problem", ["lcs", "lps"])
def test_the_forecast_is_not_far_above_the_work(monkeypatch, problem, family, search):
    forecasts, charges = [], []
    monkeypatch.setattr(Distributions, "admit", lambda _, work, finish: forecasts.append(work))
    monkeypatch.setattr(Distributions, "_charge", lambda _, work: charges.append(work))
    qsubstr.failure_probability(problem, *generate(family, problem, 31, 4, 0), search=search)
    assert 0 < forecasts[0] < 3 * sum(charges)


def test_the_sample_of_a_short_input_has_every_site():
    lengths, scale = sampled_lengths(qsubstr.Task("lcs", ("abcab", "cab")))
    assert (sorted(lengths), scale) == ([0, 0, 0, 0, 0, 2, 3], 1)
    assert sorted(sampled_lengths(qsubstr.Task("lps", ("abbab",)))[0]) == [1, 1, 1, 3, 4]


@pytest.mark.slow
def test_the_mitochondrial_pair_gets_an_exact_figure_in_a_table():
    task = qsubstr.Task("lcs", qsubstr.dataset("mt-pair", "lcs").inputs)
    assert 0 < exact_figures.exact_failure("bitslice", task, PATIENCE)[0] < 1e-6
