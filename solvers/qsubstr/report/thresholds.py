"""The noise thresholds: their lines and their law against N."""

from collections.abc import Iterator, Sequence
from statistics import geometric_mean

from qsubstr.core.settings import DEFAULT_ERROR
from qsubstr.core.wording import visible
from qsubstr.report.series import grouped, padded
from qsubstr.stats.fits import power_law
from qsubstr.suite.record_parts import Threshold
from qsubstr.suite.records import Record

Line = list[tuple[int, Threshold]]  # by rising N


def threshold_lines(records: Sequence[Record]) -> dict[tuple[str, str], Line]:
    """The thresholds of each problem and solver."""
    found = grouped(sorted((r for r in records if r.threshold), key=padded), _line_of)
    return {
        key: [(padded(r), r.threshold) for r in runs if r.threshold] for key, runs in found.items()
    }


def _line_of(record: Record) -> tuple[str, str]:
    """`error` sets the length of the schedules, and so moves the threshold."""
    error = record.settings.error
    label = record.label + f" error {error:g}" * (error != DEFAULT_ERROR)
    return record.problem, f"{label}, {visible(record.family)}"


def fitted_threshold(line: Line) -> tuple[float, float] | None:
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
            f"rate at which half of all runs are optimal at N = {size:,} is {last}"
        )
        if fit := fitted_threshold(line):
            sentence += f". The fitted law is {fit[0]:.2g} · N^{fit[1]:.2f}"
        yield sentence + "."
