"""This module words the warnings that a report prints beside some solvers' results.

One says that a time includes a fixed cost, which does not depend on the input. Another says that
a simulator drops a part of the quantum state, and the third that a solver is only emulated.
"""

from collections.abc import Iterable

from qsubstr.core.wording import duration, visible
from qsubstr.suite.records import Record


def fixed_cost_note(records: Iterable[Record], *, brief: bool = False) -> str:
    """Return a warning for each solver whose time includes an overhead that no input changes.

    Each warning is a sentence that gives the size of this fixed cost and, unless `brief`, its
    cause. Return "" if no solver that answered in `records` has one.
    """
    affected = [r for r in records if r.answered and r.traits.fixed_cost]
    sentences = []
    for solver, cause in {r.solver: r.traits.fixed_cost for r in affected}.items():
        known = [r.fixed_seconds for r in affected if r.solver == solver and r.fixed_seconds]
        ends = dict.fromkeys(map(duration, (min(known), max(known)) if known else ()))
        amount = f"{' to '.join(ends)} in these runs" if known else "a few ms"
        rest = "" if brief else f". On small inputs that is nearly all. The cause is that {cause}"
        sentences.append(f"The time of {solver} includes a fixed cost of {amount}{rest}.")
    return " ".join(sentences)


def truncation_notes(records: Iterable[Record]) -> list[str]:
    """Return a warning for each simulator in these results that drops part of the quantum state."""
    found = {r.settings.simulator: r.truncates for r in records if r.truncates}
    return [
        visible(f"{name} truncates the state: it drops {what}.") for name, what in found.items()
    ]


def emulation_notes(records: Iterable[Record]) -> list[str]:
    """Return a warning for each solver in these results that is only emulated."""
    return [
        visible(f"{name} is emulated: it simulates no gates, and draws each outcome from its law.")
        for name in dict.fromkeys(r.solver for r in records if r.kind == "emulated")
    ]
