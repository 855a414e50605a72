"""The data of a report's first charts: how long each solver takes as the input grows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

from qsubstr.adapters.traits import Traits
from qsubstr.core.settings import Settings
from qsubstr.dispatch import registry
from qsubstr.report.series import grouped, series_name
from qsubstr.stats.fits import Curve
from qsubstr.suite.records import Record

FASTEST_LINE = "fastest classical"


@dataclass(frozen=True)
class Overview:
    """The run times of the solvers on one problem and one kind of input.

    `lines` maps each solver to its median seconds by input size. The fastest classical solvers
    share one entry, `FASTEST_LINE`, which has their best time at each size.
    """

    problem: str
    inputs: str
    lines: dict[str, Curve]
    fastest: list[str]  # the solvers of that line


def in_order() -> dict[str, Traits]:
    """Return the traits of the built-in solvers by name, in the order that a report shows them.

    Those that the report's opening sentences name come first. Within each group, quantum solvers
    come before classical ones.
    """
    names = sorted(
        registry.BUILT_IN,
        key=lambda name: (not (own := registry.traits(name)).headline, own.kind != "quantum"),
    )
    return {name: registry.traits(name) for name in names}


def overviews(records: Sequence[Record]) -> list[Overview]:
    """Return, for each problem, the solvers' run times against input size.

    Only built-in solvers with their default settings count. Of the kinds of input that ran at
    several sizes, the one is chosen that the most of the report's main solvers ran on.
    """
    found = []
    for problem, runs in grouped(filter(_is_usual, records), lambda r: r.problem).items():
        kinds = [g for g in grouped(runs, series_name).values() if len({r.size for r in g}) > 1]
        if not kinds:
            continue
        best = max(kinds, key=lambda g: (len({r.solver for r in g if r.traits.headline}), len(g)))
        lines = {
            solver: {
                size: median(r.seconds or 0 for r in same)
                for size, same in sorted(grouped(own, lambda r: r.size).items())
            }
            for solver, own in grouped(best, lambda r: r.solver).items()
        }
        fast = {
            s.name: lines.pop(s.name) for s in registry.fastest_solvers(problem) if s.name in lines
        }
        if sizes := sorted({size for curve in fast.values() for size in curve}):
            lines[FASTEST_LINE] = {n: min(c[n] for c in fast.values() if n in c) for n in sizes}
        found.append(Overview(problem, series_name(best[0]), lines, list(fast)))
    return found


def _is_usual(record: Record) -> bool:
    """Return whether the record is a finished, timed run of a built-in solver on its defaults."""
    adapter, own = registry.BUILT_IN.get(record.solver), replace(record.settings, seed=None)
    usual = adapter is not None and own == Settings().for_solver(adapter.default_circuit)
    return usual and record.answered and bool(record.seconds and record.size)
