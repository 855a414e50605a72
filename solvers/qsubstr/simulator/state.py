"""The simulator's quantum state, and the outcomes that a measurement of it can have.

The *branch qubits* are those in superposition, and a *branch* is one value of them. All others are
*work qubits*, which have the same value in every branch whenever a `State` is formed.
"""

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
    """The possible results of a measurement, with their probabilities."""

    # There is one entry for each branch. Several branches may read the same bits.

    bits: Bits  # measured qubit × branch
    probabilities: NDArray[np.float64]
    counting: bool = False  # whether each branch's bits are its own number

    def distribution(self) -> NDArray[np.float64]:
        """Return the probability of each value of the measured qubits, indexed by that value."""
        if self.counting:
            return self.probabilities
        totals = np.bincount(numbers(self.bits), self.probabilities, 1 << len(self.bits))
        return totals.astype(np.float64, copy=False)

    def sample(self, random: np.random.Generator, shots: int) -> Bits:
        """Draw `shots` random measurement results, and return one row of bits for each."""
        totals = self.probabilities.cumsum()
        return self.bits[:, totals.searchsorted(random.random(shots) * totals[-1], "right")].T


@dataclass(frozen=True, eq=False)
class Hashed:
    """An array that remembers the hash of its content, for quick look-ups in a cache."""

    array: NDArray[Any]  # either gates or the values of the work qubits

    @cached_property
    def digest(self) -> bytes:
        """The SHA-256 hash of the array's bytes, which is the same for equal arrays."""
        return sha256(self.array.data).digest()


@dataclass(frozen=True)
class State:
    """A quantum state in which a few qubits are in superposition, and all others are plain bits."""

    work: Hashed  # the definite value, 0 or 1, of every qubit that is not in `branch`
    branch: tuple[int, ...]  # the qubits in superposition
    amplitudes: NDArray[np.float64]  # one for each value of `branch`, whose first qubit is bit 0

    @staticmethod
    def basis(bits: Bits) -> "State":
        """Return the basis state in which each qubit has its value in `bits`."""
        return State(Hashed(bits), (), np.ones(1))

    def joined(self, qubits: Sequence[int]) -> "State":
        """Return the same state, stored so that `qubits` can be in superposition too.

        Raise `TooLarge` if the simulator cannot hold that many qubits in superposition.
        """
        # The limit is `MAX_BRANCH_BITS`.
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
        """Return the state after a Hadamard gate on each of `qubits`."""
        # From its first Hadamard gate on, a qubit is one of the `branch` qubits.
        state = self.joined([qubit for qubit in dict.fromkeys(qubits) if qubit not in self.branch])
        places = [state.branch.index(qubit) for qubit in qubits]
        return State(state.work, state.branch, hadamard(state.amplitudes, places))

    def after(self, effect: Effect) -> "State":
        """Return the state after some reversible gates, given what they do to each basis state.

        Basis states whose work qubits end with unexpected values are dropped.
        """
        # Those are the dirty branches of `effect`. The rest is not normalised again.
        amplitudes = self.amplitudes * effect.signs
        if effect.targets is not None:
            clean = slice(None) if effect.dirty is None else ~effect.dirty
            moving, amplitudes = amplitudes[clean], np.zeros(len(amplitudes))
            amplitudes[effect.targets[clean]] = moving
        return State(
            self.work if effect.work is None else Hashed(effect.work), self.branch, amplitudes
        )
