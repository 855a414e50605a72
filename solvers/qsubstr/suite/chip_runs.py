"""This module adds to a benchmark result what one Grover iteration would cost on given chips.

For a chip that states its noise, it also adds the chance of measuring a marked index.
"""

from dataclasses import replace
from itertools import product

from qsubstr.api.single_circuits import search_circuit
from qsubstr.chips import compilers
from qsubstr.chips.chip_figures import ChipSuccess, DeviceCost
from qsubstr.core.errors import Error
from qsubstr.outputs.circuit import Circuit
from qsubstr.suite.case import Case
from qsubstr.suite.records import Record, compilation_key

# If a circuit is too wide for an exact success probability, `_SHOTS` noisy shots are simulated.
# That is done only if it takes a minute or two at most, and if the circuit is estimated to keep
# over `_HOPE` of its noiseless lead over guessing. The width before compiling decides the time,
# so that all compilers are treated alike, unless routing takes many more qubits.
_SHOTS, _SAMPLED_QUBITS, _ROUTED_QUBITS, _HOPE = 300, 14, 17, 0.03


def with_chips(record: Record, case: Case) -> Record:
    """Return a benchmark result with the cost and success of one Grover iteration on each chip.

    The circuit searches for a match of the optimal length, and is compiled for each chip by each of
    the case's compilers. A compilation that is refused adds to the record's `reason`. If the case
    names no chip, or an input is empty, the record is returned unchanged.
    """
    if not case.devices or min(record.sizes) == 0:
        return record
    task, sdk = case.task, str(record.traits.sdk)
    costs: dict[str, DeviceCost] = {}
    odds: dict[str, ChipSuccess] = {}
    for chip, compiler in product(case.devices, case.compilers or [sdk]):
        key = compilation_key(chip, None if compiler == sdk else compiler)
        try:
            built = search_circuit(
                task.problem,
                *task.inputs,
                length=record.expected or record.length or 1,
                iterations=1,
                circuit=task.circuit or "shallow",
                batch=task.batch,
                **task.question(),
            )
            costs[key], success = _figures(built, chip, compiler, task.seed or 0)
            odds |= {key: success} if success else {}
        except Error as refusal:
            reason = f"not compiled: {str(refusal).splitlines()[0]}"
            record = record if reason in (record.reason or "") else record.with_reason(reason)
    return replace(record, compiled=costs or None, on_chip=odds or None)


def _figures(
    built: Circuit, chip: str, compiler: str, seed: int
) -> tuple[DeviceCost, ChipSuccess | None]:
    """Compile a search circuit for a chip, and return its cost and its success under noise.

    Both describe the same compiled circuit. The success is None if the chip states no noise.
    """
    from qsubstr.chips import success

    compiled = built._compiled(chip, compilers.find(compiler), "relative", seed)
    if not compiled.chip.noisy:
        return compiled.cost, None
    goal = success.Goal(built._circuit)
    found = success.under_noise(goal, compiled, None, 0)
    hopeful = found.marked - found.guess > _HOPE * (found.ideal - found.guess) > 0
    narrow = built.qubits <= _SAMPLED_QUBITS and success.width(compiled) <= _ROUTED_QUBITS
    if found.kind == "estimated" and hopeful and narrow:
        found = success.under_noise(goal, compiled, _SHOTS, seed % (1 << 31))
    return compiled.cost, found
