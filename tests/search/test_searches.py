import math
from dataclasses import astuple, replace
from functools import cache
from itertools import product

import numpy as np
import pytest

import qsubstr
from marks import slow
from qsubstr.backends.on_bitslice import Bitslice
from qsubstr.circuits.depth import depth
from qsubstr.circuits.operators import diffuser, sfc
from qsubstr.circuits.questions import Shape, Shifts
from qsubstr.inputs.generators import FAMILIES, generate
from qsubstr.search.binary_search import Bisect, Paper
from qsubstr.search.bracket import Bracket
from qsubstr.search.by_name import SEARCH_CLASSES
from qsubstr.search.climb import Climb
from qsubstr.search.running import Runner, run_search
from qsubstr.search.schedule import Schedule, fixed_iterations, for_climb, for_tests
from qsubstr.stats.rate import Rate
from reference import optimum, oracles_of


@pytest.mark.parametrize("inputs", [1, 2])
def test_the_binary_search_ends_on_every_optimum(inputs):
    """The midpoint rounds up, and palindromes of each parity are searched apart."""
    for size in range(12):
        for best in range(size + 1):
            bracket, tests = Bracket.whole(Shape((size,) * inputs, 2)), 0
            while bracket.open:
                missing = inputs == 1 and (best - bracket.length) % 2
                passes = bracket.length <= best and not missing
                bracket, tests = bracket.after(bracket.length if passes else None), tests + 1
            assert bracket.best == best
            assert tests <= size.bit_length() * (3 - inputs)


def test_the_papers_iteration_count_fails_for_four_marked_of_64():
    built = qsubstr.search_circuit(
        "lcs", "a" + "b" * 62, "aaaa" + "c" * 59, length=1, circuit="paper"
    )
    assert fixed_iterations(64) == 6
    assert built.probabilities()[[0, 63, 62, 61]].sum() == pytest.approx(0.02, abs=0.002)


def test_a_shift_brings_that_position_of_x_against_y():
    built = qsubstr.search_circuit("lcs", "xxxxxab", "yab", length=2, circuit="paper")
    assert built.probabilities().argmax() == 5 - 1


@pytest.mark.parametrize("size", [2, 4, 64, 2048, 2**14, slow(2**15), slow(2**19)])
def test_schedules_keep_their_promise_for_every_marked_count(size):
    angles = np.arcsin(np.sqrt(np.arange(1, size) / size))

    @cache
    def miss(choices):
        return sum(np.cos((2 * k + 1) * angles) ** 2 for k in choices) / len(choices)

    def misses(rounds):
        return math.prod(map(miss, rounds))

    starts = 2 ** np.arange(int(math.log2(size))) - 1
    for error in (0.3, 1e-6, 1e-30):  # in one test, since their schedules share most rounds
        tests, climbing = for_tests(size, error, 5), for_climb(size, error)
        assert 5 * misses(tests.rounds).max() <= tests.error_bound * (1 + 1e-9)
        octaves = np.maximum.reduceat(misses(climbing.rounds), starts)
        assert 2 * octaves.sum() <= climbing.error_bound * (1 + 1e-9)
        assert error / 10 < tests.error_bound <= error  # and little is wasted
        assert error / 10 < climbing.error_bound <= error


def test_a_whole_schedule_takes_root_n_calls():
    calls = [sum(np.mean(r) + 1 for r in for_climb(4**k, 1e-6).rounds) / 2**k for k in range(4, 17)]
    assert max(calls) < 6.5


@pytest.mark.parametrize("search", ["paper", "bisect", "climb"])
@pytest.mark.parametrize(
    ("inputs", "batch"),
    [  # every search sometimes misses on each of these, so that the two rates can differ
        (("CTTCATGGTGAGA", "CTTAGCTCGAGCC"), 1),
        (("CTTCATGGTGAGA",), 1),
        (("GGCTCGCTACATC", "GTCACTAGCTAGT"), 2),
        (("CAACAGTGTCCGT",), 2),
    ],
)
@pytest.mark.slow
def test_exact_probability_agrees_with_sampled_runs(search, inputs, batch):
    loose = {} if search == "paper" else {"error": 0.9}
    problem, trials = "lcs" if len(inputs) == 2 else "lps", 150
    exact = qsubstr.success_probability(problem, *inputs, search=search, **loose, batch=batch)
    sample = qsubstr.sample_success(
        problem, *inputs, search=search, **loose, batch=batch, trials=trials, seed=0
    )
    assert 0.05 < exact < 0.99
    assert abs(sample.rate - exact) <= 3.5 * math.sqrt(exact * (1 - exact) / trials)


@pytest.mark.parametrize("search", ["bisect", "climb"])
@pytest.mark.parametrize(
    ("circuit", "batch"), [("shallow", 1), slow("lean", 1), slow("shallow", 4), slow("lean", 32)]
)
def test_exact_failure_is_within_the_bound_on_every_family(search, circuit, batch):
    method = {"circuit": circuit, "search": search, "batch": batch}
    for family, problem in product(FAMILIES, ("lcs", "lps")):
        inputs = generate(family, problem, 21, 4, 0)
        found = getattr(qsubstr, problem)(*inputs, solver="bitslice", seed=0, **method)
        assert found.length == optimum(*inputs)
        failure = qsubstr.failure_probability(problem, *inputs, **method)
        assert 0 <= failure <= found.quantum.error_bound <= 1e-6


def test_the_constructions_have_the_same_odds():
    odds = [
        qsubstr.failure_probability("lcs", "banana", "ananas", circuit=c, search="paper")
        for c in ("paper", "shallow", "narrow", "lean")
    ]
    assert odds[0] > 1e-4
    assert odds == pytest.approx([odds[0]] * 4)


