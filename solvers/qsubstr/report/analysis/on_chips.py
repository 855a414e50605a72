"""The part of a report on whether one Grover iteration beats a random guess on a noisy chip."""

from collections.abc import Iterator, Sequence

from qsubstr.core.wording import visible
from qsubstr.report.analysis.compiler_table import Compilation, compilations
from qsubstr.report.analysis.selection import grouped
from qsubstr.suite.records import Record

Lines = dict[str, list[Compilation]]  # by compiler and construction, each by rising size


def chip_lines(records: Sequence[Record]) -> dict[tuple[str, str], Lines]:
    """Group the circuits that were compiled for noisy chips into the lines of charts.

    The outer key is (problem, chip). The inner key names the compiler and the construction, and its
    compilations are sorted by input size.
    """
    noisy = sorted((c for c in compilations(records) if c.success), key=lambda c: c.record.size)
    return {
        key: dict(sorted(grouped(own, lambda c: f"{c.compiler} {c.job[2]}").items(), reverse=True))
        for key, own in sorted(grouped(noisy, lambda c: (c.job[0], c.chip)).items())
    }


def chip_findings(records: Sequence[Record]) -> Iterator[str]:
    """Yield a sentence for each problem and chip, on how large an input the chip can handle.

    For each compiler and construction, it gives the largest input on which one Grover iteration
    finds a marked index clearly more often than a random guess.
    """
    for (problem, chip), lines in chip_lines(records).items():
        parts = (f"with {name} {_reach(line)}" for name, line in lines.items())
        yield visible(
            f"{problem.upper()} on a model of {chip}: one iteration beats a guess "
            f"{', and '.join(parts)}."
        )


def _reach(line: list[Compilation]) -> str:
    """Describe the largest input on which these compiled circuits beat a random guess.

    `line` must be sorted by input size.
    """
    known = [(each.record.size, each.success) for each in line if each.success]
    beating = [(size, odds) for size, odds in known if odds.beats_guess]
    if not beating:
        return "on no input that was simulated"
    size, odds = beating[-1]
    longer = {other.kind for at, other in known if at > size}
    beyond = ""
    if longer <= {"estimated"}:
        beyond = "; longer ones were only estimated" if longer else "; no longer one was tried"
    figures = f"{odds.marked:.3f}, {odds.kind}, against {odds.guess:.3f}"
    return f"on up to {size:,} symbols (with {figures}{beyond})"
