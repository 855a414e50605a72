"""The part of a report on the largest input that each simulator solved, and what stopped it."""

from collections.abc import Iterator, Sequence
from statistics import median

from qsubstr.core.wording import duration, visible
from qsubstr.report.analysis.families import Family
from qsubstr.report.analysis.rows import Cell, Table
from qsubstr.report.analysis.selection import contender, grouped
from qsubstr.suite.caveats import truncation_notes
from qsubstr.suite.records import Record


def simulator_table(found: Sequence[Family], records: Sequence[Record]) -> Table:
    """Return a table of the largest input that each simulator solved, and what stopped it.

    It covers each family (kind) of inputs on which some run has the `simulator` setting.
    """
    rows: list[list[Cell]] = []
    for family in found:
        for label, own in _entrants(family).items():
            last, answered = _furthest(own), [record for record in own if record.answered]
            cells: list[Cell] = [None] * 5
            if last:
                costs = (median(r.figure(name) or 0 for r in last) for name in ("qubits", "gates"))
                cells = [last[0].size, _seconds(last), *costs, len(last)]
            right = f"{sum(r.status == 'ok' for r in answered):,} of {len(answered):,} answers"
            dropped = next((visible(r.truncates) for r in own if r.truncates), None)
            rows.append(
                [family.problem, family.name, label, *cells, right, _failures(own), dropped]
            )
    headings = (
        *("problem", "family", "simulator", "largest_size", "time", "qubits", "gates", "runs"),
        *("right_at_all_sizes", "stopped_by", "truncates"),
    )
    note = (
        "The largest size is the longest input on which every run was right. Time, qubits and "
        "gates are the medians of whole runs there, and the time is simulation time. Each "
        "simulator measures its own outcomes, so runs differ in their gates by chance. A search "
        "checks what it measures and tries again, so a right answer does not show an exact state. "
    )
    note += " ".join(truncation_notes(records))
    units = {"largest_size": "symbols", "time": "s"}
    return Table(headings, rows, "simulators", "How far each simulator gets", note.strip(), units)


def simulator_findings(found: Sequence[Family]) -> Iterator[str]:
    """Yield sentences that give the largest input that each simulator solved, and its time.

    There is one for each family (kind) of inputs on which some run has the `simulator` setting.
    """
    for family in found:
        entrants = _entrants(family)
        ends = {label: _furthest(own) for label, own in entrants.items()}
        sizes = {label: max((r.size for r in last), default=0) for label, last in ends.items()}
        parts = []
        for label in sorted(ends, key=lambda label: (-sizes[label], _seconds(ends[label]))):
            took = f"{sizes[label]:,} symbols in {duration(_seconds(ends[label]))}"
            gaps = any(r.status != "ok" and r.size < sizes[label] for r in entrants[label])
            parts.append(
                f"{label} {took if ends[label] else 'none'}{', but not all smaller ones' * gaps}"
            )
        if parts:
            listed = "; ".join(parts)
            yield f"The largest input that each simulator solved for {family.title}: {listed}."


def _entrants(family: Family) -> dict[str, list[Record]]:
    """Return the noiseless simulated runs on one kind of input, grouped by solver and settings.

    The result is empty unless some run has the `simulator` setting, which asks for a comparison.
    """
    if not any(record.settings.simulator for record in family.records):
        return {}
    own = (r for r in family.records if r.traits.platform and not r.settings.noise)
    return dict(sorted(grouped(own, contender).items()))


def _furthest(records: Sequence[Record]) -> list[Record]:
    """Return the runs at the largest input size at which every run was optimal, or [] if none."""
    sizes = grouped(records, lambda record: record.size)
    solved = [size for size, own in sizes.items() if all(r.status == "ok" for r in own)]
    return sizes[max(solved)] if solved else []


def _failures(records: Sequence[Record]) -> str:
    """Describe how a simulator failed and at which input sizes, for a table cell.

    It lists every failure below the largest size that was solved, and the first one above it.
    """
    reached = max((record.size for record in _furthest(records)), default=-1)
    failed = sorted((r for r in records if r.status != "ok"), key=lambda record: record.size)
    later = [record for record in failed if record.size > reached]
    told = (f"{_fate(r)} at {r.size:,}" for r in [*failed[: len(failed) - len(later)], *later[:1]])
    return "; ".join([*dict.fromkeys(told), *["no larger input was given"] * (not later)])


def _fate(record: Record) -> str:
    """Return a phrase for how a run failed, such as "ran out of time"."""
    if record.status in ("skipped", "error") and "memory" in (record.reason or ""):
        return "would run out of memory" if record.status == "skipped" else "ran out of memory"
    words = {"timeout": "ran out of time", "wrong": "was wrong", "skipped": "was past its limit"}
    return words.get(record.status, "failed")


def _seconds(records: Sequence[Record]) -> float:
    return median([record.seconds or 0.0 for record in records] or [0.0])
