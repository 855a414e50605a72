"""Reading an SDK's circuit back into gate arrays: the part that Qiskit and Cirq share."""

from collections.abc import Sequence

import numpy as np

from qsubstr.circuits.gates import CX, NAMES
from qsubstr.core.errors import Error
from qsubstr.simulator.hadamard_layers import Gates

KNOWN = (*NAMES, "swap", "id")


class UnknownGate(Error):
    """Something in a user's circuit is no gate of ours."""


def refusal(what: str) -> UnknownGate:
    """The error that names it."""
    return UnknownGate(
        f"the bit-sliced simulator cannot run {what}.\n"
        f"It takes {', '.join(KNOWN)}, controlled x and z, and measurements."
    )


class Tape:
    """Collects an SDK circuit's gates as arrays, and notes where each measured bit ends up.

    Qubits that it adds have negative numbers. Odd ones are ancillas that each gate leaves clean,
    and even ones keep the value of a qubit that is used again after a measurement.
    """

    def __init__(self) -> None:
        self.measured: list[int] = []  # for each measurement, the qubit to read at the end
        self._parts: list[Gates] = []
        self._loose: list[tuple[int, ...]] = []
        self._waiting: dict[int, list[int]] = {}  # a qubit's measurements since its last gate
        self._copies = 0

    def gate(self, name: str, qubits: Sequence[int]) -> None:
        """Add a gate of `KNOWN`, by its OpenQASM name."""
        if self._waiting:
            self._defer(qubits)
        if name == "swap":
            a, b = qubits
            self._loose += [(CX, a, b, b), (CX, b, a, a), (CX, a, b, b)]
        elif name != "id":
            self._loose.append((NAMES.index(name), *qubits, qubits[-1], qubits[-1])[:4])

    def controlled(self, name: str, qubits: Sequence[int], values: Sequence[int]) -> None:
        """Add "x" or "z" on the last qubit, where each of the others has its value."""
        *controls, target = qubits
        there = [("x", [qubit]) for qubit, value in zip(controls, values, strict=True) if not value]
        most = 2 if name == "x" else 1
        if len(controls) > most:
            # These do nothing to a clean ancilla, but keep the ladder between the same H layers.
            there += [("cz", [qubit, -1]) for qubit in qubits]
        for ancilla in range(-1, -2 * (len(controls) - most), -2):
            there.append(("ccx", [*controls[:2], ancilla]))
            controls[:2] = [ancilla]
        for each in [*there, ("c" * len(controls) + name, [*controls, target]), *there[::-1]]:
            self.gate(*each)

    def extend(self, gates: Gates, qubits: Sequence[int] | None = None, times: int = 1) -> None:
        """Add gates that were read before, with their qubit k standing for `qubits[k]` if given."""
        if qubits is not None:
            own = gates[:, 1:]
            placed = np.where(own < 0, own, np.array(qubits, np.int64).take(own, mode="clip"))
            gates = np.column_stack([gates[:, 0], placed])
        if self._waiting:
            self._defer(np.unique(gates[:, 1:]).tolist())
        self.parts().extend([gates] * times * (len(gates) > 0))

    def measure(self, qubit: int) -> int:
        """Note a measurement. Returns its place in `measured`."""
        self._waiting.setdefault(qubit, []).append(len(self.measured))
        self.measured.append(qubit)
        return len(self.measured) - 1

    def parts(self) -> list[Gates]:
        """All gates so far. A part that repeats is the same array each time."""
        if self._loose:
            self._parts.append(np.array(self._loose, np.int64))
            self._loose = []
        return self._parts

    def gates(self) -> Gates:
        """All gates so far, in one array."""
        return joined(self.parts())

    def _defer(self, qubits: Sequence[int]) -> None:
        """To measure a qubit now is to copy it onto a fresh one, and to measure that at the end."""
        for qubit in qubits:
            if qubit in self._waiting:
                self._copies += 1
                copy = -2 * self._copies
                self._loose.append((CX, qubit, copy, copy))
                for place in self._waiting.pop(qubit):
                    self.measured[place] = copy


def joined(parts: list[Gates]) -> Gates:
    """The parts one after another."""
    return np.concatenate([np.empty((0, 4), np.int64), *parts])
