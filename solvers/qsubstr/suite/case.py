"""One solver on one instance with one setting."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

from qsubstr.inputs.instances import Dataset
from qsubstr.suite.environment import machine, versions
from qsubstr.suite.records import Record, Status
from qsubstr.task import Task


@dataclass(frozen=True)
class Case:
    """All that a worker needs, inputs included. Classical solvers have no `circuit`."""

    dataset: Dataset
    solver: str
    circuit: str | None
    search: str
    seed: int | None
    error: float
    noise: float | None = None
    time_limit: float = float("inf")
    memory_limit: float = float("inf")  # bytes

    @property
    def task(self) -> Task:
        """What the solver is given."""
        data = self.dataset
        return Task(
            data.problem, data.inputs, self.circuit, self.search, self.seed, self.error, self.noise
        )

    @property
    def id(self) -> str:
        """A digest of the inputs' content and the settings. Names and limits do not enter."""
        data = self.dataset
        identity = [data.problem, data.checksums, data.expected, self.solver, self._settings()]
        return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:24]

    def record(self, status: Status, **outcome: Any) -> Record:
        """A record of this case, made on this machine."""
        data = self.dataset
        return Record(
            case=self.id,
            problem="lcs" if data.problem == "lcs" else "lps",
            instance=data.name,
            family=data.family,
            sizes=[len(text) for text in data.inputs],
            checksums=list(data.checksums),
            solver=self.solver,
            status=status,
            versions=versions(),
            machine=machine(),
            **self._settings(),
            **outcome,
        )

    def _settings(self) -> dict[str, Any]:
        quantum = {"circuit": self.circuit, "search": self.search, "error": self.error}
        settings = quantum if self.circuit else dict.fromkeys(quantum)
        return {**settings, "seed": self.seed, "noise": self.noise}
