"""The base classes of the quantum solvers.

A run puts three things together: a *search* (a way to find the longest length), a *construction* (a
way to build the oracles) and a *backend* (the object that runs the circuits).
"""

import math
from abc import abstractmethod
from dataclasses import replace

import numpy as np

from qsubstr.adapters.base import Adapter
from qsubstr.adapters.quantum.limits import largest_call, unbuildable
from qsubstr.backends.platforms import Platform
from qsubstr.circuits.grover.factory import CircuitFactory, shape_of
from qsubstr.circuits.questions import Palindromes, Shape
from qsubstr.core import progress
from qsubstr.core.errors import JobFailed
from qsubstr.core.external_simulator import plugged_in
from qsubstr.core.gaps import from_strands
from qsubstr.core.settings import CIRCUITS
from qsubstr.core.solver import Match
from qsubstr.core.task import Task
from qsubstr.core.wording import visible
from qsubstr.outputs.trace import steps
from qsubstr.search.by_name import SEARCH_CLASSES, search_of

_TINY = Task("lps", ("ab",), seed=0, error=0.01)


class QuantumAdapter(Adapter):
    """The base class of the solvers that run Grover's search on our circuits.

    The task says how to search for the longest length and how to build the oracles. A subclass says
    where the circuits run, in `traits.platform`, and how large they may be, in `too_large`.
    """

    import_seconds: float
    gate_seconds: float  # the time of a whole run, per gate of one oracle call

    @property
    def platform(self) -> Platform:
        """The simulator or sampler interface on which this solver's circuits run."""
        assert self.traits.platform is not None
        return self.traits.platform

    @abstractmethod
    def too_large(self, task: Task) -> str | None:
        """Return why the task's circuits are too large for this solver, or None if they fit.

        The reason is worded to follow the solver's name.
        """

    def refuse(self, task: Task) -> str | None:
        task = self._with_circuit(task)
        return refusal[0] if (refusal := unbuildable(task)) else self.too_large(task)

    def solve(self, task: Task) -> Match:
        """Run the task's search, and return the match with the run's resources and trace.

        The answer comes from measuring the circuits. Under noise or on a user's sampler a
        measurement may be wrong, so the classical computer then tests each claimed match, unless
        the search is `paper`. If a sampler's job fails, the `JobFailed` that is raised holds the
        best match confirmed so far.
        """
        from qsubstr.search.running import Runner, run_search

        progress.started()
        ours, theirs = np.random.default_rng(task.seed).spawn(2)
        oracles, backend = self.oracles(task), self.platform.start(task, theirs)
        search, herald = search_of(task, oracles.shape), self.heralds(task)
        plug_in = plugged_in(task.simulator)
        may_lie = bool(task.noise or backend.queued or (plug_in and plug_in.truncates))
        confirmed = [Match(0, (0,) * len(task.inputs))]

        def confirm(length: int, positions: tuple[int, ...]) -> bool:
            """Return whether the inputs hold a claimed match, and remember the match if they do."""
            if holds := is_match(task, oracles.shape, length, positions):
                confirmed.append(from_strands(task, Match(length, positions), oracles.shape.size))
            return holds

        confirming = confirm if may_lie and search.confirms else None
        runner = Runner(oracles, backend, ours, herald=herald, confirm=confirming)
        as_run = replace(task, circuit=task.circuit or self.default_circuit, herald=herald)
        try:
            match = from_strands(task, run_search(search, runner), oracles.shape.size)
        except JobFailed as failed:
            best = replace(max(confirmed, key=lambda m: m.length), quantum=runner.resources(None))
            raise _with_best(failed, best, task)._with_trace(
                steps(runner.shots, as_run)
            ) from failed
        # A user's oracle or simulator may be wrong.
        if (as_run.circuit not in CIRCUITS or plug_in) and match.quantum:
            match = replace(match, quantum=replace(match.quantum, error_bound=None))
        return match._with_trace(steps(runner.shots, as_run))

    def heralds(self, task: Task) -> bool:
        """Return whether the circuits measure their work qubits on the way, to detect faults."""
        return bool(task.herald)

    def oracles(self, task: Task) -> CircuitFactory:
        """Return the factory that builds the task's oracles and Grover circuits."""
        return CircuitFactory(task, task.circuit or self.default_circuit)

    def seconds(self, task: Task) -> float:
        task = self._with_circuit(task)
        gates, shape = largest_call(task)[1], shape_of(task)
        indices = shape.batches / shape.sites  # as a share of those without a batch
        work = gates * SEARCH_CLASSES[task.search].relative_time * math.sqrt(indices)
        return self.import_seconds + self.gate_seconds * work

    def warm(self) -> None:
        """Solve a tiny task, so that imports and compilation happen before any timing.

        A tiny task misses the simulator's code for long inputs, so that code is run separately.
        """
        from qsubstr.simulator import Simulator, sparse

        self.solve(_TINY)
        Simulator().run(
            CircuitFactory(Task("lps", ("a" * 1024,)), "lean").search(Palindromes(2), 1)
        )
        sparse.warm()

    def _with_circuit(self, task: Task) -> Task:
        """Return the task with its setting `circuit`, the way to build the oracles, filled in.

        A task that leaves it unset gets this solver's default.
        """
        return task if task.circuit else replace(task, circuit=self.default_circuit)


class NativeAdapter(QuantumAdapter):
    """The base class of the quantum solvers that leave the simulating to Qiskit or Cirq.

    They run circuits of elementary gates on the SDK's own simulator, or on a user's sampler.
    """

    default_circuit = "narrow"

    def warm(self) -> None:
        """Solve a tiny task, so that the SDK is imported before any timing.

        The SDK does the simulating, so our own simulator need not be compiled.
        """
        self.solve(_TINY)


def _with_best(failed: JobFailed, best: Match, task: Task) -> JobFailed:
    """Return a copy of the error `failed` that also reports `best`, the best match so far."""
    words = "The run had confirmed no match."
    if best.length:
        text = task.inputs[0][best.positions[0] :][: best.length]
        words = (
            f"The best confirmed match so far has length {best.length:,}, at {best.positions}: "
            f"{visible(repr(text), 60)}. It is in this error's `best`."
        )
    told = JobFailed(f"{failed}\n{words}")
    told.best = best
    return told


def is_match(task: Task, shape: Shape, length: int, positions: tuple[int, ...]) -> bool:
    """Return whether the inputs really hold the match that a search claims to have found.

    `positions` has the match's start in each input. A start of `shape.size` or more in the first
    input means a position on its reverse DNA strand. The classical computer compares only the
    claimed `length` symbols, and does not scan the inputs.
    """
    match = from_strands(task, Match(length, positions), shape.size)
    return task.holds(length, match.positions, match.strand)
