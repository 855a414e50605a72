"""The list of a report's charts, in the order of the page."""

from collections.abc import Iterator, Sequence
from functools import partial

from matplotlib.axes import Axes

from qsubstr.core.task import PROBLEMS
from qsubstr.costs.crossover import Crossover
from qsubstr.costs.logical import estimate
from qsubstr.report.analysis.findings import Summary
from qsubstr.report.analysis.selection import grouped
from qsubstr.report.charts.chip_charts import chip_charts
from qsubstr.report.charts.family_charts import family_charts, overview_charts
from qsubstr.report.charts.frontier_charts import frontier_charts
from qsubstr.report.charts.looks import neutral_look, solver_looks
from qsubstr.report.charts.price_charts import price_charts
from qsubstr.report.charts.rendering import Chart
from qsubstr.report.charts.success_charts import grover_charts, noise_charts, search_charts
from qsubstr.report.charts.threshold_charts import threshold_charts
from qsubstr.suite.records import Record


def charts(records: Sequence[Record], summary: Summary) -> Iterator[Chart]:
    """Yield each chart that these benchmark results have data for, ready to be rendered."""
    looks, by_problem = solver_looks(records), grouped(summary.families, lambda each: each.problem)
    for overview in summary.overviews:
        yield from overview_charts(overview, len(by_problem[overview.family.problem]) - 1, looks)
    for families in by_problem.values():
        for number, family in enumerate(families):
            yield from family_charts(family, looks, first=number == 0)
    yield from frontier_charts(summary.frontiers, looks)
    yield from price_charts(summary.priced)
    yield from chip_charts(records, looks)
    for problem, families in by_problem.items():
        own = [record for family in families for record in family.records if record.answered]
        yield from search_charts(problem, own)
        yield from grover_charts(problem, own, looks)
        noisy = [f for f in families if any(r.settings.noise is not None for r in f.records)]
        for number, family in enumerate(noisy):
            yield from noise_charts(family, looks, first=number == 0)
    yield from threshold_charts(records, looks)
    for problem, found in summary.crossovers.items():
        title = f"{problem.upper()}: estimated run time on DNA"
        yield Chart("crossover", f"{problem}-crossover", title, partial(_crossover, problem, found))


def _crossover(problem: str, found: Crossover, axes: Axes) -> None:
    """Plot a quantum computer's estimated time beside one classical core's, against input size."""
    sizes = [2**power - 1 for power in range(8, 33, 4)]
    runs = [estimate(problem, size).run for size in sizes]
    lines = {
        "quantum, by depth": [run.depth * found.gate_time for run in runs],
        "quantum, by total work": [run.gates * found.gate_time for run in runs],
        "one classical core": [found.seconds_per_symbol * PROBLEMS[problem] * n for n in sizes],
    }
    for number, (label, seconds) in enumerate(lines.items()):
        axes.loglog(sizes, seconds, label=label, **neutral_look(number))
    axes.set(xlabel="symbols", ylabel="seconds")
