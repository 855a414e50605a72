"""The report's table that tests the claims of Cantone, Faro, Pavone and Viola's paper.

Each row has a claim, our measurement, and whether the claim holds. Every number comes from the
stored results. The table is made only if some of those also have the depth and width of their
circuits at sizes that are too large to run, as the results of the suite `paper` do. Such numbers
are called *counted*, and those of simulated runs *measured*. Below, n is the length of an input.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from statistics import fmean, median
from typing import NamedTuple

from qsubstr.core.wording import count, rough
from qsubstr.inputs.generators import DISTINCT
from qsubstr.report.analysis.rows import Table
from qsubstr.report.analysis.selection import grouped, noiseless, padded, rate
from qsubstr.search.schedule import fixed_iterations
from qsubstr.stats.fits import Curve, PowerLaw, power_law
from qsubstr.suite.record_parts import Counted
from qsubstr.suite.records import Record

HOLDS, FAILS, UNCLEAR, MISSING = "holds", "does not hold", "too few sizes to tell", "not measured"
_POWERS = "⁰¹²³⁴⁵"
_STRINGS = {True: "binary strings", False: "other strings"}
_CLOSE = 0.05  # how far an exponent of n may lie above the claimed one
# For each row of Table 1 on queries: its exponent, and the powers of log n and of log(n / error) in
# our reconstruction's bound. docs/claims.md says where each comes from.
_QUERIES = (
    ("LPS takes Õ(√n) queries", "lps", False, 1 / 2, 2, 1),
    ("LCS takes Õ(n^(5/6)) queries", "lcs", False, 5 / 6, 2, 1),
    ("LCS of non-repetitive strings takes Õ(n^(3/4)) queries", "lcs", True, 3 / 4, 1, 2),
)
_NOTE = (
    "Depths and widths are those of the paper's own circuits and search, unless a row says lean. A "
    "measured figure comes from simulated runs, and a counted one from the same circuits at sizes "
    "that are too large to run. The other strings are counted with n letters. A fit has its 95% "
    "interval and its range of n. A bound holds if the fitted power of log n, rounded, is at "
    "most the claimed one, and counts decide that where there are any. An exponent of n may lie "
    f"{_CLOSE} above the claimed one. Queries are emulated, by our reconstruction of Le Gall and "
    "Seddighin's algorithms."
)


class Claim(NamedTuple):
    """One claim of the paper as a row of the report's table, with our evidence and our verdict."""

    claim: str
    where: str  # in the paper
    verdict: str
    measurement: str


def claim_table(records: Sequence[Record]) -> Table:
    """Return the report's table of the paper's claims, each with whether our results bear it out.

    It has no rows unless the suite asked for circuits to be counted at larger sizes, with
    `count_at`.
    """
    rows: list[Claim] = []
    if any(record.counted for record in records):
        runs = [r for r in noiseless(records) if not r.settings.question()]
        own = [r for r in runs if r.settings.circuit == r.settings.search == "paper"]
        lean = [r for r in runs if r.settings.circuit == "lean" and r.settings.batch == 1]
        rows += [*_operators(own), *_runs(own), *_widths(own, lean), *_failures(own)]
        rows += [*_queries(records), *_times(own), _lower_bound(own)]
    return Table(Claim._fields, rows, "claims", "The paper's claims", _NOTE)


def claim_summary(table: Table) -> Iterator[str]:
    """Yield at most one sentence, on how many of the claims hold, and which do not."""
    if by_verdict := grouped(table.rows, lambda row: row[2]):
        failing = " and ".join(f'"{row[0]}"' for row in by_verdict.get(FAILS, ()))
        yield (
            f"Of {len(table.rows)} checks of the paper's claims, {len(by_verdict.get(HOLDS, ()))} "
            "hold." + f" These do not: {failing}." * bool(failing)
        )


def _operators(runs: Sequence[Record]) -> Iterator[Claim]:
    """Yield the paper's claims on the depth of its three operators, each with our verdict.

    The operators are the rotation (ROT), the test for a shared substring (SFC) and the test for a
    shared prefix (FPM).
    """
    for name, powers in (("ROT", (2, 2)), ("SFC", (3, 4)), ("FPM", (3, 4))):
        for binary, power in zip(_STRINGS, powers, strict=True):
            counts = _counts(_on(runs, "lcs", binary))
            depths = {each.size: each.operators[name] for each in counts}
            claim = f"{name} has depth O(log{_POWERS[power]} n) on {_STRINGS[binary]}"
            yield Claim(claim, "section 4, Table 2", *_by_logs({}, depths, power, "", 0))


