"""This module adds to the result of a quantum run the probability that such a run is optimal."""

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
    """Return the record with the probability that its solver finds the optimum on this input.

    The probability is exact if that takes no more than about `patience` seconds, and otherwise a
    bound or a sample, if there is one. A record of `bitslice` also gets the chance of a marked
    index after each number of Grover iterations. A record of a noisy run, or of a solver without
    circuits, is returned unchanged.
    """
    if record.quantum is None or record.settings.noise:
        return record
    task = replace(case.task, seed=None, noise=None, herald=None)
    success = grover = None
    # These figures come from our circuits, so a plug-in's own algorithm does not get them. They
    # would say nothing of a named simulator either.
    if record.traits.platform and not task.simulator:
        success = _success(record.solver, task, patience)
    if success is None and (bound := record.quantum.error_bound) is not None:
        success = Success("claimed" if record.claimed else "bound", 1 - bound, bound)
    # The curve is simulated from our own gates, so a solver that runs an SDK's circuits gets none.
    if record.traits.platform and not record.traits.sdk and record.expected:
        grover = _grover(replace(task, search="climb"), record.expected, patience / 20)
    return replace(record, success=success, grover=grover)


@lru_cache(maxsize=16)
def _success(name: str, task: Task, patience: float) -> Success | None:
    """Return the chance that the named solver finds the optimum: exact, sampled, or else None.

    It is exact if that takes no more than about `patience` seconds. Failing that, only the `paper`
    search is sampled, since it has no error bound to report, and only if one run fits that time.
    """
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
    """Return the chance of measuring a marked index after each number of Grover iterations.

    The oracle marks matches of `length` symbols. Return None if the simulation would take more than
    about `patience` seconds.
    """
    with suppress(TooLarge):
        return Grover(*grover_curve(task, length, patience))
    return None
