"""The measuring of a solver's success rate, by running it many times."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from qsubstr.core import no_effect
from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import FalseMatch, whole
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.sequences import Input
from qsubstr.core.settings import DEFAULT_ERROR, MAX_SHOTS, USUAL_BATCH
from qsubstr.core.solver import Solver
from qsubstr.core.task import Task, inputs_of
from qsubstr.dispatch import admission, registry, solving, unused_settings
from qsubstr.stats.rate import Rate


@explaining_imports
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
    batch: int | None = USUAL_BATCH,
    herald: bool | None = None,
    simulator: str | None = None,
) -> Rate:
    """Run a solver many times, and count how often its answer is optimal.

    Unlike `success_probability`, this takes noise and any solver. A run that names a match which is
    not there counts as a failure.

    Args:
        problem: "lcs" for the longest common substring, or "lps" for the longest palindromic one.
        x: The first or only input: text, bytes or records, as for `lcs`.
        y: The second input of "lcs". Leave it out for "lps".
        trials: The number of runs, at least 1.
        solver: The name of the solver, one of `solvers()`.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name. None means the
            solver's default.
        search: The way to find the longest length: "climb", "bisect" or "paper".
        seed: A whole number from which each run's seed is drawn. None gives fresh randomness.
        error: The allowed chance of a too short answer. The search "paper" ignores it.
        noise: The probability of a depolarising fault for each gate and qubit, from 0 to 0.75. Only
            the solvers "bitslice", "qiskit" and "cirq" take it.
        strand: For "lcs": "forward", "reverse" to match against the reverse complement, or "both".
        complement: For "lps": True to look for a substring that equals its reverse complement.
        mask: Letters that match nothing, not even themselves, such as "N-".
        batch: How many neighbouring shifts or positions one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.
        herald: True to measure the work qubits during each shot, and retry a shot that shows a
            fault. None means the solver's default, which for "bitslice" under noise is True.
        simulator: What simulates the circuits of the solver "qiskit" ("aer-statevector" or
            "aer-mps") or "cirq" ("cirq" or "qsim"), or a registered simulator's name. None leaves
            the choice to the solver.

    Returns:
        A `Rate` with the `successes`, the `trials`, their `rate` and its 95% `interval`.

    Raises:
        Error: An input or a setting is invalid, or the solver does not accept it.
        TooLarge: The inputs are past the solver's limits.

    Examples:
        >>> import qsubstr
        >>> print(qsubstr.sample_success("lps", "xabbay", trials=5, seed=0))
        5 of 5 runs (95% interval 0.566 to 1.000)
    """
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
        simulator=simulator,
    )
    chosen = registry.find(solver, problem)
    rate = sampled(chosen, task, whole("trials", trials, 1, MAX_SHOTS))
    no_effect.warn(
        unused_settings.unused_by_solver(chosen, task) | unused_settings.unused_on_inputs(task)
    )
    return rate


def sampled(solver: Solver, task: Task, trials: int) -> Rate:
    """Run the solver `trials` times on the task, and return the rate of optimal answers.

    The seed of each run is drawn from the task's seed.
    """
    admission.admit(solver, task)
    optimum, successes = solving.optimum(task), 0
    for seed in np.random.default_rng(task.seed).integers(1 << 62, size=trials).tolist():
        with suppress(FalseMatch):
            successes += solving.run(solver, replace(task, seed=seed)).length == optimum
    return Rate(successes, trials)
