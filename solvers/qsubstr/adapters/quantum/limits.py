"""Checks of whether a task is within the limits of a quantum solver.

A check returns None if it is, and otherwise a *refusal*: a reason that is worded to follow the
solver's name. A *construction* is a way to build the oracles, and declares its own `Limits`. N is
the power of two that the inputs are padded to.
"""

from collections.abc import Callable

from qsubstr.circuits.blueprint import Limits
from qsubstr.circuits.constructions import blueprint_of, supporting, unsupported
from qsubstr.circuits.grover.factory import shape_of
from qsubstr.circuits.grover.oracle import oracle
from qsubstr.circuits.questions import Shape
from qsubstr.core.external_simulator import simulator_named
from qsubstr.core.gaps import has_gaps
from qsubstr.core.settings import CIRCUITS
from qsubstr.core.task import Task
from qsubstr.search.by_name import search_of
from qsubstr.system.memory import memory, shortfall

NOISY_QUBITS = 18
MOST_INDICES = 1 << 23  # only the pairs of blocks of `lookup` can be more

Limit = Callable[[Limits], int]  # picks the largest padded length N from a construction's limits


def sdk_object(limits: Limits) -> int:
    """Return the largest padded input length whose circuits may become Qiskit or Cirq objects."""
    return limits.sdk_object


def largest_call(task: Task) -> tuple[int, int]:
    """Return about the most qubits and the most gates that one oracle call of the task has.

    They are counted from the circuits' compact form, without listing the gates one by one.
    """
    shape, half = shape_of(task), (min(task.sizes) + 1) // 2
    if half == 0:
        return 0, 0
    search = search_of(task, shape)
    if shape.tabled:  # its oracles grow with the length, so take one that the run is sure to reach
        half = max(search.start().length or 1, min(half, 2 * shape.index_bits))
    kinds = search.questions(half)
    # For LCS, add the oracle for length 1, which has the most starting positions to compare.
    kinds += [shape.common(1)] if shape.paired else []
    checks = [oracle(task.circuit, shape, question).check(0) for question in kinds]
    return max(check.qubits for check in checks), max(check.gates for check in checks)


def unbuildable(task: Task) -> tuple[str, str] | None:
    """Return why the task's circuits cannot be built and what to do about it, or None if they can.

    There are two possible reasons. The task's construction (its way to build the oracles) may lack
    a feature that the task needs. Or the `batch` setting may exceed N, the power of two that the
    inputs are padded to.
    """
    asked = {
        task.problem: True,
        "strands": task.strand == "both",
        "complement": task.complement,
        "batch": (task.batch or 1) > 1,
        "gaps": has_gaps(task),
        "centres": task.problem == "lps" and task.search == "climb",
    }
    name, size = task.circuit, Shape(task.sizes, 1).size
    for feature in filter(asked.get, asked):
        if reason := unsupported(name, feature):
            if feature == "centres":
                return (
                    f"{reason}, whose oracle marks starts and not centres",
                    "Use --search bisect.",
                )
            return reason, f"Use --circuit {supporting(feature)}."
    if task.batch and task.batch > size:
        return (
            f"takes a batch of at most N = {size:,} here, not {task.batch:,}",
            "Use a smaller batch.",
        )
    return None


def describe(limit: Limit) -> str:
    """Return a text that lists the longest input that each built-in construction takes.

    A construction is a way to build the oracles. `limit` picks which of its limits applies. The
    text is meant for a solver's `limit` attribute.
    """
    sizes = sorted(((limit(blueprint_of(n).limits), n) for n in CIRCUITS), key=lambda s: -s[0])
    return "symbols an input: " + ", ".join(f"{size - 1:,} {name}" for size, name in sizes)


def too_long(task: Task, limit: Limit) -> str | None:
    """Return why the task's inputs are too long for its circuits, or None if they are not.

    Each way to build the oracles declares several size limits, for different simulators. The
    function `limit` picks the one that applies.
    """
    most = limit(blueprint_of(task.circuit).limits) - 1
    if max(task.sizes) <= most:
        return None
    return f"takes at most {most:,} symbols with {task.circuit} circuits, not {max(task.sizes):,}"


def too_many_indices(task: Task) -> str | None:
    """Return why the task's search has too many indices for our simulator, or None."""
    shape = shape_of(task)
    if shape.batches <= MOST_INDICES:
        return None
    return (
        f"holds at most {MOST_INDICES:,} indices, and {task.circuit} circuits with a batch of "
        f"{shape.batch:,} have {shape.batches:,} here; a larger batch has fewer"
    )


def too_wide(task: Task, most: int) -> str | None:
    """Return why the task's state vector is too large to simulate, or None if it is not.

    It is too large if the circuits have more than `most` qubits, or if it does not fit in memory.
    """
    if max(task.sizes) > most:
        qubits = f"over 2^{max(task.sizes):,}"
    elif (width := largest_call(task)[0]) > most:
        qubits = f"2^{width}"
    else:
        return shortfall(64 * 2**width)
    return f"needs {qubits} amplitudes for {max(task.sizes):,} symbols, and its limit is 2^{most}"


def too_large_an_object(task: Task) -> str | None:
    """Return why the task's circuits are too large as Qiskit or Cirq objects, or None.

    Both the length of the inputs and an estimate of the objects' memory are checked.
    """
    shape = shape_of(task)
    root = (shape.batches if shape.tabled else shape.size) ** 0.5
    # A sampler gets many circuits in one job, and fault-detecting measurements enlarge a circuit.
    held = 8 if task.sampler is not None or task.herald else 1
    return too_long(task, sdk_object) or shortfall(
        (2000 + 300 * root * held) * largest_call(task)[1]
    )


def past_the_simulator(task: Task) -> str | None:
    """Return why the task's circuits would not fit in memory on the chosen simulator, or None.

    The user chooses it with the setting `simulator`. Running time is not limited, since the point
    of choosing a simulator is to see how large an input it can handle.
    """
    simulator = simulator_named(task.simulator)
    if (reason := too_large_an_object(task)) or not simulator.amplitude_bytes:
        return reason
    qubits = largest_call(task)[0]
    if simulator.amplitude_bytes << qubits <= memory():
        return None
    return (
        f"would run out of memory on {simulator.name}: {qubits:,} qubits need "
        f"2^{qubits:,} amplitudes, and {memory() / 2**30:,.1f} GiB hold "
        f"2^{(memory() // simulator.amplitude_bytes).bit_length() - 1}"
    )
