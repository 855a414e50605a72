"""An example compiler plug-in, which runs Qiskit's transpiler at optimisation level 1."""

from qiskit import QuantumCircuit
from qiskit.transpiler import Target, generate_preset_pass_manager

import qsubstr


def run(circuit: QuantumCircuit, chip: Target, seed: int) -> QuantumCircuit:
    """Compile the circuit so that it uses only the chip's own gates and connections."""
    return generate_preset_pass_manager(1, target=chip, seed_transpiler=seed).run(circuit)


COMPILER = qsubstr.Compiler("level-1", run)
