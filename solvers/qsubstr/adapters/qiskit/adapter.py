"""The `qiskit` and `qiskit-bitslice` solvers. Qiskit is imported when one of them runs."""

from typing import TYPE_CHECKING, Any

import numpy as np

from qsubstr.adapters import limits, quantum
from qsubstr.circuits.construction import construction
from qsubstr.core.task import Task

if TYPE_CHECKING:
    from qsubstr.search.backend import Backend

AER: dict[str, limits.Limit] = {
    "lcs": lambda each: each.aer,
    "lps": lambda each: each.aer_lps or each.aer,
}
AER_BATCH_QUBITS = 400


class QiskitAdapter(quantum.NativeAdapter):
    """A `QuantumCircuit` on Aer, or on the user's sampler."""

    name = "qiskit"
    summary = "a QuantumCircuit on Aer, or on your BaseSamplerV2"
    limit = (
        f"{limits.describe(AER['lcs'])}; {AER['lps'](construction('narrow').limits) - 1} for LPS "
        f"with narrow; {limits.NOISY_QUBITS} qubits with noise"
    )
    sdk = "qiskit"
    import_seconds, gate_seconds = 1.5, 3e-3

    def too_large(self, task: Task) -> str | None:
        if task.sampler is not None:
            return limits.too_large_an_object(task)
        if task.noise:
            return limits.too_wide(task, limits.NOISY_QUBITS)
        if task.batch > 1 and (width := limits.largest_call(task)[0]) > AER_BATCH_QUBITS:
            return f"needs {width:,} qubits for that batch, and its limit is {AER_BATCH_QUBITS}"
        return limits.too_long(task, AER[task.problem])

    def backend(self, task: Task, random: "np.random.Generator") -> "Backend[Any]":
        from qsubstr.adapters.qiskit.backends import Native

        return Native(task, random)

    def read_back(self, random: "np.random.Generator") -> "Backend[Any]":
        from qsubstr.adapters.qiskit.backends import ReadBack

        return ReadBack(random, nested=False)


class QiskitBitsliceAdapter(quantum.QuantumAdapter):
    """A `QuantumCircuit`, read back by the bit-sliced simulator."""

    name = "qiskit-bitslice"
    summary = "a QuantumCircuit, read by our simulator"
    limit = limits.describe(limits.sdk_object)
    sdk = "qiskit"
    default_circuit = "shallow"
    import_seconds, gate_seconds = 1.5, 6e-5

    def too_large(self, task: Task) -> str | None:
        return limits.too_large_an_object(task)

    def backend(self, task: Task, random: "np.random.Generator") -> "Backend[Any]":
        from qsubstr.adapters.qiskit.backends import ReadBack

        return ReadBack(random, nested=True)
