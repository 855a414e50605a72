"""The backends that run the circuits of the `cirq` and `cirq-bitslice` solvers.

Both first convert each circuit to a `cirq.Circuit`.
"""

import os
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import NamedTuple

import cirq
import numpy as np
from numpy.typing import NDArray

from qsubstr.backends.cirq_jobs import CirqJobs
from qsubstr.backends.plug_in_sampler import on_plug_in
from qsubstr.circuits import heralds
from qsubstr.circuits.gates import GateCircuit
from qsubstr.core import metering
from qsubstr.core.dependencies import import_extra
from qsubstr.core.external_simulator import plugged_in
from qsubstr.core.resources import CircuitSize
from qsubstr.core.settings import Settings
from qsubstr.sdk.cirq_sampler import CirqSampler
from qsubstr.sdk.from_cirq import Keys, Reader, by_key, measured
from qsubstr.sdk.loops import Loops
from qsubstr.sdk.to_cirq import HERALD, CirqLowering
from qsubstr.search.backend import SHOTS, Backend, Floats, by_value, own_shots, size_of
from qsubstr.simulator import Simulator


class CirqNative(Backend[cirq.Circuit]):
    """A backend that runs Cirq circuits on a simulator, such as Cirq's or qsim, or on a sampler."""

    source = "cirq-simulator"

    def __init__(self, settings: Settings, random: np.random.Generator) -> None:
        self.jobs = None if settings.sampler is None else CirqJobs(settings.sampler, _shots)
        noise = noise_model(settings.noise) if settings.noise else None
        self._seed, self._lowering = int(random.integers(1 << 31)), CirqLowering()
        self._simulator = _simulator(settings.simulator, noise, self._seed)
        self._plug_in, self._random = plugged_in(settings.simulator), random
        self.queued = settings.sampler is not None and type(settings.sampler) is not CirqSampler
        self.shots = own_shots(settings)

    def lower(self, circuit: GateCircuit) -> cirq.Circuit:
        return self._lowering.flat(circuit)

    def count(self, program: cirq.Circuit) -> CircuitSize:
        moments = [gates for moment in program if (gates := gates_in(moment))]
        widths = [len(gate.qubits) for gates in moments for gate in gates]
        return CircuitSize(len(program.all_qubits()), len(moments), len(widths), widths.count(3))

    def sample(self, job: Sequence[tuple[GateCircuit, cirq.Circuit]]) -> list[list[int]]:
        if self.jobs:
            fitted = [(c, self.jobs.fitted(c, self._seed, flat)) for c, flat in job]
            return self.jobs.shots(fitted, 1 if self.jobs.virtual else SHOTS)
        if self._plug_in:
            seed = int(self._random.integers(1 << 31))
            return on_plug_in(self._plug_in, seed, lambda sampler: self._on(sampler, job))
        runs = ((c, self._simulator.run(program, repetitions=self.shots)) for c, program in job)
        return [_shots(circuit, result.measurements) for circuit, result in runs]

    def _on(
        self, sampler: cirq.Sampler, job: Sequence[tuple[GateCircuit, cirq.Circuit]]
    ) -> list[list[int]]:
        """Run circuits on a plug-in simulator's `sampler`, and return each one's measured values.

        `job` pairs each of our circuits with its Cirq form, which is first moved onto qubits that
        the sampler takes.
        """
        fitted = CirqJobs(sampler, _shots).fitted
        runs = ((c, sampler.run(fitted(c, 0, flat), repetitions=self.shots)) for c, flat in job)
        return [_shots(circuit, result.measurements) for circuit, result in runs]

    def sent(self) -> int:
        return self.jobs.queue.sent if self.jobs and self.queued else 0

    def distribution(self, program: cirq.Circuit) -> Floats:
        ((_, measurement, gate),) = program.findall_operations_with_gate_type(cirq.MeasurementGate)
        read = measurement.qubits
        state = cirq.Simulator(dtype=np.complex128, split_untangled_states=False).simulate(
            cirq.Circuit.from_moments(*map(gates_in, program)),
            qubit_order=[*read, *sorted(program.all_qubits() - set(read))],
        )
        chances = (np.abs(state.final_state_vector) ** 2).reshape(1 << len(read), -1).sum(axis=1)
        shots = np.array(list(product((0, 1), repeat=len(read)))) ^ gate.full_invert_mask()
        return by_value(_values(shots), chances, len(read))

    def seconds(self, circuit: GateCircuit) -> float:
        return 0.003 + circuit.gates * (6e-5 + 1.5e-9 * 2.0**circuit.qubits)


