"""What the quantum solvers can take. Each refusal is worded to follow the solver's name."""

from collections.abc import Callable

from qsubstr.circuits.blueprint import Limits
from qsubstr.circuits.constructions import blueprint_of, supporting, unsupported
from qsubstr.circuits.grover.oracle import oracle
from qsubstr.circuits.loading import shape_of
from qsubstr.circuits.questions import Shape, Shifts
from qsubstr.core.gaps import has_gaps
from qsubstr.core.settings import CIRCUITS
from qsubstr.core.task import Task
from qsubstr.search.by_name import search_of
from qsubstr.system.memory import shortfall

NOISY_QUBITS = 18

Limit = Callable[[Limits], int]  # picks the largest padded length N from a construction's limits


def sdk_object(limits: Limits) -> int:
    """The `Limit` of a circuit that is held as an SDK's object."""
    return limits.sdk_object


def largest_call(task: Task) -> tuple[int, int]:
    """About the most qubits and gates of any one oracle call, counted without making a gate."""
    shape, half = shape_of(task), (min(task.sizes) + 1) // 2
    if half == 0:
        return 0, 0
    kinds = search_of(task, shape).questions(half)
    kinds += [Shifts(1, batch=shape.batch)] * shape.paired  # the shortest has the most windows
    checks = [oracle(task.circuit, shape, question).check(0) for question in kinds]
    return max(check.qubits for check in checks), max(check.gates for check in checks)


def unbuildable(task: Task) -> tuple[str, str] | None:
    """The refusal of a task that its construction has no circuits for, and the way out."""
    asked = {
        task.problem: True,
        "strands": task.strand == "both",
        "complement": task.complement,
        "batch": task.batch > 1,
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
    if task.batch > size:
        return (
            f"takes a batch of at most N = {size:,} here, not {task.batch:,}",
            "Use a smaller batch.",
        )
    return None


def describe(limit: Limit) -> str:
    """That limit of each built-in construction, as an adapter's `limit`."""
    sizes = sorted(((limit(blueprint_of(n).limits), n) for n in CIRCUITS), key=lambda s: -s[0])
    return "symbols an input: " + ", ".join(f"{size - 1:,} {name}" for size, name in sizes)


def too_long(task: Task, limit: Limit) -> str | None:
    """The refusal of inputs that are past that limit of their construction."""
    most = limit(blueprint_of(task.circuit).limits) - 1
    if max(task.sizes) <= most:
        return None
    return f"takes at most {most:,} symbols with {task.circuit} circuits, not {max(task.sizes):,}"


def too_wide(task: Task, most: int) -> str | None:
    """The refusal of a state vector of more than `most` qubits, or of more than memory holds."""
    if max(task.sizes) > most:
        qubits = f"over 2^{max(task.sizes):,}"
    elif (width := largest_call(task)[0]) > most:
        qubits = f"2^{width}"
    else:
        return shortfall(64 * 2**width)
    return f"needs {qubits} amplitudes for {max(task.sizes):,} symbols, and its limit is 2^{most}"


def too_large_an_object(task: Task) -> str | None:
    """The refusal of circuits that are too large to be held as an SDK's objects."""
    root = Shape(task.sizes, 1).size ** 0.5
    held = 8 if task.sampler is not None or task.herald else 1  # a whole schedule, or the heralds
    return too_long(task, sdk_object) or shortfall(
        (2000 + 300 * root * held) * largest_call(task)[1]
    )
