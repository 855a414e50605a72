"""The public class `QiskitSampler`, which offers the bit-sliced simulator as a Qiskit sampler."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from qiskit.primitives import (
    BaseSamplerV2,
    DataBin,
    PrimitiveJob,
    PrimitiveResult,
    SamplerPubResult,
)
from qiskit.primitives.containers.sampler_pub import SamplerPub

from qsubstr.core.errors import whole
from qsubstr.core.settings import MAX_SHOTS
from qsubstr.sdk.detection import generator
from qsubstr.sdk.from_qiskit import read, registers
from qsubstr.sdk.loops import Loops
from qsubstr.simulator import Simulator


class QiskitSampler(BaseSamplerV2):
    """A Qiskit sampler that simulates very wide circuits of mostly classical gates, without noise.

    It takes H, X, Z, SWAP, CSWAP and multi-controlled X and Z gates, on any number of qubits. At
    most 24 qubits may get an H, or be entangled while another does.

    Args:
        default_shots: The number of shots for a circuit that is given none.
        seed: A whole number or a NumPy generator that makes the shots repeatable, or None.

    Raises:
        Error: `seed` is invalid.

    Examples:
        >>> import qsubstr
        >>> from qiskit import QuantumCircuit
        >>> circuit = QuantumCircuit(100)
        >>> _ = circuit.h(0), circuit.cx(0, range(1, 100)), circuit.measure_all()
        >>> result = qsubstr.QiskitSampler(seed=0).run([circuit]).result()[0]
        >>> sorted(result.data.meas.get_counts()) == ["0" * 100, "1" * 100]
        True
    """

    def __init__(
        self, *, default_shots: int = 1024, seed: int | np.random.Generator | None = None
    ) -> None:
        self._shots, self._random = default_shots, generator(seed)
        self._simulator, self._loops = Simulator(entangling=True), Loops()

    def run(self, pubs: Iterable[Any], *, shots: int | None = None) -> PrimitiveJob:
        """Simulate each circuit, and sample its measurements.

        Args:
            pubs: The circuits, each alone or in a tuple (circuit, parameter values, shots), as for
                any Qiskit sampler.
            shots: The number of shots for a circuit that is given none, or None for the default.

        Returns:
            A job whose work is already done. Its `result()` has one item for each circuit.

        Raises:
            Error: A circuit has an instruction that the simulator does not take.
            TooLarge: A circuit puts over 24 qubits in superposition, or gets over 10⁸ shots.

        Examples:
            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> job = qsubstr.QiskitSampler(seed=0).run([circuit.to_qiskit()], shots=10)
            >>> job.result()[0].data.result.get_int_counts()
            {1: 10}
        """
        wanted = self._shots if shots is None else shots
        results = [self._sample(SamplerPub.coerce(pub, wanted)) for pub in pubs]
        job = PrimitiveJob(PrimitiveResult, results, {"version": 2})
        job._submit()
        return job

    def _sample(self, pub: SamplerPub) -> SamplerPubResult:
        """Simulate one circuit, and return its shots by classical register."""
        circuit = pub.circuit
        whole("shots", pub.size * pub.shots, 0, MAX_SHOTS)
        tape, measured = read(circuit)
        gates = self._loops.circuit(tape, circuit.num_qubits, [*measured.values()])
        # No supported gate has a parameter, so every set of parameter values gives one circuit.
        shots = self._simulator.run(gates).sample(self._random, pub.size * pub.shots)
        shaped = shots.reshape(*pub.shape, pub.shots, len(measured))
        data = DataBin(**registers(circuit, measured, shaped), shape=pub.shape)
        return SamplerPubResult(data, {"shots": pub.shots, "circuit_metadata": circuit.metadata})