class CirqProgram(NamedTuple):
    """A `cirq.Circuit`, together with its translation into gates that our simulator can run.

    `keys` says which of the simulator's measurements belong to each Cirq measurement key.
    """

    original: cirq.Circuit
    keys: Keys
    gates: GateCircuit


class CirqReadBack(Backend[CirqProgram]):
    """A backend that converts circuits to Cirq, reads them back, and runs them on our simulator.

    If `nested`, the Cirq circuits reuse the moments of the parts that they share, which is faster
    to build and to read. Otherwise each gate is placed as early as it can be.
    """

    source = "read-back"

    def __init__(self, random: np.random.Generator, *, nested: bool) -> None:
        self._lower = CirqLowering().in_blocks if nested else CirqLowering().flat
        self._random, self._loops, self._simulator = random, Loops(), Simulator()
        self._reader, self._nested = Reader(), nested

    def lower(self, circuit: GateCircuit) -> CirqProgram:
        original = self._lower(circuit)
        tape, keys = self._reader.read(original)
        gates = self._loops.circuit(tape, len(self._reader.numbers), measured(keys))
        return CirqProgram(original, keys, gates)

    def count(self, program: CirqProgram) -> CircuitSize:
        # Count the qubits here, since the reader also numbers those of earlier circuits.
        moments = {id(moment): moment.qubits for moment in program.original}
        return size_of(program.gates)._replace(qubits=len(frozenset().union(*moments.values())))

    def sample(self, job: Sequence[tuple[GateCircuit, CirqProgram]]) -> list[list[int]]:
        shots = []
        for circuit, (_, keys, gates) in job:
            bits = self._simulator.run(gates).sample(self._random, SHOTS)
            shots.append(_shots(circuit, by_key(keys, bits)))
        return shots

    def distribution(self, program: CirqProgram) -> Floats:
        outcomes = self._simulator.run(program.gates)
        (bits,) = by_key(program.keys, outcomes.bits.T).values()
        return by_value(_values(bits), outcomes.probabilities, len(outcomes.bits))

    def seconds(self, circuit: GateCircuit) -> float:
        return 0.001 + (2e-6 * circuit.qubits if self._nested else 1e-5 * circuit.gates)


def _simulator(name: str | None, noise: cirq.NoiseModel | None, seed: int) -> cirq.Sampler:
    """Return the simulator qsim if `name` is "qsim", and else Cirq's own, tuned for speed."""
    if name != "qsim":
        return cirq.Simulator(noise=noise, seed=seed, split_untangled_states=False)
    qsim = import_extra("qsimcirq", "qsim", "the simulator qsim")
    threads = int(os.environ.get("OMP_NUM_THREADS", "").partition(",")[0] or os.cpu_count() or 1)
    metering.had_threads(threads)
    options = qsim.QSimOptions(max_fused_gate_size=4, cpu_threads=threads)
    sampler: cirq.Sampler = qsim.QSimSimulator(options, seed=seed, noise=noise)
    return sampler


def gates_in(operations: Iterable[cirq.Operation]) -> list[cirq.Operation]:
    """Return the operations that are not measurements. Only these count towards depth and size."""
    return [each for each in operations if not isinstance(each.gate, cirq.MeasurementGate)]


def noise_model(probability: float) -> cirq.NoiseModel:
    """Return a Cirq noise model that depolarises each qubit of a gate after that gate.

    The qubit suffers X, Y or Z, each with a third of `probability`. Measurements have no noise.
    """
    channel = cirq.depolarize(probability)

    class AfterGates(cirq.NoiseModel):
        def noisy_operation(self, operation: cirq.Operation) -> cirq.OP_TREE:
            if cirq.is_measurement(operation):
                return operation
            return [operation, channel.on_each(operation.qubits)]

    return AfterGates()


def _values(shots: Iterable[Sequence[int]]) -> list[int]:
    """Return each shot's bits as a number, with the first bit as the least significant.

    Samples and distributions both pass through here, so they cannot differ in bit order.
    """
    # Cirq's own conversion takes the first qubit as the most significant.
    return [cirq.big_endian_bits_to_int(shot[::-1]) for shot in shots]


def _shots(circuit: GateCircuit, measurements: Mapping[str, NDArray[np.int8]]) -> list[int]:
    """Return the number that each shot measured, from Cirq's measurements by key.

    A shot whose mid-circuit measurements show a fault gets a negative number: see
    `heralds.dropped`.
    """
    (bits,) = (bits for key, bits in measurements.items() if not key.startswith(HERALD))
    checkpoints = [measurements[f"{HERALD}{number}"] for number in range(len(measurements) - 1)]
    return (
        heralds.judged(circuit, _values(bits), np.hstack(checkpoints))
        if checkpoints
        else _values(bits)
    )
