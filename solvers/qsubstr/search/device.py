"""What a search may do, which is to run a circuit and read one measurement, and the bill for it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from qsubstr.circuits.gates import Circuit
from qsubstr.circuits.oracles import Oracles
from qsubstr.circuits.questions import Question
from qsubstr.core.task import Resources
from qsubstr.search.backend import Backend, Counts

ATTEMPTS = 16  # how often a circuit runs before it is given up, if the heralds drop every shot

Confirm = Callable[[int, tuple[int, ...]], bool]  # whether a length and positions are a match


class _Asked(NamedTuple):
    """A circuit by name: a search with `value` iterations, or the check of the index `value`."""

    question: Question
    phase: Callable[[Oracles, Question, int], Circuit]
    value: int


class Device:
    """Runs the circuits of one instance on a backend.

    Shots that the backend gave beyond the first serve later runs of the same circuit. Each shot
    that is used is billed as a whole run, and a dropped one as far as it ran. A device that may lie
    has `confirm`, the host's test of one claimed match.
    """

    def __init__(
        self,
        oracles: Oracles,
        backend: Backend[Any],
        random: np.random.Generator,
        *,
        herald: bool = False,
        confirm: Confirm | None = None,
    ) -> None:
        self.shape, self.confirm = oracles.shape, confirm
        self._oracles, self._backend, self._random, self._herald = oracles, backend, random, herald
        self._shots: dict[_Asked, list[int]] = {}
        self._counts: dict[_Asked, Counts] = {}
        self._latest: dict[_Asked, tuple[Circuit, object]] = {}  # kept for the next attempt
        self._qubits = self._dropped = self._jobs = 0
        self._sums: tuple[int, ...] = (0, 0, 0, 0)

    def search(self, question: Question, iterations: int) -> int | None:
        """The index measured after that many Grover iterations, or None if that was given up."""
        if self.shape.indices(question) == 1:  # an only index needs no circuit
            return 0
        return self._run(_Asked(question, Oracles.search, iterations))

    def check(self, question: Question, index: int) -> bool:
        """Whether the Boolean oracle marks `index`. A check that was given up has not passed."""
        return bool(self._run(_Asked(question, Oracles.check, index)))

    def amplify(self, question: Question, rounds: Sequence[range]) -> Iterator[int]:
        """The first marked index that a round finds, and from a device that may lie the later ones.

        Each round picks its iterations at random. No round depends on another, so where jobs wait
        in a queue all searches run as one job, and all their checks as a second.
        """
        counts: Iterable[int] = (r[int(self._random.integers(len(r)))] for r in rounds)
        if self._backend.queued and self.shape.indices(question) > 1:
            counts = list(counts)
            self._send([_Asked(question, Oracles.search, count) for count in counts])
        indices: Iterable[int] = (i for k in counts if (i := self.search(question, k)) is not None)
        if self._backend.queued:
            indices = list(indices)
            self._send([_Asked(question, Oracles.check, index) for index in indices])
        marked: Iterable[int] = (index for index in indices if self.check(question, index))
        for index in list(marked) if self._backend.queued else marked:
            yield index
            if self.confirm is None:
                return

    def spent(self, error_bound: float | None) -> Resources:
        """The bill so far."""
        total_depth, gates, toffolis, calls = self._sums
        jobs = self._jobs if self._backend.queued else 0
        return Resources(
            self._qubits, total_depth, gates, toffolis, calls, error_bound, self._dropped, jobs
        )

    def _run(self, asked: _Asked) -> int | None:
        for _ in range(ATTEMPTS):
            self._send([asked])
            shot = self._shots[asked].pop()
            if shot >= 0:
                self._bill(asked)
                return shot
            self._dropped += 1
            self._bill(asked._replace(value=~shot) if asked.phase is Oracles.search else asked)
        return None

    def _send(self, wanted: Iterable[_Asked]) -> None:
        """One job for those circuits that have no shot left."""
        missing = [asked for asked in dict.fromkeys(wanted) if not self._shots.get(asked)]
        if not missing:
            return
        self._latest = {asked: self._latest.get(asked) or self._lowered(asked) for asked in missing}
        self._jobs += 1
        for asked, shots in zip(
            missing, self._backend.sample([*self._latest.values()]), strict=True
        ):
            # Shuffled, because a sampler with a fixed seed starts every job with the same luck.
            self._shots[asked] = self._random.permutation(shots).tolist()

    def _lowered(self, asked: _Asked) -> tuple[Circuit, object]:
        circuit = asked.phase(self._oracles, asked.question, asked.value)
        circuit = replace(circuit, herald=self._herald)
        program = self._backend.lower(circuit)
        if not self._herald and asked not in self._counts:
            self._counts[asked] = self._backend.count(program)
        return circuit, program

    def _bill(self, asked: _Asked) -> None:
        if asked not in self._counts:  # counts leave measurements out, and so the heralds
            circuit = asked.phase(self._oracles, asked.question, asked.value)
            self._counts[asked] = self._backend.count(self._backend.lower(circuit))
        qubits, *costs = *self._counts[asked], asked.value if asked.phase is Oracles.search else 1
        self._qubits = max(self._qubits, qubits)
        self._sums = tuple(a + b for a, b in zip(self._sums, costs, strict=True))