def test_the_paper_search_promises_nothing_and_never_lies():
    x, y = generate("random", "lcs", 63, 4, 0)
    runs = [qsubstr.lcs(x, y, solver="bitslice", search="paper", seed=s) for s in range(10)]
    assert {run.quantum.error_bound for run in runs} == {None}
    assert all(run.substring in x and run.substring in y for run in runs)
    assert min(run.length for run in runs) < optimum(x, y)


@pytest.mark.parametrize("search", ["paper", "bisect", "climb"])
def test_wrong_gates_give_wrong_answers_and_wrong_odds(search, monkeypatch):
    monkeypatch.setattr(sfc, "all_across", lambda builder, planes: planes[-1])
    assert qsubstr.success_probability("lcs", "banana", "ananas", search=search) < 0.5
    assert (
        qsubstr.sample_success("lcs", "banana", "ananas", search=search, trials=10, seed=0).rate
        < 0.5
    )


def test_a_broken_diffuser_moves_the_probability(monkeypatch):
    inputs = generate("planted", "lcs", 63, 4, 0)
    assert qsubstr.failure_probability("lcs", *inputs) < 1e-6
    monkeypatch.setattr(diffuser, "narrowed", lambda builder, bits, most: bits[:2])
    assert qsubstr.failure_probability("lcs", *inputs) > 1e-3


def test_every_shot_is_counted_as_a_whole_run():
    ran, random = [], np.random.default_rng(0)

    class OneShot(Bitslice):
        def sample(self, job):
            ran.extend(circuit for circuit, _ in job)
            return [shots[:1] for shots in super().sample(job)]

    oracles = oracles_of(("banana", "ananas"), "shallow")
    spent = run_search(Climb(oracles.shape, 1e-6), Runner(oracles, OneShot(random), random)).quantum
    assert spent.qubits == max(c.qubits for c in ran)
    assert spent.depth == sum(depth(replace(c)) for c in ran)
    assert spent.gates == sum(c.gates for c in ran)
    assert spent.oracle_calls == sum(c.repeats for c in ran)
    pooled = Runner(oracles_of(("ab", "ab"), "shallow"), Bitslice(random), random)
    for _ in range(5):
        pooled.measure(Shifts(1), 3)
    assert pooled.resources(None).oracle_calls == 15


def test_wilson_interval():
    assert Rate(81, 263).interval == pytest.approx((0.2553, 0.3662), abs=1e-4)
    assert Rate(0, 20).interval == pytest.approx((0, 0.1611), abs=1e-4)


@pytest.mark.parametrize(
    ("circuit", "batch"), [("paper", 1), ("shallow", 1), ("lean", 2), ("lean", 4)]
)
@pytest.mark.parametrize("search", ["paper", "bisect", "climb"])
@pytest.mark.parametrize("inputs", [("GAT", "AT"), ("GAA",)])
@pytest.mark.slow
def test_expected_costs_are_the_means_over_every_path(circuit, batch, search, inputs, monkeypatch):
    """Each real run is replayed with every choice of iterations and of measured values."""
    monkeypatch.setattr(Paper, "tries", 2)
    monkeypatch.setattr(Bisect, "schedule", lambda *_: Schedule((range(2),), 1.0))
    monkeypatch.setattr(Climb, "schedule", lambda *_: Schedule((range(1), range(2)), 1.0))
    oracles, backend = oracles_of(inputs, circuit, batch=batch), Bitslice(None)

    @cache
    def outcome(asked):
        built = oracles.circuit(asked)
        return backend.distribution(built), [
            depth(built),
            built.gates,
            built.toffolis,
            built.repeats,
        ]

    class Replay(Runner):
        """Follows `choices`, then takes first choices and notes the others as paths to come."""

        def __init__(self, choices):
            super().__init__(oracles, backend, self)
            self.choices, self.made, self.weight, self.spent = choices, [], 1.0, np.zeros(4)

        def choose(self, chances):
            first, *others = np.flatnonzero(chances > 1e-12).tolist()
            if len(self.made) < len(self.choices):
                first = self.choices[len(self.made)]
            else:
                paths.extend([*self.made, other] for other in others)
            self.made.append(first)
            self.weight *= chances[first]
            return first

        def integers(self, bound):
            return self.choose(np.full(bound, 1 / bound))

        def _outcome(self, asked):
            chances, cost = outcome(asked)
            self.spent += cost
            return self.choose(chances)

    paths, total, mean = [[]], 0.0, np.zeros(4)
    while paths:
        replay = Replay(paths.pop())
        run_search(SEARCH_CLASSES[search](oracles.shape, 0.5), replay)
        total, mean = total + replay.weight, mean + replay.weight * replay.spent
    problem = "lcs" if len(inputs) == 2 else "lps"
    found = qsubstr.expected_cost(problem, *inputs, circuit=circuit, search=search, batch=batch)
    assert total == pytest.approx(1)
    assert astuple(found)[1:5] == pytest.approx(mean, rel=1e-9)


@pytest.mark.slow
def test_expected_costs_agree_with_seeded_runs():
    inputs = generate("random", "lcs", 31, 4, 0)
    runs = [qsubstr.lcs(*inputs, solver="bitslice", seed=seed).quantum for seed in range(100)]
    expected = qsubstr.expected_cost("lcs", *inputs)
    assert expected.qubits == max(run.qubits for run in runs)
    for name in ("depth", "gates", "toffolis", "oracle_calls"):
        values = [getattr(run, name) for run in runs]
        assert abs(np.mean(values) - getattr(expected, name)) < 0.35 * np.std(values)
