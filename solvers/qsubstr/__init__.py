"""Quantum and classical solvers for longest common and palindromic substrings.

The names in `__all__` are the public API. Submodules are not, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from qsubstr.core.version import __version__ as __version__

if TYPE_CHECKING:
    from qsubstr.api.exact_figures import expected_cost, failure_probability, success_probability
    from qsubstr.api.reading import read
    from qsubstr.api.sampled import sample_success
    from qsubstr.api.single_circuits import build_circuit, search_circuit
    from qsubstr.api.solve import lcs, lps
    from qsubstr.api.verify import verify
    from qsubstr.chips.compilers import Compiler
    from qsubstr.core.errors import Error, FalseMatch, TooLarge
    from qsubstr.core.resources import Resources
    from qsubstr.core.solver import Match, Solver
    from qsubstr.core.task import Task
    from qsubstr.costs.crossover import crossover
    from qsubstr.costs.logical import estimate
    from qsubstr.costs.physical import estimate_physical
    from qsubstr.dispatch.registry import solvers
    from qsubstr.inputs.shipped import dataset, datasets
    from qsubstr.outputs.circuit import Circuit
    from qsubstr.outputs.result import Result
    from qsubstr.sdk.cirq_sampler import CirqSampler
    from qsubstr.sdk.qiskit_sampler import QiskitSampler
    from qsubstr.sdk.user_oracles import Construction, OracleQuestion
    from qsubstr.suite.bench import bench, results


__all__ = [
    "Circuit",
    "CirqSampler",
    "Compiler",
    "Construction",
    "Error",
    "FalseMatch",
    "Match",
    "OracleQuestion",
    "QiskitSampler",
    "Resources",
    "Result",
    "Solver",
    "Task",
    "TooLarge",
    "bench",
    "build_circuit",
    "crossover",
    "dataset",
    "datasets",
    "estimate",
    "estimate_physical",
    "expected_cost",
    "failure_probability",
    "lcs",
    "lps",
    "read",
    "results",
    "sample_success",
    "search_circuit",
    "solvers",
    "success_probability",
    "verify",
]

# Each name is imported on first use, so that a command loads only what it runs.
_HOMES = {
    "api.exact_figures": ("expected_cost", "failure_probability", "success_probability"),
    "api.reading": ("read",),
    "api.sampled": ("sample_success",),
    "api.single_circuits": ("build_circuit", "search_circuit"),
    "api.solve": ("lcs", "lps"),
    "api.verify": ("verify",),
    "chips.compilers": ("Compiler",),
    "core.errors": ("Error", "FalseMatch", "TooLarge"),
    "core.resources": ("Resources",),
    "core.solver": ("Match", "Solver"),
    "core.task": ("Task",),
    "costs.crossover": ("crossover",),
    "costs.logical": ("estimate",),
    "costs.physical": ("estimate_physical",),
    "dispatch.registry": ("solvers",),
    "inputs.shipped": ("dataset", "datasets"),
    "outputs.circuit": ("Circuit",),
    "outputs.result": ("Result",),
    "sdk.cirq_sampler": ("CirqSampler",),
    "sdk.qiskit_sampler": ("QiskitSampler",),
    "sdk.user_oracles": ("Construction", "OracleQuestion"),
    "suite.bench": ("bench", "results"),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return globals().setdefault(name, getattr(import_module(f"qsubstr.{home}"), name))
    raise AttributeError(f"module 'qsubstr' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
