"""The `cirq` and `cirq-bitslice` solvers, which run Grover's search as Cirq circuits.

Cirq is imported only when one of them runs.
"""

from qsubstr.adapters.quantum import grover_adapter, limits
from qsubstr.adapters.traits import Traits
from qsubstr.backends import platforms
from qsubstr.core.task import Task

QUBITS = 24  # the widest circuit that `cirq.Simulator` is given without noise


class CirqAdapter(grover_adapter.NativeAdapter):
    """The `cirq` solver: it runs Cirq circuits on `cirq.Simulator`, or on a user's sampler."""

    name = "cirq"
    traits = Traits(
        kind="quantum",
        title="Cirq on its own simulator",
        headline="Cirq",
        counted=True,
        platform=platforms.CIRQ,
        takes=("noise", "sampler", "herald", "simulator"),
    )
    summary = "a cirq.Circuit on cirq.Simulator, or on your cirq.Sampler"
    limit = f"{QUBITS} qubits (7 binary symbols, or 15 for LPS); {limits.NOISY_QUBITS} with noise"
    import_seconds, gate_seconds = 4.0, 3e-2

    def too_large(self, task: Task) -> str | None:
        if task.sampler is not None:
            return limits.too_large_an_object(task)
        if task.simulator and not task.noise:
            return limits.past_the_simulator(task)
        return limits.too_wide(task, limits.NOISY_QUBITS if task.noise else QUBITS)


class CirqBitsliceAdapter(grover_adapter.QuantumAdapter):
    """The `cirq-bitslice` solver: it builds Cirq circuits, and runs them on our simulator.

    The gates are read back from each `cirq.Circuit`, so Cirq's form of the circuit is what gets
    tested, at sizes that Cirq's own simulator cannot reach.
    """

    name = "cirq-bitslice"
    traits = Traits(
        kind="quantum",
        title="Cirq on our simulator",
        counted=True,
        platform=platforms.CIRQ_BITSLICE,
        takes=("herald",),
    )
    summary = "a cirq.Circuit, read by our simulator"
    limit = limits.describe(limits.sdk_object)
    default_circuit = "shallow"
    import_seconds, gate_seconds = 4.0, 6e-5

    def too_large(self, task: Task) -> str | None:
        return limits.too_large_an_object(task)
