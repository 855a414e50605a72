"""The `qiskit` and `qiskit-bitslice` solvers, which run Grover's search as Qiskit circuits.

Qiskit is imported only when one of them runs.
"""

from qsubstr.adapters.quantum import grover_adapter, limits
from qsubstr.adapters.traits import Traits
from qsubstr.backends import platforms
from qsubstr.circuits.constructions import blueprint_of
from qsubstr.core.task import Task

AER: dict[str, limits.Limit] = {
    "lcs": lambda each: each.aer,
    "lps": lambda each: each.aer_lps or each.aer,
}
AER_BATCH_QUBITS = 400


def _for_lps(circuit: str) -> str:
    """Return a construction's longest input for LPS on Aer, in words such as "31 narrow"."""
    return f"{AER['lps'](blueprint_of(circuit).limits) - 1} {circuit}"


class QiskitAdapter(grover_adapter.NativeAdapter):
    """The `qiskit` solver: it runs Qiskit circuits on the Aer simulator, or on a user's sampler."""

    name = "qiskit"
    traits = Traits(
        kind="quantum",
        title="Qiskit on Aer",
        headline="Qiskit",
        counted=True,
        platform=platforms.QISKIT,
        takes=("noise", "sampler", "herald", "simulator"),
    )
    summary = "a QuantumCircuit on Aer, or on your BaseSamplerV2"
    limit = (
        f"{limits.describe(AER['lcs'])}; for LPS {_for_lps('narrow')} and {_for_lps('lookup')}; "
        f"{limits.NOISY_QUBITS} qubits with noise"
    )
    import_seconds, gate_seconds = 1.5, 3e-3

    def too_large(self, task: Task) -> str | None:
        if task.sampler is not None:
            return limits.too_large_an_object(task)
        if task.simulator and not task.noise:
            return limits.past_the_simulator(task)
        if task.noise:
            return limits.too_wide(task, limits.NOISY_QUBITS)
        if (task.batch or 1) > 1 and (width := limits.largest_call(task)[0]) > AER_BATCH_QUBITS:
            return f"needs {width:,} qubits for that batch, and its limit is {AER_BATCH_QUBITS}"
        return limits.too_long(task, AER[task.problem])


class QiskitBitsliceAdapter(grover_adapter.QuantumAdapter):
    """The `qiskit-bitslice` solver: it builds Qiskit circuits, and runs them on our simulator.

    The gates are read back from each `QuantumCircuit`, so Qiskit's form of the circuit is what gets
    tested, at sizes that Qiskit's own simulator cannot reach.
    """

    name = "qiskit-bitslice"
    traits = Traits(
        kind="quantum",
        title="Qiskit on our simulator",
        counted=True,
        platform=platforms.QISKIT_BITSLICE,
        takes=("herald",),
    )
    summary = "a QuantumCircuit, read by our simulator"
    limit = limits.describe(limits.sdk_object)
    default_circuit = "shallow"
    import_seconds, gate_seconds = 1.5, 6e-5

    def too_large(self, task: Task) -> str | None:
        return limits.too_large_an_object(task)
