"""From what size a quantum run would finish before the fastest classical solver."""

import time
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from numbers import Real

from qsubstr.circuits.questions import Shape
from qsubstr.core.errors import Error
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.settings import DEFAULT_ERROR, Settings
from qsubstr.core.task import PROBLEMS, Task
from qsubstr.core.wording import rough
from qsubstr.costs.calls import typical_length
from qsubstr.costs.logical import check_run, run_cost
from qsubstr.costs.pieces import Cost
from qsubstr.dispatch import registry
from qsubstr.inputs.generators import generate

GATE_TIME = 1e-5
MEASURED_SYMBOLS = 1_000_000
EXPONENTS = range(10, 49)  # the sizes that are tried, as powers of two
PARALLEL_NOTE = (
    "By depth, every qubit works at once. That flatters the quantum run: the classical circuit "
    "of the solver network has the same gates, and far less depth at these sizes."
)


@dataclass(frozen=True)
class Crossover:
    """The least N at which the quantum run is faster, or None if there is none up to 2^48."""

    by_depth: int | None  # every layer of gates takes one gate time
    by_work: int | None  # every gate takes one gate time
    qubits: int | None  # the width at `by_depth`
    seconds_per_symbol: float
    gate_time: float


def crossover(
    problem: str,
    *,
    gate_time: float = GATE_TIME,
    seconds_per_symbol: float | None = None,
    alphabet: int = 4,
    circuit: str | UserConstruction = "shallow",
    search: str = "climb",
    error: float = DEFAULT_ERROR,
    batch: int = 1,
) -> Crossover:
    """Compare estimated runs with one classical core, whose time is taken to grow linearly.

    `gate_time` is in seconds per logical gate. Without `seconds_per_symbol`, the fastest classical
    solver is timed now, on a million bases an input.
    """
    settings = Settings(circuit=circuit, search=search, error=error, batch=batch)
    check_run(problem, alphabet, settings)
    rate = _measured_rate(problem) if seconds_per_symbol is None else seconds_per_symbol
    check_seconds("the gate time", gate_time)
    check_seconds("seconds_per_symbol", rate)

    @cache
    def run(exponent: int) -> Cost:
        shape = Shape(
            (2**exponent - 1,) * PROBLEMS[problem], alphabet, batch=min(batch, 2**exponent)
        )
        return run_cost(shape, settings, typical_length(shape))

    def first(steps: Callable[[Cost], int]) -> int | None:
        def wins(exponent: int) -> bool:
            return bool(steps(run(exponent)) * gate_time < rate * PROBLEMS[problem] * 2**exponent)

        # Both times are close to powers of N, so they cross at most once.
        at = 0 if wins(EXPONENTS[0]) else bisect_left(EXPONENTS, True, key=wins)
        return EXPONENTS[at] if at < len(EXPONENTS) else None

    depth, work = first(lambda cost: cost.depth), first(lambda cost: cost.gates)
    return Crossover(
        depth and 2**depth, work and 2**work, depth and run(depth).qubits, rate, gate_time
    )


def check_seconds(what: str, seconds: object) -> None:
    """Raise unless `seconds` is a time that something could take."""
    if not isinstance(seconds, Real) or not 0 < float(seconds) < 1e6:
        raise Error(f"{what} must be a positive number of seconds, not {seconds!r}.")


def verdict(found: Crossover) -> str:
    """`found` in two sentences."""
    never = f"at no size up to 2^{EXPONENTS[-1]}"
    by_depth = by_work = never
    if found.by_depth:
        size, qubits = rough(found.by_depth), rough(found.qubits or 0)
        by_depth = f"from about {size} symbols, on {qubits} logical qubits"
    if found.by_work:
        by_work = f"from about {rough(found.by_work)} symbols"
    return (
        f"At an assumed {found.gate_time * 1e6:g} µs a logical gate, against a measured "
        f"{rough(found.seconds_per_symbol * 1e9)} ns a symbol on one core, the quantum run wins by "
        f"depth {by_depth}. By total work it wins {by_work}."
    )


def _measured_rate(problem: str) -> float:
    """Of the fastest solver on the random DNA that the estimates assume."""
    task, times = Task(problem, generate("random", problem, MEASURED_SYMBOLS, 4, 0)), []
    for solver in registry.fastest_solvers(problem):
        solver.warm()
        for _ in range(3):
            start = time.perf_counter()
            solver.solve(task)
            times.append(time.perf_counter() - start)
    return min(times) / sum(task.sizes)
