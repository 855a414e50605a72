"""Charts of how often one Grover iteration finds a marked index on a model of a noisy chip."""

from collections.abc import Iterator, Sequence
from functools import partial
from statistics import fmean

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from qsubstr.chips.chip_figures import ChipSuccess
from qsubstr.core.wording import visible
from qsubstr.report.compiler_table import Compilation
from qsubstr.report.looks import Drawing, look_of
from qsubstr.report.on_chips import Lines, chip_lines
from qsubstr.report.series import grouped
from qsubstr.suite.records import Record


def chip_charts(records: Sequence[Record]) -> Iterator[tuple[str, str, Drawing]]:
    """Yield the name, title and drawing function of a success chart for each problem and chip."""
    for number, ((problem, chip), lines) in enumerate(chip_lines(records).items(), 1):
        title = f"{problem.upper()}: one iteration on {visible(chip, 28)}"
        yield f"{problem}-chip-{number}", title, partial(_draw, lines)


def _draw(lines: Lines, axes: Axes) -> None:
    """Plot one chip's chance of a marked index against input size.

    Each compiler and construction gets a line. Grey lines show a noiseless run and a random guess.
    """
    every = _by_size([each for line in lines.values() for each in line])
    for figure, words, style in (("ideal", "without noise", ":"), ("guess", "a guess", "--")):
        means = [fmean(getattr(odds, figure) for odds in same) for same in every.values()]
        axes.plot(list(every), means, style, color="#555555", label=words)
    for number, (name, line) in enumerate(lines.items()):
        sizes, look = _by_size(line), look_of(number)
        means = [fmean(odds.marked for odds in same) for same in sizes.values()]
        axes.plot(list(sizes), means, label=visible(name), **look)
        for (size, same), mean in zip(sizes.items(), means, strict=True):
            if ends := [end for odds in same for end in odds.interval or ()]:
                axes.vlines(size, min(ends), max(ends), color=look["color"], linewidth=1)
            if any(odds.kind == "estimated" for odds in same):
                axes.plot(size, mean, markerfacecolor="white", **look)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="symbols (hollow: estimated)", ylabel="chance of a marked index")
    axes.set_ylim(-0.04, 1.06)


def _by_size(line: Sequence[Compilation]) -> dict[int, list[ChipSuccess]]:
    """Group the compiled circuits' chances of success by input size, smallest first."""
    sizes = sorted(grouped(line, lambda each: each.record.size).items())
    return {size: [each.success for each in same if each.success] for size, same in sizes}
