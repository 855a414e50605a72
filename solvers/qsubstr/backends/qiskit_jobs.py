"""Sending circuits to a user's Qiskit sampler, in the qubits and gates that its device takes."""

from collections.abc import Callable, Sequence

from qiskit import QuantumCircuit, transpile
from qiskit.primitives import BaseSamplerV2, DataBin
from qiskit.providers import BackendV2

from qsubstr.backends.job_queue import JobHandles, JobQueue, not_a_sampler
from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.relative_toffolis import with_toffolis
from qsubstr.sdk.to_qiskit import QiskitLowering

Read = Callable[[GateCircuit, DataBin], list[int]]  # gives the value of each shot


class QiskitJobs:
    """A wrapper of a user's Qiskit sampler that adapts circuits to it and runs them there.

    `chip` describes the sampler's device, and is None unless there is one with a coupling map.
    `read` turns a circuit's classical registers into one number for each shot.
    """

    def __init__(self, sampler: object, read: Read) -> None:
        if not isinstance(sampler, BaseSamplerV2):
            raise not_a_sampler(sampler, "qiskit", "qiskit.primitives.BaseSamplerV2")
        self.queue, self.chip, self._read = JobQueue(sampler, "qiskit"), None, read
        self._sampler, self._backend, self._lowering = (
            sampler,
            _backend_of(sampler),
            QiskitLowering(),
        )
        if self._backend is not None and self._backend.coupling_map is not None:
            from qsubstr.chips.models.qiskit_chips import chip_of

            self.chip = chip_of(self._backend)

    def fitted(
        self, circuit: GateCircuit, seed: int, flat: QuantumCircuit | None = None
    ) -> QuantumCircuit:
        """Return the circuit as a `QuantumCircuit` in gates that the sampler takes.

        If it must be compiled for that, `seed` seeds the compiler. A caller that has already
        converted the circuit to Qiskit may pass the result as `flat`, to save time.
        """
        backend = self._backend
        if self.chip:
            from qsubstr.chips.compilers.with_qiskit import tuned

            self.chip.admit(circuit.qubits, "Use --solver qiskit-bitslice, which simulates it.")
            return tuned(self._lowering.flat(with_toffolis(circuit, "relative")), self.chip, seed)
        flat = self._lowering.flat(circuit) if flat is None else flat
        if backend is None or set(flat.count_ops()) <= set(backend.operation_names):
            return flat
        cheaper = self._lowering.flat(with_toffolis(circuit, "relative"))
        return transpile(cheaper, backend, seed_transpiler=seed)

    def shots(
        self, job: Sequence[tuple[GateCircuit, QuantumCircuit]], number: int
    ) -> list[list[int]]:
        """Run each circuit `number` times, all in one job, and return the values of its shots.

        `job` pairs each of our circuits with what `fitted` made of it.
        """

        def send(handles: JobHandles) -> list[list[int]]:
            if (sent := handles.earlier(None)) is None:
                sent = handles.add(None, self._sampler.run([own for _, own in job], shots=number))
            results = zip(job, sent.result(), strict=True)
            return [self._read(circuit, result.data) for (circuit, _), result in results]

        return self.queue.outcome(send, max(circuit.qubits for circuit, _ in job))


def _backend_of(sampler: BaseSamplerV2) -> BackendV2 | None:
    """Return the Qiskit `BackendV2` that the sampler runs on, or None if none is found.

    Qiskit's samplers give it by a property, IBM's by a method, and Aer's only by a private
    attribute.
    """
    for name in ("backend", "_backend"):
        found = getattr(sampler, name, None)
        found = found() if callable(found) else found
        if isinstance(found, BackendV2):
            return found
    return None
