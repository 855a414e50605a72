"""How far one Grover iteration survives on each chip."""

from collections.abc import Iterator, Sequence

from qsubstr.core.wording import visible
from qsubstr.report.compiler_table import Compilation, compilations
from qsubstr.report.series import grouped
from qsubstr.suite.records import Record

Lines = dict[str, list[Compilation]]  # by compiler and construction, each by rising size


def chip_lines(records: Sequence[Record]) -> dict[tuple[str, str], Lines]:
    """For each problem and chip that has noise."""
    noisy = sorted((c for c in compilations(records) if c.success), key=lambda c: c.record.size)
    return {
        key: dict(sorted(grouped(own, lambda c: f"{c.compiler} {c.job[2]}").items(), reverse=True))
        for key, own in sorted(grouped(noisy, lambda c: (c.job[0], c.chip)).items())
    }


def chip_findings(records: Sequence[Record]) -> Iterator[str]:
    """The largest input on which each line beats a guess."""
    for (problem, chip), lines in chip_lines(records).items():
        parts = (f"with {name} {_reach(line)}" for name, line in lines.items())
        yield visible(
            f"{problem.upper()} on a model of {chip}: one iteration beats a guess "
            f"{', and '.join(parts)}."
        )


def _reach(line: list[Compilation]) -> str:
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
