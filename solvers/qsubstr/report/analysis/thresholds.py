"""The part of a report on noise thresholds, and how they change with the input's length.

A *noise threshold* is the error rate per gate and qubit at which half of all runs are optimal. N is
the power of two that the inputs are padded to.
"""

from collections.abc import Iterator, Sequence
from statistics import geometric_mean

from qsubstr.core.settings import DEFAULT_ERROR
from qsubstr.core.wording import visible
from qsubstr.report.analysis.selection import grouped, padded
from qsubstr.stats.fits import PowerLaw, power_law
from qsubstr.suite.record_parts import Threshold
from qsubstr.suite.records import Record

ThresholdLine = list[tuple[int, Threshold]]  # by rising N


def threshold_lines(records: Sequence[Record]) -> dict[tuple[str, str], ThresholdLine]:
    """Group the noise thresholds (error rates at which half of all runs are optimal) for charts.

    The key is the problem and a label for the solver, its settings and the family of inputs. Each
    value lists (padded input length, threshold) pairs, shortest first.
    """
    found = grouped(sorted((r for r in records if r.threshold), key=padded), line_of)
    return {
        key: [(padded(r), r.threshold) for r in runs if r.threshold] for key, runs in found.items()
    }


def line_of(record: Record) -> tuple[str, str]:
    """Return the (problem, label) of the chart line that a record's noise threshold belongs to.

    The label includes the `error` setting unless it is the default. That setting decides how many
    times a search tries, and so moves the threshold.
    """
    error = record.settings.error
    label = record.label + f" error {error:g}" * (error != DEFAULT_ERROR)
    return record.problem, f"{label}, {visible(record.family)}"


def fitted_threshold(line: ThresholdLine) -> PowerLaw | None:
    """Fit noise threshold = a · N^k, where N is the padded input length.

    Return None if fewer than three lengths have a threshold.
    """
    sizes = grouped((each for each in line if each[1].noise), lambda each: each[0])
    return power_law(
        {size: geometric_mean(t.noise or 0 for _, t in same) for size, same in sizes.items()}
    )


def threshold_findings(records: Sequence[Record]) -> Iterator[str]:
    """Yield a sentence for each problem, solver and input family, on the noise that it tolerates.

    It gives the error rate at which half of all runs on the largest input are optimal, and a power
    law in the input's length if one can be fitted.
    """
    for (problem, label), line in threshold_lines(records).items():
        size, last = line[-1]
        sentence = (
            f"{problem.upper()} by {label}: with up to {last.attempts} shots a circuit, the error "
            f"rate at which half of all runs are optimal at N = {size:,} is {last}"
        )
        if fit := fitted_threshold(line):
            sentence += f". The fitted law is {fit.factor:.2g} · N^{fit.exponent:.2f}"
            sentence += f", whose exponent is {fit}"
        yield sentence + "."
