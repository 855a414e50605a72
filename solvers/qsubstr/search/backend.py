"""What runs circuits for a search."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.depth import depth
from qsubstr.circuits.gates import GateCircuit
from qsubstr.core.resources import CircuitSize
from qsubstr.core.settings import Settings

Floats = NDArray[np.float64]
Program = TypeVar("Program")


class Backend(ABC, Generic[Program]):
    """Turns a circuit into a program of its own kind. Every figure is read from that program."""

    source: str  # where its distributions come from, as records name it
    queued = False  # whether each call of `sample` may have to wait for its turn

    @abstractmethod
    def lower(self, circuit: GateCircuit) -> Program:
        """The circuit as this backend runs it."""

    @abstractmethod
    def count(self, program: Program) -> CircuitSize:
        """Its size."""

    @abstractmethod
    def sample(self, job: Sequence[tuple[GateCircuit, Program]]) -> list[list[int]]:
        """For each circuit with its program, one or more shots: a value, or `herald.dropped`."""

    @abstractmethod
    def distribution(self, program: Program) -> Floats:
        """The exact probability of each value that `sample` can give without noise."""

    def sent(self) -> int:
        """How many jobs have gone to a sampler that is not ours."""
        return 0

    def seconds(self, circuit: GateCircuit) -> float:
        """A guess of how much longer `distribution` takes than it does on `bitslice`."""
        return 0.0


def size_of(circuit: GateCircuit) -> CircuitSize:
    """The size of a circuit in our own form."""
    return CircuitSize(circuit.qubits, depth(circuit), circuit.gates, circuit.toffolis)


def by_value(values: Sequence[int], probabilities: Floats, bits: int) -> Floats:
    """The distribution of a measurement of `bits` qubits, from each outcome's value and chance."""
    return np.bincount(values, probabilities, 1 << bits).astype(np.float64, copy=False)


# Drawing many shots from one simulated state is nearly free. With noise or heralds it is not.
SHOTS = 32


def own_shots(settings: Settings) -> int:
    """How many shots to draw at once from an SDK's own simulator."""
    return 1 if settings.noise or settings.herald else SHOTS
