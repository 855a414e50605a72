"""`Tape`, which collects the gates and measurements that are read from a Qiskit or Cirq circuit.

It is the part of reading that both SDKs share. It keeps gates in arrays with one row for each: the
kind of gate, and three qubits, of which the last is repeated if the gate has fewer.
"""

from collections.abc import Sequence

import numpy as np

from qsubstr.circuits.gates import CX, NAMES
from qsubstr.core.errors import Error
from qsubstr.simulator.hadamard_layers import Gates

KNOWN = (*NAMES, "swap", "id")


class UnknownGate(Error):
    """The error for an operation in a user's circuit that our simulator cannot run."""


def refusal(what: str) -> UnknownGate:
    """Return the error that says our simulator cannot run `what`, and lists what it can run."""
    return UnknownGate(
        f"the bit-sliced simulator cannot run {what}.\n"
        f"It takes {', '.join(KNOWN)}, controlled x and z, and measurements."
    )


class Tape:
    """A recording of the gates and measurements of a Qiskit or Cirq circuit.

    Each gate is translated into gates that our simulator can run. All measurements are put off to
    the end.
    """

    # The tape may add qubits, which have negative numbers. Odd ones are work qubits for
    # multi-controlled gates, each of which returns them to 0. Even ones keep the measured value of
    # a qubit that is used again.

    def __init__(self) -> None:
        self.measured: list[int] = []  # for each measurement, the qubit to read at the end
        self._parts: list[Gates] = []
        self._loose: list[tuple[int, ...]] = []
        self._waiting: dict[int, list[int]] = {}  # a qubit's measurements since its last gate
        self._copies = 0

    def gate(self, name: str, qubits: Sequence[int]) -> None:
        """Record a gate, given by its OpenQASM name and its qubits."""
        # The name must be in `KNOWN`. A swap becomes three CX, and an identity is left out.
        if self._waiting:
            self._defer(qubits)
        if name == "swap":
            a, b = qubits
            self._loose += [(CX, a, b, b), (CX, b, a, a), (CX, a, b, b)]
        elif name != "id":
            self._loose.append((NAMES.index(name), *qubits, qubits[-1], qubits[-1])[:4])

    def controlled(self, name: str, qubits: Sequence[int], values: Sequence[int]) -> None:
        """Record a multi-controlled X or Z gate, whose target is the last of `qubits`.

        The other qubits are controls, and `values` says whether each must be 0 or 1.
        """
        # `name` is "x" or "z". With more controls than our gates have, a ladder of Toffolis
        # combines them in work qubits and is then uncomputed.
        *controls, target = qubits
        there = [("x", [qubit]) for qubit, value in zip(controls, values, strict=True) if not value]
        most = 2 if name == "x" else 1
        if len(controls) > most:
            # These CZ do nothing, since the work qubit is 0. They tie the ladder's gates together,
            # so that sorting the H gates into layers cannot put a layer in the middle of it.
            there += [("cz", [qubit, -1]) for qubit in qubits]
        for ancilla in range(-1, -2 * (len(controls) - most), -2):
            there.append(("ccx", [*controls[:2], ancilla]))
            controls[:2] = [ancilla]
        for each in [*there, ("c" * len(controls) + name, [*controls, target]), *there[::-1]]:
            self.gate(*each)

    def extend(self, gates: Gates, qubits: Sequence[int] | None = None, times: int = 1) -> None:
        """Record a whole array of gates, repeated `times` times.

        If `qubits` is given, qubit k of those gates is placed on `qubits[k]`.
        """
        if qubits is not None:
            own = gates[:, 1:]
            placed = np.where(own < 0, own, np.array(qubits, np.int64).take(own, mode="clip"))
            gates = np.column_stack([gates[:, 0], placed])
        if self._waiting:
            self._defer(np.unique(gates[:, 1:]).tolist())
        self.parts().extend([gates] * times * (len(gates) > 0))

    def measure(self, qubit: int) -> int:
        """Record a measurement of `qubit`, and return its index among all measurements so far."""
        self._waiting.setdefault(qubit, []).append(len(self.measured))
        self.measured.append(qubit)
        return len(self.measured) - 1

    def parts(self) -> list[Gates]:
        """Return all gates recorded so far, in order, as a list of arrays."""
        # Gates that were added repeatedly are the same array object each time, so repetition is
        # easy to find.
        if self._loose:
            self._parts.append(np.array(self._loose, np.int64))
            self._loose = []
        return self._parts

    def gates(self) -> Gates:
        """Return all gates recorded so far as one array, with a row for each gate."""
        # A row has the kind of gate and three qubits.
        return joined(self.parts())

    def _defer(self, qubits: Sequence[int]) -> None:
        """Copy each measured qubit onto a fresh one before another gate acts on it.

        Measuring the copy at the end of the circuit is equivalent to the earlier measurement.
        """
        # Only these `qubits` are looked at, and a CX makes the copy.
        for qubit in qubits:
            if qubit in self._waiting:
                self._copies += 1
                copy = -2 * self._copies
                self._loose.append((CX, qubit, copy, copy))
                for place in self._waiting.pop(qubit):
                    self.measured[place] = copy


def joined(parts: list[Gates]) -> Gates:
    """Concatenate arrays of gates. An empty list gives an empty array."""
    return np.concatenate([np.empty((0, 4), np.int64), *parts])
