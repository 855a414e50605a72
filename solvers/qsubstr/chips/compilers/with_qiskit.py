"""Qiskit's transpiler, as it comes and as tuned."""

from qiskit import QuantumCircuit
from qiskit.transpiler import generate_preset_pass_manager

from qsubstr.chips.compilers import trials
from qsubstr.chips.models.chip import Chip
from qsubstr.chips.models.qiskit_chips import faults, figures, target_of


def default(circuit: QuantumCircuit, chip: Chip, seed: int) -> QuantumCircuit:
    """The preset pass manager at its usual level."""
    return generate_preset_pass_manager(target=target_of(chip), seed_transpiler=seed).run(circuit)


def tuned(circuit: QuantumCircuit, chip: Chip, seed: int) -> QuantumCircuit:
    """The best of several seeds at the highest level: by stated errors, or else by size."""
    target, count = target_of(chip), 1 if chip.pairs is None else trials(circuit.size())
    tried = (
        generate_preset_pass_manager(
            optimization_level=3, target=target, seed_transpiler=seed * count + number
        ).run(circuit)
        for number in range(count)
    )
    return min(tried, key=lambda each: (faults(each, chip.errors), sum(figures(each)[2:])))
