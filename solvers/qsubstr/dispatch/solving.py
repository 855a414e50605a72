"""Running a solver on a task, and checking that the match which it names is there."""

from dataclasses import replace

from qsubstr.core.errors import FalseMatch
from qsubstr.core.sequences import place
from qsubstr.core.settings import CIRCUITS
from qsubstr.core.solver import Match, Solver
from qsubstr.core.task import Task
from qsubstr.dispatch import plain_inputs
from qsubstr.dispatch.admission import admit, as_given_to
from qsubstr.dispatch.registry import fastest, solvers, traits
from qsubstr.outputs.result import Result
from qsubstr.outputs.trace import Step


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
    if not traits(solver.name).plug_in:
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
