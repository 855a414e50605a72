"""The registry of all solvers by name: the built-in ones, and those that other packages add."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from qsubstr.adapters.base import Adapter
from qsubstr.adapters.classical.dp import DpAdapter
from qsubstr.adapters.classical.kmer import KmerAdapter
from qsubstr.adapters.classical.manacher import ManacherAdapter
from qsubstr.adapters.classical.suffix_array import SuffixArrayAdapter
from qsubstr.adapters.classical.suffix_tree import SuffixTreeAdapter
from qsubstr.adapters.le_gall_seddighin import LeGallSeddighinAdapter
from qsubstr.adapters.network import NetworkAdapter
from qsubstr.adapters.quantum.bitslice import BitsliceAdapter
from qsubstr.adapters.quantum.cirq import CirqAdapter, CirqBitsliceAdapter
from qsubstr.adapters.quantum.grover_adapter import QuantumAdapter
from qsubstr.adapters.quantum.qiskit import QiskitAdapter, QiskitBitsliceAdapter
from qsubstr.adapters.traits import PLUG_IN, Inputs, Traits
from qsubstr.core.errors import Error, choose
from qsubstr.core.external_simulator import simulator_named
from qsubstr.core.plugins import named, registered
from qsubstr.core.settings import Settings
from qsubstr.core.solver import Solver
from qsubstr.core.task import Task

BUILT_IN: dict[str, Adapter] = {
    adapter.name: adapter
    for adapter in (
        SuffixTreeAdapter(),
        DpAdapter(),
        SuffixArrayAdapter(),
        KmerAdapter(),
        ManacherAdapter(),
        NetworkAdapter(),
        BitsliceAdapter(),
        QiskitAdapter(),
        CirqAdapter(),
        QiskitBitsliceAdapter(),
        CirqBitsliceAdapter(),
        LeGallSeddighinAdapter(),
    )
}
REFERENCE = BitsliceAdapter.name  # the quantum solver that needs no SDK, and reaches furthest


@cache
def solvers() -> Mapping[str, Solver]:
    """Return all solvers by name: the built-in ones, and those that installed plug-ins register.

    This raises no errors of its own: a broken plug-in is skipped with a warning.

    Returns:
        A mapping from each name that `solver=` accepts to its `Solver`.

    Examples:
        >>> import qsubstr
        >>> solvers = qsubstr.solvers()
        >>> solvers["bitslice"].kind, solvers["manacher"].problems
        ('quantum', ('lps',))
    """
    ours = {name: adapter.as_solver() for name, adapter in BUILT_IN.items()}
    return ours | registered("solver", named(Solver, "Solver"), ours)


def traits(name: str) -> Traits:
    """Return the named solver's `Traits`: its kind and what it can do.

    Any name that is not built in gets the traits that all plug-ins share.
    """
    return BUILT_IN[name].traits if name in BUILT_IN else PLUG_IN


def exact_solvers(problem: str) -> list[Solver]:
    """Return the exact solvers of the problem, which may check the answers of others."""
    return [s for s in solvers().values() if traits(s.name).exact and problem in s.problems]


def fastest_on(inputs: Inputs, problem: str) -> Solver:
    """Return the problem's fastest exact solver on "short inputs" or on "genomes"."""
    return next(s for s in exact_solvers(problem) if inputs in traits(s.name).fastest_on)


def fastest_solvers(problem: str) -> list[Solver]:
    """Return each exact solver that is the fastest for the problem on some kind of input."""
    return [solver for solver in exact_solvers(problem) if traits(solver.name).fastest_on]


def find(name: str, problem: str) -> Solver:
    """Return the solver of that name, or raise an `Error` if it is unknown or lacks the problem."""
    solver = solvers()[choose("solver", name, solvers())]
    if problem not in solver.problems:
        other = fastest_on("short inputs", problem).name
        raise Error(f"{solver.name} does not solve {problem}.\nUse --solver {other}.")
    return solver


def fastest(task: Task) -> Solver:
    """Return the exact classical solver that is expected to be the fastest on the task."""
    return min(fastest_solvers(task.problem), key=lambda s: s.seconds(task))


def settings_for(solver: Solver, settings: Settings) -> Settings:
    """Return the settings as they apply to the solver, with defaults for those it ignores."""
    taken = {name: getattr(settings, name) for name in traits(solver.name).takes}
    return replace(settings.for_solver(solver.circuit), **taken)


def takers(setting: str) -> list[str]:
    """Return the names of the solvers that accept an optional setting, such as "noise"."""
    return [name for name, adapter in BUILT_IN.items() if setting in adapter.traits.takes]


def simulated_by(simulator: str) -> str:
    """Return the name of the solver whose circuits the named simulator runs."""
    sdk = simulator_named(simulator).sdk
    return next(name for name in takers("simulator") if traits(name).sdk == sdk)


def quantum_adapter(name: str) -> QuantumAdapter:
    """Return the object that implements the named built-in quantum solver, or raise an `Error`.

    Exact probabilities and costs need it, since only these solvers' circuits are known to qsubstr.
    """
    known = {key: each for key, each in BUILT_IN.items() if isinstance(each, QuantumAdapter)}
    return known[choose("built-in quantum solver", name, known)]
