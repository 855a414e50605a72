"""This module fits how each solver's time and resources grow with input size, and tabulates it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from qsubstr.core.resources import FIGURES
from qsubstr.report.analysis.families import MEASURES, TIME, Family, Series
from qsubstr.report.analysis.rows import Cell, Table, table_note
from qsubstr.stats.fits import Curve, PowerLaw, power_law
from qsubstr.suite.records import Record

_PAPER_LOGS = {"lcs": 4, "lps": 3}  # the power of log n in the paper's depth, on binary strings
_ABOVE_FIXED = 0.1  # seconds, from which a fixed cost of a few milliseconds hardly moves a fit
_OVERHEAD = 1e-3  # seconds, below which calls and checks take much of a time
FIT_METHOD = (
    "An exponent is the least-squares slope through the medians of at least three sizes, on "
    "logarithmic axes. Its 95% interval is Student's, from the scatter of those medians about the "
    "line. It describes only the range of sizes that stands beside it. Circuits pad their "
    "inputs to a power of two, so their figures grow in steps. Sizes just below a power of two, "
    "such as 63, 255 and 1,023, give the best fits."
)


def fit_of(series: Series, measure: str) -> PowerLaw | None:
    """Fit one solver's `measure`, such as "seconds" or "depth", to a power of the input size.

    `series` holds its runs. Return None for fewer than three sizes. The part of a time that does
    not depend on the input is taken out first. Records of earlier releases do not say how large
    that part is, so they count only if they took far longer.
    """
    if measure == TIME and series.records[0].traits.fixed_cost:
        known = (r for r in series.records if r.fixed_seconds or (r.seconds or 0) > _ABOVE_FIXED)
        net = [replace(r, seconds=(r.seconds or 0) - (r.fixed_seconds or 0)) for r in known]
        series = replace(series, records=net)
    return power_law({point.size: point.value for point in series.points(measure)})


def is_mostly_overhead(series: Series) -> bool:
    """Return whether a solver's runs take under a millisecond even on their longest inputs."""
    return any(point.value < _OVERHEAD for point in series.points(TIME)[-1:])


def paper_bound(family: Family, sizes: Iterable[float]) -> tuple[str, Curve]:
    """Return the paper's bound on depth as a formula, and its value at each size up to a factor.

    The bound has one more logarithm if some input has more than two different symbols.
    """
    binary = all(0 < (r.alphabet or 0) <= 2 for r in family.records if r.figure("depth"))
    power = _PAPER_LOGS[family.problem] + (not binary)
    curve = {n: math.sqrt(n) * math.log2(n + 1) ** power for n in sizes}
    return f"√n log{'⁰¹²³⁴⁵'[power]} n", curve


def exponent_table(found: Sequence[Family], records: Sequence[Record]) -> Table:
    """Return a table of the powers of input size that each solver's time and resources grow by."""
    rows: list[list[Cell]] = []
    for family, series, measure in _measured(found):
        points, fit = series.points(measure), fit_of(series, measure)
        sizes = (fit.smallest, fit.largest) if fit else (points[0].size, points[-1].size)
        cells: list[Cell] = [family.problem, family.name, series.label, MEASURES[measure]]
        cells += [round(x, 2) for x in (fit.exponent, fit.low, fit.high)] if fit else [None] * 3
        cells += [*map(round, sizes), fit.sizes if fit else len(points)]
        rows.append([*cells, sum(p.runs for p in points), _remark(family, series, measure, fit)])
    headings = (
        *("problem", "family", "solver", "measure", "exponent", "low", "high"),
        *("smallest", "largest", "sizes", "runs", "remark"),
    )
    units = {"low": "95%", "high": "95%", "smallest": "symbols", "largest": "symbols"}
    note = f"{FIT_METHOD} {table_note(records)}".strip()
    return Table(headings, rows, "exponents", "Fitted exponents", note, units)


def measurement_table(found: Sequence[Family], records: Sequence[Record]) -> Table:
    """Return a table of the numbers behind the charts of time and resources against input size.

    Each row is one point of a chart, with its median, its range and its number of runs.
    """
    rows: list[list[Cell]] = []
    for family, series, measure in _measured(found):
        unit = "s" if measure == TIME else FIGURES[measure].unit
        for point in series.points(measure):
            cells: list[Cell] = [family.problem, family.name, series.label, round(point.size)]
            cells += [MEASURES[measure], unit, point.value, point.low, point.high, point.runs]
            repeats = [point.least, point.most, point.timings] if measure == TIME else [None] * 3
            rows.append([*cells, *repeats])
    headings = (
        *("problem", "family", "solver", "size", "measure", "unit", "median", "lowest", "highest"),
        *("runs", "fastest_timing", "slowest_timing", "timings"),
    )
    note = (
        "A run is one seed on one input. A short run is timed several times, and its time is the "
        f"median of those timings. A circuit's time is simulation time. {table_note(records)}"
    )
    return Table(
        headings, rows, "medians", "Medians and spreads", note.strip(), {"size": "symbols"}
    )


def _measured(found: Sequence[Family]) -> Iterator[tuple[Family, Series, str]]:
    """Yield each (kind of input, solver's runs, measure such as "depth") that has data to show."""
    for family in found:
        for series in family.series:
            yield from ((family, series, each) for each in MEASURES if series.points(each))


def _remark(family: Family, series: Series, measure: str, fit: PowerLaw | None) -> str | None:
    """Return a table's remark on a fitted growth exponent, such as "too few sizes", or None."""
    fixed = measure == TIME and series.records[0].traits.fixed_cost
    if fit is None:
        return "too few sizes" + " above its fixed cost" * bool(fixed)
    if measure == "depth" and series.records[0].kind == "quantum":
        formula, curve = paper_bound(family, (point.size for point in series.points(measure)))
        if bound := power_law(curve):
            return f"the paper's {formula} gives {bound.exponent:.2f}"
    if fixed:
        return "without its fixed cost"
    if measure == TIME and is_mostly_overhead(series):
        return "below 1 ms, so mostly overhead"
    return None if family.scaled else "the inputs may differ in more than size"
