"""Running a solver on a task, and checking that the inputs hold the match that it reports."""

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
    """Check that the solver can take the task, then run it and return its checked result."""
    admit(solver, task)
    return run(solver, task)


def run(solver: Solver, task: Task) -> Result:
    """Run the solver on a task that `admit` has accepted, and return its answer as a `Result`.

    Raise `FalseMatch` unless the inputs hold the reported match. Whether a longer one exists is not
    checked.
    """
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
    # A substring that is its own reverse complement lies on both strands, and counts as forward.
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
    """Return `match` if the task's inputs hold it, and else raise `FalseMatch` with the trace."""
    if not task.holds(match.length, match.positions, match.strand):
        raise FalseMatch(
            f"{solver.name} named a match of length {match.length} at {match.positions}, "
            "which the input does not hold." + _suspicion(solver, task)
        )._with_trace(trace)
    return match


def _suspicion(solver: Solver, task: Task) -> str:
    """Return advice to verify the oracles if they are a user's own, and else an empty string."""
    users_own = solver.circuit and task.circuit and task.circuit not in CIRCUITS
    return f"\nCheck the oracles of {task.circuit} with `verify`." if users_own else ""


def optimum(task: Task, solver: str | None = None) -> int:
    """Return the true length of the task's longest match, for scoring other solvers' answers.

    `solver` names the exact solver that computes it. By default it is the fastest one.
    """
    return solve(solvers()[solver] if solver else fastest(task), task.bare()).length
