"""What the quantum solvers share: a search, a construction and a backend put together."""

import math
from abc import abstractmethod
from dataclasses import replace

import numpy as np

from qsubstr.adapters.base import Adapter
from qsubstr.adapters.quantum.limits import largest_call, unbuildable
from qsubstr.backends.platforms import Platform
from qsubstr.circuits.grover.factory import CircuitFactory
from qsubstr.circuits.questions import Palindromes, Shape
from qsubstr.core import progress
from qsubstr.core.errors import JobFailed
from qsubstr.core.gaps import from_strands
from qsubstr.core.settings import CIRCUITS
from qsubstr.core.solver import Match
from qsubstr.core.task import Task
from qsubstr.core.wording import visible
from qsubstr.outputs.trace import steps
from qsubstr.search.by_name import SEARCH_CLASSES, search_of

_TINY = Task("lps", ("ab",), seed=0, error=0.01)


class QuantumAdapter(Adapter):
    """Runs the task's search on the circuits of the task's construction, on its own `backend`."""

    import_seconds: float
    gate_seconds: float  # the time of a whole run, per gate of one oracle call

    @property
    def platform(self) -> Platform:
        """Where its circuits run."""
        assert self.traits.platform is not None
        return self.traits.platform

    @abstractmethod
    def too_large(self, task: Task) -> str | None:
        """Why the task's circuits are past the backend's limits, or None."""

    def refuse(self, task: Task) -> str | None:
        task = self._with_circuit(task)
        return refusal[0] if (refusal := unbuildable(task)) else self.too_large(task)

    def solve(self, task: Task) -> Match:
        """The answer comes from the backend's measurements alone."""
        from qsubstr.search.running import Runner, run_search

        progress.started()
        ours, theirs = np.random.default_rng(task.seed).spawn(2)
        oracles, backend = self.oracles(task), self.platform.start(task, theirs)
        search, herald = search_of(task, oracles.shape), self.heralds(task)
        may_lie = bool(task.noise) or backend.queued
        confirmed = [Match(0, (0,) * len(task.inputs))]

        def confirm(length: int, positions: tuple[int, ...]) -> bool:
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
        if as_run.circuit not in CIRCUITS and match.quantum:  # the bound presumes right oracles
            match = replace(match, quantum=replace(match.quantum, error_bound=None))
        return match._with_trace(steps(runner.shots, as_run))

    def heralds(self, task: Task) -> bool:
        """Whether the task's circuits are heralded."""
        return bool(task.herald)

    def oracles(self, task: Task) -> CircuitFactory:
        """The source of the task's circuits."""
        return CircuitFactory(task, task.circuit or self.default_circuit)

    def seconds(self, task: Task) -> float:
        gates = (
            largest_call(self._with_circuit(task))[1] * SEARCH_CLASSES[task.search].relative_time
        )
        return self.import_seconds + self.gate_seconds * gates / math.sqrt(task.batch)

    def warm(self) -> None:
        """One tiny run reaches all the code but what the simulator needs for long inputs."""
        from qsubstr.simulator import Simulator, sparse

        self.solve(_TINY)
        Simulator().run(
            CircuitFactory(Task("lps", ("a" * 1024,)), "lean").search(Palindromes(2), 1)
        )
        sparse.warm()

    def _with_circuit(self, task: Task) -> Task:
        return task if task.circuit else replace(task, circuit=self.default_circuit)


class NativeAdapter(QuantumAdapter):
    """Runs an SDK's flat circuits on that SDK's own simulator, or on the user's sampler."""

    default_circuit = "narrow"

    def warm(self) -> None:
        """The SDK does the simulating, so nothing of ours is compiled."""
        self.solve(_TINY)


def _with_best(failed: JobFailed, best: Match, task: Task) -> JobFailed:
    """The same failure, with what the run had found by then."""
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
    """The host's test of what a search claims. It reads `length` symbols, and is no scan."""
    match = from_strands(task, Match(length, positions), shape.size)
    return task.holds(length, match.positions, match.strand)
