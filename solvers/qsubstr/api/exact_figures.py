"""Exact figures of a whole run, summed over all the paths that its search can take."""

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
from qsubstr.core.errors import TooLarge
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.resources import WithFigures, with_circuit_figures
from qsubstr.core.sequences import Input
from qsubstr.core.settings import DEFAULT_ERROR
from qsubstr.core.task import Task, inputs_of
from qsubstr.dispatch import admission, registry, solving, unused_settings
from qsubstr.search.binary_search import opening
from qsubstr.search.by_name import search_of
from qsubstr.search.schedule import fixed_iterations

if TYPE_CHECKING:
    from qsubstr.search.backend import Backend
    from qsubstr.search.exact.distributions import Distributions
    from qsubstr.search.exact.forecast import Lengths

PATIENT = 600.0  # the budget of a direct call, in the seconds of `search/exact/prices.py`

Summed = TypeVar("Summed")


@dataclass(frozen=True)
@with_circuit_figures
class ExpectedCost(WithFigures):
    """The means of a run's `Resources`, but `qubits` is the most that any run takes."""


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
    batch: int = 1,
) -> float:
    """The exact probability that a noiseless run returns no optimal answer.

    It is summed from the outcome distributions of the solver's own circuit objects, and does not
    round to 0 where the success probability rounds to 1.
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
    batch: int = 1,
) -> float:
    """One minus `failure_probability`."""
    return 1 - failure_probability(**locals())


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
    batch: int = 1,
) -> ExpectedCost:
    """The exact mean cost of a noiseless run over all seeds, from the solver's circuit objects."""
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
    """`failure_probability` and its source, or `TooLarge` if the forecast passes `budget`.

    Unless it is to `finish` once begun, it also stops when the work itself passes that.
    """
    lengths = _lengths(task)

    def chance(circuits: "Distributions") -> float:
        from qsubstr.search.exact import sums

        judge = sums.Judge(lengths().optimum, partial(is_match, task, circuits.shape))
        return min(1.0, sums.failure(search_of(task, circuits.shape), circuits, judge))

    forecast = _forecaster(task, lengths, with_costs=False)
    return _summed(solver, task, budget, chance, forecast, finish=finish)


def grover_curve(task: Task, length: int, budget: float) -> tuple[int, int, list[float]]:
    """N, the number of marked indices, and their probability after each number of iterations."""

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
    """For each search circuit, the indices that its oracle marks and the chance of one of them."""

    def figures(circuits: "Distributions") -> dict[CircuitKey, tuple[NDArray[np.bool_], float]]:
        found = {}
        for asked in dict.fromkeys(searches):
            marked = circuits.marked(asked.question)
            chances = circuits.search(asked.question, asked.iterations)
            found[asked] = marked, float(chances[marked].sum())
        return found

    return _summed(solver, task, budget, figures)[0]


def _lengths(task: Task) -> "Callable[[], Lengths]":
    """The classical lengths, to be found once, and not before the solver has admitted the task."""
    from qsubstr.search.exact.forecast import Lengths

    return cache(lambda: Lengths(*sampled_lengths(task), solving.optimum(task)))


def _forecaster(
    task: Task, lengths: "Callable[[], Lengths]", *, with_costs: bool
) -> "Callable[[Distributions], float]":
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
    """The figure from the first of the solver's backends that gives it within the budget."""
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
