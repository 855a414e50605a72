"""Our own gates on our own simulator."""

import numpy as np

from qsubstr.adapters import SHOTS
from qsubstr.circuits.gates import Circuit
from qsubstr.simulator import Simulator, numbers
from qsubstr.task import Task


class Bitslice:
    """The backend of the `bitslice` solver."""

    def __init__(self, task: Task, random: np.random.Generator) -> None:
        self._simulator, self._random = Simulator(), random

    def __call__(self, circuit: Circuit) -> list[int]:
        """Simulate and measure."""
        shots = self._simulator.run(circuit).sample(self._random, SHOTS)
        return [int(value) for value in numbers(shots.T)]
