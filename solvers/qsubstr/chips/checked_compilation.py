"""Compiling one circuit for one chip, and checking the result."""

import time
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import numpy as np
from qiskit import QuantumCircuit

from qsubstr.chips.chip_figures import DeviceCost
from qsubstr.chips.compilers import Compiler
from qsubstr.chips.models.chip import Chip
from qsubstr.chips.models.recognition import chips_of_sdk
from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.relative_toffolis import with_toffolis
from qsubstr.core.errors import Error
from qsubstr.sdk.aer import active, probabilities
from qsubstr.simulator import Simulator

CHECKED_QUBITS = 128  # the most in use that are simulated; a wider matrix product state is slow
CHECKED_TWO_QUBIT_GATES = 30_000
_TOLERANCE = 1e-6


@dataclass(frozen=True)
class CompiledCircuit:
    """A circuit that has been compiled for a chip, with its cost there.

    `program` is the circuit in the chip's own gates. It is an object of the SDK that described the
    chip or, if none did, of the compiler's SDK.
    """

    chip: Chip
    sdk: str  # the SDK that `program` is an object of
    program: Any
    for_aer: QuantumCircuit  # the same gates, in a form that Qiskit's Aer simulator runs
    cost: DeviceCost


def compile_for(
    circuit: GateCircuit, chip: Chip, compiler: Compiler, toffolis: str = "relative", seed: int = 0
) -> CompiledCircuit:
    """Compile the circuit for the chip, check the result, and return it with its cost.

    `toffolis` is "exact", or "relative" for cheaper Toffolis wherever their extra signs cancel.

    Raise an error if the circuit is too wide for the chip, or if the result has a gate that the
    chip lacks or a wrong number of measurements. A result that is small enough is also simulated,
    and must give the original's distribution. `cost.checked` says whether it was.
    """
    chip.admit(circuit.qubits, "Use shorter inputs, or the narrow circuits.")
    lowering = import_module(f"qsubstr.sdk.to_{compiler.sdk}")
    program, start = lowering.lower(with_toffolis(circuit, toffolis)), time.perf_counter()
    program = compiler._compile(program, chip, seed)
    seconds, sdk = time.perf_counter() - start, chip.maker or compiler.sdk
    whose = f"the circuit that {compiler.name} compiled for {chip.name}"
    stray = chips_of_sdk(compiler.sdk).first_unsupported(program, chip)
    if sdk != compiler.sdk and not stray:
        program = chips_of_sdk(sdk).from_other_sdk(program, chip)
        stray = chips_of_sdk(sdk).first_unsupported(program, chip)
    if stray:
        raise Error(f"{whose} has {stray[0]} that the chip cannot run.\n{stray[1]}")
    for_aer = chips_of_sdk(sdk).for_aer(program, chip)
    if for_aer.count_ops().get("measure", 0) != len(circuit.measured):
        raise Error(
            f"{whose} does not measure the {len(circuit.measured)} qubits that it was given."
        )
    depth, gates, two_qubit_gates, two_qubit_depth = chips_of_sdk(sdk).figures(program)
    checked = bool(circuit.measured) and (
        len(active(for_aer)) <= CHECKED_QUBITS and two_qubit_gates <= CHECKED_TWO_QUBIT_GATES
    )
    if checked:
        found, right = probabilities(for_aer), Simulator().run(circuit).distribution()
        if (distance := np.abs(found - right).sum() / 2) > _TOLERANCE:
            raise Error(f"{whose} gives another distribution, at a distance of {distance:.2g}.")
    cost = DeviceCost(chip.qubits, depth, gates, two_qubit_gates, two_qubit_depth, seconds, checked)
    return CompiledCircuit(chip, sdk, program, for_aer, cost)
