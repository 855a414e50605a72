"""Quantum and classical solvers for longest common and palindromic substrings.

The names in `__all__` are the public API. Submodules are not, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from qsubstr.adapters.chips.compilers import Compiler
    from qsubstr.adapters.circuit import Circuit
    from qsubstr.adapters.cirq.sampler import CirqSampler
    from qsubstr.adapters.foreign import Construction, OracleQuestion
    from qsubstr.adapters.qiskit.sampler import QiskitSampler
    from qsubstr.adapters.registry import solvers
    from qsubstr.api.circuit import build_circuit, search_circuit
    from qsubstr.api.exact import expected_cost, failure_probability, success_probability
    from qsubstr.api.files import read
    from qsubstr.api.sampled import sample_success
    from qsubstr.api.solve import lcs, lps
    from qsubstr.api.verify import verify
    from qsubstr.core.errors import Error, FalseMatch, TooLarge
    from qsubstr.core.task import Match, Resources, Result, Solver, Task
    from qsubstr.costs.crossover import crossover
    from qsubstr.costs.logical import estimate
    from qsubstr.costs.physical import estimate_physical
    from qsubstr.inputs.shipped import dataset, datasets
    from qsubstr.suite.api import bench, results

__version__ = "0.4.0"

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
    "adapters.chips.compilers": ("Compiler",),
    "adapters.circuit": ("Circuit",),
    "adapters.cirq.sampler": ("CirqSampler",),
    "adapters.foreign": ("Construction", "OracleQuestion"),
    "adapters.qiskit.sampler": ("QiskitSampler",),
    "adapters.registry": ("solvers",),
    "api.circuit": ("build_circuit", "search_circuit"),
    "api.exact": ("expected_cost", "failure_probability", "success_probability"),
    "api.files": ("read",),
    "api.sampled": ("sample_success",),
    "api.solve": ("lcs", "lps"),
    "api.verify": ("verify",),
    "core.errors": ("Error", "FalseMatch", "TooLarge"),
    "core.task": ("Match", "Resources", "Result", "Solver", "Task"),
    "costs.crossover": ("crossover",),
    "costs.logical": ("estimate",),
    "costs.physical": ("estimate_physical",),
    "inputs.shipped": ("dataset", "datasets"),
    "suite.api": ("bench", "results"),
}


def __getattr__(name: str) -> object:
    for home, names in _HOMES.items():
        if name in names:
            return globals().setdefault(name, getattr(import_module(f"qsubstr.{home}"), name))
    raise AttributeError(f"module 'qsubstr' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
