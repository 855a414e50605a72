"""Every solver by name: those built in, and those that other packages register."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from importlib.metadata import entry_points

from qsubstr import classical, quantum
from qsubstr.errors import Error, FalseMatch, TooLarge, choose
from qsubstr.task import Result, Solver, Task

ENTRY_POINTS = "qsubstr.solvers"
BUILT_IN = {solver.name: solver for solver in (*classical.SOLVERS, *quantum.SOLVERS)}
FASTEST = {"lcs": "suffix-array", "lps": "manacher"}


@cache
def solvers() -> Mapping[str, Solver]:
    """All solvers by name. A broken plug-in costs a warning, not the other solvers."""
    found = dict(BUILT_IN)
    for entry in entry_points(group=ENTRY_POINTS):
        try:
            solver = entry.load()
            if not isinstance(solver, Solver):
                raise TypeError("it is not a qsubstr.Solver")
            if solver.name in found:
                raise ValueError(f"the name {solver.name!r} is taken")
        except Exception as fault:
            warnings.warn(f"solver plug-in {entry.value} was left out: {fault}", stacklevel=2)
        else:
            found[solver.name] = solver
    return found


def find(name: str | None, problem: str) -> Solver:
    """The solver of that name, or the fastest exact one, if it solves `problem`."""
    solver = solvers()[choose("solver", FASTEST[problem] if name is None else name, solvers())]
    if problem not in solver.problems:
        raise Error(f"{solver.name} does not solve {problem}.\nUse --solver {FASTEST[problem]}.")
    return solver


def settle(solver: Solver, task: Task) -> Task:
    """Give `task` the solver's default circuit, unless it names one."""
    return task if task.circuit or not solver.circuit else replace(task, circuit=solver.circuit)


def admit(solver: Solver, task: Task) -> None:
    """Raise at once if the solver cannot take the task, naming a solver that can."""
    if (task.noise is not None or task.sampler is not None) and solver.name not in quantum.ON_SDK:
        raise Error(f"{solver.name} takes no noise and no sampler.\nUse --solver qiskit or cirq.")
    reason = solver.refuse(settle(solver, task))
    if reason is not None:
        raise TooLarge(f"{solver.name} {reason}.\n{_way_out(solver, task)}")


def _way_out(refused: Solver, task: Task) -> str:
    """Suggest the SDK's bit-sliced twin, else the fastest solver of the same kind, else any."""
    circuit = None if task.circuit == refused.circuit else task.circuit
    plain = replace(task, circuit=circuit, noise=None, sampler=None)
    fitting = [
        solver
        for solver in solvers().values()
        if solver is not refused
        and task.problem in solver.problems
        and solver.refuse(settle(solver, plain)) is None
    ]
    if not fitting:
        return "No solver fits an input of this size on this machine."
    best = min(
        fitting,
        key=lambda solver: (
            not solver.name.startswith(f"{refused.name}-"),
            bool(solver.circuit) != bool(refused.circuit),
            solver.seconds(settle(solver, plain)),
        ),
    )
    return (
        f"Use --solver {best.name}{' without noise' if task.noise is not None else ''}, which fits."
    )


def solve(solver: Solver, task: Task) -> Result:
    """Run the solver, and check on the host that what it names is really there."""
    admit(solver, task)
    match = solver.solve(settle(solver, task))
    length, positions = int(match.length), tuple(int(at) for at in match.positions)
    if not task.holds(length, positions):
        raise FalseMatch(
            f"{solver.name} named a match of length {length} at {positions}, "
            "which the input does not hold."
        )
    substring = task.inputs[0][positions[0] : positions[0] + length]
    return Result(length, substring, positions, solver.name, match.quantum)
