"""The part of a report that compares a user's own oracle constructions with the built-in ones."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from qsubstr.core.settings import CIRCUITS
from qsubstr.core.wording import plural, visible
from qsubstr.report.analysis.selection import grouped, noiseless, series_name
from qsubstr.suite.records import Record

_FIGURES = "depth", "qubits", "gates"


def construction_findings(records: Sequence[Record]) -> Iterator[str]:
    """Yield sentences that compare a user's own oracles with the shallowest built-in ones.

    There is one for each problem and each of the user's constructions (ways to build the oracles).
    It gives the ratios of depth, qubits and gates on the largest input that both ran on with the
    same settings.
    """
    runs = noiseless(records)
    ours = grouped((r for r in runs if r.settings.circuit in CIRCUITS), _conditions)
    users = (r for r in runs if r.settings.circuit not in CIRCUITS and _conditions(r) in ours)
    for (problem, name), own in grouped(users, lambda r: (r.problem, r.settings.circuit)).items():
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
    """Return a key that two runs share if only their oracles' construction and seed differ.

    It holds the problem, the kind and size of input, the solver and the other settings. Seeds are
    left out, so that runs with different seeds are pooled.
    """
    settings = replace(r.settings, circuit=None, seed=None)
    return r.problem, r.family, series_name(r), tuple(r.sizes), r.solver, settings


def _mean(runs: Sequence[Record], figure: str) -> float:
    """Return the mean over these runs of the resource named `figure`, such as "depth"."""
    return fmean(getattr(r.quantum, figure) for r in runs)
