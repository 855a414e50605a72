"""Charts of each solver's time, resources and success on one family (kind) of inputs."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from statistics import fmean, median

from matplotlib.axes import Axes

from qsubstr.core.resources import FIGURES
from qsubstr.core.wording import count, duration, plural, probability, visible
from qsubstr.report.analysis.families import MEASURES, TIME, Family, Series, value_of
from qsubstr.report.analysis.growth import fit_of, is_mostly_overhead, paper_bound
from qsubstr.report.analysis.overview import Overview
from qsubstr.report.analysis.selection import contender, grouped, rate
from qsubstr.report.charts.line_charts import Dot, Line, line_charts, nothing_more, row_charts
from qsubstr.report.charts.looks import Look
from qsubstr.report.charts.rendering import Chart
from qsubstr.suite.caveats import fixed_cost_note
from qsubstr.suite.records import Record

Looks = Mapping[str, Look]  # by solver
_TIME_AXIS = "seconds (hollow: simulation)"
_ENDINGS = {"skipped": "did not fit", "timeout": "timed out", "error": "failed"}
_SUCCESS = {"exact": "exact", "bound": "lower bound", "sampled": "sampled"}
_HOW_POOLED = {  # by whether the success probability is sampled
    False: "An exact figure or a bound is the mean over the inputs, and its bar their range.",
    True: "A sampled figure is the share of right runs, and its bar is Wilson's 95% interval.",
}
_MOST_NAMED = 6  # series that a caption lists as left out


def overview_charts(overview: Overview, others: int, looks: Looks) -> Iterator[Chart]:
    """Yield the report's first chart for a problem: each solver's time on one kind of input.

    `others` is the number of other kinds of input (families) with results, which the caption
    mentions.
    """
    family, series = overview
    more = len(family.series) - len(series)
    rest = [plural(more, "more setting")] * bool(more)
    rest += [f"{others:,} more {'family' if others == 1 else 'families'}"] * bool(others)
    caption = "This is each solver with its default settings, on one family of inputs. "
    caption += f"Not shown here: {' and '.join(rest)}. " * bool(rest)
    links = {"This family": family.slug} | ({"All families": "families"} if others else {})
    chart = _chart(family, TIME, series, f"{family.problem}-overview")
    chart = replace(
        chart, section="overview", caption=caption + chart.caption, links={**links, **chart.links}
    )
    lines = [_line(family, each, TIME, looks) for each in series]
    titles = (each.records[0].traits.title for each in series)
    lines = [
        replace(line, label=_titled(each.solver, title) if title else line.label, variant=0)
        for line, each, title in zip(lines, series, titles, strict=True)
    ]
    yield from line_charts(chart, lines, _axes(TIME))


def _titled(solver: str, title: str) -> str:
    """Return a solver's name, with its descriptive title in brackets if that says more."""
    return solver if title.lower().replace(" ", "-") == solver else f"{solver} ({title})"


def family_charts(family: Family, looks: Looks, *, first: bool) -> Iterator[Chart]:
    """Yield the charts of time, circuit resources and success for one family (kind) of inputs.

    If it is the `first` family of its problem, the files get short names, such as "lcs-depth".
    """
    suffix = "" if first else family.slug.removeprefix(family.problem)
    for measure, word in MEASURES.items():
        chart = _chart(
            family, measure, family.series, f"{family.problem}-{word.replace(' ', '-')}{suffix}"
        )
        lines = [_line(family, series, measure, looks) for series in family.series]
        if len(family.sizes) > 1:
            yield from line_charts(chart, lines, _axes(measure))
        else:
            yield from row_charts(
                chart, lines, {"xscale": "log", "xlabel": _axes(measure)["ylabel"]}
            )
    yield from _success_charts(family, f"{family.problem}-odds{suffix}", looks)


def _chart(family: Family, measure: str, series: Sequence[Series], name: str) -> Chart:
    """Return a chart with a title and a caption, but no lines yet, for one kind of input.

    `measure` is what it will show, such as "seconds" or "depth". `series` holds the runs of each
    solver, and `name` names the chart's file.
    """
    title = f"{family.problem.upper()}: {MEASURES[measure]} on {visible(family.name, 32)}"
    left_out = _left_out(family.records, measure)
    sentences = [f"The inputs have {family.sizes[0]:,} symbols."] if len(family.sizes) == 1 else []
    if any(each.pooled for each in series):
        sentences.append(
            "Sizes are pooled into four groups for each doubling, and a point lies at the median "
            "size of its group. Groups may have very different numbers of runs."
        )
    if len(family.sizes) > 1 and not family.scaled:
        sentences.append(
            "These inputs may differ in more than size, so only the fit is drawn as a line."
        )
    if measure == TIME:
        sentences.append(fixed_cost_note([record for each in series for record in each.records]))
        if len(family.sizes) > 1 and any(map(is_mostly_overhead, series)):
            sentences.append("A time below 1 ms is mostly overhead, so its slope says little.")
    draw = partial(_paper_slope, family) if measure == "depth" else nothing_more
    caption = " ".join(filter(None, [*sentences, left_out]))
    return Chart(
        family.slug, name, title, draw, caption, {"All records": "records"} if left_out else {}
    )


def _axes(measure: str) -> dict[str, str]:
    """Return Matplotlib keywords for log-log axes of `measure`, such as "depth", against size."""
    label = _TIME_AXIS
    if measure != TIME:
        label = "total " * (FIGURES[measure].total == "sum") + FIGURES[measure].label
    return {"xscale": "log", "yscale": "log", "xlabel": "symbols", "ylabel": label}


