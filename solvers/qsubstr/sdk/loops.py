"""Turning the gates that were read from a Qiskit or Cirq circuit into a circuit of our own.

Gates that repeat at the end, such as Grover iterations, become the body of a loop.
"""

from collections.abc import Sequence
from hashlib import sha256

import numpy as np

from qsubstr.circuits.gates import Chain, GateCircuit
from qsubstr.sdk.tape import Tape, joined
from qsubstr.simulator.hadamard_layers import Gates, chain_of
from qsubstr.system.cache import Recent


class Loops:
    """A converter from recorded Qiskit or Cirq gates to circuits that our simulator can run.

    It recognises sequences of gates that it saw recently, so that work on them can be reused.
    """

    # Equal sequences become the same `Chain` object, on which simulating and counting reuse work.

    def __init__(self) -> None:
        self._chains: Recent[Chain] = Recent(6)

    def circuit(self, tape: Tape, qubits: int, measurements: Sequence[int]) -> GateCircuit:
        """Build a circuit for our simulator from the recorded gates of a Qiskit or Cirq circuit.

        Gates that repeat at the end, such as Grover iterations, become a loop. `qubits` is the
        width of the SDK's circuit, and any qubits that reading added come after those.
        `measurements` selects the measurements to make, by their positions in the list
        `tape.measured`.
        """
        parts = tape.parts()
        period, repeats = _repetition(parts)
        start = len(parts) - period * repeats
        both = joined(parts[:start]), joined(parts[start:][:period])
        width = qubits - min(int(gates.min(initial=0)) for gates in both)
        prepare, body = (self._chain(gates, width) for gates in both)
        measured = tuple(tape.measured[place] % width for place in measurements)
        return GateCircuit({"all": range(width)}, prepare, body, repeats, measured)

    def _chain(self, gates: Gates, width: int) -> Chain:
        """Convert an array of gates into the form that our simulator runs.

        The result is cached, so equal arrays give the same object.
        """
        # Qubits that were added in reading have negative numbers, which count back from `width` as
        # Python's indices do.
        key = sha256(gates.data).digest(), width
        return self._chains.get(
            key, lambda: chain_of(np.where(gates < 0, gates + width, gates), width)
        )


def _repetition(parts: list[Gates]) -> tuple[int, int]:
    """Find a loop, such as repeated Grover iterations, at the end of a list of gate arrays.

    Return how many arrays one pass has and how many passes there are, or (0, 0) if nothing repeats.
    """
    # The shortest loop body is taken. Arrays are compared by identity.
    backwards = [id(part) for part in reversed(parts)]
    for period in range(1, len(parts) // 2 + 1):
        if backwards[period] == backwards[0]:
            repeats, last = 1, backwards[:period]
            while backwards[repeats * period : (repeats + 1) * period] == last:
                repeats += 1
            if repeats > 1:
                return period, repeats
    return 0, 0
