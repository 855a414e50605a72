"""The conclusions that a report draws from its records: sentences, and fitted growth rates."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean, median

from qsubstr.core import wording
from qsubstr.costs import crossover
from qsubstr.inputs.generators import GENERATORS
from qsubstr.report.analysis.answer import answer
from qsubstr.report.analysis.claims import claim_summary, claim_table
from qsubstr.report.analysis.compiler_table import compiler_findings, compiler_table
from qsubstr.report.analysis.families import Family, families
from qsubstr.report.analysis.frontier import Frontier, frontier_findings, frontiers
from qsubstr.report.analysis.growth import exponent_table, measurement_table
from qsubstr.report.analysis.on_chips import chip_findings
from qsubstr.report.analysis.overview import Overview, overviews
from qsubstr.report.analysis.priced_queries import Priced, price_table, priced_for
from qsubstr.report.analysis.rows import Table
from qsubstr.report.analysis.selection import grouped, noiseless, rate
from qsubstr.report.analysis.simulator_race import simulator_findings, simulator_table
from qsubstr.report.analysis.thresholds import threshold_findings
from qsubstr.report.analysis.user_constructions import construction_findings
from qsubstr.report.analysis.verdict_table import contests_for, verdict_sentences, verdict_table
from qsubstr.report.analysis.winners import overall_verdict, winner_table
from qsubstr.suite.caveats import emulation_notes, truncation_notes
from qsubstr.suite.records import Record

_UNLIKE_DNA = tuple(f"{family}-" for family in GENERATORS if family not in ("random", "planted"))


@dataclass(frozen=True)
class Summary:
    """Everything that a report shows, except its drawn charts and its table of records.

    `answer` holds the opening sentences, and `findings` the full list of conclusions. `setting`
    names the machines and the package versions. The other fields are data for tables and charts.
    """

    answer: list[str]
    outcomes: list[str]  # the first of the findings
    findings: list[str]
    overviews: list[Overview]
    frontiers: list[Frontier]
    families: list[Family]
    winners: Table
    verdict: Table
    claims: Table
    priced: Priced
    prices: Table
    exponents: Table
    medians: Table
    compilers: Table
    simulators: Table
    crossovers: dict[str, crossover.Crossover]
    setting: str


def summarise(records: Sequence[Record], gate_time: float, origins: Sequence[str] = ()) -> Summary:
    """Compute a report's conclusions, and the data for its tables and charts, from the records.

    `gate_time` is the seconds that a quantum computer is assumed to take for a layer of gates.
    `origins` name the versions and manifests that made the records.
    """
    found, crossovers = families(records), _crossovers(records, gate_time)
    outcomes = [*map(wording.visible, _outcomes(records))]
    by_users, compiled = (
        list(construction_findings(records)),
        [*map(wording.visible, compiler_findings(records))],
    )
    on_chips, raced = list(chip_findings(records)), list(simulator_findings(found))
    timed, fronts = overviews(found), frontiers(records)
    contests = contests_for(records, gate_time, crossovers)
    claims, priced = claim_table(records), priced_for(records)
    findings = [
        *outcomes,
        *frontier_findings(fronts),
        *_savings(found),
        *by_users,
        *raced,
        *truncation_notes(records),
        *emulation_notes(records),
        *_success(records),
        *_noise(records),
        *threshold_findings(records),
        *on_chips,
        *compiled,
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
    setting = f"Measured on {'; '.join(machines)}. With {', '.join(versions)}."
    setting = wording.visible(setting + f" Made by {', and by '.join(origins)}." * bool(origins))
    own = answer(records, timed, fronts, crossovers)
    opening = [
        *claim_summary(claims),
        *by_users[:4],
        *raced[:2],
        *overall_verdict(found),
        *(own or on_chips[:4] or compiled[:2]),
        *verdict_sentences(contests),
    ]
    return Summary(
        answer=opening or outcomes[:1],
        outcomes=outcomes,
        overviews=timed,
        frontiers=fronts,
        findings=[*map(wording.visible, findings)],
        families=found,
        winners=winner_table(found, records),
        verdict=verdict_table(contests, gate_time),
        claims=claims,
        priced=priced,
        prices=price_table(priced),
        exponents=exponent_table(found, records),
        medians=measurement_table(found, records),
        compilers=compiler_table(records),
        simulators=simulator_table(found, records),
        crossovers=crossovers,
        setting=setting,
    )


def _outcomes(records: Sequence[Record]) -> Iterator[str]:
    """Yield sentences that count how the runs ended: optimal, wrong, timed out and so on."""
    tally = Counter(str(record.status) for record in records)
    words = {"ok": "gave an optimal answer", "wrong": "did not", "timeout": "timed out"}
    words |= {"skipped": "did not fit the solver", "error": "failed"}
    parts = ", ".join(f"{tally[s]:,} {word}" for s, word in words.items() if tally[s])
    yield f"Of {wording.plural(len(records), 'case')}, {parts}."
    if unchecked := sum(r.status == "ok" and not r.checked_by for r in records):
        yield f"No second solver fitted {unchecked:,} of them, so their length is unchecked."
    if claiming := sorted({r.solver for r in records if r.claimed}):
        yield (
            f"The circuit figures of {', '.join(claiming)} are only claimed. They stand in the "
            "table of records, and count towards no finding and no chart of costs."
        )
    misses = Counter(
        "under noise"
        if r.settings.noise
        else f"by the {r.settings.search} search"
        if r.settings.circuit and not r.claimed
        else f"by {wording.solver_name(r.solver, r.kind)}"
        for r in records
        if r.status == "wrong"
    )
    if misses:
        yield "Misses: " + ", ".join(f"{n:,} {who}" for who, n in misses.most_common()) + "."


def _savings(found: Sequence[Family]) -> Iterator[str]:
    """Yield sentences on how much more the paper's circuits cost than qsubstr's improved ones.

    They compare "paper+bisect" with "shallow+climb". There is one for each family (kind) of inputs
    that both ran on with the same error bound, and it is for the largest such input.
    """
    ours, theirs = "shallow+climb", "paper+bisect"
    for family in found:
        runs = grouped(noiseless(family.records), lambda r: (r.method, r.settings.error, r.size))
        if shared := [key[1:] for key in runs if key[0] == theirs and (ours, *key[1:]) in runs]:
            error, size = max(shared, key=lambda each: each[1])
            depth, width, gates = (
                median(r.figure(name) or 0 for r in runs[theirs, error, size])
                / median(r.figure(name) or 0 for r in runs[ours, error, size])
                for name in ("depth", "qubits", "gates")
            )
            yield (
                f"{family.title}, at {size:,} symbols: {theirs} needs {depth:,.0f} times the depth "
                f"of {ours}, {width:.2f} times the qubits and {gates:,.0f} times the gates."
            )


def _success(records: Sequence[Record]) -> Iterator[str]:
    """Yield a sentence for each search method, on how often its noiseless runs were optimal."""
    for search, runs in sorted(
        grouped(noiseless(records), lambda r: str(r.settings.search)).items()
    ):
        sentence = f"The {search} search was right in {rate(runs)}"
        exact = [r.success.failure for r in runs if r.success and r.success.kind == "exact"]
        if exact:
            some = f"in the {len(exact):,} that have one, " * (len(exact) < len(runs))
            sentence += (
                f"; {some}its exact success probability averages "
                f"{wording.probability(fmean(exact))}, "
                f"and is {wording.probability(max(exact))} at worst"
            )
        yield sentence + "."


def _noise(records: Sequence[Record]) -> Iterator[str]:
    """Yield a sentence for each problem, on its success at the lowest and highest error rates."""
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
    """Estimate, for each problem, the input size at which a quantum computer would win.

    The rival is the best measured classical time per symbol. A problem gets an estimate only if a
    solver meant for genomes ran on a large input that resembles DNA. On a small input a solver's
    time is mostly overhead, and any other solver is a weak rival.
    """
    large = [
        r
        for r in records
        if r.status == "ok"
        and "genomes" in r.traits.fastest_on
        and min(r.sizes) >= crossover.MEASURED_SYMBOLS
        and not f"{r.family}-".startswith(_UNLIKE_DNA)
        and not r.settings.question()
    ]
    found = {}
    for problem, runs in grouped((r for r in large if r.seconds), lambda r: r.problem).items():
        # The fastest of a case's timings, as `crossover` takes it: a busy machine only adds time.
        best = min((r.spread.least if r.spread else r.seconds or 0) / sum(r.sizes) for r in runs)
        found[str(problem)] = crossover.crossover(
            problem, gate_time=gate_time, seconds_per_symbol=best
        )
    return found