def _runs(runs: Sequence[Record]) -> Iterator[Claim]:
    """Yield the paper's claims on the depth of a whole LCS or LPS run, each with our verdict."""
    for problem, where, powers in (("lcs", "section 4.1", (4, 5)), ("lps", "section 5", (3, 4))):
        for binary, power in zip(_STRINGS, powers, strict=True):
            curves = _curves(_on(runs, problem, binary), "depth")
            bound = f"O(√n log{_POWERS[power]} n)"
            claim = f"{problem.upper()} has depth {bound} on {_STRINGS[binary]}"
            yield Claim(claim, where, *_by_logs(*curves, power, "√n ", 0.5))


def _widths(own: Sequence[Record], lean: Sequence[Record]) -> Iterator[Claim]:
    """Yield the claim that LCS takes O(n) qubits, judged for the paper's circuits and `lean`."""
    for runs, how in (
        (own, "in our build of the paper's operators"),
        (lean, "in our lean circuits"),
    ):
        curves = _curves(_on(runs, "lcs", True), "qubits")
        where = "not stated: section 4 draws O(n), and leaves out most work qubits"
        yield Claim(f"LCS takes O(n) qubits, {how}", where, *_by_logs(*curves, 0, "n ", 1))


def _failures(runs: Sequence[Record]) -> Iterator[Claim]:
    """Yield the claim that the paper's Grover search fails with probability O(1/n), with verdicts.

    It is judged on inputs with just one marked index, and then on all inputs.
    """
    simulated = [r for r in runs if r.problem == "lcs" and r.grover and r.grover.marked]
    single = [r for r in simulated if r.grover and r.grover.marked == 1]
    for own, when in ((single, "if one shift is marked"), (simulated, "on any input")):
        claim = f"A search fails with probability O(1/n), {when}"
        means = {n: fmean(map(_miss, same)) for n, same in sorted(grouped(own, padded).items())}
        if len(means) < 3:
            yield Claim(claim, "section 3.1", UNCLEAR if means else MISSING, "")
            continue
        (low, first), *_, (high, last) = means.items()
        words = (
            f"exact means of {len(own):,} inputs: {first:.2g} = {rough(first * low)}/n at n = "
            f"{low:,}, and {last:.2g} = {rough(last * high)}/n at n = {high:,}"
        )
        words += f". Whole runs were right in {rate(own)}" * (own is simulated)
        holds = last * high <= 2 * max(1, first * low)
        yield Claim(claim, "section 3.1", HOLDS if holds else FAILS, words)


def _miss(record: Record) -> float:
    """Return the chance that Grover's search with the paper's iterations misses the best match."""
    assert record.grover is not None
    return 1 - record.grover.simulated[fixed_iterations(record.grover.size)]


def _queries(records: Sequence[Record]) -> Iterator[Claim]:
    """Yield the paper's three quoted bounds on queries, each judged by our emulated runs.

    They stand in its Table 1. Each is judged on the family of inputs that takes the most queries.
    """
    emulated = [r for r in records if r.traits.emulated and r.answered and r.size > 1]
    for claim, problem, distinct, exponent, logs, logs_of_error in _QUERIES:
        own = [r for r in emulated if r.problem == problem and not r.settings.question()]
        own = [r for r in own if r.family.endswith(DISTINCT) == distinct]
        families = grouped(own, lambda r: (r.family, r.settings.error))
        curves = {key: _medians(same, "queries") for key, same in families.items()}
        if not (fitted := [key for key in curves if len(curves[key]) > 2]):
            yield Claim(claim, "Table 1", MISSING, "")
            continue
        family, error = max(fitted, key=lambda key: max(curves[key].values()))
        curve = curves[family, error]
        net = {
            n: value / math.log(n) ** logs / math.log(n / error) ** logs_of_error
            for n, value in curve.items()
        }
        divisor = f"{_log(logs)} n {_log(logs_of_error)}(n/error)"
        verdict, words = _by_exponent(curve, net, divisor, exponent)
        yield Claim(claim, "Table 1", verdict, f"emulated on {family}: {words}")


def _times(runs: Sequence[Record]) -> Iterator[Claim]:
    """Yield the paper's claims that LPS and LCS take Õ(√n) time, judged by the circuits' depth."""
    for problem in ("lps", "lcs"):
        _, depths = _curves(_on(runs, problem, False), "depth")
        net = {n: depth / math.log(n) ** 3 for n, depth in depths.items()}
        verdict, words = _by_exponent(depths, net, "log³ n", 0.5)
        claim = f"{problem.upper()} takes Õ(√n) time, as depth"
        yield Claim(claim, "Table 1", verdict, words and f"counted: {words}")


