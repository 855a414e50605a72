"""The cost on chips, for the record of a case that names some."""

from dataclasses import replace
from functools import lru_cache

from qsubstr.adapters import registry
from qsubstr.api.circuit import search_circuit
from qsubstr.core.chips import DeviceCost
from qsubstr.core.errors import Error
from qsubstr.core.task import Task
from qsubstr.suite.case import Case
from qsubstr.suite.records import Record


def with_chips(record: Record, case: Case) -> Record:
    """`record` with one Grover iteration at the optimal length, compiled for the case's chips."""
    if not case.devices or min(record.sizes) == 0:
        return record
    task, sdk = replace(case.task, seed=None), str(registry.BUILT_IN[case.solver].sdk)
    length = record.expected or record.length or 1
    try:
        costs = {chip: _compiled(task, length, chip, sdk) for chip in case.devices}
    except Error as refusal:
        return record.with_reason(f"not compiled: {str(refusal).splitlines()[0]}")
    return replace(record, compiled=costs)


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
