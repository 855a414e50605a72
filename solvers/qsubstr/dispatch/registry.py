"""Every solver by name: those built in, and those that other packages register."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from qsubstr.adapters.base import Adapter, ClassicalAdapter
from qsubstr.adapters.classical.dp import DpAdapter
from qsubstr.adapters.classical.kmer import KmerAdapter
from qsubstr.adapters.classical.manacher import ManacherAdapter
from qsubstr.adapters.classical.suffix_array import SuffixArrayAdapter
from qsubstr.adapters.classical.suffix_tree import SuffixTreeAdapter
from qsubstr.adapters.network import NetworkAdapter
from qsubstr.adapters.quantum.bitslice import BitsliceAdapter
from qsubstr.adapters.quantum.cirq import CirqAdapter, CirqBitsliceAdapter
from qsubstr.adapters.quantum.grover_adapter import QuantumAdapter
from qsubstr.adapters.quantum.limits import unbuildable
from qsubstr.adapters.quantum.qiskit import QiskitAdapter, QiskitBitsliceAdapter
from qsubstr.core.errors import Error, FalseMatch, TooLarge, choose
from qsubstr.core.plugins import registered
from qsubstr.core.sequences import place
from qsubstr.core.settings import CIRCUITS, DECLARED, DEFAULTS, Settings
from qsubstr.core.solver import Match, Solver
from qsubstr.core.task import Task
from qsubstr.dispatch import plain_inputs
from qsubstr.outputs.result import Result
from qsubstr.outputs.trace import Step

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
    )
}
EXACT = [name for name, adapter in BUILT_IN.items() if isinstance(adapter, ClassicalAdapter)]
FASTEST = {"lcs": ("suffix-array", "kmer"), "lps": ("manacher",)}  # which one, the input decides


@cache
def solvers() -> Mapping[str, Solver]:
    """All solvers by name. A broken plug-in costs a warning, not the other solvers."""

    def take(_: str, solver: object) -> tuple[str, Solver]:
        if not isinstance(solver, Solver):
            raise TypeError("it is not a qsubstr.Solver")
        return solver.name, solver

    ours = {name: adapter.as_solver() for name, adapter in BUILT_IN.items()}
    return ours | registered("solver", take, ours)


def find(name: str, problem: str) -> Solver:
    """The solver of that name, if it solves `problem`."""
    solver = solvers()[choose("solver", name, solvers())]
    if problem not in solver.problems:
        raise Error(f"{solver.name} does not solve {problem}.\nUse --solver {FASTEST[problem][0]}.")
    return solver


def fastest(task: Task) -> Solver:
    """The exact solver that should be the fastest on the task."""
    return min((solvers()[name] for name in FASTEST[task.problem]), key=lambda s: s.seconds(task))


def as_given_to(solver: Solver, task: Task) -> Task:
    """The task as the solver gets it: with its default circuit, and for a plug-in made plain."""
    task = task if solver.name in BUILT_IN else plain_inputs.plain_task(task)
    return task if task.circuit or not solver.circuit else replace(task, circuit=solver.circuit)


def takers(setting: str) -> list[str]:
    """The solvers that accept an optional setting."""
    return [name for name, adapter in BUILT_IN.items() if setting in adapter.takes]


def unaccepted(solver: str, settings: Settings) -> list[str]:
    """The optional settings that are given, and that the solver does not accept."""
    optional = [name for name in settings.changed() if DECLARED[name].optional]
    return [name for name in optional if solver not in takers(name)]


def admit(solver: Solver, task: Task) -> None:
    """Raise at once if the solver cannot take the task, naming a solver that can."""
    for name in unaccepted(solver.name, task):
        raise Error(f"{solver.name} takes no {name}.\nUse --solver {' or '.join(takers(name))}.")
    _ = task.complements  # text that has none is refused here, whatever the solver
    reason = solver.refuse(as_given_to(solver, task))
    if reason is not None:
        raise TooLarge(f"{solver.name} {reason}.\n{_way_out(solver, task)}")


def _way_out(refused: Solver, task: Task) -> str:
    """Suggest the SDK's bit-sliced twin, else the fastest solver of the same kind, else any."""
    quantum = refused.name in BUILT_IN and refused.circuit
    if quantum and (refusal := unbuildable(as_given_to(refused, task))):
        return refusal[1]
    if refused.name == "bitslice" and task.noise and task.herald is False:
        return "Leave herald on, or use --solver qiskit or cirq."
    asked = replace(task, circuit=None if task.circuit == refused.circuit else task.circuit)
    offers = {
        solver.name: as_given_to(
            solver, replace(asked, **{n: DEFAULTS[n] for n in unaccepted(solver.name, asked)})
        )
        for solver in solvers().values()
        if solver is not refused and task.problem in solver.problems
    }
    fitting = [s for s in solvers().values() if s.name in offers and not s.refuse(offers[s.name])]
    if not fitting:
        return "No solver fits an input of this size on this machine."
    best = min(
        fitting,
        key=lambda solver: (
            len(unaccepted(solver.name, task)),
            not solver.name.startswith(f"{refused.name}-"),
            bool(solver.circuit) != bool(refused.circuit),
            solver.seconds(offers[solver.name]),
        ),
    )
    without = "".join(f" without {name}" for name in unaccepted(best.name, task))
    return f"Use --solver {best.name}{without}, which fits."


