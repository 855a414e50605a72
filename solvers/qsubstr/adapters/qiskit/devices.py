"""A circuit after Qiskit's transpiler has fitted it to a chip's couplings."""

import math
from itertools import count

from qiskit import QuantumCircuit, transpile
from qiskit.transpiler import CouplingMap

from qsubstr.adapters.qiskit.lower import lower
from qsubstr.circuits.gates import Circuit


def routed(circuit: Circuit, connectivity: str) -> QuantumCircuit:
    """The circuit in CZ, RZ, SX and X on the smallest such chip, without its measurements."""
    gates = lower(circuit)
    gates.remove_final_measurements()
    return transpile(
        gates,
        coupling_map=_chip(connectivity, circuit.qubits),
        basis_gates=["cz", "rz", "sx", "x"],
        optimization_level=1,
        seed_transpiler=0,
    )


def _chip(connectivity: str, qubits: int) -> CouplingMap:
    if connectivity == "line":
        return CouplingMap.from_line(qubits)
    if connectivity == "grid":
        rows = math.isqrt(qubits)
        return CouplingMap.from_grid(rows, math.ceil(qubits / rows))
    chips = (CouplingMap.from_heavy_hex(distance) for distance in count(3, 2))
    return next(chip for chip in chips if chip.size() >= qubits)
