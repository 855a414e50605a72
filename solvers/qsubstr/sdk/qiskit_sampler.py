"""The bit-sliced simulator behind Qiskit's sampler interface."""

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

from qsubstr.sdk.detection import generator
from qsubstr.sdk.from_qiskit import read, registers
from qsubstr.sdk.loops import Loops
from qsubstr.simulator import Simulator


class QiskitSampler(BaseSamplerV2):
    """Samples circuits of H, X, Z, SWAP, CSWAP and multi-controlled X and Z gates, of any width.

    At most 24 qubits may get an H, or be entangled while another does.
    """

    def __init__(
        self, *, default_shots: int = 1024, seed: int | np.random.Generator | None = None
    ) -> None:
        self._shots, self._random = default_shots, generator(seed)
        self._simulator, self._loops = Simulator(entangling=True), Loops()

    def run(self, pubs: Iterable[Any], *, shots: int | None = None) -> PrimitiveJob:
        """Sample each circuit. The job is complete on return."""
        wanted = self._shots if shots is None else shots
        results = [self._sample(SamplerPub.coerce(pub, wanted)) for pub in pubs]
        job = PrimitiveJob(PrimitiveResult, results, {"version": 2})
        job._submit()
        return job

    def _sample(self, pub: SamplerPub) -> SamplerPubResult:
        circuit = pub.circuit
        tape, measured = read(circuit)
        gates = self._loops.circuit(tape, circuit.num_qubits, [*measured.values()])
        # No gate of ours has a parameter, so each place in the pub's shape is the same circuit.
        shots = self._simulator.run(gates).sample(self._random, pub.size * pub.shots)
        shaped = shots.reshape(*pub.shape, pub.shots, len(measured))
        data = DataBin(**registers(circuit, measured, shaped), shape=pub.shape)
        return SamplerPubResult(data, {"shots": pub.shots, "circuit_metadata": circuit.metadata})
