"""The chance that a search measures a marked index on a chip."""

import math
from collections.abc import Sequence

from qsubstr.chips.checked_compilation import CompiledCircuit
from qsubstr.chips.chip_figures import ChipSuccess
from qsubstr.chips.models import qiskit_chips
from qsubstr.chips.models.recognition import chips_of_sdk
from qsubstr.circuits.gates import KIND, GateCircuit, H
from qsubstr.core.errors import Error, TooLarge
from qsubstr.sdk import aer
from qsubstr.simulator import Simulator
from qsubstr.simulator.effect import marks
from qsubstr.stats.rate import Rate

DENSITY_MATRIX_QUBITS = 11  # up to which a density matrix takes seconds
SAMPLED_QUBITS = 24


class Goal:
    """What a search is after. It comes from the oracle's own gates, and only scores the shots."""

    def __init__(self, circuit: GateCircuit) -> None:
        if not is_search(circuit):
            raise Error("only a search has marked indices.\nAsk for search or verification.")
        self.marks = marks(circuit)
        self.ideal = min(1.0, float(Simulator().run(circuit).distribution()[self.marks].sum()))
        self.guess = float(self.marks.mean())

    def sampled(self, indices: Sequence[int]) -> ChipSuccess:
        """From what the shots measured."""
        rate = Rate(int(self.marks[list(indices)].sum()), len(indices))
        return ChipSuccess(rate.rate, self.ideal, self.guess, rate.interval, "sampled", rate.trials)

    def estimated(self, on_chip: CompiledCircuit) -> ChipSuccess:
        """As if a shot with no fault were ideal, and any other a guess."""
        sound = math.exp(-qiskit_chips.faults(on_chip.for_aer, on_chip.chip.errors))
        marked = self.guess + sound * (self.ideal - self.guess)
        return ChipSuccess(marked, self.ideal, self.guess, None, "estimated")


def is_search(circuit: GateCircuit) -> bool:
    """Whether it measures an index that it put in superposition."""
    return bool(circuit.measured) and bool((circuit.prepare.bands[:, KIND] == H).any())


def width(on_chip: CompiledCircuit) -> int:
    """How many of the chip's qubits the circuit uses."""
    return len(aer.active(on_chip.for_aer))


def under_noise(goal: Goal, on_chip: CompiledCircuit, shots: int | None, seed: int) -> ChipSuccess:
    """Sampled if there are `shots`. Else exact if the circuit is narrow enough, or estimated."""
    qubits, noise = width(on_chip), on_chip.chip.noisy
    if shots is None and qubits > DENSITY_MATRIX_QUBITS and noise:
        return goal.estimated(on_chip)
    if shots is not None and qubits > SAMPLED_QUBITS:
        raise TooLarge(
            f"noisy shots take at most {SAMPLED_QUBITS} qubits, and this circuit uses {qubits:,} "
            "on the chip.\nLeave out shots for an estimate."
        )
    circuit, model = on_chip.for_aer, None
    if noise:
        circuit, model = chips_of_sdk(on_chip.sdk).with_noise(on_chip.program, on_chip.chip)
    if shots is not None:
        dense = (
            shots > 1 << qubits and qubits <= DENSITY_MATRIX_QUBITS
        )  # then one matrix is the less work
        return goal.sampled(aer.shots(circuit, model, shots, seed, dense=dense))
    marked = (
        float(aer.noisy_probabilities(circuit, model)[goal.marks].sum()) if noise else goal.ideal
    )
    return ChipSuccess(marked, goal.ideal, goal.guess, (marked, marked), "exact")
