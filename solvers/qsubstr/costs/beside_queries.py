"""Estimates that set an emulated query algorithm beside our circuits and the classical solvers.

Queries and gates can be compared only once a query has a cost in time steps (`query_prices.py`).
"""

from typing import NamedTuple

from qsubstr.core.settings import DEFAULT_ERROR
from qsubstr.core.task import PROBLEMS
from qsubstr.costs.logical import Estimate, estimate
from qsubstr.dispatch import registry

_CIRCUITS = ("lean", "lookup")


class Method(NamedTuple):
    """One way to solve an instance, with its estimated cost. A figure is None if it has none."""

    name: str
    queries: int | None
    depth: int
    qubits: int | None
    gates: int | None
    toffolis: int | None


def beside_queries(
    problem: str, symbols: int, emulated: Estimate, alphabet: int = 4, error: float = DEFAULT_ERROR
) -> list[Method]:
    """Return the estimated cost of each way to solve one input, starting with a query algorithm.

    That algorithm's estimate, `emulated`, appears once for each assumed cost of a query. Then come
    Grover's search with two of our constructions, the classical circuit, and one classical core,
    which is given one step for each symbol.
    """
    queries, text = emulated.run.queries, PROBLEMS[problem] * symbols
    found = [
        Method(f"emulated, {each.name}", None, each.depth, each.qubits, each.gates, each.toffolis)
        for each in emulated.prices
    ]
    found[0] = found[0]._replace(queries=queries)
    same = {"alphabet": alphabet, "length": emulated.length}
    rivals = {f"Grover, {name}": {"circuit": name, "error": error} for name in _CIRCUITS}
    rivals |= {
        f"{name} (classical)": {"solver": name}
        for name in registry.BUILT_IN
        if registry.traits(name).classical_circuit
    }
    for name, keywords in rivals.items():
        run = estimate(problem, symbols, **same | keywords).run  # type: ignore[arg-type]
        found.append(Method(name, run.queries, run.depth, run.qubits, run.gates, run.toffolis))
    return [*found, Method("one classical core", text, text, None, None, None)]
