"""The backend of the `bitslice` solver, which runs circuits on our own simulator with no SDK."""

from collections.abc import Sequence

import numpy as np

from qsubstr.circuits.gates import GateCircuit
from qsubstr.core.resources import CircuitSize
from qsubstr.search.backend import SHOTS, Backend, Floats, size_of
from qsubstr.simulator import Simulator, numbers
from qsubstr.simulator.trajectories import Trajectories


class Bitslice(Backend[GateCircuit]):
    """A backend that runs our circuits on the bit-sliced simulator, without converting them.

    With `noise`, each shot is simulated separately, with random faults of its own.
    """

    source = "bitslice"

    def __init__(self, random: np.random.Generator, noise: float | None = None) -> None:
        self._simulator, self._random = Simulator(), random
        self._noisy = Trajectories(self._simulator, noise, random) if noise else None

    def lower(self, circuit: GateCircuit) -> GateCircuit:
        return circuit

    def count(self, program: GateCircuit) -> CircuitSize:
        return size_of(program)

    def sample(self, job: Sequence[tuple[GateCircuit, GateCircuit]]) -> list[list[int]]:
        if self._noisy:
            return [[self._noisy.shot(circuit)] for circuit, _ in job]
        shots = (self._simulator.run(circuit).sample(self._random, SHOTS) for circuit, _ in job)
        return [numbers(bits.T).tolist() for bits in shots]

    def distribution(self, program: GateCircuit) -> Floats:
        return self._simulator.run(program).distribution()
