"""Charts of how often one Grover iteration finds a marked index on a model of a noisy chip."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from statistics import fmean

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from qsubstr.chips.chip_figures import ChipSuccess
from qsubstr.core.wording import plural, visible
from qsubstr.report.analysis.compiler_table import Compilation
from qsubstr.report.analysis.on_chips import chip_lines
from qsubstr.report.analysis.selection import grouped
from qsubstr.report.charts.line_charts import Dot, Line, line_charts
from qsubstr.report.charts.looks import Look
from qsubstr.report.charts.rendering import Chart
from qsubstr.suite.records import Record

_AXES = {"xlabel": "symbols", "ylabel": "chance of a marked index", "ylim": (-0.04, 1.06)}


def chip_charts(records: Sequence[Record], looks: Mapping[str, Look]) -> Iterator[Chart]:
    """Yield a chart of success against size for each problem and chip.

    Each compiler and construction gets a line. Its estimated points form a line of their own.
    """
    for number, ((problem, chip), by_name) in enumerate(chip_lines(records).items(), 1):
        lines, seen = [], Counter[str]()
        for name, compilations in by_name.items():
            solver = compilations[0].record.solver
            kinds = grouped(
                compilations, lambda c: bool(c.success and c.success.kind == "estimated")
            )
            for estimated, own in sorted(kinds.items()):
                how = " or ".join(sorted({c.success.kind for c in own if c.success}))
                dots = [_dot(size, same) for size, same in _by_size(own).items()]
                remark = f"{how}, {plural(len(own), 'circuit')}"
                lines.append(Line(name, remark, dots, looks[solver], seen[solver], not estimated))
            seen[solver] += 1
        every = _by_size([each for own in by_name.values() for each in own])
        title = f"{problem.upper()}: one iteration on {visible(chip, 28)}"
        caption = (
            "A point is the mean over all inputs of its size. Estimated points are not joined."
        )
        chart = Chart(
            "chips",
            f"{problem}-chip-{number}",
            title,
            partial(_references, every),
            caption,
            {"Each circuit": "compilers"},
        )
        yield from line_charts(chart, lines, _AXES)


def _dot(size: int, odds: Sequence[ChipSuccess]) -> Dot:
    """Return a chart point for the mean chance of a marked index, with its range as a bar."""
    ends = [end for each in odds for end in each.interval or (each.marked,)]
    return Dot(size, fmean(each.marked for each in odds), ((min(ends), max(ends)),))


def _references(sizes: Mapping[int, list[ChipSuccess]], axes: Axes) -> None:
    """Draw two lines to compare a noisy chip with: the noiseless chance, and a random guess's.

    Both are chances of measuring a marked index. `sizes` holds the results by input size.
    """
    for figure, words, style in (("ideal", "without noise", ":"), ("guess", "a guess", "--")):
        means = [fmean(getattr(odds, figure) for odds in same) for same in sizes.values()]
        axes.plot(list(sizes), means, style, color="#777777", marker="_", label=words)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def _by_size(line: Sequence[Compilation]) -> dict[int, list[ChipSuccess]]:
    """Group the compiled circuits' chances of success by input size, smallest first."""
    sizes = sorted(grouped(line, lambda each: each.record.size).items())
    return {size: [each.success for each in same if each.success] for size, same in sizes}
