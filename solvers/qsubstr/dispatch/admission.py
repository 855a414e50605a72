"""Deciding whether a solver can take a task, and what to suggest if it cannot."""

from dataclasses import replace
from importlib.util import find_spec

from qsubstr.adapters.quantum.limits import unbuildable
from qsubstr.core.dependencies import not_installed
from qsubstr.core.errors import Error, TooLarge
from qsubstr.core.external_simulator import BuiltInSimulator, simulator_named
from qsubstr.core.settings import DECLARED, DEFAULTS, Settings
from qsubstr.core.solver import Solver
from qsubstr.core.task import Task
from qsubstr.dispatch import plain_inputs
from qsubstr.dispatch.registry import simulated_by, solvers, takers, traits


def as_given_to(solver: Solver, task: Task) -> Task:
    """Return the task in the form in which this solver receives it.

    If the task has no `circuit` setting, it gets the solver's default. A plug-in's solver gets
    plain strings, with no masked letters, records or strands to handle.
    """
    task = plain_inputs.plain_task(task) if traits(solver.name).plug_in else task
    return task if task.circuit or not solver.circuit else replace(task, circuit=solver.circuit)


def unaccepted(solver: str, settings: Settings) -> list[str]:
    """Return the names of the given optional settings that the solver does not take.

    An optional setting, such as `noise` or `sampler`, is one that only some solvers take.
    """
    optional = [name for name in settings.changed() if DECLARED[name].optional]
    return [name for name in optional if solver not in _takers_of(name, settings)]


def _takers_of(name: str, settings: Settings) -> list[str]:
    """Return the solvers that accept an optional setting with the value that it has here."""
    own = settings.simulator if name == "simulator" else None
    return [simulated_by(own)] if own else takers(name)


def admit(solver: Solver, task: Task) -> None:
    """Raise an error unless the solver can take the task. The error suggests a way out.

    It is `TooLarge` if the task is past the solver's limits. It is a plain `Error` if the solver
    does not take one of the settings, or if the task needs complements that its letters lack.
    """
    for name in unaccepted(solver.name, task):
        what = f"{name} {task.simulator}" if name == "simulator" else name
        others = " or ".join(_takers_of(name, task))
        raise Error(f"{solver.name} takes no {what}.\nUse --solver {others}.")
    if task.simulator:
        _check_simulator(task)
    _ = task.complements  # raises if the task needs complements and its letters have none
    reason = solver.refuse(as_given_to(solver, task))
    if reason is not None:
        raise TooLarge(f"{solver.name} {reason}.\n{_way_out(solver, task)}")


def _check_simulator(task: Task) -> None:
    """Raise an `Error` if the task's simulator is not installed, or cannot add the task's noise."""
    simulator = simulator_named(task.simulator)
    if not isinstance(simulator, BuiltInSimulator):
        if task.noise:
            raise Error(f"the simulator {simulator.name} takes no noise.\nLeave one of them out.")
    elif simulator.package and not find_spec(simulator.package):
        raise not_installed(simulator.package, simulator.name, f"the simulator {simulator.name}")


def _way_out(refused: Solver, task: Task) -> str:
    """Return a sentence that tells the user what to do after a solver has refused the task.

    If a setting is the cause, it names the change. Otherwise it names a solver that fits. It
    prefers, in this order, one that takes more of the settings, one that uses the same SDK, one
    that is quantum or classical like the refusing one, and the fastest.
    """
    own = traits(refused.name)
    if own.platform and (refusal := unbuildable(as_given_to(refused, task))):
        return refusal[1]
    if own.noise_needs_herald and task.noise and task.herald is False:
        others = (name for name in takers("noise") if not traits(name).noise_needs_herald)
        return f"Leave herald on, or use --solver {' or '.join(others)}."
    asked = replace(task, circuit=None if task.circuit == refused.circuit else task.circuit)
    offers = {
        solver.name: as_given_to(
            solver, replace(asked, **{n: DEFAULTS[n] for n in unaccepted(solver.name, asked)})
        )
        for solver in solvers().values()
        if solver is not refused and task.problem in solver.problems
        if solver.kind != "emulated"  # it would be no answer to someone who asked for gates
    }
    fitting = [s for s in solvers().values() if s.name in offers and not s.refuse(offers[s.name])]
    if not fitting:
        return "No solver fits an input of this size on this machine."
    best = min(
        fitting,
        key=lambda solver: (
            len(unaccepted(solver.name, task)),
            not (own.sdk and traits(solver.name).sdk == own.sdk),
            bool(solver.circuit) != bool(refused.circuit),
            solver.seconds(offers[solver.name]),
        ),
    )
    without = "".join(f" without {name}" for name in unaccepted(best.name, task))
    return f"Use --solver {best.name}{without}, which fits."
