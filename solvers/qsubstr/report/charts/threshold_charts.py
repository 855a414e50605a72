"""Charts of the noise threshold: the gate error rate at which half of all runs are optimal."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from qsubstr.core.wording import plural
from qsubstr.report.analysis.selection import grouped
from qsubstr.report.analysis.thresholds import (
    ThresholdLine,
    fitted_threshold,
    line_of,
    threshold_lines,
)
from qsubstr.report.charts.line_charts import Dot, Line, line_charts, nothing_more
from qsubstr.report.charts.looks import Look
from qsubstr.report.charts.rendering import Chart
from qsubstr.suite.record_parts import Threshold
from qsubstr.suite.records import Record

_RATE = {"xscale": "log", "xlabel": "error rate per gate and qubit"}
# The charts against the error rate: the name of each, its title's words and its vertical axis.
_AGAINST_RATE = (
    ("rate", "optimal runs", "sampled rate"),
    ("retries", "the cost of retries", "gates, over a noiseless run's"),
)


def threshold_charts(records: Sequence[Record], looks: Mapping[str, Look]) -> Iterator[Chart]:
    """Yield the charts of how much noise runs tolerate.

    One chart shows the tolerated error rate against input size. Each problem gets two more, against
    the error rate: the share of optimal runs, and the cost of retries.
    """
    found = threshold_lines(records)
    solvers = {line_of(record): record.solver for record in records if record.threshold}
    lines, seen = [], Counter[str]()
    for key, own in found.items():
        lines.append(
            _against_size(
                f"{key[0].upper()}, {key[1]}", own, looks[solvers[key]], seen[solvers[key]]
            )
        )
        seen[solvers[key]] += 1
    missing = sum(not each.interval for own in found.values() for _, each in own)
    caption = (
        f"Not drawn: {plural(missing, 'case')} whose share of optimal runs never crosses a half."
        * bool(missing)
    )
    chart = Chart(
        "threshold",
        "threshold",
        "Error rate at which half of all runs are optimal",
        nothing_more,
        caption,
    )
    setup = {
        "xscale": "log",
        "yscale": "log",
        "xlabel": "padded length N",
        "ylabel": "per gate and qubit",
    }
    yield from line_charts(chart, lines, setup)

    for problem, keys in grouped(found, lambda key: key[0]).items():
        for name, words, axis in _AGAINST_RATE:
            lines, seen = [], Counter[str]()
            for key in keys:
                for size, threshold in found[key]:
                    runs = plural(sum(point.runs for point in threshold.points[1:]), "run")
                    dots, solver = _against_rate(threshold, name), solvers[key]
                    lines.append(
                        Line(f"N = {size:,}, {key[1]}", runs, dots, looks[solver], seen[solver])
                    )
                    seen[solver] += 1
            title = f"{problem.upper()}: {words} under noise"
            chart = Chart("threshold", f"{problem}-threshold-{name}", title, nothing_more)
            yield from line_charts(chart, lines, _RATE | {"ylabel": axis})


def _against_size(label: str, line: ThresholdLine, look: Look, variant: int) -> Line:
    """Return a chart line of noise thresholds against input length, with any fitted power law.

    A threshold is the error rate at which half of all runs are optimal. `look` gives the line's
    colour and marker, and `variant` picks its dashes.
    """
    dots = [
        Dot(n, t.noise, ((t.interval[0], t.interval[1]),))
        for n, t in line
        if t.noise and t.interval
    ]
    remark, trend = plural(sum(point.runs for _, t in line for point in t.points), "run"), []
    if fit := fitted_threshold(line):
        remark += f"\n    {fit.factor:.2g} · N^{fit.exponent:.2f}, with slope {fit}"
        trend = [(n, fit.at(n)) for n in (fit.smallest, fit.largest)]
    return Line(label, remark, dots, look, variant, False, trend)


def _against_rate(threshold: Threshold, name: str) -> list[Dot]:
    """Return a chart point for each nonzero error rate that was tried to find a noise threshold.

    If `name` is "retries", its height is the mean gate count relative to a noiseless run's.
    Otherwise it is the share of runs that found a longest match.
    """
    clean, *noisy = threshold.points
    if name == "retries":
        return [Dot(point.noise, point.gates / max(1, clean.gates)) for point in noisy]
    return [Dot(point.noise, point.rate.rate, (point.rate.interval,)) for point in noisy]
