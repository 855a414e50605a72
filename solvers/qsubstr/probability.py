"""How likely a whole run is to return an optimal answer: exactly, or by sampling."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from qsubstr import registry
from qsubstr.circuits.instance import Instance
from qsubstr.circuits.questions import Palindromes, Shifts
from qsubstr.errors import FalseMatch, whole
from qsubstr.search.schedule import fixed_iterations
from qsubstr.task import DEFAULT_ERROR, Solver, Task, Text, inputs_of

if TYPE_CHECKING:
    from qsubstr.search.survey import Survey

PATIENT = 600.0  # the budget of a direct call, in the seconds of `Survey`


@dataclass(frozen=True)
class Rate:
    """A sampled rate."""

    successes: int
    trials: int

    def __str__(self) -> str:
        low, high = self.interval
        return f"{self.successes:,} of {self.trials:,} runs (95% interval {low:.3f} to {high:.3f})"

    @property
    def rate(self) -> float:
        """The share of successes."""
        return self.successes / self.trials

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval for the true rate."""
        z = 1.959964
        centre = self.successes + z * z / 2
        spread = z * math.sqrt(self.successes * (1 - self.rate) + z * z / 4)
        low, high = ((centre + sign * spread) / (self.trials + z * z) for sign in (-1, 1))
        return max(0.0, min(low, self.rate)), min(1.0, max(high, self.rate))


def failure_probability(
    problem: str,
    x: Text,
    y: Text | None = None,
    *,
    circuit: str = "shallow",
    search: str = "climb",
    error: float = DEFAULT_ERROR,
) -> float:
    """The exact probability that a noiseless run returns no optimal answer.

    It is summed from the simulated circuits' outcome distributions, and does not round to 0 where
    the success probability rounds to 1.
    """
    return exact_failure(Task(problem, inputs_of(x, y), circuit, search, error=error), PATIENT)


def success_probability(
    problem: str,
    x: Text,
    y: Text | None = None,
    *,
    circuit: str = "shallow",
    search: str = "climb",
    error: float = DEFAULT_ERROR,
) -> float:
    """One minus `failure_probability`."""
    return 1 - failure_probability(problem, x, y, circuit=circuit, search=search, error=error)


def sample_success(
    problem: str,
    x: Text,
    y: Text | None = None,
    *,
    trials: int,
    solver: str = "bitslice",
    circuit: str | None = None,
    search: str = "climb",
    seed: int | None = None,
    error: float = DEFAULT_ERROR,
    noise: float | None = None,
) -> Rate:
    """Run a solver `trials` times and count optimal answers. A false match is a failure."""
    task = Task(problem, inputs_of(x, y), circuit, search, seed, error, noise)
    return sampled(registry.find(solver, problem), task, whole("trials", trials, 1))


def sampled(solver: Solver, task: Task, trials: int) -> Rate:
    """`sample_success`, with the seed of each trial drawn from the task's."""
    registry.admit(solver, task)
    optimum, successes = _optimum(task), 0
    for seed in np.random.default_rng(task.seed).integers(1 << 62, size=trials).tolist():
        with suppress(FalseMatch):
            successes += registry.solve(solver, replace(task, seed=seed)).length == optimum
    return Rate(successes, trials)


def exact_failure(task: Task, budget: float) -> float:
    """`failure_probability`, or `TooLarge` once the work passes `budget`."""
    survey = _survey(task, budget)
    from qsubstr.search import odds

    chain = {"paper": odds.paper, "bisect": odds.bisect, "climb": odds.climb}[task.search]
    return min(1.0, chain(survey, task.error, odds.Judge(_optimum(task), task.holds)))


def grover_curve(task: Task, length: int, budget: float) -> tuple[int, int, list[float]]:
    """N, the number of marked indices, and their probability after each number of iterations."""
    survey = _survey(task, budget)
    question = Shifts(length) if survey.shape.paired else Palindromes(length)
    marked, size = survey.marked(question), survey.shape.size
    steps = range(2 * fixed_iterations(size) + 2)
    curve = [round(float(survey.search(question, k)[marked].sum()), 12) for k in steps]
    return size, int(marked.sum()), curve


def _survey(task: Task, budget: float) -> "Survey":
    solver = registry.find("bitslice", task.problem)
    registry.admit(solver, task)
    from qsubstr.search.survey import Survey

    return Survey(Instance(task.inputs, str(registry.settle(solver, task).circuit)), budget)


def _optimum(task: Task) -> int:
    return registry.solve(registry.find(None, task.problem), Task(task.problem, task.inputs)).length