def _lower_bound(runs: Sequence[Record]) -> Claim:
    """Judge the claim that a depth of Õ(√n) fits with the known lower bound on queries for LCS.

    It holds if the number of gates grows faster than that bound.
    """
    claim = "A depth of Õ(√n) does not contradict the bound of Ω(n^(2/3)) queries for LCS"
    if not (fit := power_law(_curves(_on(runs, "lcs", True), "gates")[0])):
        return Claim(claim, "section 1", MISSING, "")
    words = (
        f"measured: gates grow as n^{_shown(fit)}. A query reads one symbol, but a layer of gates "
        "acts on all n, so the work is above the bound"
    )
    return Claim(claim, "section 1", HOLDS if fit.low > 2 / 3 else FAILS, words)


def _on(runs: Sequence[Record], problem: str, binary: bool) -> list[Record]:
    """Return the runs of one problem on binary strings, or on other strings."""
    return [r for r in runs if r.problem == problem and ((r.alphabet or 0) <= 2) == binary]


def _counts(runs: Sequence[Record]) -> list[Counted]:
    """Return the circuit costs that were computed for input sizes too large to simulate.

    Of the `runs` that have such costs, the one with the largest alphabet gives them.
    """
    counted = (record for record in runs if record.counted)
    return getattr(max(counted, key=lambda r: r.alphabet or 0, default=None), "counted", [])


def _medians(runs: Sequence[Record], figure: str) -> Curve:
    """Return the median of one cost of the `runs`, such as "depth", for each input length."""
    sizes = grouped((r for r in runs if r.size > 1), lambda r: r.size)
    return {n: median(r.figure(figure) or 1 for r in sizes[n]) for n in sorted(sizes)}


def _curves(runs: Sequence[Record], figure: str) -> tuple[Curve, Curve]:
    """Return two dicts from the input length to one cost, such as "depth".

    The first has the medians of simulated runs. The second has what the same circuits would cost at
    sizes that are too large to simulate.
    """
    measured = _medians([r for r in runs if not r.counted], figure)
    return measured, {each.size: getattr(each, figure) for each in _counts(runs)}


def _by_logs(
    measured: Curve, counted: Curve, power: int, factor: str, exponent: float
) -> tuple[str, str]:
    """Judge whether a cost grows no faster than n^`exponent` log^`power` n.

    `measured` and `counted` map the input length n to the cost, from simulated runs and from
    circuits too large to run. The power of log n is fitted to each, and the second decides if it
    has a fit. Return the verdict, and the fits in words, where `factor` spells n^`exponent`.
    """
    verdict, words = MISSING, []
    for how, curve in (("measured", measured), ("counted", counted)):
        net = {math.log2(n + 1): value / (n + 1) ** exponent for n, value in curve.items()}
        if fit := power_law(net):
            words.append(f"{how}: {factor}log^k n with k = {_shown(fit, lambda k: 2**k - 1)}")
            limit = power + 0.5
            verdict = HOLDS if fit.high < limit else FAILS if fit.low > limit else UNCLEAR
    return verdict, "; ".join(words)


def _by_exponent(raw: Curve, net: Curve, divisor: str, exponent: float) -> tuple[str, str]:
    """Judge whether a cost grows no faster than n^`exponent`, apart from logarithms.

    `raw` maps the input length n to the cost, and `net` is that divided by the logarithms which
    `divisor` spells. The bound holds if the exponent fitted to `net` is at most a little higher.
    Return the verdict, and the fits in words.
    """
    slope, fit = power_law(raw), power_law(net)
    if not (slope and fit):
        return MISSING, ""
    words = (
        f"exponent {_shown(fit)} after dividing by {divisor}. The raw slope is {slope.exponent:.2f}"
    )
    limit = exponent + _CLOSE
    return HOLDS if fit.exponent <= limit else FAILS if fit.low > limit else UNCLEAR, words


def _shown(fit: PowerLaw, size: Callable[[float], float] = float) -> str:
    """Write a fitted exponent as text, with its interval and the input lengths that it rests on.

    `size` turns a value on the fit's horizontal axis into an input length.
    """
    ends = " to ".join(count(size(end)) for end in (fit.smallest, fit.largest))
    return f"{fit.exponent:z.2f} ± {fit.high - fit.exponent:.2f} for n = {ends}"


def _log(power: int) -> str:
    return "log" + _POWERS[power] * (power > 1)
