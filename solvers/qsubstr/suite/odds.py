"""What a quantum solver's record holds beyond its one run: odds, and the cost on chips."""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from qsubstr.adapters import registry
from qsubstr.api.circuit import search_circuit
from qsubstr.api.exact import exact_failure, grover_curve
from qsubstr.api.sampled import sampled
from qsubstr.core.chips import DeviceCost
from qsubstr.core.errors import Error, TooLarge
from qsubstr.core.task import Task
from qsubstr.suite.case import Case
from qsubstr.suite.records import Grover, Record, Success

_TRIALS = 10


def with_odds(record: Record, case: Case, patience: float) -> Record:
    """`record` with its success probability and, for `bitslice`, Grover's curve."""
    if record.quantum is None or record.settings.noise:
        return record
    task = replace(case.task, seed=None, noise=None, herald=None)
    success = grover = None
    # These figures come from our circuits, so a plug-in's own algorithm does not get them.
    if record.solver in registry.BUILT_IN:
        success = _success(record.solver, task, patience)
    if success is None and (bound := record.quantum.error_bound) is not None:
        success = Success("bound", 1 - bound, bound)
    if record.solver == "bitslice" and record.expected:
        grover = _grover(replace(task, search="climb"), record.expected, patience / 20)
    return replace(record, success=success, grover=grover)


def with_chips(record: Record, case: Case) -> Record:
    """`record` with one Grover iteration at the optimal length, compiled for the case's chips."""
    if not case.devices or min(record.sizes) == 0:
        return record
    task, sdk = replace(case.task, seed=None), str(registry.BUILT_IN[case.solver].sdk)
    length = record.expected or record.length or 1
    try:
        costs = {chip: _compiled(task, length, chip, sdk) for chip in case.devices}
    except Error as refusal:
        return replace(record, reason=f"not compiled: {str(refusal).splitlines()[0]}")
    return replace(record, compiled=costs)


@lru_cache(maxsize=16)
def _success(name: str, task: Task, patience: float) -> Success | None:
    """Exact if affordable. Failing that, the `paper` search, which has no bound, is sampled."""
    with suppress(TooLarge):
        failure, source = exact_failure(name, task, patience)
        return Success("exact", 1 - failure, failure, source=source)
    solver = registry.solvers()[name]
    if task.search != "paper" or solver.seconds(task) > patience:
        return None
    sample = sampled(solver, replace(task, seed=0), _TRIALS)
    return Success("sampled", sample.rate, 1 - sample.rate, _TRIALS, list(sample.interval))


@lru_cache(maxsize=4)
def _grover(task: Task, length: int, patience: float) -> Grover | None:
    with suppress(TooLarge):
        return Grover(*grover_curve(task, length, patience))
    return None


@lru_cache(maxsize=16)
def _compiled(task: Task, length: int, chip: str, sdk: str) -> DeviceCost:
    built = search_circuit(
        task.problem,
        *task.inputs,
        length=length,
        iterations=1,
        circuit=str(task.circuit),
        batch=task.batch,
        **task.question(),
    )
    return built.on_device(chip, sdk)
