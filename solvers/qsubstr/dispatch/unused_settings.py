"""Which of the given settings are *idle*, that is, have no effect, and why."""

from collections.abc import Iterable

from qsubstr.core.settings import DECLARED, Settings
from qsubstr.core.solver import Solver
from qsubstr.core.task import Task
from qsubstr.dispatch import registry
from qsubstr.search.by_name import SEARCH_CLASSES


def unused_by_solver(solver: Solver, settings: Settings) -> dict[str, str]:
    """A plug-in may read any setting, so only what it declares of itself counts."""
    given, traits = settings.changed(), registry.traits(solver.name)
    if not solver.circuit:
        unread = [
            name
            for name in given
            if (DECLARED[name].quantum and name not in traits.takes)
            or (name == "seed" and traits.exact)
        ]
        return dict.fromkeys(unread, "no quantum solver ran. Name one, such as bitslice")
    if traits.plug_in:
        return {}
    reasons = unused_by_search(settings)
    if settings.herald and settings.noise is None and settings.sampler is None:
        reasons["herald"] = "without noise or a sampler, no shot is ever dropped"
    return reasons


def unused_by_search(settings: Settings) -> dict[str, str]:
    """For whatever runs or counts the settings' search."""
    if "error" in settings.changed() and not SEARCH_CLASSES[settings.search].promises:
        return {"error": f"the {settings.search} search has a fixed number of iterations"}
    return {}


def unused_on_inputs(task: Task) -> dict[str, str]:
    """A mask of letters that do not occur is a fair precaution, unless only their case differs."""
    for letter in task.mask:
        other = letter.swapcase()
        if letter not in task.letters and other in task.letters.difference(task.mask):
            name = "mask" if task.letters.isdisjoint(task.mask) else f"mask {letter}"
            return {name: f"it tells cases apart, and the input has {other} but no {letter}"}
    return {}


def unused_by_all(cases: Iterable[tuple[Solver, Settings]]) -> dict[str, str]:
    """The settings that are given in some of the cases, and have an effect in none."""
    reasons, used = dict[str, str](), set[str]()
    for solver, settings in cases:
        own = unused_by_solver(solver, settings)
        # A quantum solver's reason is the one to tell, if there is one.
        reasons = reasons | own if solver.circuit else own | reasons
        used |= settings.changed().keys() - own.keys()
    return {name: why for name, why in reasons.items() if name not in used}
