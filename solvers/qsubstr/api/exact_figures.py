"""The exact success probability and mean cost of a whole quantum run.

Both are sums over every path that the search can take, that is, over every sequence of measured
outcomes. A *budget* is the most work that such a sum may take, in forecast seconds.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from qsubstr.adapters.quantum.grover_adapter import is_match
from qsubstr.adapters.quantum.limits import largest_call
from qsubstr.api.site_sample import sampled_lengths
from qsubstr.circuits.grover.factory import CircuitKey
from qsubstr.core import no_effect
from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import TooLarge
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.resources import WithFigures, with_circuit_figures
from qsubstr.core.sequences import Input
from qsubstr.core.settings import DEFAULT_ERROR, USUAL_BATCH
from qsubstr.core.task import Task, inputs_of
from qsubstr.dispatch import admission, registry, solving, unused_settings
from qsubstr.search.binary_search import opening
from qsubstr.search.by_name import search_of
from qsubstr.search.schedule import fixed_iterations

if TYPE_CHECKING:
    from qsubstr.search.backend import Backend
    from qsubstr.search.exact.distributions import Distributions
    from qsubstr.search.exact.forecast import Lengths

PATIENT = 600.0  # a public function's budget, in seconds as `search/exact/prices.py` forecasts them

Summed = TypeVar("Summed")


@dataclass(frozen=True)
@with_circuit_figures
class ExpectedCost(WithFigures):
    """The mean resources of a quantum run over all seeds, as `expected_cost` returns them.

    Attributes:
        qubits: The most qubits that any run takes. It is the only field that is not a mean.
        depth: The mean number of layers of gates, summed over all circuits of a run.
        gates: The mean number of gates, with those that load the input.
        toffolis: The mean number of Toffolis and controlled swaps.
        oracle_calls: The mean number of Grover iterations and checks of an index.
        queries: The mean number of symbols read through a table, or None if there is no table.
    """


@explaining_imports
def failure_probability(
    problem: str,
    x: Input,
    y: Input | None = None,
    *,
    solver: str = "bitslice",
    circuit: str | UserConstruction | None = None,
    search: str = "climb",
    error: float = DEFAULT_ERROR,
    strand: str = "forward",
    complement: bool = False,
    mask: str = "",
    batch: int | None = USUAL_BATCH,
) -> float:
    """Return the exact probability that a noiseless quantum run misses the optimal answer.

    It is summed from the outcome distributions of the solver's own circuit objects, over every path
    that the search can take.

    Args:
        problem: "lcs" for the longest common substring, or "lps" for the longest palindromic one.
        x: The first or only input: text, bytes or records, as for `lcs`.
        y: The second input of "lcs". Leave it out for "lps".
        solver: The built-in quantum solver whose circuit objects are simulated.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name. None means the
            solver's default.
        search: The way to find the longest length: "climb", "bisect" or "paper".
        error: The allowed chance of a too short answer. The search "paper" ignores it.
        strand: For "lcs": "forward", "reverse" to match against the reverse complement, or "both".
        complement: For "lps": True to look for a substring that equals its reverse complement.
        mask: Letters that match nothing, not even themselves, such as "N-".
        batch: How many neighbouring shifts or positions one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.

    Returns:
        The probability. It does not round to 0 where `success_probability` rounds to 1.

    Raises:
        Error: An input or a setting is invalid, or `solver` is no built-in quantum solver.
        TooLarge: The inputs are past the solver's limits, or the sum is forecast to take over ten
            minutes. A sum that has begun runs to its end.

    Examples:
        >>> import qsubstr
        >>> qsubstr.failure_probability("lps", "xabbay", error=1e-6) <= 1e-6
        True
    """
    task = Task(
        problem,
        inputs_of(x, y),
        circuit=circuit,
        search=search,
        error=error,
        strand=strand,
        complement=complement,
        mask=mask,
        batch=batch,
    )
    no_effect.warn(unused_settings.unused_by_search(task) | unused_settings.unused_on_inputs(task))
    return exact_failure(solver, task, PATIENT, finish=True)[0]


@explaining_imports
def success_probability(
    problem: str,
    x: Input,
    y: Input | None = None,
    *,
    solver: str = "bitslice",
    circuit: str | UserConstruction | None = None,
    search: str = "climb",
    error: float = DEFAULT_ERROR,
    strand: str = "forward",
    complement: bool = False,
    mask: str = "",
    batch: int | None = USUAL_BATCH,
) -> float:
    """Return the exact probability that a noiseless quantum run finds an optimal answer.

    Args:
        problem: "lcs" for the longest common substring, or "lps" for the longest palindromic one.
        x: The first or only input: text, bytes or records, as for `lcs`.
        y: The second input of "lcs". Leave it out for "lps".
        solver: The built-in quantum solver whose circuit objects are simulated.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name. None means the
            solver's default.
        search: The way to find the longest length: "climb", "bisect" or "paper".
        error: The allowed chance of a too short answer. The search "paper" ignores it.
        strand: For "lcs": "forward", "reverse" to match against the reverse complement, or "both".
        complement: For "lps": True to look for a substring that equals its reverse complement.
        mask: Letters that match nothing, not even themselves, such as "N-".
        batch: How many neighbouring shifts or positions one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.

    Returns:
        One minus `failure_probability`. Use that function to tell values close to 1 apart.

    Raises:
        Error: An input or a setting is invalid, or `solver` is no built-in quantum solver.
        TooLarge: The inputs are past the solver's limits, or the sum is forecast to take over ten
            minutes. A sum that has begun runs to its end.

    Examples:
        The search "paper" has a fixed number of iterations, and is less reliable than the default.

        >>> import qsubstr
        >>> paper = qsubstr.success_probability("lcs", "banana", "ananas", search="paper")
        >>> paper < 0.999999 <= qsubstr.success_probability("lcs", "banana", "ananas")
        True
    """
    return 1 - failure_probability(**locals())


@explaining_imports
def expected_cost(
    problem: str,
    x: Input,
    y: Input | None = None,
    *,
    solver: str = "bitslice",
    circuit: str | UserConstruction | None = None,
    search: str = "climb",
    error: float = DEFAULT_ERROR,
    strand: str = "forward",
    complement: bool = False,
    mask: str = "",
    batch: int | None = USUAL_BATCH,
) -> ExpectedCost:
    """Return the exact mean resources of a noiseless quantum run, over all seeds.

    They are counted on the solver's own circuit objects, over every path that the search can take.

    Args:
        problem: "lcs" for the longest common substring, or "lps" for the longest palindromic one.
        x: The first or only input: text, bytes or records, as for `lcs`.
        y: The second input of "lcs". Leave it out for "lps".
        solver: The built-in quantum solver whose circuit objects are simulated.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name. None means the
            solver's default.
        search: The way to find the longest length: "climb", "bisect" or "paper".
        error: The allowed chance of a too short answer. The search "paper" ignores it.
        strand: For "lcs": "forward", "reverse" to match against the reverse complement, or "both".
        complement: For "lps": True to look for a substring that equals its reverse complement.
        mask: Letters that match nothing, not even themselves, such as "N-".
        batch: How many neighbouring shifts or positions one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.

    Returns:
        An `ExpectedCost` with the mean `depth`, `gates`, `toffolis` and `oracle_calls`, and the
        most `qubits` that any run takes.

    Raises:
        Error: An input or a setting is invalid, or `solver` is no built-in quantum solver.
        TooLarge: The inputs are past the solver's limits, or the sum is forecast to take over ten
            minutes. A sum that has begun runs to its end.

    Examples:
        >>> import qsubstr
        >>> strict = qsubstr.expected_cost("lps", "xabbay", error=1e-9)
        >>> loose = qsubstr.expected_cost("lps", "xabbay", error=0.1)
        >>> loose.oracle_calls < strict.oracle_calls
        True
    """
    task = Task(
        problem,
        inputs_of(x, y),
        circuit=circuit,
        search=search,
        error=error,
        strand=strand,
        complement=complement,
        mask=mask,
        batch=batch,
    )

    def cost(circuits: "Distributions") -> ExpectedCost:
        from qsubstr.search.exact import sums

        return ExpectedCost(**sums.mean_cost(search_of(task, circuits.shape), circuits))

    no_effect.warn(unused_settings.unused_by_search(task) | unused_settings.unused_on_inputs(task))
    forecast = _forecaster(task, _lengths(task), with_costs=True)
    return _summed(solver, task, PATIENT, cost, forecast, finish=True)[0]


def exact_failure(
    solver: str, task: Task, budget: float, *, finish: bool = False
) -> tuple[float, str]:
    """Return the exact probability that a run misses the optimum, and which simulator gave it.

    Raise `TooLarge` if the work is forecast to take over `budget` seconds. Unless `finish` is set,
    also raise it midway, once the work done passes the budget.
    """
    lengths = _lengths(task)

    def chance(circuits: "Distributions") -> float:
        from qsubstr.search.exact import sums

        judge = sums.Judge(lengths().optimum, partial(is_match, task, circuits.shape))
        return min(1.0, sums.failure(search_of(task, circuits.shape), circuits, judge))

    forecast = _forecaster(task, lengths, with_costs=False)
    return _summed(solver, task, budget, chance, forecast, finish=finish)


def grover_curve(task: Task, length: int, budget: float) -> tuple[int, int, list[float]]:
    """Return how the chance of a marked index rises and falls in the search for one `length`.

    The result is the number of indices, the number of marked ones, and the chance of measuring a
    marked one after 0, 1, 2, ... iterations, up to just over twice the usual number. Raise
    `TooLarge` if that takes over `budget` seconds of forecast work.
    """

    def curve(circuits: "Distributions") -> tuple[int, int, list[float]]:
        question = opening(circuits.shape, length)
        marked, size = circuits.marked(question), circuits.shape.indices(question)
        steps = range(2 * fixed_iterations(size) + 2)
        chances = [round(float(circuits.search(question, k)[marked].sum()), 12) for k in steps]
        return size, int(marked.sum()), chances

    return _summed(registry.REFERENCE, task, budget, curve)[0]


def marks_and_odds(
    solver: str, task: Task, searches: Sequence[CircuitKey], budget: float
) -> dict[CircuitKey, tuple[NDArray[np.bool_], float]]:
    """Return each Grover circuit's marked indices, and its exact chance of measuring one of them.

    `searches` identifies the circuits, which the named `solver` builds for `task`. The indices come
    as a Boolean array. Raise `TooLarge` if the work is forecast to take over `budget` seconds.
    """

    def figures(circuits: "Distributions") -> dict[CircuitKey, tuple[NDArray[np.bool_], float]]:
        found = {}
        for asked in dict.fromkeys(searches):
            marked = circuits.marked(asked.question)
            chances = circuits.search(asked.question, asked.iterations)
            found[asked] = marked, float(chances[marked].sum())
        return found

    return _summed(solver, task, budget, figures)[0]


def _lengths(task: Task) -> "Callable[[], Lengths]":
    """Return a cached function that finds the task's longest match length classically.

    It also samples the match lengths at random positions. The exact probability calculation uses
    the first to tell which outcomes are right, and both to predict its own running time. Nothing is
    computed until the first call, so that the solver can refuse the task before that.
    """
    from qsubstr.search.exact.forecast import Lengths

    return cache(lambda: Lengths(*sampled_lengths(task), solving.optimum(task)))


def _forecaster(
    task: Task, lengths: "Callable[[], Lengths]", *, with_costs: bool
) -> "Callable[[Distributions], float]":
    """Return a function that predicts how many seconds an exact analysis of the task will take.

    The analysis sums over all measurement outcomes of a run. It gives the mean cost if
    `with_costs`, and else the failure probability.
    """
    from qsubstr.search.exact.forecast import forecast

    return lambda circuits: forecast(
        search_of(task, circuits.shape), circuits, lengths(), with_costs=with_costs
    )


def _summed(
    name: str,
    task: Task,
    budget: float,
    figure: "Callable[[Distributions], Summed]",
    forecast: "Callable[[Distributions], float]" = lambda circuits: 0.0,
    *,
    finish: bool = False,
) -> tuple[Summed, str]:
    """Compute an exact statistic of a quantum solver's runs, such as the failure probability.

    The function `figure` computes it from the outcome distributions of the circuits of the solver
    `name`. Return its value, and the name of the simulator used. The solver's backends are tried in
    turn until one stays within `budget` seconds, and if none does, `TooLarge` is raised. `forecast`
    predicts those seconds. With `finish`, the last backend runs to the end once it has begun.
    """
    adapter, solver = registry.quantum_adapter(name), registry.solvers()[name]
    admission.admit(solver, task)
    from qsubstr.search.exact.distributions import Distributions

    oracles = adapter.oracles(task)
    *first, last = adapter.platform.exact_backends(
        largest_call(admission.as_given_to(solver, task))[0]
    )

    def summed_on(backend: "Backend[Any]") -> tuple[Summed, str]:
        circuits = Distributions(oracles, backend, budget)
        circuits.admit(forecast(circuits), finish=finish and backend is last)
        return figure(circuits), backend.source

    for backend in first:
        with suppress(TooLarge):
            return summed_on(backend)
    return summed_on(last)
