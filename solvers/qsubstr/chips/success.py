"""Finding the chance that a Grover circuit measures a marked index under a chip's noise."""

import math
from collections.abc import Sequence

import numpy as np

from qsubstr.chips.checked_compilation import CompiledCircuit
from qsubstr.chips.chip_figures import ChipSuccess
from qsubstr.chips.models import qiskit_chips
from qsubstr.chips.models.recognition import chips_of_sdk
from qsubstr.circuits.gates import GateCircuit
from qsubstr.core.errors import Error, TooLarge
from qsubstr.sdk import aer
from qsubstr.simulator import Simulator
from qsubstr.simulator.effect import marks
from qsubstr.stats.rate import Rate

DENSITY_MATRIX_QUBITS = 11  # the most for which a density matrix takes only seconds
SAMPLED_QUBITS = 24


class Goal:
    """The indices that a Grover circuit should measure, and the means to score shots against them.

    `marks` says of each index whether the oracle marks it. It is found by simulating the oracle's
    own gates, and serves only for scoring. `ideal` is the chance of a marked index without noise,
    and `guess` is that of a random guess.
    """

    def __init__(self, circuit: GateCircuit) -> None:
        if not circuit.is_search:
            raise Error("only a search has marked indices.\nAsk for search or verification.")
        self.marks = marks(circuit)
        self.ideal = min(1.0, float(Simulator().run(circuit).distribution()[self.marks].sum()))
        self.guess = float(self.marks.mean())

    def sampled(self, indices: Sequence[int]) -> ChipSuccess:
        """Return the share of the measured `indices` that are marked, and its 95% interval."""
        rate = Rate(int(self.marks[list(indices)].sum()), len(indices))
        return ChipSuccess(rate.rate, self.ideal, self.guess, rate.interval, "sampled", rate.trials)

    def estimated(self, on_chip: CompiledCircuit) -> ChipSuccess:
        """Estimate the chance of measuring a marked index, from the chip's stated error rates.

        Nothing is simulated. A shot without a fault counts as ideal, and any other as a random
        guess.
        """
        chip, circuit = on_chip.chip, on_chip.for_aer
        sound = math.exp(-qiskit_chips.faults(circuit, chip.errors._replace(readout={})))
        right = np.flatnonzero(self.marks)
        read_well = np.ones(len(right))  # the chance that each marked index is read as it is
        for each in (each for each in circuit.data if each.name == "measure"):
            qubit, bit = (circuit.find_bit(b).index for b in (*each.qubits, *each.clbits))
            read_well *= 1 - np.take(chip.misread(qubit), right >> bit & 1)
        sound *= float(read_well.mean()) if len(right) else 1.0
        marked = self.guess + sound * (self.ideal - self.guess)
        return ChipSuccess(marked, self.ideal, self.guess, None, "estimated")


def width(on_chip: CompiledCircuit) -> int:
    """Return how many of the chip's qubits the compiled circuit uses."""
    return len(aer.active(on_chip.for_aer))


def under_noise(goal: Goal, on_chip: CompiledCircuit, shots: int | None, seed: int) -> ChipSuccess:
    """Return the chance that the compiled circuit measures a marked index under the chip's noise.

    With `shots`, so many shots are simulated, and a circuit too wide for that raises `TooLarge`.
    Without, the chance is exact if the chip has no noise or the circuit is narrow enough for a
    density matrix. Otherwise it is estimated from the chip's error rates. A gate that the noise
    model does not know raises `Error`.
    """
    qubits, noise = width(on_chip), on_chip.chip.noisy
    if noise and (gate := chips_of_sdk(on_chip.sdk).first_noiseless(on_chip.program, on_chip.chip)):
        raise on_chip.chip.unknown_gate(gate)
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
        # With so many shots, one density matrix is less work than a state vector for each.
        dense = shots > 1 << qubits and qubits <= DENSITY_MATRIX_QUBITS
        return goal.sampled(aer.shots(circuit, model, shots, seed, dense=dense))
    marked = (
        float(aer.noisy_probabilities(circuit, model)[goal.marks].sum()) if noise else goal.ideal
    )
    return ChipSuccess(marked, goal.ideal, goal.guess, (marked, marked), "exact")