def solve(solver: Solver, task: Task) -> Result:
    """`admit`, then `run`."""
    admit(solver, task)
    return run(solver, task)


def run(solver: Solver, task: Task) -> Result:
    """Run the solver on an admitted task, and check on the host that what it names is there."""
    given = as_given_to(solver, task)
    found = solver.solve(given)
    match = Match(int(found.length), tuple(int(at) for at in found.positions), found.quantum)
    trace = getattr(found, "trace", ())  # a plug-in may answer with a class of its own
    if solver.name in BUILT_IN:
        match = replace(match, strand=found.strand)
    elif given.inputs is not task.inputs:
        match = plain_inputs.restore(task, _checked(solver, given, match, trace))
    _checked(solver, task, match, trace)
    places = [place(text, at) for text, at in zip(task.inputs, match.positions, strict=True)]
    names = tuple(name for name, _, _ in places)
    # A stretch that is its own reverse complement lies on both strands, and counts as forward.
    forward = match.strand == "forward" or task.holds(match.length, match.positions)
    result = Result(
        length=match.length,
        substring=task.inputs[0][match.positions[0] : match.positions[0] + match.length],
        positions=tuple(within for _, within, _ in places),
        solver=solver.name,
        quantum=match.quantum,
        strand="reverse" if task.strand == "reverse" or not forward else "forward",
        records=names if any(name is not None for name in names) else None,
    )
    return result._with_trace(trace)


def _checked(solver: Solver, task: Task, match: Match, trace: tuple[Step, ...]) -> Match:
    if not task.holds(match.length, match.positions, match.strand):
        raise FalseMatch(
            f"{solver.name} named a match of length {match.length} at {match.positions}, "
            "which the input does not hold." + _suspicion(solver, task)
        )._with_trace(trace)
    return match


def _suspicion(solver: Solver, task: Task) -> str:
    foreign = solver.circuit and task.circuit and task.circuit not in CIRCUITS
    return f"\nCheck the oracles of {task.circuit} with `verify`." if foreign else ""


def optimum(task: Task, solver: str | None = None) -> int:
    """The optimal length by an exact solver, the fastest unless one is named. It only scores."""
    return solve(solvers()[solver] if solver else fastest(task), task.bare()).length


def quantum_adapter(name: str) -> QuantumAdapter:
    """A built-in quantum solver: one whose circuits we know, so that exact figures can be had."""
    known = {key: each for key, each in BUILT_IN.items() if isinstance(each, QuantumAdapter)}
    return known[choose("built-in quantum solver", name, known)]
