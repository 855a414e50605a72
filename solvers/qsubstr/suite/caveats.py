"""The warnings that must stand beside a solver's results: of a fixed cost, and of truncation."""

from collections.abc import Iterable

from qsubstr.core.wording import duration, visible
from qsubstr.suite.records import Record


def fixed_cost_note(records: Iterable[Record], *, brief: bool = False) -> str:
    """Return a sentence for each timed solver whose time has a fixed cost, or "" if none has.

    Unless it is `brief`, it gives the cause too.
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
    """Return a sentence for each simulator among the records that drops a part of the state."""
    found = {r.settings.simulator: r.truncates for r in records if r.truncates}
    return [
        visible(f"{name} truncates the state: it drops {what}.") for name, what in found.items()
    ]
