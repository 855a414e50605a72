"""The backends that run the circuits of the `qiskit` and `qiskit-bitslice` solvers.

Both first convert each circuit to a `QuantumCircuit`.
"""

from collections.abc import Iterable, Mapping, Sequence
from functools import cache, reduce
from typing import Any, NamedTuple

import numpy as np
from qiskit import QuantumCircuit
from qiskit.circuit import CircuitInstruction
from qiskit.primitives import BitArray, DataBin

from qsubstr.backends.plug_in_sampler import on_plug_in
from qsubstr.backends.qiskit_jobs import QiskitJobs
from qsubstr.circuits import heralds
from qsubstr.circuits.gates import ARITY, NAMES, GateCircuit
from qsubstr.core import metering
from qsubstr.core.external_simulator import plugged_in
from qsubstr.core.resources import CircuitSize
from qsubstr.core.settings import Settings
from qsubstr.sdk.from_qiskit import Measured, read, registers
from qsubstr.sdk.loops import Loops
from qsubstr.sdk.qiskit_sampler import QiskitSampler
from qsubstr.sdk.to_qiskit import HERALDS, RESULT, QiskitLowering
from qsubstr.search.backend import SHOTS, Backend, Floats, by_value, own_shots, size_of
from qsubstr.simulator import Simulator

_TUNED: dict[str, dict[str, object]] = {
    "aer-statevector": {"method": "statevector", "precision": "single"},
    # `mps_lapack` is a little faster on some circuits, but crashes Aer 0.18 on others.
    "aer-mps": {"method": "matrix_product_state"},
}


class QiskitNative(Backend[QuantumCircuit]):
    """A backend that runs Qiskit circuits on Aer, a registered simulator or a user's sampler."""

    source = "aer"

    def __init__(self, settings: Settings, random: np.random.Generator) -> None:
        self.jobs = None if settings.sampler is None else QiskitJobs(settings.sampler, _shots)
        self._noise, self._random, self._lowering = settings.noise, random, QiskitLowering()
        self.queued = settings.sampler is not None and type(settings.sampler) is not QiskitSampler
        self.shots, self._simulator = own_shots(settings), settings.simulator

    def lower(self, circuit: GateCircuit) -> QuantumCircuit:
        return self._lowering.flat(circuit)

    def count(self, program: QuantumCircuit) -> CircuitSize:
        names = program.count_ops()
        toffolis = names.get("ccx", 0) + names.get("cswap", 0)
        return CircuitSize(
            program.num_qubits, program.depth(is_gate), program.size(is_gate), toffolis
        )

    def sample(self, job: Sequence[tuple[GateCircuit, QuantumCircuit]]) -> list[list[int]]:
        seed = int(self._random.integers(1 << 31))
        if simulator := plugged_in(self._simulator):
            return on_plug_in(simulator, seed, lambda sampler: self._on(sampler, job, seed))
        if self.jobs is None:
            return [_shots(circuit, self._on_aer(program, seed)) for circuit, program in job]
        return self.jobs.shots(
            [(c, self.jobs.fitted(c, seed >> 8, flat)) for c, flat in job], SHOTS
        )

    def sent(self) -> int:
        return self.jobs.queue.sent if self.jobs and self.queued else 0

    def _on(
        self, sampler: Any, job: Sequence[tuple[GateCircuit, QuantumCircuit]], seed: int
    ) -> list[list[int]]:
        """Run circuits on a plug-in simulator's `sampler`, and return each one's measured values.

        `job` pairs each of our circuits with its Qiskit form. If the sampler needs other gates, the
        circuit is compiled first, and `seed` seeds the compiler.
        """
        fitted = QiskitJobs(sampler, _shots).fitted
        results = sampler.run([fitted(c, seed >> 8, flat) for c, flat in job], shots=self.shots)
        return [_shots(c, each.data) for (c, _), each in zip(job, results.result(), strict=True)]

    def _on_aer(self, program: QuantumCircuit, seed: int) -> dict[str, BitArray]:
        """Run the circuit on Aer, and return the shots of each classical register by its name."""
        from qsubstr.sdk.aer import STATEVECTOR_QUBITS

        wide = program.num_qubits > STATEVECTOR_QUBITS
        method = "matrix_product_state" if wide else "statevector"
        aer = _aer(self._simulator or method, self._noise)
        job = aer.run(program, shots=self.shots, memory=True, seed_simulator=seed)
        if "memory" in (status := str(job.result().status)).lower():
            raise MemoryError(status)
        parallel = job.result().results[0].metadata
        metering.had_threads(parallel["parallel_shots"] * parallel["parallel_state_update"])
        # A shot is its registers, the last one first, with spaces between.
        columns = zip(*(shot.split()[::-1] for shot in job.result().get_memory()), strict=True)
        return {
            register.name: BitArray.from_samples(column, len(register))
            for register, column in zip(program.cregs, columns, strict=True)
        }

    def distribution(self, program: QuantumCircuit) -> Floats:
        from qsubstr.sdk.aer import probabilities

        chances, bits = probabilities(program, _aer("statevector", None)), program.num_clbits
        return by_value(_values(f"{n:0{bits}b}" for n in range(len(chances))), chances, bits)

    def seconds(self, circuit: GateCircuit) -> float:
        return 0.003 + circuit.gates * (1e-5 + 3e-10 * 2.0**circuit.qubits)


