"""Finding the *unused* settings: those that a user gave, and that have no effect on the run.

Each function returns a dictionary from the name of an unused setting to the reason, in words.
"""

from collections.abc import Iterable

from qsubstr.core.settings import DECLARED, Settings
from qsubstr.core.solver import Solver
from qsubstr.core.task import Task
from qsubstr.dispatch import registry
from qsubstr.search.by_name import SEARCH_CLASSES


def unused_by_solver(solver: Solver, settings: Settings) -> dict[str, str]:
    """Return the given settings that have no effect on this solver, each with the reason.

    A plug-in's solver may read any setting, so it is judged only by what it declares: if it names a
    default `circuit`, no setting counts as unused.
    """
    given, traits = settings.changed(), registry.traits(solver.name)
    if not solver.circuit:
        unread = [
            name
            for name in given
            if (DECLARED[name].quantum and name not in traits.takes)
            or (name == "seed" and traits.exact)
        ]
        kind = "solver ran circuits" if traits.emulated else "quantum solver ran"
        return dict.fromkeys(unread, f"no {kind}. Name one, such as bitslice")
    if traits.plug_in:
        return {}
    reasons = unused_by_search(settings)
    if settings.herald and settings.noise is None and settings.sampler is None:
        reasons["herald"] = "without noise or a sampler, no shot is ever dropped"
    return reasons


def unused_by_search(settings: Settings) -> dict[str, str]:
    """Return the given settings that the chosen `search` ignores, each with the reason.

    Only `error` can be one: a search with a fixed number of iterations has no use for it. This
    holds whether the search is run or only its cost is counted.
    """
    if "error" in settings.changed() and not SEARCH_CLASSES[settings.search].promises:
        return {"error": f"the {settings.search} search has a fixed number of iterations"}
    return {}


def unused_on_inputs(task: Task) -> dict[str, str]:
    """Return the `mask` setting with a reason, if a masked letter seems to be in the wrong case.

    That is so if the inputs lack the letter, but have it unmasked in the other case. Masking any
    other absent letter is a fair precaution, and gives an empty result.
    """
    for letter in task.mask:
        other = letter.swapcase()
        if letter not in task.letters and other in task.letters.difference(task.mask):
            name = "mask" if task.letters.isdisjoint(task.mask) else f"mask {letter}"
            return {name: f"it tells cases apart, and the input has {other} but no {letter}"}
    return {}


def unused_by_all(cases: Iterable[tuple[Solver, Settings]]) -> dict[str, str]:
    """Return the settings that have no effect in any of these runs, each with the reason.

    `cases` has the solver and the settings of each run. A setting counts only if some run gives it.
    """
    reasons, used = dict[str, str](), set[str]()
    for solver, settings in cases:
        own = unused_by_solver(solver, settings)
        # A quantum solver's reason is the one to tell, if there is one.
        reasons = reasons | own if solver.circuit else own | reasons
        used |= settings.changed().keys() - own.keys()
    return {name: why for name, why in reasons.items() if name not in used}
