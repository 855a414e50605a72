"""Sending circuits to a user's Cirq sampler, fitted to the device behind it."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import cirq
import numpy as np
from numpy.typing import NDArray

from qsubstr.backends.job_queue import JobQueue, not_a_sampler
from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.relative_toffolis import with_toffolis
from qsubstr.sdk.to_cirq import HERALD, CirqLowering

if TYPE_CHECKING:
    from qsubstr.chips.models.chip import Chip

Measurements = Mapping[str, NDArray[np.int8]]
Read = Callable[[GateCircuit, Measurements], list[int]]  # what the measurements say of each shot

_PART = "/"  # between a checkpoint's key and the number of one of its qubits


class CirqJobs:
    """`chip` is None unless the sampler has a device that says what it is."""

    def __init__(self, sampler: object, read: Read) -> None:
        if not isinstance(sampler, cirq.Sampler):
            raise not_a_sampler(sampler, "cirq", "cirq.Sampler")
        self.queue, self.chip = JobQueue(sampler, "cirq"), _chip_behind(sampler)
        self._sampler, self._read, self._lowering = sampler, read, CirqLowering()
        # A virtual processor simulates each noisy shot apart, where hardware's are nearly free.
        self.virtual = type(getattr(sampler, "processor", None)).__name__.startswith("Simulated")

    def fitted(
        self, circuit: GateCircuit, seed: int, flat: cirq.Circuit | None = None
    ) -> cirq.Circuit:
        """In qubits and gates that the sampler takes. `flat` spares lowering it again."""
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
        """So many shots of each fitted circuit.

        Cirq's own `run_batch` makes a job of each circuit. So they go one by one, and fail one by
        one, unless the sampler has a `run_batch` of its own.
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
        def send(handles: list[Any]) -> list[list[int]]:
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
    for name in ("processor", "device", "_device"):
        if (found := getattr(sampler, name, None)) is not None:
            from qsubstr.chips.models.cirq_chips import chip_of

            return chip_of(found)
    return None


def _one_by_one(circuit: cirq.Circuit) -> cirq.Circuit:
    """With a measurement for each qubit of a checkpoint, since the router takes no wider one."""

    def parts(operation: cirq.Operation) -> cirq.OP_TREE:
        key = cirq.measurement_key_name(operation, "")
        if not key.startswith(HERALD):
            return operation
        return [cirq.measure(q, key=f"{key}{_PART}{n}") for n, q in enumerate(operation.qubits)]

    return cirq.Circuit.from_moments(*(map(parts, moment) for moment in circuit))


def _rejoined(measurements: Measurements) -> Measurements:
    """As if each checkpoint had been one measurement."""
    parts: dict[str, dict[int, NDArray[np.int8]]] = {}
    for name, bits in measurements.items():
        key, _, number = name.partition(_PART)
        parts.setdefault(key, {})[int(number or 0)] = bits
    return {key: np.hstack([own[n] for n in sorted(own)]) for key, own in parts.items()}


class _Noting:
    """Stands for a service, and notes each job that it makes."""

    def __init__(self, service: Any, handles: list[Any]) -> None:
        self._service, self._handles = service, handles

    def __getattr__(self, name: str) -> Any:
        return getattr(self._service, name)

    def create_job(self, *arguments: Any, **keywords: Any) -> Any:
        self._handles.append(job := self._service.create_job(*arguments, **keywords))
        return job

    async def run_sweep_async(self, *arguments: Any, **keywords: Any) -> Any:
        self._handles.append(job := await self._service.run_sweep_async(*arguments, **keywords))
        return job


@contextmanager
def _noting_jobs(sampler: cirq.Sampler, handles: list[Any]) -> Iterator[None]:
    """Cirq's interface gives no job to name or cancel, so Google's and IonQ's are watched for."""
    services = {
        name: own for name in ("_processor", "_service") if (own := vars(sampler).get(name))
    }
    vars(sampler).update({name: _Noting(own, handles) for name, own in services.items()})
    try:
        yield
    finally:
        vars(sampler).update(services)
