"""`make compare`: times all solvers side by side, in one pytest-benchmark table per input."""

import os
from dataclasses import asdict

import pytest

import qsubstr

NAMES = ["random-2-7", "random-4-63", "mt-pair-4000", "mt-human-4000"]
if os.environ.get("QSUBSTR_SMALLEST"):
    del NAMES[1:]
CASES = [
    (problem, name, solver.name)
    for name in NAMES
    for problem in qsubstr.datasets()[name]
    for solver in qsubstr.solvers().values()
    if problem in solver.problems
]


@pytest.mark.parametrize(("problem", "name", "solver"), CASES)
def test_solve(benchmark, problem, name, solver):
    """Time one solver on one dataset, check its answer, and attach its circuits' costs."""
    data, chosen = qsubstr.dataset(name, problem), qsubstr.solvers()[solver]
    if reason := chosen.refuse(qsubstr.Task(problem, data.inputs, chosen.circuit)):
        pytest.skip(f"{solver} {reason}")
    chosen.warm()
    benchmark.group = f"{problem} of {name}"
    result = benchmark.pedantic(
        getattr(qsubstr, problem),
        data.inputs,
        {"solver": solver, "seed": 0},
        rounds=2 if chosen.circuit else 10,
    )
    assert result.length == data.expected
    benchmark.extra_info.update(asdict(result.quantum) if result.quantum else {}, kind=chosen.kind)