def _line(family: Family, series: Series, measure: str, looks: Looks) -> Line:
    """Return the chart line of one solver's `measure`, such as "depth", against input size.

    Its legend gives the number of runs, how many were wrong, and any fitted slope.
    """
    points, fit = series.points(measure), fit_of(series, measure)
    dots = [Dot(p.size, p.value, ((p.low, p.high), (p.least, p.most))) for p in points]
    runs, timings = sum(p.runs for p in points), sum(p.timings for p in points)
    remark = plural(runs, "run") + f" ({timings:,} timings)" * (timings > runs)
    if len(family.sizes) == 1 and points:
        remark = f"{(duration if measure == TIME else count)(points[0].value)}, {remark}"
    if missed := sum(record.status == "wrong" for record in series.records):
        remark += f", {missed:,} wrong"
    trend = []
    if fit:
        fixed = measure == TIME and series.records[0].traits.fixed_cost
        remark += f"\n    slope {fit}" + ", without its fixed cost" * bool(fixed)
        base = median(r.fixed_seconds or 0 for r in series.records) if fixed else 0
        trend = [(point.size, base + fit.at(point.size)) for point in points]
    return Line(
        series.label, remark, dots, looks[series.solver], series.variant, family.scaled, trend
    )


def _left_out(records: Sequence[Record], measure: str) -> str:
    """Return a caption's sentence on which runs are missing from a chart and why, or "".

    `measure` is what the chart shows, such as "seconds" or "depth".
    """
    reasons = Counter((contender(r), why) for r in records if (why := _why_not(r, measure)))
    parts = [
        f"{plural(number, 'case')} of {label} ({why})" for (label, why), number in reasons.items()
    ]
    if len(parts) > _MOST_NAMED:
        parts[_MOST_NAMED:] = [f"{sum([*reasons.values()][_MOST_NAMED:]):,} more"]
    return f"Not drawn: {', '.join(parts)}." if parts else ""


def _why_not(record: Record, measure: str) -> str | None:
    """Return why a run has no point on a chart of `measure`, or None if none is missing."""
    if measure != TIME and not (record.traits.counted or record.claimed or record.figure(measure)):
        return "emulated, so it has no gates" if record.kind == "emulated" else None
    if not record.answered:
        return _ENDINGS[record.status]
    if not record.size:
        return "empty input"
    if value_of(record, measure):
        return None
    return "only claimed" if record.claimed else "no such figure"


def _paper_slope(family: Family, axes: Axes) -> None:
    """Draw the paper's asymptotic bound on depth, so that its slope can be compared with the runs'.

    The curve is scaled to end at the last point of the deepest quantum line.
    """
    quantum = (s.points("depth") for s in family.series if s.records[0].kind == "quantum")
    if lines := [points for points in quantum if len(points) > 1]:
        anchor = max(lines, key=lambda points: (len(points) > 2, points[-1].value))
        formula, bound = paper_bound(family, (point.size for point in anchor))
        scaled = [value * anchor[-1].value / bound[anchor[-1].size] for value in bound.values()]
        label = f"the slope of the paper's bound, {formula}, at an arbitrary height"
        axes.plot(list(bound), scaled, color="#777777", lw=0.8, ls=(0, (1, 3)), label=label)


def _success_charts(family: Family, name: str, looks: Looks) -> Iterator[Chart]:
    """Yield the chart of each quantum solver's chance of an optimal answer on one kind of input."""
    lines, kinds = [], set()
    for series in (each for each in family.series if each.records[0].kind != "classical"):
        for kind, groups in grouped(series.by_size(), _success_kind).items():
            kinds.add(kind)
            dots = [_success_dot(same, kind) for same in groups]
            remark = f"{_SUCCESS[kind]}, {plural(sum(map(len, groups)), 'run')}"
            lowest = probability(1 - min(dot.y for dot in dots))
            remark = f"{lowest}{' at the lowest' * (len(dots) > 1)}, {remark}"
            look = looks[series.solver]
            lines.append(Line(series.label, remark, dots, look, series.variant, family.scaled))
    title = f"{family.problem.upper()}: success on {visible(family.name, 32)}"
    sentences = (_HOW_POOLED[kind == "sampled"] for kind in sorted(kinds))
    caption = " ".join(dict.fromkeys(sentences))
    quantum = [r for r in family.records if r.kind != "classical"]
    left_out = _left_out(quantum, TIME)
    links = {"All records": "records"} if left_out else {}
    chart = Chart(family.slug, name, title, nothing_more, f"{caption} {left_out}".strip(), links)
    words = "chance of an optimal answer"
    if len(family.sizes) > 1:
        setup = {"xscale": "log", "xlabel": "symbols", "ylabel": words, "ylim": (-0.04, 1.06)}
        yield from line_charts(chart, lines, setup)
    else:
        yield from row_charts(chart, lines, {"xlabel": words, "xlim": (-0.04, 1.06)})


def _success_kind(records: Sequence[Record]) -> str:
    """Return how a chart can state these runs' chance of success: "exact", "bound" or "sampled".

    It is "exact" if every run has an exact chance, and "bound" if each has that or a lower bound.
    """
    kinds = {record.odds.kind if record.odds else None for record in records}
    return "exact" if kinds == {"exact"} else "bound" if kinds <= {"exact", "bound"} else "sampled"


def _success_dot(records: Sequence[Record], kind: str) -> Dot:
    """Return the chart point for the chance of success of these runs, at their median input size.

    If `kind` is "sampled", it is the share of optimal runs. Otherwise it is their mean stored
    chance.
    """
    size = median(record.size for record in records)
    if kind == "sampled":
        return Dot(size, rate(records).rate, (rate(records).interval,))
    chances = [record.success.probability for record in records if record.success]
    return Dot(size, fmean(chances), ((min(chances), max(chances)),))
