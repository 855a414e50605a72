"""Two compilers that use Qiskit's transpiler: `default` as it comes, and `tuned` at its best."""

from qiskit import QuantumCircuit
from qiskit.transpiler import generate_preset_pass_manager

from qsubstr.chips.compilers import trials
from qsubstr.chips.models.chip import Chip
from qsubstr.chips.models.qiskit_chips import faults, figures, target_of


def default(circuit: QuantumCircuit, chip: Chip, seed: int) -> QuantumCircuit:
    """Compile the circuit for the chip with Qiskit's preset pass manager at its default level."""
    return generate_preset_pass_manager(target=target_of(chip), seed_transpiler=seed).run(circuit)


def tuned(circuit: QuantumCircuit, chip: Chip, seed: int) -> QuantumCircuit:
    """Compile the circuit for the chip at Qiskit's highest level, and keep the best of some seeds.

    The best result is the least likely to fail by the chip's stated error rates. A tie goes to the
    smallest sum of two-qubit gates and two-qubit depth. A fully coupled chip gets only one seed.
    """
    target, count = target_of(chip), 1 if chip.pairs is None else trials(circuit.size())
    tried = (
        generate_preset_pass_manager(
            optimization_level=3, target=target, seed_transpiler=seed * count + number
        ).run(circuit)
        for number in range(count)
    )
    return min(tried, key=lambda each: (faults(each, chip.errors), sum(figures(each)[2:])))
