"""Other packages' constructions beside the strongest of ours."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from qsubstr.core.settings import CIRCUITS
from qsubstr.core.wording import plural, visible
from qsubstr.report.series import grouped, noiseless, series_name
from qsubstr.suite.records import Record

_FIGURES = "depth", "qubits", "gates"


def construction_findings(records: Sequence[Record]) -> Iterator[str]:
    """For each, on its largest inputs, the ratios to our shallowest under the same settings."""
    runs = noiseless(records)
    ours = grouped((r for r in runs if r.settings.circuit in CIRCUITS), _conditions)
    foreign = (r for r in runs if r.settings.circuit not in CIRCUITS and _conditions(r) in ours)
    for (problem, name), own in grouped(foreign, lambda r: (r.problem, r.settings.circuit)).items():
        largest = max(own, key=lambda r: r.size)
        own = [r for r in own if _conditions(r) == _conditions(largest)]
        rivals = grouped(ours[_conditions(largest)], lambda r: r.settings.circuit)
        best = min(rivals, key=lambda circuit: _mean(rivals[circuit], "depth"))
        depth, qubits, gates = (_mean(own, f) / max(1, _mean(rivals[best], f)) for f in _FIGURES)
        yield visible(
            f"For {problem.upper()} on {largest.size:,} symbols, {name} takes {depth:,.2f} times "
            f"the depth of {best}, {qubits:,.2f} times the qubits and {gates:,.2f} times the gates "
            f"(in {plural(len(own), 'run')} of the {largest.settings.search} search)."
        )


def _conditions(r: Record) -> tuple[object, ...]:
    """All that a fair comparison holds equal. A generator's seeds are pooled."""
    settings = replace(r.settings, circuit=None, seed=None)
    return r.problem, r.family, series_name(r), tuple(r.sizes), r.solver, settings


def _mean(runs: Sequence[Record], figure: str) -> float:
    return fmean(getattr(r.quantum, figure) for r in runs)
