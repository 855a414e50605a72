"""The record of one solver on one instance: a line of `--json` and of `results.jsonl`."""

import json
import math
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Literal

from qsubstr.adapters.traits import Traits
from qsubstr.chips.chip_figures import ChipSuccess, DeviceCost
from qsubstr.core import wording
from qsubstr.core.resources import Resources
from qsubstr.core.settings import Settings
from qsubstr.dispatch import registry
from qsubstr.suite.record_parts import Grover, Spread, Success, Threshold

SCHEMA = 1

Status = Literal["ok", "wrong", "skipped", "timeout", "error"]


@dataclass(frozen=True, kw_only=True)
class Record:
    """docs/records.md describes each field."""

    schema: int = SCHEMA
    case: str
    problem: Literal["lcs", "lps"]
    instance: str
    family: str
    sizes: list[int]
    checksums: list[str]
    alphabet: int | None = None  # the number of different symbols, if circuits ran
    solver: str
    kind: str = ""  # one of `KINDS`. Without it, the kind follows from the other fields.
    settings: Settings  # a line has them as fields of their own
    status: Status
    reason: str | None = None
    length: int | None = None
    positions: list[int] | None = None
    match_strand: str | None = None
    records: list[str | None] | None = None
    substring: str | None = None
    expected: int | None = None
    checked_by: str | None = None
    seconds: float | None = None
    spread: Spread | None = None
    peak_memory: int | None = None
    quantum: Resources | None = None
    success: Success | None = None
    grover: Grover | None = None
    compiled: dict[str, DeviceCost] | None = None
    on_chip: dict[str, ChipSuccess] | None = None  # for those chips that state their noise
    threshold: Threshold | None = None
    jobs: int = 1
    versions: dict[str, str] = field(default_factory=dict)
    machine: dict[str, str | int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.kind:  # an earlier release wrote it, or a plug-in that declares no kind
            shown = "quantum" if self.quantum or self.settings.circuit else "classical"
            vars(self)["kind"] = self.traits.kind or shown

    @property
    def traits(self) -> Traits:
        """What its solver declares about itself."""
        return registry.traits(self.solver)

    @property
    def size(self) -> int:
        """The length of the longer input."""
        return max(self.sizes, default=0)

    @property
    def answered(self) -> bool:
        """Whether the solver ran to its end."""
        return self.status in ("ok", "wrong")

    @property
    def claimed(self) -> bool:
        """Whether its circuit figures are a plug-in's own word. Only its answer was checked."""
        return self.traits.plug_in and bool(self.quantum or self.settings.circuit)

    @property
    def odds(self) -> Success | None:
        """`success`. Older records call a plug-in's claim a bound."""
        return (
            replace(self.success, kind="claimed") if self.success and self.claimed else self.success
        )

    @property
    def method(self) -> str:
        """The settings that shape the circuits, such as "shallow+climb"."""
        return replace(self.settings, noise=None).label()

    @property
    def label(self) -> str:
        """The solver with its settings."""
        own, name = self.settings, self.solver + " (classical)" * self.traits.classical_circuit
        if not self.claimed:
            return wording.visible(f"{name} {own.label()}".rstrip())
        # Nothing says that it uses our circuits or searches, so only what was asked of it is named.
        usual = getattr(registry.solvers().get(self.solver), "circuit", None)
        words = [f"{name} (claimed)"]
        words += [f"circuit {own.circuit}"] * bool(usual and usual != own.circuit)
        words += [f"search {own.search}"] * (own.search != Settings.search)
        return wording.visible(" ".join([*words, replace(own, circuit=None).label()]).rstrip())

    def figure(self, name: str) -> int | None:
        """Return one figure of its resources, or None if the record does not have it."""
        return getattr(self.quantum, name, None)

    def with_reason(self, reason: str) -> "Record":
        """The same record with one more reason."""
        return replace(self, reason=f"{self.reason} {reason}" if self.reason else reason)

    def as_dict(self) -> dict[str, Any]:
        """The fields of the record's line."""
        flat: dict[str, Any] = {}
        for name, value in vars(self).items():
            if name == "settings":
                flat |= self.settings.stored()
            elif name in ("compiled", "on_chip") and value:
                flat[name] = {chip: asdict(cost) for chip, cost in value.items()}
            else:
                flat[name] = asdict(value) if hasattr(value, "__dataclass_fields__") else value
        return flat

    def as_row(self) -> dict[str, Any]:
        """The fields with no dict among them, as tables have them. An absent figure is None."""
        row = self.as_dict() | {"size": self.size, "label": self.label}
        row["claimed"] = self.claimed
        if self.claimed:  # programs group rows by this text, so only the column `claimed` marks it
            row["label"] = wording.visible(f"{self.solver} {self.settings.label()}".rstrip())
        for nested in ("schema", "grover", "compiled", "on_chip", "versions", "machine"):
            del row[nested]
        cost, odds, times = (row.pop(name) or {} for name in ("quantum", "success", "spread"))
        row |= {each.name: cost.get(each.name) for each in fields(Resources)}
        found = row.pop("threshold") or {}
        low, high = found.get("interval") or (None, None)
        row |= {"threshold": found.get("noise"), "threshold_low": low, "threshold_high": high}
        row |= {"success": odds.get("probability"), "failure": odds.get("failure")}
        row |= {"success_kind": self.success and self.success.method}
        row |= {"success_source": odds.get("source"), "timed_runs": times.get("runs")}
        return row | {f"{end}_seconds": times.get(end) for end in ("least", "most")}

    def line(self, **more: object) -> str:
        """The record as one line of ASCII JSON, with `more` fields."""
        return json.dumps(self.as_dict() | more, separators=(",", ":")) + "\n"


def compilation_key(chip: str, compiler: str | None) -> str:
    """In `compiled` and `on_chip`. The chip alone stands for the tuned compiler of the SDK."""
    return f"{chip} by {compiler}" if compiler else chip


def broken(records: Iterable[Record]) -> bool:
    """Whether a solver crashed, an exact one was wrong, or misses exceed the promised bounds.

    Misses count as too many if their bounds make that many less likely than 1 in 1,000. The
    `paper` search and noisy runs promise nothing.
    """
    misses, expected = 0, 0.0
    for record in records:
        bound = record.quantum.error_bound if record.quantum else None
        if record.status == "error" or (record.status == "wrong" and not record.settings.circuit):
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
