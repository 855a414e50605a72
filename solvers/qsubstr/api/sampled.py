"""How often a solver returns an optimal answer, by running it."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from qsubstr.core import no_effect
from qsubstr.core.errors import FalseMatch, whole
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.sequences import Input
from qsubstr.core.settings import DEFAULT_ERROR
from qsubstr.core.solver import Solver
from qsubstr.core.task import Task, inputs_of
from qsubstr.dispatch import admission, registry, solving, unused_settings
from qsubstr.stats.rate import Rate


def sample_success(
    problem: str,
    x: Input,
    y: Input | None = None,
    *,
    trials: int,
    solver: str = "bitslice",
    circuit: str | UserConstruction | None = None,
    search: str = "climb",
    seed: int | None = None,
    error: float = DEFAULT_ERROR,
    noise: float | None = None,
    strand: str = "forward",
    complement: bool = False,
    mask: str = "",
    batch: int = 1,
    herald: bool | None = None,
) -> Rate:
    """Run a solver `trials` times and count optimal answers. A false match is a failure."""
    task = Task(
        problem,
        inputs_of(x, y),
        circuit=circuit,
        search=search,
        seed=seed,
        error=error,
        noise=noise,
        strand=strand,
        complement=complement,
        mask=mask,
        batch=batch,
        herald=herald,
    )
    chosen = registry.find(solver, problem)
    rate = sampled(chosen, task, whole("trials", trials, 1))
    no_effect.warn(
        unused_settings.unused_by_solver(chosen, task) | unused_settings.unused_on_inputs(task)
    )
    return rate


def sampled(solver: Solver, task: Task, trials: int) -> Rate:
    """`sample_success`, with the seed of each trial drawn from the task's."""
    admission.admit(solver, task)
    optimum, successes = solving.optimum(task), 0
    for seed in np.random.default_rng(task.seed).integers(1 << 62, size=trials).tolist():
        with suppress(FalseMatch):
            successes += solving.run(solver, replace(task, seed=seed)).length == optimum
    return Rate(successes, trials)
