"""Reading a `cirq.Circuit` into our arrays of gates, so that our simulator can run it.

The file also puts the simulator's measured bits into the form of Cirq's results.
"""

from collections import defaultdict
from functools import partial
from itertools import count
from weakref import ref

import cirq
import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import NAMES
from qsubstr.core.errors import Error
from qsubstr.sdk.tape import Tape, refusal
from qsubstr.sdk.to_cirq import GATES
from qsubstr.simulator.hadamard_layers import Gates

_NAMES = {**dict(zip(GATES, NAMES, strict=True)), cirq.SWAP: "swap", cirq.I: "id"}
_NAMES_BY_IDENTITY = {id(gate): name for gate, name in _NAMES.items()}  # hashing a gate is slow

Keys = dict[str, tuple[list[int], tuple[bool, ...]]]  # each key's measurements, and which to invert


class Reader:
    """A reader of Cirq circuits into our arrays of gates.

    It numbers the qubits in the order in which it meets them, in `numbers`. A moment cannot change,
    so one without measurements is read only once, however often it occurs.
    """

    def __init__(self) -> None:
        self.numbers: defaultdict[cirq.Qid, int] = defaultdict(count().__next__)
        # The moments that were read, by `id`, since hashing one takes as long as reading it.
        self._moments: dict[int, tuple[Gates, object]] = {}

    def read(self, circuit: cirq.AbstractCircuit) -> tuple[Tape, Keys]:
        """Return the circuit's gates, collected in a `Tape`, and its measurements by key.

        Raise an error for an operation that our simulator cannot run, or a key that is measured
        twice.
        """
        tape = Tape()
        keys: Keys = {}
        for moment in circuit:
            if id(moment) in self._moments:
                tape.extend(self._moments[id(moment)][0])
                continue
            gates, measurements = self._moment(moment)
            tape.extend(gates)
            for gate, qubits in measurements:
                if gate.key in keys:
                    raise Error(f"the bit-sliced simulator cannot measure {gate.key!r} twice.")
                keys[gate.key] = [tape.measure(qubit) for qubit in qubits], gate.full_invert_mask()
            if not measurements:
                # Only the reader holds the reference, so its callback ends with the reader.
                self._moments[id(moment)] = (
                    gates,
                    ref(moment, partial(self._moments.pop, id(moment))),
                )
        return tape, keys

    def _moment(
        self, moment: cirq.Moment
    ) -> tuple[Gates, list[tuple[cirq.MeasurementGate, list[int]]]]:
        """Return a moment's gates as an array, and its measurements with their qubits."""
        tape, measurements = Tape(), []
        for tagged in moment:
            operation = tagged.untagged
            gate, qubits = operation.gate, [self.numbers[qubit] for qubit in operation.qubits]
            if name := _NAMES_BY_IDENTITY.get(id(gate)):
                tape.gate(name, qubits)
            elif isinstance(operation, cirq.CircuitOperation):
                inner, keys = self.read(operation.mapped_circuit())
                if keys:
                    raise Error("the bit-sliced simulator cannot measure inside a subcircuit.")
                tape.extend(inner.gates())
            elif isinstance(gate, cirq.MeasurementGate) and not gate.confusion_map:
                measurements.append((gate, qubits))
            elif name := _name(gate):
                tape.gate(name, qubits)
            elif controlled := _controlled(gate):
                tape.controlled(controlled[0], qubits, controlled[1])
            else:
                raise refusal(f"the operation {operation}")
        return tape.gates(), measurements


def measured(keys: Keys) -> list[int]:
    """List the one-qubit measurements of all Cirq measurement keys, for the simulator to sample.

    They come key after key. Each is given as its position in the list `Tape.measured`, and not as
    the number of its qubit.
    """
    return [place for places, _ in keys.values() for place in places]


def by_key(keys: Keys, shots: NDArray[np.uint8]) -> dict[str, NDArray[np.int8]]:
    """Split simulated shots into Cirq's form of results: an array of bits for each key.

    `shots` has a row for each shot, and its columns are in the order of `measured(keys)`. Each
    measurement's invert mask is applied.
    """
    measurements = {}
    for key, (qubits, invert) in keys.items():
        measurements[key] = (shots[:, : len(qubits)] ^ np.array(invert)).astype(np.int8)
        shots = shots[:, len(qubits) :]
    return measurements


def _name(gate: cirq.Gate | None) -> str | None:
    """Return our name for a Cirq gate, such as "cx", or None if we have no such gate."""
    if isinstance(gate, cirq.EigenGate) and gate == gate**0:  # such as X**0, from a sweep
        return "id"
    return _NAMES.get(gate) if gate is not None and gate.__hash__ is not None else None


def _controlled(gate: cirq.Gate | None) -> tuple[str, list[int]] | None:
    """Return "x" or "z" and the values that the controls need, if `gate` is a controlled X or Z.

    Return None for any other gate.
    """
    values: list[int] = []
    while isinstance(gate, cirq.ControlledGate):
        patterns = list(gate.control_values.expand())
        if len(patterns) > 1 or set(gate.control_qid_shape) != {2}:
            return None
        gate, values = gate.sub_gate, [*values, *patterns[0]]
    name = "ccz" if gate == cirq.CCZ else _name(gate) or ""
    if name.lstrip("c") not in ("x", "z"):
        return None
    return name[-1], values + [1] * (len(name) - 1)
