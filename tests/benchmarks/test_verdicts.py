import math
import random
from contextlib import nullcontext

import pytest
from benchmarks.common import acceptances
from benchmarks.common.acceptances import Acceptance
from benchmarks.common.catalogue import benchmarks, selected
from benchmarks.common.commits import Refused
from benchmarks.common.verdicts import Pair, judge, verdict
from benchmarks.regress.summary import Comparison, summary
from benchmarks.regress.timing import compare_times
from benchmarks.tracked import data
from benchmarks.tracked.cases import settings_of

import qsubstr
from marks import slow
from reference import optimum

CLIMB = "lcs random-2-7 bitslice shallow+climb"
DEPTH = "circuits.Iteration.track_depth", "lcs random-2-7 qiskit shallow"
RUN, OTHER = (
    ("runs.Costs.track_depth", case) for case in (CLIMB, CLIMB.replace("climb", "bisect"))
)
TIME, FAILURE = ("times.Solve.time_solve", CLIMB), ("runs.Odds.track_failure", CLIMB)
QUICK, MEMORY = (
    ("times.Solve.time_solve", "lps random-2-7 dp"),
    ("times.Memory.peakmem_solve", CLIMB),
)
FULL, GRID = (
    ("circuits.Compiled.track_two_qubit_gates", f"lcs random-2-3 cirq narrow {chip}")
    for chip in ("full", "grid")
)
SHORT = "runs.Answers.track_shortfall", "lcs mt-pair dp"
NOISY, DEVIATION = ("sampled.Noisy.track_failure", CLIMB), ("sampled.Bills.track_deviation", CLIMB)
BASE = {DEPTH: 100, RUN: 1000, OTHER: 1000, TIME: 0.1, QUICK: 5e-5, FAILURE: 1e-7, MEMORY: 1e8}
BASE |= {FULL: 100, GRID: 100, SHORT: 0, NOISY: 0.3, DEVIATION: 0.5}


def judged(changed, *accepted):
    return judge({key: Pair(was, changed.get(key, was)) for key, was in BASE.items()}, accepted)


@pytest.mark.parametrize(
    ("changed", "verdicts"),
    [
        ({}, []),
        ({DEPTH: 101}, ["worse"]),
        ({DEPTH: 99}, ["better"]),
        ({DEPTH: "skipped"}, ["worse"]),
        ({SHORT: 1}, ["worse"]),
        ({TIME: 0.105, QUICK: 1e-4, MEMORY: 1.1e8}, []),
        ({TIME: 0.12, QUICK: 1e-3, MEMORY: 1.2e8}, ["worse"] * 3),
        ({FULL: 101, GRID: 110}, ["worse"]),
        ({GRID: 125}, ["worse"]),
        ({NOISY: 0.45, DEVIATION: 3.5}, []),
        ({NOISY: 0.6, DEVIATION: 9.0}, ["worse", "worse"]),
        ({FAILURE: 2e-7}, ["worse"]),
        ({FAILURE: 9e-7, RUN: 500}, ["better", "traded"]),
        ({FAILURE: 2e-6, RUN: 500}, ["better", "worse"]),
        ({FAILURE: 9e-7, OTHER: 500}, ["better", "worse"]),
        ({FAILURE: 1e-13, RUN: 1800}, ["worse", "better"]),  # as with every schedule twice
    ],
)
def test_verdicts(changed, verdicts):
    changes = judged(changed)
    assert [change.verdict for change in changes] == verdicts
    text = summary([Comparison("abc", 12, changes)])
    assert ("nothing got worse" in text) == ("worse" not in verdicts)


