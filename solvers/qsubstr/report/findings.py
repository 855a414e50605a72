"""What the records show, in sentences and in a table of fitted exponents."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean, median

from qsubstr.core import wording
from qsubstr.core.settings import Settings
from qsubstr.costs import crossover
from qsubstr.report.compilers import compiler_findings, compiler_table
from qsubstr.report.rows import Cell, Table
from qsubstr.report.series import (
    MEASURES,
    PAPER_LOGS,
    Growth,
    exponent,
    grouped,
    growth,
    noiseless,
    rate,
)
from qsubstr.report.thresholds import threshold_findings
from qsubstr.suite.records import Record

_TIMEABLE = 4_000  # below so many symbols, a solver's time is mostly overhead and gives no rate


@dataclass(frozen=True)
class Summary:
    """All of a report but its figures and its table of records."""

    findings: list[str]
    growth: list[Growth]
    exponents: Table
    compilers: Table
    crossovers: dict[str, crossover.Crossover]
    setting: str


def summarise(records: Sequence[Record], gate_time: float) -> Summary:
    """Compute the findings."""
    grown, crossovers = growth(records), _crossovers(records, gate_time)
    findings = [
        *_outcomes(records),
        *_speeds(records),
        *_savings(grown),
        *_success(records),
        *_noise(records),
        *threshold_findings(records),
        *compiler_findings(records),
        *(
            f"Estimate for {p.upper()} on DNA. {crossover.verdict(c)}"
            for p, c in crossovers.items()
        ),
    ]
    machines = dict.fromkeys(
        f"{r.machine.get('cpu')}, {r.machine.get('cores')} cores, {wording.plural(r.jobs, 'job')}"
        for r in records
    )
    versions = dict.fromkeys(f"{name} {v}" for r in records for name, v in r.versions.items())
    setting = wording.visible(f"Measured on {'; '.join(machines)}. With {', '.join(versions)}.")
    return Summary(
        findings=[*map(wording.visible, findings)],
        growth=grown,
        exponents=_exponents(grown),
        compilers=compiler_table(records),
        crossovers=crossovers,
        setting=setting,
    )


def _outcomes(records: Sequence[Record]) -> Iterator[str]:
    tally = Counter(str(record.status) for record in records)
    words = {"ok": "gave an optimal answer", "wrong": "did not", "timeout": "timed out"}
    words |= {"skipped": "did not fit the solver", "error": "failed"}
    parts = ", ".join(f"{tally[s]:,} {word}" for s, word in words.items() if tally[s])
    yield f"Of {wording.plural(len(records), 'case')}, {parts}."
    if unchecked := sum(r.status == "ok" and not r.checked_by for r in records):
        yield f"No second solver fitted {unchecked:,} of them, so their length is unchecked."
    misses = Counter(
        "under noise"
        if r.settings.noise
        else f"by the {r.settings.search} search"
        if r.settings.circuit
        else f"by {r.solver}"
        for r in records
        if r.status == "wrong"
    )
    if misses:
        yield "Misses: " + ", ".join(f"{n:,} {who}" for who, n in misses.most_common()) + "."


def _speeds(records: Sequence[Record]) -> Iterator[str]:
    timed = [r for r in records if r.status == "ok" and r.seconds and not r.settings.noise]
    for problem, runs in grouped(timed, lambda r: r.problem).items():
        instances = grouped(runs, lambda r: (*r.checksums, str(r.settings.question()))).values()
        group = max(instances, key=lambda g: (len({bool(r.quantum) for r in g}), g[0].size))
        best = {
            quantum: min(kind, key=lambda r: r.seconds or 0)
            for quantum, kind in grouped(group, lambda r: bool(r.quantum)).items()
        }
        parts = []
        if first := best.get(False):
            took = wording.duration(first.seconds or 0)
            parts.append(f"the fastest classical solver, {first.solver}, took {took}")
        if (first := best.get(True)) and (cost := first.quantum):
            parts.append(
                f"{first.label} took {wording.duration(first.seconds or 0)} to simulate a run of "
                f"depth {wording.count(cost.depth)}, with {wording.count(cost.qubits)} qubits and "
                f"{wording.count(cost.gates)} gates"
            )
        name = wording.visible(group[0].instance, 60)
        asked = Settings(**group[0].settings.question()).label()
        name += f", {asked}" if asked else ""
        yield f"{problem.upper()} of {name} ({group[0].size:,} symbols): {'; '.join(parts)}."


def _savings(grown: Sequence[Growth]) -> Iterator[str]:
    ours, theirs = "shallow+climb", "paper+bisect"
    for each in grown:
        depths = each.curves["depth"]
        if shared := depths.get(ours, {}).keys() & depths.get(theirs, {}).keys():
            size = max(shared)
            depth, width, gates = (
                each.curves[measure][theirs][size] / each.curves[measure][ours][size]
                for measure in MEASURES
            )
            yield (
                f"{each.problem.upper()} at N = {size:,} on {each.family}: {theirs} needs "
                f"{depth:,.0f} times the depth of {ours}, {width:.2f} times the qubits and "
                f"{gates:,.0f} times the gates."
            )


def _success(records: Sequence[Record]) -> Iterator[str]:
    for search, runs in sorted(
        grouped(noiseless(records), lambda r: str(r.settings.search)).items()
    ):
        sentence = f"The {search} search was right in {rate(runs)}"
        exact = [r.success.failure for r in runs if r.success and r.success.kind == "exact"]
        if exact:
            sentence += (
                f"; its exact success probability averages {wording.probability(fmean(exact))}, "
                f"and is {wording.probability(max(exact))} at worst"
            )
        yield sentence + "."


def _noise(records: Sequence[Record]) -> Iterator[str]:
    noisy = sorted(
        (r for r in records if r.answered and r.settings.noise), key=lambda r: r.settings.noise or 0
    )
    for problem, runs in sorted(grouped(noisy, lambda r: r.problem).items()):
        levels = list(grouped(runs, lambda r: r.settings.noise).items())
        ends = dict([levels[0], levels[-1]])
        parts = " and ".join(
            f"{rate(group)} at error rate {noise:g}" for noise, group in ends.items()
        )
        yield f"{problem.upper()} under noise was right in {parts}."


def _crossovers(records: Sequence[Record], gate_time: float) -> dict[str, crossover.Crossover]:
    """By the best classical rate on the largest input."""
    timed = [
        r
        for r in records
        if r.status == "ok"
        and not r.settings.circuit
        and r.size >= _TIMEABLE
        and not r.settings.question()
    ]
    found = {}
    for problem, runs in grouped((r for r in timed if r.seconds), lambda r: r.problem).items():
        largest = max(r.size for r in runs)
        solvers = grouped((r for r in runs if r.size == largest), lambda r: r.solver).values()
        best = min(median((r.seconds or 0) / sum(r.sizes) for r in group) for group in solvers)
        found[str(problem)] = crossover.crossover(
            problem, gate_time=gate_time, seconds_per_symbol=best
        )
    return found


def _exponents(grown: Sequence[Growth]) -> Table:
    rows: list[list[Cell]] = []
    for each in grown:
        for method, curve in each.curves["depth"].items():
            slopes = [exponent(each.curves[measure][method]) for measure in MEASURES]
            if (bound := exponent(each.paper_bound(curve))) is not None:
                power = "⁴" if PAPER_LOGS[each.problem] == 4 else "³"
                rows.append(
                    [
                        *(each.problem, wording.visible(each.family), wording.visible(method)),
                        f"{min(curve):,} to {max(curve):,}",
                        *(round(slope or 0, 2) for slope in slopes),
                        f"{bound:.2f} (√N log{power} N)",
                    ]
                )
    headings = "problem", "inputs", "method", "N", *MEASURES.values(), "the paper's depth bound"
    return Table(headings, rows)
