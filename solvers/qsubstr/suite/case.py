"""This module defines `Case`, the unit of work of a benchmark: one solver on one input."""

import hashlib
import json
from dataclasses import dataclass
from typing import Any

from qsubstr.core.external_simulator import SIMULATORS, plugged_in
from qsubstr.core.settings import Settings
from qsubstr.core.task import Task
from qsubstr.dispatch import registry
from qsubstr.inputs.dataset import Dataset
from qsubstr.suite.environment import machine, versions
from qsubstr.suite.records import Record, Status

# These settings enter a case's id even at their defaults. Any other enters only if it is changed,
# so that adding a setting does not change the ids in stored results.
_ALWAYS_IN_ID = ("circuit", "search", "seed", "error", "noise")


@dataclass(frozen=True, kw_only=True)
class Case:
    """One solver to be run on one problem instance, with one choice of settings and limits.

    It carries the input texts, so another process or machine needs nothing else to run it. Its
    `settings` must come from `registry.settings_for`.
    """

    dataset: Dataset
    solver: str
    settings: Settings
    inputs_from: str | None = None  # the files of its group of inputs, if that has no name
    is_row: bool = False  # whether its instance is a row of a CSV, TSV or JSON Lines file
    devices: tuple[str, ...] = ()  # the chips to compile one Grover iteration for
    compilers: tuple[str, ...] = ()  # for those chips; by default the tuned one of the solver's SDK
    # If set, find the error rate at which half of all runs are optimal, on "fixed" inputs or on
    # inputs that are "shuffled" for each run.
    threshold: str | None = None
    count_at: tuple[int, ...] = ()  # larger sizes at which to count its circuits without running
    time_limit: float = float("inf")  # seconds
    memory_limit: float = float("inf")  # bytes

    @property
    def task(self) -> Task:
        """The problem, the input texts and the settings, in the form that a solver takes."""
        return Task(self.dataset.problem, self.dataset.inputs, **self.settings.values())

    @property
    def id(self) -> str:
        """A hash that identifies this case, by which a resumed benchmark finds its earlier result.

        It covers the problem, the inputs' content, the expected answer, the solver and the
        settings. The limits on time and memory do not enter. Nor does the instance's name, unless
        it is a row of a table, where each row gets a record even if another has the same texts.
        """
        data, stored = self.dataset, self.settings.stored()
        settings = {name: stored[name] for name in (*_ALWAYS_IN_ID, *self.settings.changed())}
        settings |= {"devices": self.devices} if self.devices else {}
        settings |= {"compilers": self.compilers} if self.compilers else {}
        settings |= {"threshold": self.threshold} if self.threshold else {}
        settings |= {"count_at": self.count_at} if self.count_at else {}
        settings |= {"row": data.name} if self.is_row else {}
        identity = [data.problem, data.checksums, data.expected, self.solver, settings]
        return hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()[:24]

    def record(self, status: Status, **outcome: Any) -> Record:
        """Return a result record for this case, stamped with this machine and its software.

        `outcome` gives further fields of `Record`, such as `length` or `reason`.
        """
        data, name = self.dataset, self.settings.simulator
        # A worker of a cluster may lack the plug-in, which the record of its error then says.
        simulator = SIMULATORS.get(name or "") or plugged_in(name)
        return Record(
            case=self.id,
            problem="lcs" if data.problem == "lcs" else "lps",
            instance=data.name,
            family=data.family,
            inputs_from=self.inputs_from,
            sizes=[len(text) for text in data.inputs],
            checksums=list(data.checksums),
            solver=self.solver,
            kind=getattr(registry.solvers().get(self.solver), "kind", None) or "",
            settings=self.settings,
            status=status,
            truncates=simulator.truncates if simulator else None,
            versions=versions(),
            machine=machine(),
            **outcome,
        )
