"""The crossover: the input size from which a quantum run would beat the best classical solver."""

import time
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from numbers import Real

from qsubstr.circuits.constructions import shaped
from qsubstr.circuits.questions import Shape
from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import Error
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.settings import DEFAULT_ERROR, USUAL_BATCH, Settings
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
    """The input sizes from which a quantum run would be faster than one classical core.

    Each size is a power of two from 2^10, or None if the quantum run wins at no size up to 2^48.

    Attributes:
        by_depth: The least such size if a whole layer of gates takes one gate time.
        by_work: The least such size if the gates run one after another.
        qubits: The logical qubits of a run at the size `by_depth`, or None if that is None.
        seconds_per_symbol: The classical solver's time for each input symbol, given or measured.
        gate_time: The assumed seconds for one logical gate.
    """

    by_depth: int | None
    by_work: int | None
    qubits: int | None
    seconds_per_symbol: float
    gate_time: float


@explaining_imports
def crossover(
    problem: str,
    *,
    gate_time: float = GATE_TIME,
    seconds_per_symbol: float | None = None,
    alphabet: int = 4,
    circuit: str | UserConstruction = "shallow",
    search: str = "climb",
    error: float = DEFAULT_ERROR,
    batch: int | None = USUAL_BATCH,
) -> Crossover:
    """Find the input size from which an estimated quantum run would beat one classical core.

    The inputs are taken to be random text, and the classical time to grow linearly with their size.

    Args:
        problem: "lcs" for the longest common substring, or "lps" for the longest palindromic one.
        gate_time: The seconds that one logical gate takes.
        seconds_per_symbol: The classical solver's time for each input symbol. With None, the
            fastest classical solver is timed during the call, on a million random bases an input.
        alphabet: The number of different letters in the inputs.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name.
        search: The way to find the longest length: "climb", "bisect" or "paper".
        error: The allowed chance of a too short answer. The search "paper" ignores it.
        batch: How many neighbouring shifts or positions one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.

    Returns:
        A `Crossover`. Its `by_depth` is the size if a layer's gates run at once, and its `by_work`
        the size if they run in turn. Each is None if there is none up to 2^48.

    Raises:
        Error: A time or a setting is invalid, or the construction does not support the settings.
        TooLarge: `alphabet` is over the size of Unicode.

    Examples:
        Against a classical solver that needed a second for each symbol, the least size would win.

        >>> import qsubstr
        >>> qsubstr.crossover("lps", gate_time=1e-6, seconds_per_symbol=1.0).by_depth
        1024
    """
    settings = Settings(circuit=circuit, search=search, error=error, batch=batch)
    check_run(problem, alphabet, settings)
    rate = _measured_rate(problem) if seconds_per_symbol is None else seconds_per_symbol
    check_seconds("the gate time", gate_time)
    check_seconds("seconds_per_symbol", rate)

    @cache
    def run(exponent: int) -> Cost:
        """Return the expected cost of a run on inputs that are padded to 2^`exponent` symbols."""
        shape = shaped(Shape((2**exponent - 1,) * PROBLEMS[problem], alphabet), circuit, batch)
        shape = replace(shape, batch=min(shape.batch, shape.size))
        return run_cost(shape, settings, typical_length(shape))

    def first(steps: Callable[[Cost], int]) -> int | None:
        """Return the least k at which a quantum run on 2^k symbols beats the classical solver.

        Return None if it does so at no size that is tried. `steps` converts the run's cost into its
        duration, in gate times.
        """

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
    """Raise an `Error` that names `what` unless `seconds` is above 0 and below a million."""
    if not isinstance(seconds, Real) or not 0 < float(seconds) < 1e6:
        raise Error(f"{what} must be a positive number of seconds, not {seconds!r}.")


def verdict(found: Crossover) -> str:
    """Return two sentences that say from what input size a quantum run beats one classical core.

    The first assumes that the gates of a layer run at once, and the second that they run in turn.
    """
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
    """Time the fastest classical solver, and return its seconds for each input symbol.

    It runs on random DNA, which is what the estimates assume.
    """
    task, times = Task(problem, generate("random", problem, MEASURED_SYMBOLS, 4, 0)), []
    for solver in registry.fastest_solvers(problem):
        solver.warm()
        for _ in range(3):
            start = time.perf_counter()
            solver.solve(task)
            times.append(time.perf_counter() - start)
    return min(times) / sum(task.sizes)