class QiskitProgram(NamedTuple):
    """A `QuantumCircuit`, together with its translation into gates that our simulator can run.

    `measured` says which of the simulator's measurements each classical bit holds.
    """

    original: QuantumCircuit
    measured: Measured
    gates: GateCircuit


class QiskitReadBack(Backend[QiskitProgram]):
    """A backend that converts circuits to Qiskit, reads them back, and runs them on our simulator.

    If `nested`, the Qiskit circuits consist of shared composite gates, which are faster to build
    and to read. Otherwise they list every elementary gate.
    """

    source = "read-back"

    def __init__(self, random: np.random.Generator, *, nested: bool) -> None:
        self._lower = QiskitLowering().nested if nested else QiskitLowering().flat
        self._random, self._loops, self._simulator = random, Loops(), Simulator()
        self._nested = nested

    def lower(self, circuit: GateCircuit) -> QiskitProgram:
        original = self._lower(circuit)
        tape, measured = read(original)
        gates = self._loops.circuit(tape, original.num_qubits, [*measured.values()])
        return QiskitProgram(original, measured, gates)

    def count(self, program: QiskitProgram) -> CircuitSize:
        return size_of(program.gates)

    def sample(self, job: Sequence[tuple[GateCircuit, QiskitProgram]]) -> list[list[int]]:
        shots = []
        for circuit, (original, measured, gates) in job:
            bits = self._simulator.run(gates).sample(self._random, SHOTS)
            shots.append(_shots(circuit, registers(original, measured, bits)))
        return shots

    def distribution(self, program: QiskitProgram) -> Floats:
        original, measured, gates = program
        outcomes = self._simulator.run(gates)
        values = _values(registers(original, measured, outcomes.bits.T)[RESULT].get_bitstrings())
        return by_value(values, outcomes.probabilities, original.num_clbits)

    def seconds(self, circuit: GateCircuit) -> float:
        return 0.001 + (2e-6 * circuit.qubits if self._nested else 4e-6 * circuit.gates)


def is_gate(instruction: CircuitInstruction) -> bool:
    """Return whether the instruction is a gate, and so neither a measurement nor a barrier.

    Only gates count towards depth and size.
    """
    return instruction.name not in ("measure", "barrier")


def noise_model(probability: float) -> Any:
    """Return an Aer noise model that depolarises each qubit of a gate after that gate.

    The qubit suffers X, Y or Z, each with a third of `probability`. Measurements have no noise.
    """
    from qiskit_aer.noise import NoiseModel, depolarizing_error

    model = NoiseModel(basis_gates=list(NAMES))
    # Aer's parameter is the weight of the fully mixed state, a quarter of which is no error.
    one = depolarizing_error(4 / 3 * probability, 1)
    for name, arity in zip(NAMES, ARITY, strict=True):
        model.add_all_qubit_quantum_error(reduce(type(one).tensor, [one] * arity), name)
    return model


@cache
def _aer(kind: str, noise: float | None) -> Any:
    """Return a cached `AerSimulator` with that error rate, if any.

    `kind` is one of Aer's methods, or the name of one of our `simulator` settings for Aer.
    """
    from qiskit_aer import AerSimulator

    # Fusing permutation gates into dense matrices slows them down.
    model = None if noise is None else noise_model(noise)
    options = _TUNED.get(kind, {"method": kind})
    return AerSimulator(noise_model=model, fusion_enable=False, **options)


def _values(bitstrings: Iterable[str]) -> list[int]:
    """Return each of Qiskit's bit strings as a number.

    Samples and distributions both pass through here, so they cannot differ in bit order.
    """
    return [int(bits, 2) for bits in bitstrings]


def _shots(circuit: GateCircuit, bits: Mapping[str, BitArray] | DataBin) -> list[int]:
    """Return the number that each shot measured, from Qiskit's classical registers.

    A shot whose mid-circuit measurements show a fault gets a negative number: see
    `heralds.dropped`.
    """
    values = _values(bits[RESULT].get_bitstrings())
    if not circuit.herald:
        return values
    return heralds.judged(circuit, values, bits[HERALDS].to_bool_array("little"))
