"""From a tape to a circuit, with what repeats at the tape's end as the body of a loop."""

from collections.abc import Sequence
from hashlib import sha256

import numpy as np

from qsubstr.circuits.gates import Chain, GateCircuit
from qsubstr.sdk.tape import Tape, joined
from qsubstr.simulator.hadamard_layers import Gates, chain_of
from qsubstr.system.cache import Recent


class Loops:
    """Equal gates become the same `Chain`, so simulating and counting reuse their work."""

    def __init__(self) -> None:
        self._chains: Recent[Chain] = Recent(6)

    def circuit(self, tape: Tape, qubits: int, measurements: Sequence[int]) -> GateCircuit:
        """The tape's gates on that many qubits and its own, and those of its measurements."""
        parts = tape.parts()
        period, repeats = _repetition(parts)
        start = len(parts) - period * repeats
        both = joined(parts[:start]), joined(parts[start:][:period])
        width = qubits - min(int(gates.min(initial=0)) for gates in both)
        prepare, body = (self._chain(gates, width) for gates in both)
        measured = tuple(tape.measured[place] % width for place in measurements)
        return GateCircuit({"all": range(width)}, prepare, body, repeats, measured)

    def _chain(self, gates: Gates, width: int) -> Chain:
        key = sha256(gates.data).digest(), width
        return self._chains.get(
            key, lambda: chain_of(np.where(gates < 0, gates + width, gates), width)
        )


def _repetition(parts: list[Gates]) -> tuple[int, int]:
    """The length of the shortest stretch that repeats at the end and how often, or 0 and 0."""
    backwards = [id(part) for part in reversed(parts)]
    for period in range(1, len(parts) // 2 + 1):
        if backwards[period] == backwards[0]:
            repeats, last = 1, backwards[:period]
            while backwards[repeats * period : (repeats + 1) * period] == last:
                repeats += 1
            if repeats > 1:
                return period, repeats
    return 0, 0
