"""The noise thresholds: their lines and their law against N."""

from collections.abc import Iterator, Sequence
from statistics import geometric_mean

from qsubstr.core.threshold import Threshold
from qsubstr.core.wording import visible
from qsubstr.report.series import grouped, padded, power_law
from qsubstr.suite.records import Record

Line = list[tuple[int, Threshold]]  # by rising N


def threshold_lines(records: Sequence[Record]) -> dict[tuple[str, str], Line]:
    """The thresholds of each problem and solver."""
    found = grouped(
        sorted((r for r in records if r.threshold), key=padded),
        lambda r: (str(r.problem), visible(f"{r.label}, {r.family}", 70)),
    )
    return {
        key: [(padded(r), r.threshold) for r in runs if r.threshold] for key, runs in found.items()
    }


def law(line: Line) -> tuple[float, float] | None:
    """The factor and the exponent of N that fit the thresholds."""
    sizes = grouped((each for each in line if each[1].noise), lambda each: each[0])
    return power_law(
        {size: geometric_mean(t.noise or 0 for _, t in same) for size, same in sizes.items()}
    )


def threshold_findings(records: Sequence[Record]) -> Iterator[str]:
    """One sentence for each line."""
    for (problem, label), line in threshold_lines(records).items():
        size, last = line[-1]
        sentence = (
            f"{problem.upper()} by {label}: with up to {last.attempts} shots a circuit, the error "
            f"rate at which half of all runs are optimal is {last} at N = {size:,}"
        )
        if fit := law(line):
            sentence += f", and fits {fit[0]:.2g} · N^{fit[1]:.2f}"
        yield sentence + "."
