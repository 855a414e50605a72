"""An edit to a search's definition moves its exact figures just as it moves its real runs."""

import math
from dataclasses import astuple, replace

import numpy as np
import pytest

import qsubstr
from marks import slow
from qsubstr.circuits.questions import Shape
from qsubstr.search.binary_search import opening
from qsubstr.search.by_name import SEARCH_CLASSES
from qsubstr.search.climb import Ascent
from reference import optimum

RUNS, COSTS = 300, ("depth", "gates", "toffolis", "oracle_calls")
INPUTS = {"lcs": ("CTTCATGGTGAGA", "CTTAGCTCGAGCC"), "lps": ("CTTCATGGTGAGA",)}


def schedule_twice(search):
    def schedule(self, question):
        once = search.schedule(self, question)
        return replace(once, rounds=once.rounds * 2)

    return {"schedule": schedule}


def early_stop(search):
    """The search ends on its first match."""

    class Hasty(type(search(Shape((1,), 1), 0.5).start())):
        def after(self, found):
            return Hasty(*astuple(super().after(found)))

        @property
        def length(self):
            return None if self.best else super().length

    return {"start": lambda self: Hasty(*astuple(search.start(self)))}


def extra_check(search):
    def test(self, computer, length):
        found = search.test(self, computer, length)
        for _ in range(5 if found else 2):
            computer.check(opening(self.shape, length), 1)
        return found

    return {"test": test}


def exact(problem, settings):
    cost = qsubstr.expected_cost(problem, *INPUTS[problem], **settings)
    miss = qsubstr.failure_probability(problem, *INPUTS[problem], **settings)
    return [miss, *(getattr(cost, name) for name in COSTS)]


@pytest.mark.parametrize("edit", [slow(schedule_twice), early_stop, slow(extra_check)])
@pytest.mark.parametrize(
    ("name", "problem"),
    [("climb", "lcs"), slow("bisect", "lps"), slow("paper", "lcs")],
)
def test_an_edit_moves_the_exact_figures_and_the_runs_alike(name, problem, edit, monkeypatch):
    search, inputs = SEARCH_CLASSES[name], INPUTS[problem]
    settings = {"search": name} | ({"error": 0.9} if search.promises else {})
    before = exact(problem, settings)
    monkeypatch.setitem(SEARCH_CLASSES, name, type("Edited", (search,), edit(search)))
    after = exact(problem, settings)

    solve, best = getattr(qsubstr, problem), optimum(*inputs)
    runs = [solve(*inputs, solver="bitslice", seed=seed, **settings) for seed in range(RUNS)]
    samples = np.array([[r.length < best, *(getattr(r.quantum, c) for c in COSTS)] for r in runs])
    errors = samples.std(axis=0) / math.sqrt(RUNS)
    errors[0] = math.sqrt(max(after[0] * (1 - after[0]), 1 / RUNS) / RUNS)
    assert (abs(samples.mean(axis=0) - after) < 4 * errors).all()
    # The runs must be able to tell the old figures from the new.
    assert (abs(samples.mean(axis=0) - before) > 6 * errors).any()


def test_an_estimate_follows_the_definition_too(monkeypatch):
    for name in ("paper", "bisect", "climb"):
        search = SEARCH_CLASSES[name]
        before = qsubstr.estimate("lps", 1000, search=name).run.oracle_calls
        monkeypatch.setitem(SEARCH_CLASSES, name, type("Edited", (search,), schedule_twice(search)))
        assert qsubstr.estimate("lps", 1000, search=name).run.oracle_calls > 1.4 * before


def test_a_state_that_rules_out_its_own_answer_is_caught(monkeypatch):
    monkeypatch.setattr(Ascent, "may_end_on", lambda self, length: length <= self.best + 1)
    with pytest.raises(AssertionError) as caught:
        qsubstr.lps("abcba", solver="bitslice", seed=0)
    assert "may_end_on" in str(caught.traceback[-1].statement)
