import pytest

import qsubstr
from qsubstr.inputs import shipped
from qsubstr.inputs.generators import generate
from qsubstr.suite.planning import plan_suite


@pytest.mark.parametrize("name", qsubstr.datasets())
def test_checksums_and_expected_answers(name):
    assert qsubstr.datasets()[name]
    for problem in qsubstr.datasets()[name]:
        data = qsubstr.dataset(name, problem)
        assert getattr(qsubstr, problem)(*data.inputs).length == data.expected


def test_the_published_genome_figures():
    assert qsubstr.lcs(*qsubstr.dataset("mt-pair", "lcs").inputs).positions == (1108, 532)
    lengths = [qsubstr.dataset(name, "lps").expected for name in ("mt-human", "mt-orang", "lambda")]
    assert lengths == [19, 18, 16]


@pytest.mark.parametrize("size", [0, 1, 5, 400])
def test_families_have_their_property(size):
    def lengths(family):
        x, y = generate(family, "lcs", size, 4, 7)
        assert len(x) == len(y) == size
        return qsubstr.lcs(x, y).length, qsubstr.lps(*generate(family, "lps", size, 4, 7)).length

    assert min(lengths("planted")) >= size // 4
    assert lengths("equal") == (size, size)
    assert lengths("disjoint") == (0, min(1, size))
    assert lengths("periodic")[0] >= size - 1
    assert min(lengths("fibonacci")) >= size // 4


@pytest.mark.parametrize(
    "suite", ["quick", "scaling", "genomes", "paper", "noise", "batch", "chips"]
)
def test_shipped_suites_plan(suite):
    assert plan_suite(shipped.suites()[suite], print).total > 10


def test_quick_has_every_solver_for_each_of_its_problems():
    pairs = {
        (case.solver, case.dataset.problem) for case in plan_suite(shipped.suites()["quick"], print)
    }
    assert pairs == {(s.name, p) for s in qsubstr.solvers().values() for p in s.problems}


def test_quick_stays_quick_when_a_solver_takes_longer_inputs():
    taken = set()
    for case in plan_suite(shipped.suites()["quick"], print):
        solver = qsubstr.solvers()[case.solver]
        if not solver.refuse(case.task):
            assert solver.seconds(case.task) < 20, case.dataset.name
            taken.add(case.solver)
    assert taken == qsubstr.solvers().keys()
