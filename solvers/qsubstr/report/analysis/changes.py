"""The comparison of two folders of benchmark records, for a report's "What changed" section."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import geometric_mean
from typing import TypeVar

from qsubstr.core.resources import FIGURES
from qsubstr.core.wording import plural, visible
from qsubstr.report.analysis.check import Verdict, check
from qsubstr.report.analysis.rows import Cell, Table
from qsubstr.report.analysis.slowdowns import unlike_timing
from qsubstr.suite.caveats import fixed_cost_note
from qsubstr.suite.records import Record

OnChip = TypeVar("OnChip")

TIME_FACTOR = 1.5
_NOTICEABLE = 0.01  # seconds


@dataclass(frozen=True)
class Changes:
    """The differences between two benchmark runs: a summary, and a row for each changed value."""

    findings: list[str]
    table: Table
    verdict: Verdict  # whether the newer run is worse


def compare(old: Sequence[Record], new: Sequence[Record]) -> Changes:
    """Return what changed between the records of an old benchmark run and those of a new one.

    Records are paired by their case id, which follows from the inputs and the settings. A time is
    listed only if it moved by a factor of `TIME_FACTOR`, and by more than timing noise.
    """
    before, after = ({record.case: record for record in side} for side in (old, new))
    rows: list[list[Cell]] = []
    ratios, changed, verdict = [], 0, check(old, new)
    for case, record in (before | after).items():
        name = [record.problem, visible(record.instance), record.label, record.settings.seed]
        if case not in before or case not in after:
            sides = [side[case].status if case in side else "absent" for side in (before, after)]
            rows.append([*name, "status", *sides, None, None])
            continue
        was, now = _figures(before[case]), _figures(record)
        was, now = dict.fromkeys(now) | was, dict.fromkeys(was) | now
        moved = [key for key in was if _differs(was[key], now[key])]
        changed += bool(moved)
        if was["status"] == now["status"] and (a := before[case].seconds) and (b := record.seconds):
            ratios.append(b / a)
            far = _apart(before[case], record) and not 1 / TIME_FACTOR < b / a < TIME_FACTOR
            if far or case in verdict.slower:
                was["seconds"], now["seconds"] = a, b
                moved.append("seconds")
        for key in moved:
            pair = was[key], now[key]
            slower = key == "seconds" and case in verdict.slower
            rows.append(
                [*name, key, *pair, _ratio(*pair), "worse" if slower else _direction(key, *pair)]
            )
    shared = len(before.keys() & after.keys())
    findings = [
        f"The folders share {plural(shared, 'case')}; {len(before) - shared:,} went and "
        f"{len(after) - shared:,} are new.",
        f"The outcome, a circuit figure or the failure probability changed in {changed:,}.",
    ]
    if ratios:
        findings.append(
            f"Times are {geometric_mean(ratios):.2f} times what they were (geometric mean). "
            f"The table lists those that moved by more than a factor of {TIME_FACTOR}."
        )
    for package, version in new[0].versions.items():
        if (earlier := old[0].versions.get(package)) != version:
            findings.append(visible(f"{package} went from {earlier} to {version}."))
    if unlike_timing(old[0], new[0]):
        findings.append("The machine or the number of jobs differs, so times do not compare.")
    headings = "problem", "instance", "solver", "seed", "figure", "before", "after", "ratio"
    table = Table((*headings, "change"), rows, "changes", "What changed", fixed_cost_note(new))
    return Changes(findings, table, verdict)


def _apart(old: Record, new: Record) -> bool:
    """Return whether two records' times differ by more than timing noise can explain.

    If both were timed repeatedly, their ranges must not overlap. Otherwise the times must differ by
    more than `_NOTICEABLE` seconds.
    """
    if old.spread and new.spread:
        return old.spread.most < new.spread.least or new.spread.most < old.spread.least
    return abs((new.seconds or 0) - (old.seconds or 0)) > _NOTICEABLE


def _figures(record: Record) -> dict[str, Cell]:
    """Return, by name, the values of a record that are compared between runs, except its time."""
    return {
        "status": record.status,
        "length": record.length,
        **{name: record.figure(name) for name in FIGURES},
        "failure": record.success.failure if record.success else None,
        **{
            f"{name} on {chip}": getattr(cost, name)
            for chip, cost in _named(record.compiled)
            for name in ("two_qubit_gates", "two_qubit_depth")
        },
        **{f"marked on {chip}": odds.marked for chip, odds in _named(record.on_chip)},
    }


def _named(by_chip: Mapping[str, OnChip] | None) -> list[tuple[str, OnChip]]:
    """Return the (chip name, value) pairs of a mapping, with each name made safe to print."""
    return [(visible(chip), figure) for chip, figure in (by_chip or {}).items()]


def _differs(was: Cell, now: Cell) -> bool:
    """Return whether two values differ, by more than rounding if both are floats."""
    if isinstance(was, float) and isinstance(now, float):
        return abs(was - now) > 1e-24 + 1e-6 * was  # beyond rounding
    return was != now


def _direction(key: str, was: Cell, now: Cell) -> str | None:
    """Return "better" or "worse" for a change in the resource named `key`, such as depth.

    Return None if `key` names no resource, if neither direction is better, or if a value is
    missing.
    """
    better = FIGURES[key].better if key in FIGURES else "neither"
    if better == "neither" or not isinstance(was, int) or not isinstance(now, int):
        return None
    return "better" if (now < was) == (better == "lower") else "worse"


def _ratio(was: Cell, now: Cell) -> float | None:
    """Return `now / was`, or None unless both are numbers and `was` is not zero."""
    numbers = isinstance(was, int | float) and isinstance(now, int | float)
    return float(now or 0) / float(was) if numbers and was else None
