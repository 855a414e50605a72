"""Sending circuits to a user's Cirq sampler, in the qubits and gates that its device takes.

A *checkpoint* is a measurement of the work qubits in mid-circuit, which detects faults.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import cirq
import numpy as np
from numpy.typing import NDArray

from qsubstr.backends.job_queue import JobHandles, JobQueue, not_a_sampler
from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.relative_toffolis import with_toffolis
from qsubstr.sdk.to_cirq import HERALD, CirqLowering

if TYPE_CHECKING:
    from qsubstr.chips.models.chip import Chip

Measurements = Mapping[str, NDArray[np.int8]]
Read = Callable[[GateCircuit, Measurements], list[int]]  # gives the value of each shot

_PART = "/"  # between a checkpoint's key and the number of one of its qubits


class CirqJobs:
    """A wrapper of a user's `cirq.Sampler` that adapts circuits to it and runs them there.

    `chip` describes the sampler's device, and is None unless there is one with metadata. `read`
    turns a circuit's measurements into one number for each shot.
    """

    def __init__(self, sampler: object, read: Read) -> None:
        if not isinstance(sampler, cirq.Sampler):
            raise not_a_sampler(sampler, "cirq", "cirq.Sampler")
        self.queue, self.chip = JobQueue(sampler, "cirq"), _chip_behind(sampler)
        self._sampler, self._read, self._lowering = sampler, read, CirqLowering()
        # A virtual processor simulates each noisy shot anew, while more shots cost hardware little.
        self.virtual = type(getattr(sampler, "processor", None)).__name__.startswith("Simulated")

    def fitted(
        self, circuit: GateCircuit, seed: int, flat: cirq.Circuit | None = None
    ) -> cirq.Circuit:
        """Return the circuit as a `cirq.Circuit` in qubits and gates that the sampler takes.

        If the sampler's chip is known, the circuit is compiled for it with that `seed`. A caller
        that has already converted the circuit to Cirq may pass the result as `flat`, to save time.
        """
        ionq = any(each.__module__.startswith("cirq_ionq") for each in type(self._sampler).__mro__)
        if self.chip or ionq:
            from qsubstr.chips.compilers import with_cirq
            from qsubstr.chips.models import cirq_chips

            flat = self._lowering.flat(with_toffolis(circuit, "relative"))
            if self.chip:
                self.chip.admit(circuit.qubits, "Use --solver cirq-bitslice, which simulates it.")
                return with_cirq.tuned(_one_by_one(flat), self.chip, seed)
            flat = cirq_chips.with_cx(with_cirq.in_pairs(flat))
        flat = self._lowering.flat(circuit) if flat is None else flat
        line = {qubit: cirq.LineQubit(n) for n, qubit in enumerate(sorted(flat.all_qubits()))}
        return flat.transform_qubits(line.__getitem__)

    def shots(
        self, job: Sequence[tuple[GateCircuit, cirq.Circuit]], number: int
    ) -> list[list[int]]:
        """Run each circuit `number` times on the sampler, and return the values of its shots.

        `job` pairs each of our circuits with what `fitted` made of it. Cirq's default `run_batch`
        submits each circuit separately anyway. So the circuits are sent, and retried, one by one,
        unless the sampler has a `run_batch` of its own.
        """
        own = {*vars(self._sampler)}.union(
            *(vars(each) for each in type(self._sampler).__mro__ if each is not cirq.Sampler)
        )
        batched = not own.isdisjoint(("run_batch", "run_batch_async"))
        return [
            shots
            for batch in ([job] if batched else [[each] for each in job])
            for shots in self._sent(batch, number)
        ]

    def _sent(
        self, batch: Sequence[tuple[GateCircuit, cirq.Circuit]], number: int
    ) -> list[list[int]]:
        """Run the circuits in one `run_batch` call, with retries, and return their measured values.

        `batch` pairs each of our circuits with its Cirq form for the sampler, and each gets
        `number` shots.
        """

        def send(handles: JobHandles) -> list[list[int]]:
            with _noting_jobs(self._sampler, handles):
                results = self._sampler.run_batch([each for _, each in batch], repetitions=number)
            return [
                self._read(circuit, _rejoined(result.measurements))
                for (circuit, _), (result,) in zip(batch, results, strict=True)
            ]

        # Google's sampler takes a batch, and then cuts it into jobs of its own size.
        jobs = math.ceil(len(batch) / getattr(self._sampler, "_jobs_per_batch", len(batch)))
        return self.queue.outcome(send, max(circuit.qubits for circuit, _ in batch), jobs)


def _chip_behind(sampler: cirq.Sampler) -> "Chip | None":
    """Return the chip that the sampler runs on, or None if it does not describe one."""
    for name in ("processor", "device", "_device"):
        if (found := getattr(sampler, name, None)) is not None:
            from qsubstr.chips.models.cirq_chips import chip_of

            return chip_of(found)
    return None


def _one_by_one(circuit: cirq.Circuit) -> cirq.Circuit:
    """Return the circuit with each fault-detecting measurement split into one for each qubit.

    Cirq's router takes no wider measurement in mid-circuit. `_rejoined` puts the results together.
    """

    def parts(operation: cirq.Operation) -> cirq.OP_TREE:
        key = cirq.measurement_key_name(operation, "")
        if not key.startswith(HERALD):
            return operation
        return [cirq.measure(q, key=f"{key}{_PART}{n}") for n, q in enumerate(operation.qubits)]

    return cirq.Circuit.from_moments(*(map(parts, moment) for moment in circuit))


def _rejoined(measurements: Measurements) -> Measurements:
    """Merge the results of one-qubit measurements into those of the original wider measurements.

    This undoes the splitting that `_one_by_one` does for Cirq's router.
    """
    parts: dict[str, dict[int, NDArray[np.int8]]] = {}
    for name, bits in measurements.items():
        key, _, number = name.partition(_PART)
        parts.setdefault(key, {})[int(number or 0)] = bits
    return {key: np.hstack([own[n] for n in sorted(own)]) for key, own in parts.items()}


class _Noting:
    """A proxy for Google's or IonQ's cloud client, which records each job it creates in `handles`.

    The jobs can then be cancelled, and a retry can fetch their results without paying for them
    again.
    """

    def __init__(self, service: Any, handles: JobHandles) -> None:
        self._service, self._handles = service, handles

    def __getattr__(self, name: str) -> Any:
        return getattr(self._service, name)

    def create_job(self, *arguments: Any, **keywords: Any) -> Any:
        """Create a job on IonQ's service, unless an earlier attempt made one for the same call."""
        if (job := self._handles.earlier(asked := (arguments, keywords))) is None:
            job = self._handles.add(asked, self._service.create_job(*arguments, **keywords))
        return job

    async def run_sweep_async(self, *arguments: Any, **keywords: Any) -> Any:
        """Start a job on Google's processor, unless an earlier attempt did for the same call."""
        if (job := self._handles.earlier(asked := (arguments, keywords))) is None:
            job = await self._service.run_sweep_async(*arguments, **keywords)
            return self._handles.add(asked, job)
        # Google's job would wait on its broken stream again. Without one, it asks the service.
        if getattr(job, "_job_result_future", None) is not None:
            job._job_result_future = None
        return job


@contextmanager
def _noting_jobs(sampler: cirq.Sampler, handles: JobHandles) -> Iterator[None]:
    """Collect in `handles` the jobs that the sampler creates inside the `with` block.

    Cirq's sampler interface hands out no job that could be named or cancelled. So the private
    service of Google's or IonQ's sampler is replaced by a proxy for the duration. Other samplers
    leave `handles` empty.
    """
    services = {
        name: own for name in ("_processor", "_service") if (own := vars(sampler).get(name))
    }
    vars(sampler).update({name: _Noting(own, handles) for name, own in services.items()})
    try:
        yield
    finally:
        vars(sampler).update(services)
