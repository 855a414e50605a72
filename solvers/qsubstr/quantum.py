"""The quantum solvers: a search, a circuit construction and a backend, put together."""

from collections.abc import Callable
from dataclasses import replace
from pkgutil import resolve_name

import numpy as np

from qsubstr.circuits.instance import Instance
from qsubstr.circuits.phases import oracle
from qsubstr.circuits.questions import Palindromes, Shape, Shifts, Starts
from qsubstr.machine import shortfall
from qsubstr.task import Match, Solver, Task

ON_SDK = ("qiskit", "cirq")  # the solvers that take noise or a sampler

# The largest padded length N, per construction.
BITSLICE_SIZES = {"shallow": 1 << 18, "paper": 1 << 17, "narrow": 1 << 10}
SDK_OBJECT_SIZES = {"shallow": 1 << 10, "paper": 1 << 9, "narrow": 1 << 6}
AER_SIZES = {"shallow": 16, "paper": 8, "narrow": 16}
CIRQ_QUBITS = 24
NOISY_QUBITS = 18


def _solver(
    name: str,
    summary: str,
    backend: str,
    circuit: str,
    limit: str,
    refuse: Callable[[Task], str | None],
    seconds: Callable[[Task], float],
) -> Solver:
    def solve(task: Task) -> Match:
        from qsubstr.search import climb, halving
        from qsubstr.search.device import Device

        search = {"paper": halving.paper, "bisect": halving.bisect, "climb": climb.climb}
        ours, theirs = np.random.default_rng(task.seed).spawn(2)
        runner = resolve_name(f"qsubstr.adapters.{backend}")(task, theirs)
        device = Device(Instance(task.inputs, task.circuit or circuit), runner, ours)
        match = search[task.search](device, task.error)
        return replace(match, quantum=device.spent(None)) if task.noise else match

    def warm() -> None:
        solve(Task("lps", ("ab",), seed=0, error=0.01))

    return Solver(name, summary, ("lcs", "lps"), solve, limit, refuse, seconds, warm, circuit)


def _size(task: Task) -> int:
    return Shape(task.sizes, 1).size


def _largest(task: Task) -> tuple[int, int]:
    """About the most qubits and gates of any one oracle call, counted without making a gate."""
    shape, half = Shape(task.sizes, task.alphabet), (min(task.sizes) + 1) // 2
    if half == 0:
        return 0, 0
    kinds: list[Shifts | Starts | Palindromes] = [Palindromes(half, task.search == "climb")]
    if shape.paired:
        kinds = [Shifts(1), Shifts(half), *[Starts(half, 0)] * (task.search != "climb")]
    checks = [oracle(str(task.circuit), shape, question).check(0) for question in kinds]
    return max(check.qubits for check in checks), max(check.gates for check in checks)


def _too_long(task: Task, sizes: dict[str, int]) -> str | None:
    most = sizes[str(task.circuit)] - 1
    if max(task.sizes) <= most:
        return None
    return f"takes at most {most:,} symbols with {task.circuit} circuits, not {max(task.sizes):,}"


def _too_wide(task: Task, most: int) -> str | None:
    if max(task.sizes) > most:
        qubits = f"over 2^{max(task.sizes):,}"
    elif (width := _largest(task)[0]) > most:
        qubits = f"2^{width}"
    else:
        return shortfall(64 * 2**width)
    return f"needs {qubits} amplitudes for {max(task.sizes):,} symbols, and its limit is 2^{most}"


def _refuse_bitslice(task: Task) -> str | None:
    return _too_long(task, BITSLICE_SIZES) or shortfall(100 * _largest(task)[1])


def _refuse_sdk_object(task: Task) -> str | None:
    return _too_long(task, SDK_OBJECT_SIZES) or shortfall(
        (2000 + 300 * _size(task) ** 0.5) * _largest(task)[1]
    )


def _refuse_qiskit(task: Task) -> str | None:
    if task.sampler is not None:
        return _refuse_sdk_object(task)
    return _too_wide(task, NOISY_QUBITS) if task.noise else _too_long(task, AER_SIZES)


def _refuse_cirq(task: Task) -> str | None:
    if task.sampler is not None:
        return _refuse_sdk_object(task)
    return _too_wide(task, NOISY_QUBITS if task.noise else CIRQ_QUBITS)


def _guess(start: float, per_gate: float) -> Callable[[Task], float]:
    """Import time, plus a time per gate of one oracle. The binary searches ask more oracles."""
    return lambda task: start + per_gate * _largest(task)[1] * (1 if task.search == "climb" else 2)


def _limit(sizes: dict[str, int]) -> str:
    return "symbols an input: " + ", ".join(f"{n - 1:,} {name}" for name, n in sizes.items())


SOLVERS = (
    _solver(
        "bitslice",
        "the circuits on our bit-sliced simulator",
        "bitslice:Bitslice",
        "shallow",
        _limit(BITSLICE_SIZES),
        _refuse_bitslice,
        _guess(0.8, 1e-6),
    ),
    _solver(
        "qiskit",
        "a QuantumCircuit on Aer, or on your BaseSamplerV2",
        "qiskit.backends:Native",
        "narrow",
        f"{_limit(AER_SIZES)}; {NOISY_QUBITS} qubits with noise",
        _refuse_qiskit,
        _guess(1.5, 3e-3),
    ),
    _solver(
        "cirq",
        "a cirq.Circuit on cirq.Simulator, or on your cirq.Sampler",
        "cirq.backends:Native",
        "narrow",
        f"{CIRQ_QUBITS} qubits, such as 7 binary symbols; {NOISY_QUBITS} with noise",
        _refuse_cirq,
        _guess(4.0, 3e-2),
    ),
    _solver(
        "qiskit-bitslice",
        "a QuantumCircuit, read by our simulator",
        "qiskit.backends:Bitsliced",
        "shallow",
        _limit(SDK_OBJECT_SIZES),
        _refuse_sdk_object,
        _guess(1.5, 2e-4),
    ),
    _solver(
        "cirq-bitslice",
        "a cirq.Circuit, read by our simulator",
        "cirq.backends:Bitsliced",
        "shallow",
        _limit(SDK_OBJECT_SIZES),
        _refuse_sdk_object,
        _guess(4.0, 5e-4),
    ),
)
