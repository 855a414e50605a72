"""The quantum state between two stretches of gates, and what a measurement of it can give."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qsubstr.core.errors import TooLarge
from qsubstr.simulator.basis import Bits
from qsubstr.simulator.effect import Effect, numbers
from qsubstr.simulator.hadamard import hadamard

MAX_BRANCH_BITS = 24


@dataclass(frozen=True)
class Outcomes:
    """For each branch, the bits that a measurement reads and the probability that it does."""

    bits: Bits  # measured qubit × branch
    probabilities: NDArray[np.float64]
    counting: bool = False  # whether each branch's bits are its own number

    def distribution(self) -> NDArray[np.float64]:
        """The probability of each value of the measured qubits."""
        if self.counting:
            return self.probabilities
        totals = np.bincount(numbers(self.bits), self.probabilities, 1 << len(self.bits))
        return totals.astype(np.float64, copy=False)

    def sample(self, random: np.random.Generator, shots: int) -> Bits:
        """Measure `shots` times: shot × measured qubit."""
        totals = self.probabilities.cumsum()
        return self.bits[:, totals.searchsorted(random.random(shots) * totals[-1], "right")].T


@dataclass(frozen=True, eq=False)
class Hashed:
    """An array that is known by its content: gates, or the values of the work qubits."""

    array: NDArray[Any]

    @cached_property
    def digest(self) -> bytes:
        """The same for equal arrays."""
        return sha256(self.array.data).digest()


@dataclass(frozen=True)
class State:
    """The `branch` qubits in superposition, times one basis state of all the others."""

    work: Hashed
    branch: tuple[int, ...]
    amplitudes: NDArray[np.float64]

    @staticmethod
    def basis(bits: Bits) -> "State":
        """With no qubit in superposition."""
        return State(Hashed(bits), (), np.ones(1))

    def joined(self, qubits: Sequence[int]) -> "State":
        """The same state, with those work qubits in the branch register."""
        if not qubits:
            return self
        if len(self.branch) + len(qubits) > MAX_BRANCH_BITS:
            raise TooLarge(
                f"the circuit puts {len(self.branch) + len(qubits)} qubits in superposition, and "
                f"the bit-sliced simulator holds {MAX_BRANCH_BITS}.\n"
                "That counts each qubit that gets an H, or is entangled when another does."
            )
        bits, amplitudes = (
            self.work.array.copy(),
            np.zeros((1 << len(qubits), len(self.amplitudes))),
        )
        amplitudes[numbers(bits[list(qubits)])] = self.amplitudes
        bits[list(qubits)] = 0
        return State(Hashed(bits), (*self.branch, *qubits), amplitudes.ravel())

    def after_hadamards(self, qubits: Sequence[int]) -> "State":
        """A qubit joins the branch register at its first H."""
        state = self.joined([qubit for qubit in dict.fromkeys(qubits) if qubit not in self.branch])
        places = [state.branch.index(qubit) for qubit in qubits]
        return State(state.work, state.branch, hadamard(state.amplitudes, places))

    def after(self, effect: Effect) -> "State":
        """The part of the state that `effect` leaves clean. It is not normalised."""
        amplitudes = self.amplitudes * effect.signs
        if effect.targets is not None:
            clean = slice(None) if effect.dirty is None else ~effect.dirty
            moving, amplitudes = amplitudes[clean], np.zeros(len(amplitudes))
            amplitudes[effect.targets[clean]] = moving
        return State(
            self.work if effect.work is None else Hashed(effect.work), self.branch, amplitudes
        )
