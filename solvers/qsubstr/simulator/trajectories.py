"""Simulating single noisy shots, without approximation, of a circuit that detects its own errors.

Such a *heralded* circuit measures its work qubits along the way, at *checkpoints*. A shot is
discarded if one of them reads an unexpected value. docs/noise.md describes the noise model.

A shot's faults (random X, Y or Z errors) are drawn first. If none falls between two Hadamard
layers, the cached effect of the gates there is reused. Otherwise those gates run, with the faults,
on every basis state of the superposition. The next checkpoint then either discards the shot, or
keeps only the basis states whose work qubits have the expected values.
"""

from dataclasses import dataclass, replace

import numpy as np

from qsubstr.circuits import heralds
from qsubstr.circuits.gates import Bands, GateCircuit, join
from qsubstr.simulator import faults
from qsubstr.simulator.basis import Bits, run_one
from qsubstr.simulator.effect import effect_against, numbers
from qsubstr.simulator.simulator import Simulator, Stage, stages
from qsubstr.simulator.state import Hashed, State
from qsubstr.system.cache import Recent


@dataclass(frozen=True)
class _Layout:
    """A circuit cut into Hadamard layers and the gates between them, ready for noisy simulation."""

    opening: list[Stage]  # the stages before the circuit's loop
    body: list[Stage]  # the stages within the loop
    slots: list[int]  # for each stage, the number of places where a fault can strike
    expected: Bits  # the qubits' values that a checkpoint reads if there is no fault


class Trajectories:
    """A simulator of noisy shots, for circuits that measure their work qubits to detect faults.

    After each gate, each of its qubits suffers a random X, Y or Z with probability `noise`.
    """

    def __init__(self, simulator: Simulator, noise: float, random: np.random.Generator) -> None:
        self._simulator, self._noise, self._random = simulator, noise, random
        self._layouts: Recent[_Layout] = Recent(2)

    def shot(self, circuit: GateCircuit) -> int:
        """Simulate one noisy shot of `circuit`, and return the measured value.

        Return a negative number instead if measuring the work qubits reveals a fault.
        """
        # The shot is then dropped, and `heralds.dropped` gives the number.
        layout = self._layouts.get((circuit.prepare, circuit.body), lambda: _layout(circuit))
        opening, period = len(layout.opening), len(layout.body)
        parts = layout.opening + layout.body * circuit.repeats
        slots = layout.slots[:opening] + layout.slots[opening:] * circuit.repeats
        counts = self._random.binomial(slots, self._noise)
        first = int(np.append(counts > 0, True).argmax())
        if period and first >= opening:
            repeats = (first - opening) // period
            first, state = opening + repeats * period, self._simulator.iterate(circuit, repeats)
        else:
            first, state = 0, State.basis(np.zeros(circuit.qubits, np.uint8))
        for at in range(first, len(parts)):
            stage = parts[at]
            if not counts[at]:
                state = self._simulator.apply([stage], state)
                continue
            struck = faults.drawn(self._random, slots[at], counts[at])
            if not isinstance(stage, Hashed):
                state = _struck_layer(state.after_hadamards(stage), stage, *struck)
            elif kept := self._heralded(
                faults.with_faults(stage.array, *struck), state, circuit, layout
            ):
                state = kept
            else:
                return heralds.dropped(circuit, sum(not isinstance(p, Hashed) for p in parts[:at]))
        bits = self._simulator.outcomes(state, circuit.measured).sample(self._random, 1)
        return int(numbers(bits.T)[0])

    def _heralded(
        self, bands: Bands, state: State, circuit: GateCircuit, layout: _Layout
    ) -> State | None:
        """Apply gates that contain faults to `state`, and then measure the work qubits.

        Return the state afterwards, or None if the measurement reveals a fault.
        """
        if not state.branch:
            bits = state.work.array.copy()
            run_one(bits, bands)
            wrong = bits != layout.expected
            wrong[list(circuit.measured)] = False
            return None if wrong.any() else State.basis(bits)
        threads = self._simulator.threads
        found = effect_against(bands, state.work.array, state.branch, threads, layout.expected)
        clean = state.after(replace(found, work=None))
        chance = float(clean.amplitudes @ clean.amplitudes)
        if self._random.random() >= chance:
            return None
        return replace(clean, amplitudes=clean.amplitudes / chance**0.5)


def _layout(circuit: GateCircuit) -> _Layout:
    """Cut `circuit` at its Hadamard layers, and count where faults can strike each part."""
    opening, body = stages(circuit.prepare.bands), stages(circuit.body.bands)
    if all(isinstance(stage, Hashed) for stage in body):  # a check, with one checkpoint at its end
        opening, body = stages(join([circuit.prepare.bands, circuit.body.bands])), []
    slots = [faults.slots(s.array) if isinstance(s, Hashed) else len(s) for s in opening + body]
    return _Layout(opening, body, slots, heralds.loaded(circuit))


def _struck_layer(
    state: State, qubits: tuple[int, ...], places: faults.Numbers, paulis: faults.Numbers
) -> State:
    """Return the state after X, Y or Z faults strike some qubits of a layer of Hadamard gates."""
    # Fault i strikes `qubits[places[i]]`, and `paulis[i]` says whether it flips the bit and the
    # sign. No measurement of the work qubits can detect these faults.
    amplitudes, branches = state.amplitudes, np.arange(len(state.amplitudes))
    for place, (flip, sign) in zip(places, paulis, strict=True):
        bit = 1 << state.branch.index(qubits[place])
        amplitudes = amplitudes[branches ^ bit * flip] * np.where(branches & bit * sign, -1, 1)
    return replace(state, amplitudes=amplitudes)
