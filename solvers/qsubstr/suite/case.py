"""One solver on one instance with one choice of settings."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

from qsubstr.core.settings import Settings
from qsubstr.core.task import Task
from qsubstr.dispatch import registry
from qsubstr.inputs.dataset import Dataset
from qsubstr.suite.environment import machine, versions
from qsubstr.suite.records import Record, Status

# Stored ids hold these even at their defaults. Any other setting enters an id only if it is
# changed, so declaring one leaves the stored ids as they are.
_ALWAYS_IN_ID = ("circuit", "search", "seed", "error", "noise")


@dataclass(frozen=True, kw_only=True)
class Case:
    """All that a worker needs, inputs included. `settings` come from `Settings.for_solver`."""

    dataset: Dataset
    solver: str
    settings: Settings
    devices: tuple[str, ...] = ()  # the chips to compile one Grover iteration for
    compilers: tuple[str, ...] = ()  # with which; by default the tuned one of the solver's SDK
    threshold: str | None = None  # whether to find it, on "fixed" or on "shuffled" inputs
    time_limit: float = float("inf")
    memory_limit: float = float("inf")  # bytes

    @property
    def task(self) -> Task:
        """What the solver is given."""
        return Task(self.dataset.problem, self.dataset.inputs, **self.settings.values())

    @property
    def id(self) -> str:
        """A digest of the inputs' content and the settings. Names and limits do not enter."""
        data, stored = self.dataset, self.settings.stored()
        settings = {name: stored[name] for name in (*_ALWAYS_IN_ID, *self.settings.changed())}
        settings |= {"devices": self.devices} if self.devices else {}
        settings |= {"compilers": self.compilers} if self.compilers else {}
        settings |= {"threshold": self.threshold} if self.threshold else {}
        identity = [data.problem, data.checksums, data.expected, self.solver, settings]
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
            kind=getattr(registry.solvers().get(self.solver), "kind", None) or "",
            settings=self.settings,
            status=status,
            versions=versions(),
            machine=machine(),
            **outcome,
        )
