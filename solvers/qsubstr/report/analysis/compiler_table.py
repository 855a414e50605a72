"""The part of a report that compares compilers on the same circuits and chips."""

from collections.abc import Iterator, Sequence
from statistics import geometric_mean, median
from typing import NamedTuple

from qsubstr.chips.chip_figures import ChipSuccess, DeviceCost
from qsubstr.core.wording import plural, rough, visible
from qsubstr.report.analysis.rows import Cell, Table
from qsubstr.report.analysis.selection import grouped
from qsubstr.sdk.detection import SDKS
from qsubstr.suite.records import Record

_FIGURES = "two_qubit_gates", "two_qubit_depth", "seconds"
_RACES = {("cirq", "qiskit"): "both tuned", ("cirq-default", "qiskit-default"): "as both come"}


class Compilation(NamedTuple):
    """The result of compiling one record's circuit for one chip, with one compiler.

    `success` is the chance of a marked index on that chip, or None if the chip states no noise.
    """

    record: Record
    chip: str
    compiler: str
    cost: DeviceCost
    success: ChipSuccess | None

    @property
    def job(self) -> tuple[str, str, str, str]:
        """The task that the compiler was given: (problem, instance, construction, chip)."""
        return (
            self.record.problem,
            self.record.instance,
            str(self.record.settings.circuit),
            self.chip,
        )


def compilations(records: Sequence[Record]) -> list[Compilation]:
    """Return every compilation of a circuit for a chip that the records hold."""
    found = []
    for r in records:
        sdk = r.traits.sdk or r.solver
        for key, cost in (r.compiled or {}).items():
            chip, _, compiler = key.partition(" by ")
            found.append(Compilation(r, chip, compiler or sdk, cost, (r.on_chip or {}).get(key)))
    return found


def compiler_table(records: Sequence[Record]) -> Table:
    """Return a table of compiled costs, with a row for each circuit, chip and compiler.

    It gives medians over the seeds, and the ranges of the two-qubit gate count and depth.
    """
    rows: list[list[Cell]] = []
    for job, compilers in _by_job(records).items():
        for name, runs in sorted(compilers.items(), reverse=True):
            cells: list[Cell] = [*map(visible, (*job, name)), runs[0].cost.qubits, len(runs)]
            for figure in _FIGURES[:2]:
                low, high = (pick(getattr(c.cost, figure) for c in runs) for pick in (min, max))
                cells += [_median(runs, figure), f"{low:,} to {high:,}" if runs[1:] else None]
            odds = sorted((c.success for c in runs if c.success), key=lambda each: each.marked)
            checked = "right" if all(c.cost.checked for c in runs) else "unchecked"
            marked = str(odds[len(odds) // 2]) if odds else None
            rows.append([*cells, _median(runs, "seconds"), checked, marked])
    headings = (
        *("problem", "instance", "circuit", "chip", "compiler", "qubits", "seeds"),
        *("two_qubit_gates", "their_range", "two_qubit_depth", "its_range", "seconds"),
        *("distribution", "marked"),
    )
    note = (
        "Each row is one Grover iteration at the optimal length, with cheap Toffolis, compiled for "
        "a chip. An SDK's own name stands for its tuned compiler. Figures are medians over the "
        "seeds, read from the compiled circuits, and seconds are the measured time to compile. "
        '"Right" means that the compiled circuit gave the distribution of the original.'
    )
    return Table(headings, rows, "compilers", "Compilers side by side", note)


def compiler_findings(records: Sequence[Record]) -> Iterator[str]:
    """Yield sentences that compare compilers by two-qubit gates, two-qubit depth and time.

    Cirq's and Qiskit's are compared only like with like: both tuned, or both with their defaults.
    Any other compiler is compared with each of the two tuned ones.
    """
    jobs = list(_by_job(records).values())
    others = sorted({name for job in jobs for name in job}.difference(*_RACES))
    races = _RACES | {(name, sdk): "" for name in others for sdk in SDKS}
    for (one, other), how in races.items():
        both = [job for job in jobs if job.keys() >= {one, other}]
        if both := [j for j in both if all(_median(j[n], _FIGURES[0]) for n in (one, other))]:
            gates, depth, time = (
                geometric_mean(_median(job[one], f) / _median(job[other], f) for job in both)
                for f in _FIGURES
            )
            name, rival = (f"{how}, Cirq", "Qiskit") if how else (one, f"tuned {other.title()}")
            yield (
                f"Over {plural(len(both), 'compilation')}, {name}'s circuits have {gates:.2f} "
                f"times the two-qubit gates of {rival}'s and {depth:.2f} times the two-qubit "
                f"depth, and take {rough(time)} times as long (geometric means)."
            )


def _median(runs: Sequence[Compilation], figure: str) -> float:
    """Return the median over these compilations of the cost field named `figure`."""
    middle: float = median(getattr(each.cost, figure) for each in runs)
    return middle


def _by_job(records: Sequence[Record]) -> dict[tuple[str, ...], dict[str, list[Compilation]]]:
    """Group compilations by (problem, instance, construction, chip), and then by compiler."""
    jobs = grouped(compilations(records), lambda each: each.job)
    return {job: grouped(own, lambda each: each.compiler) for job, own in jobs.items()}
