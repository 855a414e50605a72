"""The `Simulator` class, which runs a circuit from one layer of Hadamard gates to the next.

A circuit is cut into *stages*. Each is either a layer of Hadamard gates or all the reversible gates
between two such layers.
"""

from collections.abc import Sequence
from functools import lru_cache

import numba
import numpy as np

from qsubstr.circuits.gates import (
    KIND,
    Bands,
    Chain,
    GateCircuit,
    H,
    expand,
    hadamard_stretches,
    join,
)
from qsubstr.core.errors import Error
from qsubstr.simulator.basis import Bits, run_one
from qsubstr.simulator.effect import Effect, after_one, effect, observe
from qsubstr.simulator.shared_work import Shared
from qsubstr.simulator.state import Hashed, Outcomes, State
from qsubstr.system.cache import Recent

_KEPT_EFFECTS = 16
_KEPT_AMPLITUDES = 1 << 25

Stage = tuple[int, ...] | Hashed  # the qubits of a Hadamard layer, or reversible gates


class Simulator:
    """An exact simulator of circuits in which only a few qubits get Hadamard gates.

    All other qubits are work qubits, which must be uncomputed before each Hadamard layer. Results
    are reused when the same gates run on the same state again.
    """

    def __init__(self, threads: int | None = None, *, entangling: bool = False) -> None:
        # `threads` is the most threads to use, and defaults to Numba's number. A work qubit that is
        # still entangled at a Hadamard layer raises an error, since in a circuit of ours that is a
        # bug. With `entangling`, it is added to the qubits in superposition instead.
        self.threads = threads or int(numba.config.NUMBA_NUM_THREADS)
        self._entangling = entangling
        self._effects: Recent[Effect] = Recent(_KEPT_EFFECTS)
        self._shared = Shared()
        self._loop: GateCircuit | None = None
        self._body: list[Stage] = []
        self._orbit: dict[int, State] = {}  # the states of `_loop`, by the number of repetitions

    def run(self, circuit: GateCircuit) -> Outcomes:
        """Simulate `circuit`, and return the probabilities of its measurement results."""
        if all(_ends_with_hadamards(chain) for chain in (circuit.body, circuit.prepare)):
            return self.outcomes(self.iterate(circuit, circuit.repeats), circuit.measured)
        bits, opening = circuit.prepare.from_zeros(circuit.qubits)
        parts, closing = stages(join([opening, *[circuit.body.bands] * circuit.repeats])), None
        if parts and isinstance(parts[-1], Hashed):
            # No Hadamard follows, so these gates may leave work qubits entangled.
            closing, parts = parts[-1], parts[:-1]
        return self.outcomes(self.apply(parts, State.basis(bits)), circuit.measured, closing)

    def iterate(self, circuit: GateCircuit, repeats: int) -> State:
        """Return the state after `repeats` passes through the circuit's loop.

        In a search circuit, each pass is one Grover iteration.
        """
        # The circuit's preparation runs first. The states of the latest circuit are kept, so a call
        # with the same preparation and body goes on from the nearest earlier repetition.
        loop = self._loop
        if loop is None or (loop.prepare, loop.body) != (circuit.prepare, circuit.body):
            bits, opening = circuit.prepare.from_zeros(circuit.qubits)
            self._orbit = {0: self.apply(stages(opening), State.basis(bits))}
            self._loop, self._body = circuit, stages(circuit.body.bands)
        done = max(known for known in self._orbit if known <= repeats)
        state = self._orbit[done]
        for number in range(done + 1, repeats + 1):
            state = self.apply(self._body, state)
            kept = len(self._orbit)
            if kept > 1 and kept * max(len(state.amplitudes), 1 << 12) > _KEPT_AMPLITUDES:
                self._orbit.popitem()  # make room for this state: later searches iterate longer
            self._orbit[number] = state
        return state

    def apply(self, parts: Sequence[Stage], state: State) -> State:
        """Apply some parts of a circuit to `state` in order, and return the resulting state.

        Each part is a layer of Hadamard gates or a sequence of reversible gates.
        """
        for stage in parts:
            if isinstance(stage, Hashed):
                state = self._reversible(stage, state)
            else:
                state = state.after_hadamards(stage)
        return state

    def outcomes(
        self, state: State, qubits: tuple[int, ...], closing: Hashed | None = None
    ) -> Outcomes:
        """Return the possible results of measuring `qubits` in `state`, with their probabilities.

        If gates are given as `closing`, they are applied first.
        """
        # The `closing` gates must be reversible gates, and may leave work qubits entangled.
        gates = closing or Hashed(join([]))
        if not state.branch:
            bits = self._reversible(gates, state).work.array[list(qubits), None]
        elif closing is None and qubits == state.branch:
            return Outcomes(_counting(len(qubits)), state.amplitudes**2, counting=True)
        else:
            bits = observe(
                gates.array, state.work.array, state.branch, qubits, self.threads, self._shared
            )
        return Outcomes(bits, state.amplitudes**2)

    def _reversible(self, gates: Hashed, state: State) -> State:
        """Return the state after a sequence of gates that includes no Hadamard gate.

        By default, it is an error if the gates leave a work qubit entangled.
        """
        # With `entangling`, such qubits are added to the ones in superposition, and the gates are
        # tried again.
        if not state.branch:
            return State.basis(after_one(gates.array, state.work.array))
        key = (gates.digest, state.work.digest, state.branch)
        found = self._effects.get(
            key,
            lambda: effect(gates.array, state.work.array, state.branch, self.threads, self._shared),
        )
        if found.dirty is None or not state.amplitudes[found.dirty].any():
            return state.after(found)
        if not self._entangling:
            raise Error(
                "a work qubit is still entangled with the index at a Hadamard gate.\n"
                "The bit-sliced simulator needs every work qubit uncomputed by then."
            )
        bits, stray = state.work.array.copy(), np.flatnonzero(state.amplitudes * found.dirty)[0]
        bits[list(state.branch)] = stray >> np.arange(len(state.branch)) & 1
        run_one(bits, gates.array)
        bits[list(state.branch)] = 0
        return self._reversible(gates, state.joined(np.flatnonzero(bits != found.work).tolist()))


def stages(bands: Bands) -> list[Stage]:
    """Cut a sequence of gates into Hadamard layers and the reversible gates between them."""
    # A layer is returned as the tuple of its qubits, and other gates as a `Hashed` part of `bands`.
    return [
        tuple(expand(part)[:, 1].tolist()) if part[0, KIND] == H else Hashed(part)
        for part in hadamard_stretches(bands)
    ]


@lru_cache(maxsize=1)
def _counting(bits: int) -> Bits:
    """Return the binary digits of every number below 2^`bits`, with one column for each number.

    The lowest digit is in the first row.
    """
    # These are what a measurement of the qubits in superposition reads in each of their branches.
    branches = np.arange(1 << bits, dtype="<u4").view(np.uint8).reshape(-1, 4)
    return np.unpackbits(branches, axis=1, count=bits, bitorder="little").T


def _ends_with_hadamards(chain: Chain) -> bool:
    """Return whether the last gate of a sequence is a Hadamard gate."""
    last = next((block for block in reversed(chain.blocks) if block.gates), None)
    return last is not None and last.pattern[-1, KIND] == H
