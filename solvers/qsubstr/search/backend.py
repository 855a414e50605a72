"""The base class of backends, the objects that run one run's circuits on some platform."""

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
    """The base class of objects that convert, count and run circuits on one platform.

    A platform is a simulator or a quantum computer.
    """

    # A backend serves one run. It turns each circuit into a *program* of its platform's own type,
    # such as a Qiskit circuit. Every figure, such as depth or gates, is read from that program.

    source: str  # the simulator behind `distribution`, as benchmark records name it
    queued = False  # whether each call of `sample` may have to wait for its turn

    @abstractmethod
    def lower(self, circuit: GateCircuit) -> Program:
        """Convert `circuit` into the form that this backend runs, such as a Qiskit circuit."""

    @abstractmethod
    def count(self, program: Program) -> CircuitSize:
        """Count the qubits, depth, gates and Toffolis of a circuit that `lower` has converted."""

    @abstractmethod
    def sample(self, job: Sequence[tuple[GateCircuit, Program]]) -> list[list[int]]:
        """Run a batch of circuits, and return a list of one or more measured values for each."""
        # `job` pairs each circuit with its converted form from `lower`. If a measurement of the
        # work qubits showed a fault, the shot's value is the negative number of `heralds.dropped`.

    @abstractmethod
    def distribution(self, program: Program) -> Floats:
        """Return the exact probability of each value that `program` can measure without noise."""

    def sent(self) -> int:
        """Return how many jobs (batches of circuits) have been sent to a user's own sampler.

        A sampler is a Qiskit or Cirq object that runs circuits, on a device or a simulator.
        """
        return 0

    def seconds(self, circuit: GateCircuit) -> float:
        """Guess the extra seconds that computing the circuit's probabilities takes on this backend.

        The time is that of the method `distribution`, beyond what the built-in simulator `bitslice`
        would take.
        """
        return 0.0


def size_of(circuit: GateCircuit) -> CircuitSize:
    """Count the qubits, depth, gates and Toffolis of a circuit in qsubstr's own form."""
    return CircuitSize(circuit.qubits, depth(circuit), circuit.gates, circuit.toffolis)


def by_value(values: Sequence[int], probabilities: Floats, bits: int) -> Floats:
    """Return the probability of every value that a measurement of `bits` qubits can read.

    Outcome i reads `values[i]` with probability `probabilities[i]`. Equal values are added up.
    """
    return np.bincount(values, probabilities, 1 << bits).astype(np.float64, copy=False)


# Drawing many shots from one simulated state is nearly free. With noise or heralds it is not.
SHOTS = 32


def own_shots(settings: Settings) -> int:
    """Return how many shots of a circuit to request in one call of Qiskit's or Cirq's simulator.

    Many shots can normally be drawn from one simulated state. With noise, or with extra
    measurements that detect errors, each shot takes a simulation of its own, so only one is
    requested.
    """
    return 1 if settings.noise or settings.herald else SHOTS
