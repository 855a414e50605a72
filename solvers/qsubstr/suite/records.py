"""This module defines `Record`, the stored result of running one solver on one input.

A record is written as one line of JSON, both by `--json` and in a benchmark's `results.jsonl`.
docs/records.md describes that format.
"""

import json
import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Literal

from qsubstr.adapters.traits import Traits
from qsubstr.chips.chip_figures import ChipSuccess, DeviceCost
from qsubstr.core import wording
from qsubstr.core.resources import FIGURES, Resources
from qsubstr.core.settings import STORED, Settings
from qsubstr.dispatch import registry
from qsubstr.suite.record_parts import Counted, Grover, Spread, Success, Threshold

SCHEMA = 1

Status = Literal["ok", "wrong", "skipped", "timeout", "error"]


@dataclass(frozen=True, kw_only=True)
class Record:
    """The result of running one solver on one input: its answer, its cost and its circumstances.

    A field is None if it does not apply, or if the run did not get far enough to give it.
    """

    schema: int = SCHEMA  # the version of this format
    case: str  # a hash of the inputs, the solver and the settings: see `Case.id`

    # What was solved, and by what.
    problem: Literal["lcs", "lps"]  # the longest common, or the longest palindromic, substring
    instance: str  # the name of the input, or of the pair of inputs
    family: str  # the name shared by instances that differ only in size or seed
    inputs_from: str | None = None  # the files of its group of inputs, if that has no name
    sizes: list[int]  # the number of symbols in each input
    checksums: list[str]  # the SHA-256 of each input
    alphabet: int | None = None  # the number of different symbols, if circuits ran
    solver: str  # the solver's name, such as "bitslice"
    kind: str = ""  # "classical", "quantum" or "emulated". If empty, the other fields decide.
    settings: Settings  # how the solver was to run. In JSON, each setting is a field of its own.

    # "ok" is optimal or unchecked, "wrong" is not optimal or a false match under noise, "skipped"
    # is a refusal, "timeout" passed the time limit, and "error" is a crash or too much memory.
    status: Status
    reason: str | None = None  # why it gave no answer, missed the optimum, or lacks a figure
    length: int | None = None  # the number of symbols in the match that it found
    positions: list[int] | None = None  # where the match starts in each input, from 0
    match_strand: str | None = None  # for LCS: "forward", or "reverse" for a reverse complement
    # For inputs that join several named sequences: the one that each position counts in.
    records: list[str | None] | None = None
    substring: str | None = None  # the match itself. Bytes are decoded as Latin-1.
    expected: int | None = None  # the optimal length, if the answer was checked
    checked_by: str | None = None  # what gave that length: "manifest", or an exact solver's name

    # The cost, and the chance of success.
    # The time without importing and compiling. For a quantum solver it is simulation time.
    seconds: float | None = None
    spread: Spread | None = None  # the range of times, if `seconds` is the median of several runs
    fixed_seconds: float | None = None  # the part of `seconds` that does not depend on the input
    threads: int | None = None  # the most that the solver had at once. None for a plug-in.
    peak_memory: int | None = None  # the rise of resident memory in bytes; a true peak on Linux
    quantum: Resources | None = None  # the qubits, depth and gates of its circuits, if it ran any
    truncates: str | None = None  # what its `simulator` drops of the state, if anything
    success: Success | None = None  # the chance that such a run, without noise, is optimal
    grover: Grover | None = None  # for `bitslice`: the chance of a marked index, by iteration
    # The cost of one Grover iteration on each chip that was asked for, by `compilation_key`.
    compiled: dict[str, DeviceCost] | None = None
    # That iteration's chance of a marked index, on those of the chips that state their noise.
    on_chip: dict[str, ChipSuccess] | None = None
    threshold: Threshold | None = None  # the error rate at which half of all runs are optimal
    counted: list[Counted] | None = None  # its circuits' figures at the sizes of `count_at`

    # Where it ran.
    jobs: int = 1  # how many cases could run at once, which may affect `seconds`
    versions: dict[str, str] = field(default_factory=dict)  # of Python and of packages, by name
    machine: dict[str, str | int] = field(default_factory=dict)  # system, cpu, cores and memory

    def __post_init__(self) -> None:
        if not self.kind:  # an earlier release wrote it, or a plug-in that declares no kind
            shown = "quantum" if self.quantum or self.settings.circuit else "classical"
            vars(self)["kind"] = self.traits.kind or shown

    @property
    def traits(self) -> Traits:
        """What this record's solver declares about itself, such as whether it is exact."""
        return registry.traits(self.solver)

    @property
    def size(self) -> int:
        """The number of symbols in the longest input."""
        return max(self.sizes, default=0)

    @property
    def answered(self) -> bool:
        """True if the solver ran to its end, whether its answer was right or wrong."""
        return self.status in ("ok", "wrong")

    @property
    def claimed(self) -> bool:
        """True if the qubits, depth and gates come from a plug-in solver, and are unverified.

        Only a plug-in's answer is checked.
        """
        return self.traits.plug_in and bool(self.quantum or self.settings.circuit)

    @property
    def odds(self) -> Success | None:
        """The chance that such a run finds a longest match, as it is to be displayed.

        It is the field `success`, marked as "claimed" if a plug-in solver reported it unverified.
        Earlier releases stored such a claim as a "bound".
        """
        return (
            replace(self.success, kind="claimed") if self.success and self.claimed else self.success
        )

    @property
    def method(self) -> str:
        """A short text for the run's settings apart from noise, such as "shallow+climb".

        That example names the oracles' construction, and then the search for the longest length.
        """
        return replace(self.settings, noise=None).label()

    @property
    def label(self) -> str:
        """The solver's name and settings as tables show them, such as "bitslice shallow+climb"."""
        own, name = self.settings, wording.solver_name(self.solver, self.kind)
        name += " (classical)" * self.traits.classical_circuit
        if not self.claimed:
            return wording.visible(f"{name} {own.label()}".rstrip())
        # A plug-in may not use our circuits or searches, so name only those that were asked for.
        usual = getattr(registry.solvers().get(self.solver), "circuit", None)
        words = [f"{name} (claimed)"]
        words += [f"circuit {own.circuit}"] * bool(usual and usual != own.circuit)
        words += [f"search {own.search}"] * (own.search != Settings.search)
        return wording.visible(" ".join([*words, replace(own, circuit=None).label()]).rstrip())

    def figure(self, name: str) -> int | None:
        """Return one number of the run's resources, such as "depth", or None if it has none."""
        value: int | None = getattr(self.quantum, name, None)
        return value or None if self.kind == "emulated" else value

    def with_reason(self, reason: str) -> "Record":
        """Return a copy of this record with that explanation appended to its `reason`."""
        return replace(self, reason=f"{self.reason} {reason}" if self.reason else reason)

    def as_dict(self) -> dict[str, Any]:
        """Return the record as a dict for JSON, with each setting as a key of its own."""
        flat: dict[str, Any] = {}
        for name, value in vars(self).items():
            if name == "settings":
                flat |= self.settings.stored()
                flat |= {each: getattr(value, each) for each in self.traits.takes if each in STORED}
            elif name in ("compiled", "on_chip") and value:
                flat[name] = {chip: asdict(cost) for chip, cost in value.items()}
            elif name == "counted" and value:
                flat[name] = [*map(asdict, value)]
            else:
                flat[name] = asdict(value) if hasattr(value, "__dataclass_fields__") else value
        return flat

    def as_row(self) -> dict[str, Any]:
        """Return the record as one row of a table: a dict with no dicts nested in it.

        All rows have the same keys, with None for a missing value. The fields `schema`, `grover`,
        `compiled`, `on_chip`, `counted`, `versions` and `machine` are left out.
        """
        row = self.as_dict() | {"size": self.size, "label": self.label}
        row["claimed"] = self.claimed
        if self.claimed:  # programs group rows by this text, so only the column `claimed` marks it
            row["label"] = wording.visible(f"{self.solver} {self.settings.label()}".rstrip())
        for nested in ("schema", "grover", "compiled", "on_chip", "counted", "versions", "machine"):
            del row[nested]
        cost, odds, times = (row.pop(name) or {} for name in ("quantum", "success", "spread"))
        row |= {each.name: cost.get(each.name) for each in fields(Resources)}
        row |= {name: self.figure(name) for name in FIGURES}
        found = row.pop("threshold") or {}
        low, high = found.get("interval") or (None, None)
        row |= {"threshold": found.get("noise"), "threshold_low": low, "threshold_high": high}
        row |= {"success": odds.get("probability"), "failure": odds.get("failure")}
        row |= {"success_kind": self.success and self.success.method}
        row |= {"success_source": odds.get("source"), "timed_runs": times.get("runs")}
        return row | {f"{end}_seconds": times.get(end) for end in ("least", "most")}

    def line(self, **more: object) -> str:
        """Return the record as one line of ASCII JSON, with the keywords added as fields."""
        return json.dumps(self.as_dict() | more, separators=(",", ":")) + "\n"


