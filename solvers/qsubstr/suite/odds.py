"""What a quantum solver's record holds beyond its one run: the odds of an optimal answer."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from qsubstr.api.exact_figures import exact_failure, grover_curve
from qsubstr.api.sampled import sampled
from qsubstr.core.errors import TooLarge
from qsubstr.core.task import Task
from qsubstr.dispatch import registry
from qsubstr.search.by_name import SEARCH_CLASSES
from qsubstr.suite.case import Case
from qsubstr.suite.record_parts import Grover, Success
from qsubstr.suite.records import Record

_TRIALS = 10


def with_odds(record: Record, case: Case, patience: float) -> Record:
    """`record` with its success probability and, for `bitslice`, Grover's curve."""
    if record.quantum is None or record.settings.noise:
        return record
    task = replace(case.task, seed=None, noise=None, herald=None)
    success = grover = None
    # These figures come from our circuits, so a plug-in's own algorithm does not get them.
    if record.traits.platform:
        success = _success(record.solver, task, patience)
    if success is None and (bound := record.quantum.error_bound) is not None:
        success = Success("claimed" if record.claimed else "bound", 1 - bound, bound)
    if (
        record.traits.platform and not record.traits.sdk and record.expected
    ):  # it is of our own gates
        grover = _grover(replace(task, search="climb"), record.expected, patience / 20)
    return replace(record, success=success, grover=grover)


@lru_cache(maxsize=16)
def _success(name: str, task: Task, patience: float) -> Success | None:
    """Exact if affordable. Failing that, the `paper` search, which has no bound, is sampled."""
    with suppress(TooLarge):
        failure, source = exact_failure(name, task, patience)
        return Success("exact", 1 - failure, failure, source=source)
    solver = registry.solvers()[name]
    if SEARCH_CLASSES[task.search].promises or solver.seconds(task) > patience:
        return None
    sample = sampled(solver, replace(task, seed=0), _TRIALS)
    return Success("sampled", sample.rate, 1 - sample.rate, _TRIALS, list(sample.interval))


@lru_cache(maxsize=4)
def _grover(task: Task, length: int, patience: float) -> Grover | None:
    with suppress(TooLarge):
        return Grover(*grover_curve(task, length, patience))
    return None
