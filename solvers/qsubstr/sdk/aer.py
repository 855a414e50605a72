"""Simulating Qiskit circuits on Aer, with or without a chip's noise.

A compiled circuit may span a large chip, since Aer itself leaves out the qubits that no gate uses.
"""

from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray
from qiskit import QuantumCircuit
from qiskit.circuit import Qubit
from qiskit.circuit.library import CXGate
from qiskit_aer import AerSimulator
from qiskit_aer.library import SaveProbabilities

Floats = NDArray[np.float64]

STATEVECTOR_QUBITS = 18  # past this, the matrix product state is faster


def placed(circuit: QuantumCircuit) -> list[tuple[str, tuple[int, ...]]]:
    """Return the name of each instruction of the circuit, with the numbers of its qubits."""
    number = {qubit: at for at, qubit in enumerate(circuit.qubits)}
    return [(each.name, tuple(number[qubit] for qubit in each.qubits)) for each in circuit.data]


def active(circuit: QuantumCircuit) -> set[int]:
    """Return the numbers of the qubits on which the circuit has a gate or a measurement."""
    return {
        q for name, qubits in placed(circuit) if name not in ("barrier", "delay") for q in qubits
    }


def probabilities(circuit: QuantumCircuit, aer: Any = None) -> Floats:
    """Return the exact probability of each value of the circuit's classical bits, without noise.

    `aer` is the `AerSimulator` to use. By default one is chosen that suits the circuit's width.
    """
    if aer is None:
        wide = len(active(circuit)) > STATEVECTOR_QUBITS
        aer = AerSimulator(method="matrix_product_state" if wide else "statevector")
    return _saved(circuit, aer)[0]


def noisy_probabilities(circuit: QuantumCircuit, model: Any) -> Floats:
    """Return the exact probability of each value of the classical bits, under a noise model.

    The circuit is simulated as a density matrix, and the model's readout errors are then applied.
    `model` is None if the noise is in the circuit itself.
    """
    aer = AerSimulator(method="density_matrix", noise_model=model)
    chances, measured = _saved(circuit, aer)
    confusions: list[Any] = [np.eye(2)] * len(measured)
    listed = [e for e in model.to_dict()["errors"] if e["type"] == "roerror"] if model else []
    # An error of one qubit comes last, so that it overrides one that is stated for all qubits.
    for error in sorted(listed, key=lambda each: "gate_qubits" in each):
        for at, qubit in enumerate(measured):
            if [qubit] in map(list, error.get("gate_qubits", [[qubit]])):
                confusions[at] = np.array(error["probabilities"])
    return np.asarray(chances @ reduce(np.kron, confusions[::-1]))


def shots(circuit: QuantumCircuit, model: Any, number: int, seed: int, *, dense: bool) -> list[int]:
    """Simulate `number` shots under the noise `model`, and return the value that each measured.

    If `dense`, Aer uses a density matrix, and otherwise state vectors.
    """
    aer = AerSimulator(method="density_matrix" if dense else "statevector", noise_model=model)
    job = aer.run(circuit, shots=number, memory=True, seed_simulator=seed)
    return [int(bits, 2) for bits in job.result().get_memory()]


def _saved(circuit: QuantumCircuit, aer: Any) -> tuple[Floats, list[int]]:
    """Simulate the circuit on the `AerSimulator` `aer`, and return each outcome's probability.

    Readout errors are not applied. The second result is the number of the qubit that each classical
    bit is measured from.
    """
    bare, sources = circuit.copy_empty_like(), {}
    waiting: dict[Qubit, Qubit] = {}  # measured, with the qubit that is to be read in its place
    for instruction in circuit.data:
        if instruction.name == "measure":
            sources[instruction.clbits[0]] = waiting[instruction.qubits[0]] = instruction.qubits[0]
        elif instruction.name not in ("barrier", "delay"):
            # A router may go on using a measured qubit. To measure is to copy onto a fresh one.
            for qubit in (q for q in instruction.qubits if waiting.get(q) == q):
                waiting[qubit] = Qubit()
                bare.add_bits([waiting[qubit]])
                bare.unitary(CXGate().to_matrix(), [qubit, waiting[qubit]])
            bare._append(instruction)
    measured = [circuit.find_bit(sources[bit]).index for bit in circuit.clbits]
    bare.append(SaveProbabilities(len(measured)), [waiting[sources[bit]] for bit in circuit.clbits])
    chances = np.array(aer.run(bare, shots=1).result().data()["probabilities"])
    assert abs(chances.sum() - 1) < 1e-5, "Aer has lost probability"
    return chances, measured