def compilation_key(chip: str, compiler: str | None) -> str:
    """Return the key of a chip and a compiler in `Record.compiled` and `Record.on_chip`.

    It is "CHIP by COMPILER", or the chip's name alone if `compiler` is None, which stands for the
    tuned compiler of the solver's SDK.
    """
    return f"{chip} by {compiler}" if compiler else chip


def broken(records: Iterable[Record]) -> bool:
    """Return whether these results show a faulty solver, which makes a command exit with 1.

    They do if a run ended in an error, a classical solver was wrong, a match was longer than the
    optimum, or quantum runs missed the optimum too often. Misses are too many if the runs' error
    bounds give that many a chance below 1 in 1,000. The `paper` search and noisy runs promise no
    bound, so their misses do not count.
    """
    misses, expected = 0, 0.0
    for record in records:
        bound = record.quantum.error_bound if record.quantum else None
        may_miss = record.settings.circuit or record.kind == "emulated"
        if record.status == "error" or (record.status == "wrong" and not may_miss):
            return True
        if record.status == "wrong" and (record.length or 0) > (record.expected or 0):
            return True
        if bound is not None:
            misses, expected = misses + (record.status == "wrong"), expected + bound
    if misses <= expected:
        return False
    # Chernoff's bound on the chance of that many misses or more.
    return expected == 0 or misses * math.log(math.e * expected / misses) - expected < math.log(
        1e-3
    )
