"""This module prints the results of solvers as tables in the terminal."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import zip_longest
from statistics import median

from rich.text import Text

from qsubstr.cli.console import show, table
from qsubstr.core import wording
from qsubstr.core.resources import HEADLINE_FIGURES
from qsubstr.core.settings import Settings
from qsubstr.stats.rate import Rate
from qsubstr.suite.caveats import emulation_notes, fixed_cost_note, truncation_notes
from qsubstr.suite.records import Record

_MOST_ROWS = 300
_REPEATED = "A short case is timed several times, and its time is the median."
_CLAIMED = "A plug-in's answer is checked. Its qubits, depth, gates and success are only claimed."
_SIMULATED = "Times are this machine's: for a circuit they are simulation, not quantum run time."


def show_records(records: Sequence[Record]) -> None:
    """Print solvers' results as one table for each input, with a row for each run.

    If there are very many results, print a summary with one row for each solver and its settings.
    """
    if len(records) > _MOST_ROWS:
        _summary(records)
        for record in (record for record in records if record.threshold):
            show("")
            _side_by_side([record])
    else:
        instances: defaultdict[tuple[str, ...], list[Record]] = defaultdict(list)
        for record in records:
            instances[record.problem, record.instance, _question(record), *record.checksums].append(
                record
            )
        for number, group in enumerate(instances.values()):
            show(*[""] * (number > 0))
            _side_by_side(group)
    legends = [_REPEATED] * any(record.spread for record in records)
    legends += [_CLAIMED] * any(record.claimed for record in records)
    legends += fixed_cost_note(records).replace(". ", ".\n").splitlines()
    legends += [*truncation_notes(records), *emulation_notes(records)]
    if legends := legends + [_SIMULATED] * any(record.quantum for record in records):
        show("", *legends)


def _side_by_side(records: Sequence[Record]) -> None:
    """Print the results for one input as a table, then the longest match and any failures."""
    first = records[0]
    asked = f", {_question(first)}" if _question(first) else ""
    sizes = " and ".join(f"{size:,}" for size in first.sizes)
    show(
        Text(
            f"{first.problem} of {wording.visible(first.instance, 90)} ({sizes} symbols){asked}",
            "bold",
        )
    )
    rows = [_row(record) for record in records]
    headings = [heading for heading in rows[0] if any(row[heading] for row in rows)]
    left = [at for at, heading in enumerate(headings) if heading in ("solver", "success")]
    show(table(headings, [[row[heading] for heading in headings] for row in rows], left=left))
    best = max(records, key=lambda record: record.length or 0)
    if best.length and best.positions and best.substring:
        names = [f" in {wording.visible(name or '', 60)}" for name in best.records or ()]
        where = " and ".join(
            f"{at:,}{name}" for at, name in zip_longest(best.positions, names, fillvalue="")
        )
        strand = f", {best.match_strand} strand" * (best.settings.strand != "forward")
        show(f'match at {where}{strand}: "{wording.visible(best.substring, 60)}"')
    for reason in dict.fromkeys(_reason(record) for record in records if record.reason):
        show(reason)


def _question(record: Record) -> str:
    """Return a label for the run's settings that change what counts as a match, such as `mask`.

    They decide the right answer, so they belong in a table's title and not in each row.
    """
    return wording.visible(Settings(**record.settings.question()).label())


def _row(record: Record) -> dict[str, str]:
    """Return the table cells for one solver's result, by column heading."""
    verdict = {
        "ok": "yes" if record.checked_by else "unchecked",
        "wrong": f"no ({record.expected})",
    }
    if record.status == "wrong" and record.length is None:
        verdict["wrong"] = "no"
    cost, times = record.quantum, record.spread
    return {
        "solver": record.label.replace(_question(record), "").rstrip(),
        "answer": "" if record.length is None else f"{record.length:,}",
        "correct": verdict.get(record.status, record.status),
        "time": "" if record.seconds is None else wording.duration(record.seconds),
        "slowest": wording.duration(times.most) if times else "",
        **{
            figure.label: "" if (value := record.figure(name)) is None else wording.count(value)
            for name, figure in HEADLINE_FIGURES.items()
        },
        "dropped shots": wording.count(cost.dropped_shots) if cost and cost.dropped_shots else "",
        "threshold": str(record.threshold or ""),
        "success": str(record.odds or ("not computed" if cost else "")),
    }


def _reason(record: Record) -> str:
    """Return the line that gives a result's status and its reason, such as why it was skipped."""
    reason = wording.visible(record.reason or "", 300)
    subject = "" if reason.startswith(record.solver) else f"{record.label}: "
    return f"{record.status}: {subject}{reason}"


def _summary(records: Sequence[Record]) -> None:
    """Print one row for each problem, solver and settings: its share correct, time and failures."""
    groups: defaultdict[tuple[str, str], list[Record]] = defaultdict(list)
    for record in records:
        groups[record.problem, record.label].append(record)
    rows = []
    for (problem, label), group in groups.items():
        tally = Counter(record.status for record in group)
        times = [record.seconds or 0.0 for record in group if record.answered]
        rows.append(
            [
                problem,
                label,
                str(Rate(tally["ok"], len(times))) if times else "",
                wording.duration(median(times)) if times else "",
                *(f"{tally[status]:,}" for status in ("skipped", "timeout", "error")),
            ]
        )
    headings = "correct (sampled)", "median time", "skipped", "timeout", "error"
    show(table(("problem", "solver", *headings), rows, left=(0, 1, 2)))
