"""The places where a quantum solver's circuits can run.

A *platform* is such a place, and each built-in quantum solver is named after its own. For each run,
a platform starts one *backend*: the object that runs that run's circuits. Nothing here imports
Qiskit or Cirq until a backend starts.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from qsubstr.core.settings import Settings

if TYPE_CHECKING:
    from qsubstr.search.backend import Backend

EXACT_QUBITS = 20  # the most for which an SDK's own state vector gives the exact distributions


@dataclass(frozen=True)
class Platform:
    """A place where a quantum solver's circuits run, such as our simulator or Qiskit's Aer."""

    name: str
    start: "Callable[[Settings, np.random.Generator], Backend[Any]]"  # makes the backend of one run
    sdk: str | None = None  # the SDK whose circuit objects it runs
    # If the SDK does the simulating: makes a backend that runs the same objects on our simulator.
    read_back: "Callable[[np.random.Generator], Backend[Any]] | None" = None

    def exact_backends(self, qubits: int) -> "list[Backend[Any]]":
        """Return backends that can give the exact outcome probabilities of a circuit of `qubits`.

        The platform's own backend comes first, unless the circuit is too wide for an SDK's state
        vector. If an SDK does the simulating, a backend that runs the SDK's circuits on our
        simulator comes last.
        """
        fits = self.read_back is None or qubits <= EXACT_QUBITS
        own = [self.start(Settings(), np.random.default_rng(0))] if fits else []
        return [*own, self.read_back(np.random.default_rng(0))] if self.read_back else own


def _bitslice(settings: Settings, random: "np.random.Generator") -> "Backend[Any]":
    """Start a backend that runs circuits directly on our simulator."""
    from qsubstr.backends.on_bitslice import Bitslice

    return Bitslice(random, settings.noise)


def _qiskit(settings: Settings, random: "np.random.Generator") -> "Backend[Any]":
    """Start a backend that runs circuits on Aer, or on the Qiskit sampler in `settings`."""
    from qsubstr.backends.on_qiskit import QiskitNative

    return QiskitNative(settings, random)


def _cirq(settings: Settings, random: "np.random.Generator") -> "Backend[Any]":
    """Start a backend that runs circuits on Cirq's simulator, or on the sampler in `settings`."""
    from qsubstr.backends.on_cirq import CirqNative

    return CirqNative(settings, random)


def _read_qiskit(random: "np.random.Generator", *, nested: bool = False) -> "Backend[Any]":
    """Start a backend that converts circuits to Qiskit, and runs those on our simulator."""
    from qsubstr.backends.on_qiskit import QiskitReadBack

    return QiskitReadBack(random, nested=nested)


def _read_cirq(random: "np.random.Generator", *, nested: bool = False) -> "Backend[Any]":
    """Start a backend that converts circuits to Cirq, and runs those on our simulator."""
    from qsubstr.backends.on_cirq import CirqReadBack

    return CirqReadBack(random, nested=nested)


BITSLICE = Platform("bitslice", _bitslice)
QISKIT = Platform("qiskit", _qiskit, "qiskit", _read_qiskit)
CIRQ = Platform("cirq", _cirq, "cirq", _read_cirq)
QISKIT_BITSLICE = Platform(
    "qiskit-bitslice", lambda _, random: _read_qiskit(random, nested=True), "qiskit"
)
CIRQ_BITSLICE = Platform("cirq-bitslice", lambda _, random: _read_cirq(random, nested=True), "cirq")

PLATFORMS = {each.name: each for each in (BITSLICE, QISKIT, CIRQ, QISKIT_BITSLICE, CIRQ_BITSLICE)}
# The platforms that take a user's sampler, by the sampler's SDK.
FOR_SAMPLERS = {each.sdk: each for each in (QISKIT, CIRQ)}
