"""The bit-sliced simulator behind Cirq's sampler interface."""

from collections.abc import Sequence

import cirq
import numpy as np

from qsubstr.core.errors import whole
from qsubstr.sdk.detection import generator
from qsubstr.sdk.from_cirq import Reader, by_key, measured
from qsubstr.sdk.loops import Loops
from qsubstr.simulator import Simulator


class CirqSampler(cirq.Sampler):
    """Samples circuits of H, X, Z, SWAP, CSWAP and multi-controlled X and Z gates, of any width.

    At most 24 qubits may get an H, or be entangled while another does.
    """

    def __init__(self, *, seed: int | np.random.Generator | None = None) -> None:
        self._random = generator(seed)
        self._simulator, self._loops = Simulator(entangling=True), Loops()

    def run_sweep(
        self, program: cirq.AbstractCircuit, params: cirq.Sweepable, repetitions: int = 1
    ) -> Sequence[cirq.Result]:
        """Sample the circuit once for each setting of its parameters."""
        shots = whole("repetitions", repetitions)
        return [self._sample(program, p, shots) for p in cirq.to_resolvers(params)]

    def _sample(
        self, program: cirq.AbstractCircuit, params: cirq.ParamResolver, repetitions: int
    ) -> cirq.Result:
        reader = Reader()
        tape, keys = reader.read(cirq.resolve_parameters(program, params) if params else program)
        outcomes = self._simulator.run(
            self._loops.circuit(tape, len(reader.numbers), measured(keys))
        )
        shots = outcomes.sample(self._random, repetitions)
        return cirq.ResultDict(params=params, measurements=by_key(keys, shots))
