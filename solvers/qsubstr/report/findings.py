"""The conclusions that a report draws from its records: sentences, and fitted growth rates."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from qsubstr.core import wording
from qsubstr.core.settings import Settings
from qsubstr.costs import crossover
from qsubstr.inputs.generators import FAMILIES
from qsubstr.report.answer import answer, head_to_head
from qsubstr.report.compiler_table import compiler_findings, compiler_table
from qsubstr.report.frontier import Frontier, frontier_findings, frontiers
from qsubstr.report.on_chips import chip_findings
from qsubstr.report.overview import Overview, overviews
from qsubstr.report.rows import Cell, Table
from qsubstr.report.series import MEASURES, Growth, grouped, growth, noiseless, rate
from qsubstr.report.thresholds import threshold_findings
from qsubstr.report.user_constructions import construction_findings
from qsubstr.stats.fits import exponent
from qsubstr.suite.records import Record

_UNLIKE_DNA = tuple(f"{family}-" for family in FAMILIES if family not in ("random", "planted"))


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
    growth: list[Growth]
    exponents: Table
    compilers: Table
    crossovers: dict[str, crossover.Crossover]
    setting: str


def summarise(records: Sequence[Record], gate_time: float) -> Summary:
    """Compute a report's conclusions, and the data for its tables and charts, from the records.

    `gate_time` is the seconds that a quantum computer is assumed to take for a layer of gates.
    """
    grown, crossovers = growth(records), _crossovers(records, gate_time)
    outcomes = [*map(wording.visible, _outcomes(records))]
    by_users, compiled = (
        list(construction_findings(records)),
        [*map(wording.visible, compiler_findings(records))],
    )
    on_chips = list(chip_findings(records))
    timed, fronts = overviews(records), frontiers(records)
    findings = [
        *outcomes,
        *_speeds(records),
        *frontier_findings(fronts),
        *_savings(grown),
        *by_users,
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
    setting = wording.visible(f"Measured on {'; '.join(machines)}. With {', '.join(versions)}.")
    own = answer(records, timed, fronts, crossovers)
    return Summary(
        answer=[*by_users[:4], *(own or on_chips[:4] or compiled[:2])] or outcomes[:1],
        outcomes=outcomes,
        overviews=timed,
        frontiers=fronts,
        findings=[*map(wording.visible, findings)],
        growth=grown,
        exponents=_exponents(grown),
        compilers=compiler_table(records),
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
        else f"by {r.solver}"
        for r in records
        if r.status == "wrong"
    )
    if misses:
        yield "Misses: " + ", ".join(f"{n:,} {who}" for who, n in misses.most_common()) + "."


def _speeds(records: Sequence[Record]) -> Iterator[str]:
    """Yield a sentence for each problem, on its fastest classical and quantum run of one input."""
    for classical, quantum in head_to_head(records):
        parts = []
        if classical:
            took = wording.duration(classical.seconds or 0)
            parts.append(f"the fastest classical solver, {classical.solver}, took {took}")
        if quantum and (cost := quantum.quantum):
            parts.append(
                f"{quantum.label} took {wording.duration(quantum.seconds or 0)} to simulate a run "
                f"of depth {wording.count(cost.depth)}, with {wording.count(cost.qubits)} qubits "
                f"and {wording.count(cost.gates)} gates"
            )
        if parts and (either := classical or quantum):
            name = wording.visible(either.instance, 60)
            asked = Settings(**either.settings.question()).label()
            name += f", {asked}" if asked else ""
            size = f"({either.size:,} symbols)"
            yield f"{either.problem.upper()} of {name} {size}: {'; '.join(parts)}."


def _savings(grown: Sequence[Growth]) -> Iterator[str]:
    """Yield sentences on how much more `paper+bisect` costs than `shallow+climb`.

    Each is a construction of the oracles with a search for the longest length. They are compared at
    the largest input size that both ran on.
    """
    ours, theirs = "shallow+climb", "paper+bisect"
    for each in grown:
        depths = each.curves["depth"]
        if shared := depths.get(ours, {}).keys() & depths.get(theirs, {}).keys():
            size = max(shared)
            depth, width, gates = (
                each.curves[measure][theirs][size] / each.curves[measure][ours][size]
                for measure in ("depth", "qubits", "gates")
            )
            yield (
                f"{each.problem.upper()} at N = {size:,} on {each.family}: {theirs} needs "
                f"{depth:,.0f} times the depth of {ours}, {width:.2f} times the qubits and "
                f"{gates:,.0f} times the gates."
            )


def _success(records: Sequence[Record]) -> Iterator[str]:
    """Yield a sentence for each search, on how often it gave an optimal answer without noise."""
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
        and not r.family.startswith(_UNLIKE_DNA)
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


def _exponents(grown: Sequence[Growth]) -> Table:
    """Return a table of the fitted exponent k in cost ~ N^k, for each method and resource.

    N is the padded input length. The last column fits the paper's depth bound over the same sizes.
    """
    rows: list[list[Cell]] = []
    for each in grown:
        for method, curve in each.curves["depth"].items():
            slopes = [exponent(each.curves[measure][method]) for measure in MEASURES]
            if (bound := exponent(each.paper_bound(curve))) is not None:
                rows.append(
                    [
                        *(each.problem, wording.visible(each.family), wording.visible(method)),
                        f"{min(curve):,} to {max(curve):,}",
                        *(None if slope is None else round(slope, 2) for slope in slopes),
                        f"{bound:.2f} ({each.bound_in_words})",
                    ]
                )
    headings = "problem", "inputs", "method", "N", *MEASURES.values(), "the paper's depth bound"
    return Table(headings, rows)
