"""A compiler for any chip: Qiskit's light preset."""

from qiskit import QuantumCircuit
from qiskit.transpiler import Target, generate_preset_pass_manager

import qsubstr


def run(circuit: QuantumCircuit, chip: Target, seed: int) -> QuantumCircuit:
    """The circuit in the chip's gates, on its couplings."""
    return generate_preset_pass_manager(1, target=chip, seed_transpiler=seed).run(circuit)


COMPILER = qsubstr.Compiler("level-1", run)
