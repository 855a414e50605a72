"""Running a search: each circuit that it asks for is run and measured, and its cost is counted."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.grover.factory import CircuitFactory, CircuitKey
from qsubstr.circuits.questions import Question
from qsubstr.core import progress
from qsubstr.core.resources import Resources, figures_of, resources_of
from qsubstr.core.solver import Match
from qsubstr.search.backend import Backend
from qsubstr.search.definition import Confirm, Search

ATTEMPTS = 16  # how many shots a circuit gets before it is given up, if the heralds drop them all


class Shot(NamedTuple):
    """The record of one execution of a circuit: which it was, its cost, and what it measured."""

    # A shot that was dropped for a fault has the `outcome` None, and `asked` then has only the
    # Grover iterations that it ran.

    asked: CircuitKey
    figures: dict[str, int]
    outcome: int | None


class Runner:
    """An object that runs a search's circuits on a simulator or device, and records each shot."""

    # If the backend returns several shots of a circuit, the spare ones serve when it is asked for
    # again. Each counts towards the resources when it is used, as if the circuit had run anew. With
    # `herald`, circuits measure their work qubits, and a shot that shows a fault is dropped.

    def __init__(
        self,
        oracles: CircuitFactory,
        backend: Backend[Any],
        random: np.random.Generator,
        *,
        herald: bool = False,
        confirm: Confirm | None = None,
    ) -> None:
        self.confirm, self.shots = confirm, list[Shot]()
        self._oracles, self._backend, self._random, self._herald = oracles, backend, random, herald
        self._unused: dict[CircuitKey, list[int]] = {}
        self._figures: dict[CircuitKey, dict[str, int]] = {}
        self._latest: dict[CircuitKey, tuple[GateCircuit, object]] = {}  # kept for the next attempt

    def measure(self, question: Question, iterations: int) -> int | None:
        if self._oracles.shape.indices(question) == 1:  # a single index needs no circuit
            return 0
        return self._outcome(CircuitKey(question, iterations))

    def check(self, question: Question, index: int) -> bool:
        """Run an oracle on one `index`, and return whether the oracle marks it.

        `question` selects the oracle. The answer is False if every shot was discarded because it
        showed a hardware error.
        """
        return bool(self._outcome(CircuitKey(question, checked=index)))

    def amplify(self, question: Question, rounds: Sequence[range]) -> Iterator[int]:
        """Try Grover's search until it measures a marked index, and yield that index.

        `rounds` lists the tries, each as a range from which its number of iterations is drawn.
        """
        # If results may be wrong, later marked indices are yielded too. No try depends on another.
        # So where jobs wait in a queue, all searches go as one job, and all their checks as a
        # second.
        counts: Iterable[int] = (r[int(self._random.integers(len(r)))] for r in rounds)
        if self._backend.queued and self._oracles.shape.indices(question) > 1:
            counts = list(counts)
            self._send([CircuitKey(question, count) for count in counts])
        indices: Iterable[int] = (i for k in counts if (i := self.measure(question, k)) is not None)
        if self._backend.queued:
            indices = list(indices)
            self._send([CircuitKey(question, checked=index) for index in indices])
        marked: Iterable[int] = (index for index in indices if self.check(question, index))
        for index in list(marked) if self._backend.queued else marked:
            yield index
            if self.confirm is None:
                return

    def resources(self, error_bound: float | None) -> Resources:
        """Return the total qubits, depth and gates of the circuits that have been run so far.

        The result also records `error_bound`, a bound on the chance of missing the longest match.
        """
        return resources_of(
            [shot.figures for shot in self.shots],
            error_bound=error_bound,
            dropped_shots=sum(shot.outcome is None for shot in self.shots),
            sampler_jobs=self._backend.sent(),
        )

    def _outcome(self, asked: CircuitKey) -> int | None:
        """Return one measured value of the circuit `asked`, and record each shot that it takes.

        A shot in which a hardware error is detected is discarded, and the circuit runs again.
        Return None after `ATTEMPTS` discarded shots.
        """
        for _ in range(ATTEMPTS):
            self._send([asked])
            value = self._unused[asked].pop()
            if value >= 0:
                self._note(asked, value)
                return value
            # A dropped shot's value is the bitwise NOT of the iterations that it ran.
            self._note(asked._replace(iterations=~value) if asked.checked is None else asked, None)
        return None

    def _send(self, wanted: Iterable[CircuitKey]) -> None:
        """Run the `wanted` circuits as one job, and store their measured values for later use.

        A job can return more shots of a circuit than were needed. A circuit that still has such a
        spare value stored is not run again.
        """
        missing = [asked for asked in dict.fromkeys(wanted) if not self._unused.get(asked)]
        if not missing:
            return
        self._latest = {asked: self._latest.get(asked) or self._lowered(asked) for asked in missing}
        for asked, values in zip(
            missing, self._backend.sample([*self._latest.values()]), strict=True
        ):
            # Shuffled, because a sampler with a fixed seed gives every job the same randomness.
            self._unused[asked] = self._random.permutation(values).tolist()

    def _lowered(self, asked: CircuitKey) -> tuple[GateCircuit, object]:
        """Build the circuit `asked`, and return it with the form of it that the backend runs."""
        circuit = replace(self._oracles.circuit(asked), herald=self._herald)
        program = self._backend.lower(circuit)
        if not self._herald and asked not in self._figures:
            self._figures[asked] = figures_of(circuit, self._backend.count(program))
        return circuit, program

    def _note(self, asked: CircuitKey, outcome: int | None) -> None:
        """Record one execution of a circuit, with its measured value, depth and gate counts."""
        if asked not in self._figures:  # counted without heralds, as measurements are not counted
            circuit = self._oracles.circuit(asked)
            size = self._backend.count(self._backend.lower(circuit))
            self._figures[asked] = figures_of(circuit, size)
        self.shots.append(Shot(asked, self._figures[asked], outcome))


def run_search(search: Search, runner: Runner) -> Match:
    """Run a whole search, and return the longest match found and the resources used."""
    # A start in x of N or more means the reverse strand, where N is the power of two that the
    # inputs are padded to.
    states, best = [search.start()], search.nothing()
    while (length := states[-1].length) is not None:
        progress.searching(best.length, length)
        found = search.test(runner, length)
        states.append(states[-1].after(found.length if found else None))
        best = found or best
    # The exact failure probability relies on this, to skip states that cannot reach the optimum.
    assert all(state.may_end_on(best.length) for state in states)
    positions = search.read_out(runner, best)
    promise = None if runner.confirm else search.error_bound()  # no bound holds if shots may err
    return Match(best.length, positions, runner.resources(promise))
