"""Quantum and classical solvers for the longest common and the longest palindromic substring.

`lcs` and `lps` solve the two problems. The quantum solvers run Grover's search on circuits that are
simulated gate by gate, and report the qubits, depth and gates that they used.

The names in `__all__` are the public API. Submodules are not, and may change in any release. These
are the folders, each of which imports only from those below it:

    cli/        the `qsubstr` command
    report/     reports and charts, made from stored records
    suite/      running a suite of benchmarks, and storing its records
    api/        the public functions that solve, build circuits and give probabilities
    costs/      estimates of the resources at sizes that cannot be built
    dispatch/   finding a solver by name, checking its limits and running it
    adapters/   the built-in solvers
    inputs/     input files, generators, manifests and the shipped datasets
    outputs/    results, traces, circuits and their drawings
    backends/   the objects that run a search's circuits on a simulator or a sampler
    chips/      models of chips, compiling for them, and success under their noise
    sdk/        conversion to and from the circuits of Qiskit and Cirq
    search/     the searches for the longest length, and their exact probabilities
    emulation/  the emulated query algorithms of Le Gall and Seddighin
    simulator/  the bit-sliced simulator, which keeps one bit per qubit and basis state
    circuits/   gates, operators and oracles, defined without any SDK
    system/     compiling with Numba, memory limits, sorting suffixes, caching and saving files
    stats/      sampled rates and fitted power laws
    core/       tasks, settings, resources and errors

Examples:
    >>> import qsubstr
    >>> qsubstr.lps("xabbay").substring
    'abba'
    >>> result = qsubstr.lcs("banana", "ananas", solver="bitslice", seed=1)
    >>> result.substring, result.positions
    ('anana', (1, 0))
    >>> result.quantum.oracle_calls > 0
    True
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
    from qsubstr.core.external_simulator import ExternalSimulator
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
    "ExternalSimulator",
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
    "core.external_simulator": ("ExternalSimulator",),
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
    """Import a public name on its first use, and return it."""
    from qsubstr.core.dependencies import explaining_imports

    for home, names in _HOMES.items():
        if name in names:
            module = explaining_imports(import_module)(f"qsubstr.{home}")
            return globals().setdefault(name, getattr(module, name))
    raise AttributeError(f"module 'qsubstr' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