def test_an_acceptance_covers_what_it_names_up_to_its_factor():
    entry = Acceptance(r"Costs.*\+climb", "a `|<b>` reason", 1.5)
    changes = judged({RUN: 1400, OTHER: 1400}, entry)
    assert [change.verdict for change in changes] == ["accepted", "worse"]
    assert "Reason: `a <b> reason`" in summary([Comparison("abc", 12, changes)])
    assert [change.verdict for change in judged({RUN: 1600}, entry)] == ["worse"]
    assert [change.verdict for change in judged({RUN: 2200}, entry, entry)] == ["accepted"]
    assert [change.verdict for change in judged({RUN: "failed"}, entry)] == ["worse"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[[accept]", "not valid TOML"),
        ("[accept]\nbench = 'a'", "headed"),
        ("[[accept]]\nbench = 'a'", "bench and reason"),
        ("[[accept]]\nbench = 'a'\nreason = ' '", "not empty"),
        ("[[accept]]\nbench = '('\nreason = 'r'", "regular expression"),
        ("[[accept]]\nbench = 'a'\nreason = 'r'\nfactor = '2'", "above 1"),
    ],
)
def test_a_broken_acceptance_is_named(text, words):
    with pytest.raises(Refused, match=words):
        acceptances._parsed(text)


class Clock:
    """A side on a machine whose speed drifts, with jitter, stalls and a bias for each process."""

    def __init__(self, time, chance):
        self.time, self.chance = time * math.exp(chance.gauss(0, 0.02)), chance

    def seconds(self, key, seed):
        drift = 1 + random.Random(seed).random()
        stall = 2 if self.chance.random() < 0.05 else 1
        return self.time * drift * stall * math.exp(self.chance.gauss(0, 0.06))


@pytest.mark.parametrize(
    ("ratio", "found", "least"), [(1, "same", 60), slow(1.2, "worse", 55), slow(0.75, "better", 55)]
)
def test_sampling_resolves_a_fifth(ratio, found, least):
    chance = random.Random(0)

    def sides(trial):
        return nullcontext([Clock(0.1 * ratio, chance), Clock(0.1, chance)])

    verdicts = [verdict(TIME, compare_times([TIME], sides)[0][TIME]) for _ in range(60)]
    assert verdicts.count(found) >= least


def test_one_slow_process_accuses_nobody():
    chance, times = random.Random(0), iter([0.2, *[0.1] * 4])
    (pairs,) = compare_times(
        [TIME], lambda _: nullcontext([Clock(next(times), chance), Clock(0.1, chance)])
    )
    assert verdict(TIME, pairs[TIME]) == "same"


def test_every_listed_case_exists():
    tried, unknown = set(), set()
    for case in {case for name, case in selected(r"^(runs|sampled|noise)\.|Solve|Memory")}:
        settings = settings_of(case.replace("sampler=queue", ""))
        if solver := qsubstr.solvers().get(settings.pop("solver")):
            assert case.split()[0] in solver.problems, case
            if not any(word in case for word in ("varied", "exotic", "bases")):
                task = qsubstr.Task(case.split()[0], data.only(case).inputs, **settings)
                assert solver.refuse(task) is None, case
                tried.add(solver.name)
        else:
            unknown.add(case.split()[2])
    assert tried == qsubstr.solvers().keys()
    assert unknown == {"estimate"}  # those cases run no solver


def test_every_solver_is_timed_on_each_of_its_problems():
    timed = {(case.split()[0], case.split()[2]) for _, case in selected("time_solve")}
    assert timed == {(p, s.name) for s in qsubstr.solvers().values() for p in s.problems}


def test_larger_is_worse_in_every_benchmark():
    """`asv compare` and asv's feed know no other way."""
    assert FAILURE[0] in benchmarks()
    assert not [name for name in benchmarks() if "success" in name]


@pytest.mark.parametrize(
    "case",
    ["lcs varied-15 dp strand=both mask=N", "lps varied-15 dp complement=true", "lps exotic-15 dp"],
)
def test_the_optima_of_the_varied_instances(case):
    asked = {name: value for name, value in settings_of(case).items() if name != "solver"}
    for inputs, known in data.instances(case):
        texts = [text.decode("latin-1") if isinstance(text, bytes) else text for text in inputs]
        assert known == optimum(*texts, **asked)
