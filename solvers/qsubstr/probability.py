"""How likely a whole run is to return an optimal answer: exactly, or by sampling."""

import math
from dataclasses import dataclass

import numpy as np

from qsubstr import registry
from qsubstr.circuits.instance import Instance
from qsubstr.errors import FalseMatch, whole
from qsubstr.task import DEFAULT_ERROR, Task, Text, inputs_of

PATIENT = 600.0  # the budget of a direct call, in the seconds of `Survey`


@dataclass(frozen=True)
class Rate:
    """A sampled rate."""

    successes: int
    trials: int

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
    settings = Task(problem, inputs_of(x, y), circuit, search, seed, error, noise)
    chosen = registry.find(solver, problem)
    registry.admit(chosen, settings)
    optimum, successes = _optimum(settings), 0
    for own in np.random.default_rng(seed).integers(1 << 62, size=whole("trials", trials, 1)):
        task = Task(problem, settings.inputs, circuit, search, int(own), error, noise)
        try:
            successes += registry.solve(chosen, task).length == optimum
        except FalseMatch:
            continue
    return Rate(successes, trials)


def exact_failure(task: Task, budget: float) -> float:
    """`failure_probability`, or `TooLarge` once the work passes `budget`."""
    solver = registry.find("bitslice", task.problem)
    registry.admit(solver, task)

    from qsubstr.search import odds
    from qsubstr.search.survey import Survey

    survey = Survey(Instance(task.inputs, str(registry.settle(solver, task).circuit)), budget)
    chain = {"paper": odds.paper, "bisect": odds.bisect, "climb": odds.climb}[task.search]
    return min(1.0, chain(survey, task.error, odds.Judge(_optimum(task), task.holds)))


def _optimum(task: Task) -> int:
    return registry.solve(registry.find(None, task.problem), Task(task.problem, task.inputs)).length
