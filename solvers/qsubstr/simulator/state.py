"""The quantum state, and running a circuit on it from one Hadamard layer to the next."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from hashlib import sha256
from itertools import pairwise
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import KIND, Chain, Circuit, H, Runs, expand, join
from qsubstr.core.errors import TooLarge
from qsubstr.core.recent import Recent
from qsubstr.simulator.basis import Bits, run_one
from qsubstr.simulator.effect import Effect, effect, numbers, observe
from qsubstr.simulator.hadamard import hadamard

MAX_BRANCH_BITS = 24
_KEPT_EFFECTS = 16
_KEPT_AMPLITUDES = 1 << 25


@dataclass(frozen=True)
class Outcomes:
    """For each branch, the bits that a measurement reads and the probability that it does."""

    bits: Bits  # measured qubit × branch
    probabilities: NDArray[np.float64]

    def distribution(self) -> NDArray[np.float64]:
        """The probability of each value of the measured qubits."""
        totals = np.bincount(numbers(self.bits), self.probabilities, 1 << len(self.bits))
        return totals.astype(np.float64, copy=False)

    def sample(self, random: np.random.Generator, shots: int) -> Bits:
        """Measure `shots` times: shot × measured qubit."""
        totals = self.probabilities.cumsum()
        return self.bits[:, totals.searchsorted(random.random(shots) * totals[-1], "right")].T


@dataclass(frozen=True, eq=False)
class _Hashed:
    """An array that is known by its content: gates, or the values of the work qubits."""

    array: NDArray[Any]

    @cached_property
    def digest(self) -> bytes:
        return sha256(self.array.data).digest()


@dataclass(frozen=True)
class _State:
    """The `branch` qubits in superposition, times one basis state of all the others."""

    work: _Hashed
    branch: tuple[int, ...]
    amplitudes: NDArray[np.float64]


_Stage = tuple[int, ...] | _Hashed  # the qubits of a Hadamard layer, or reversible gates


class Simulator:
    """Runs circuits exactly, and reuses its work when gates repeat on the same state."""

    def __init__(self, threads: int | None = None) -> None:
        self._threads = threads or int(numba.config.NUMBA_NUM_THREADS)
        self._effects: Recent[Effect] = Recent(_KEPT_EFFECTS)
        self._loop: Circuit | None = None
        self._body: list[_Stage] = []
        self._orbit: dict[int, _State] = {}

    def run(self, circuit: Circuit) -> Outcomes:
        """What measuring `circuit` can give."""
        closing = join([])
        if all(_ends_with_hadamards(chain) for chain in (circuit.body, circuit.prepare)):
            state = self._iterate(circuit)
        else:
            state, opening = _loaded(circuit)
            stages = _stages(join([opening, *[circuit.body.runs] * circuit.repeats]))
            if stages and isinstance(stages[-1], _Hashed):
                # No Hadamard follows, so these gates may leave work qubits entangled.
                closing, stages = stages[-1].array, stages[:-1]
            state = self._apply(stages, state)
        return Outcomes(self._read(closing, state, circuit.measured), state.amplitudes**2)

    def _iterate(self, circuit: Circuit) -> _State:
        """Go on from the nearest earlier iteration of the same loop."""
        loop = self._loop
        if loop is None or (loop.prepare, loop.body) != (circuit.prepare, circuit.body):
            state, opening = _loaded(circuit)
            self._orbit = {0: self._apply(_stages(opening), state)}
            self._loop, self._body = circuit, _stages(circuit.body.runs)
        done = max(known for known in self._orbit if known <= circuit.repeats)
        state = self._orbit[done]
        for repeats in range(done + 1, circuit.repeats + 1):
            state = self._apply(self._body, state)
            if len(self._orbit) * max(len(state.amplitudes), 1 << 12) > _KEPT_AMPLITUDES:
                self._orbit.popitem()  # rounds lengthen, so the latest is worth keeping
            self._orbit[repeats] = state
        return state

    def _apply(self, stages: Sequence[_Stage], state: _State) -> _State:
        for stage in stages:
            if isinstance(stage, _Hashed):
                state = self._reversible(stage, state)
            else:
                state = _hadamards(stage, state)
        return state

    def _reversible(self, gates: _Hashed, state: _State) -> _State:
        if not state.branch:
            bits = state.work.array.copy()
            run_one(bits, gates.array)
            return _State(_Hashed(bits), (), state.amplitudes)
        key = (gates.digest, state.work.digest, state.branch)
        found = self._effects.get(
            key, lambda: effect(gates.array, state.work.array, state.branch, self._threads)
        )
        amplitudes = state.amplitudes * found.signs
        if found.targets is not None:
            amplitudes[found.targets] = amplitudes.copy()
        work = state.work if found.work is None else _Hashed(found.work)
        return _State(work, state.branch, amplitudes)

    def _read(self, closing: Runs, state: _State, qubits: tuple[int, ...]) -> Bits:
        if not state.branch:
            return self._reversible(_Hashed(closing), state).work.array[list(qubits), None]
        if len(closing) == 0 and qubits == state.branch:
            return _counting(len(qubits))
        return observe(closing, state.work.array, state.branch, qubits, self._threads)


def _loaded(circuit: Circuit) -> tuple[_State, Runs]:
    """The state once the input is loaded, and the rest of the circuit's `prepare`."""
    bits, runs = circuit.prepare.from_zeros(circuit.qubits)
    return _State(_Hashed(bits), (), np.ones(1)), runs


@lru_cache(maxsize=1)
def _counting(bits: int) -> Bits:
    """The branch qubits themselves, in each branch."""
    branches = np.arange(1 << bits, dtype=np.uint32).view(np.uint8).reshape(-1, 4)
    return np.unpackbits(branches, axis=1, count=bits, bitorder="little").T


def _ends_with_hadamards(chain: Chain) -> bool:
    filled = [block for block in chain.blocks if block.gates]
    return bool(filled) and filled[-1].pattern[-1, KIND] == H


def _stages(runs: Runs) -> list[_Stage]:
    """Cut `runs` where Hadamard gates begin or end."""
    layer = runs[:, KIND] == H
    cuts = [0, *(np.flatnonzero(layer[1:] != layer[:-1]) + 1).tolist(), len(runs)]
    return [
        tuple(expand(runs[start:stop])[:, 1].tolist())
        if layer[start]
        else _Hashed(runs[start:stop])
        for start, stop in pairwise(cuts)
        if start < stop
    ]


def _hadamards(qubits: tuple[int, ...], state: _State) -> _State:
    """Apply H to `qubits`. A qubit joins the branch register at its first H."""
    work, branch, amplitudes = state.work, state.branch, state.amplitudes
    joining = [qubit for qubit in dict.fromkeys(qubits) if qubit not in branch]
    if joining:
        branch += tuple(joining)
        if len(branch) > MAX_BRANCH_BITS:
            raise TooLarge(
                f"the circuit puts {len(branch)} qubits in superposition, "
                f"and the bit-sliced simulator holds {MAX_BRANCH_BITS}."
            )
        bits = work.array.copy()
        amplitudes = np.zeros((1 << len(joining), len(amplitudes)))
        amplitudes[numbers(bits[joining])] = state.amplitudes
        bits[joining] = 0
        work, amplitudes = _Hashed(bits), amplitudes.ravel()
    places = [branch.index(qubit) for qubit in qubits]
    return _State(work, branch, hadamard(amplitudes, places))
