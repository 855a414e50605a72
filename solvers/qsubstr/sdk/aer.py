"""Compiled circuits on Aer, which leaves out a chip's idle qubits by itself."""

from functools import reduce
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from qiskit import QuantumCircuit
from qiskit.circuit import Qubit
from qiskit.circuit.library import CXGate
from qiskit_aer import AerSimulator
from qiskit_aer.library import SaveProbabilities

if TYPE_CHECKING:
    pass

Floats = NDArray[np.float64]

_STATEVECTOR_QUBITS = 18  # past this, the matrix product state is faster


def placed(circuit: QuantumCircuit) -> list[tuple[str, tuple[int, ...]]]:
    """Each instruction's name, and the numbers of its qubits."""
    number = {qubit: at for at, qubit in enumerate(circuit.qubits)}
    return [(each.name, tuple(number[qubit] for qubit in each.qubits)) for each in circuit.data]


def active(circuit: QuantumCircuit) -> set[int]:
    """The qubits that it uses."""
    return {
        q for name, qubits in placed(circuit) if name not in ("barrier", "delay") for q in qubits
    }


def probabilities(circuit: QuantumCircuit, aer: Any = None) -> Floats:
    """The exact chance of each value of the classical bits, without noise."""
    if aer is None:
        wide = len(active(circuit)) > _STATEVECTOR_QUBITS
        aer = AerSimulator(method="matrix_product_state" if wide else "statevector")
    return _saved(circuit, aer)[0]


def noisy_probabilities(circuit: QuantumCircuit, model: Any) -> Floats:
    """The same from a density matrix, with the model's errors of measurement."""
    aer = AerSimulator(method="density_matrix", noise_model=model)
    chances, measured = _saved(circuit, aer)
    confusions: list[Any] = [np.eye(2)] * len(measured)
    listed = [e for e in model.to_dict()["errors"] if e["type"] == "roerror"] if model else []
    for error in sorted(listed, key=lambda each: "gate_qubits" in each):  # a qubit's own wins
        for at, qubit in enumerate(measured):
            if [qubit] in map(list, error.get("gate_qubits", [[qubit]])):
                confusions[at] = np.array(error["probabilities"])
    return np.asarray(chances @ reduce(np.kron, confusions[::-1]))


def shots(circuit: QuantumCircuit, model: Any, number: int, seed: int, *, dense: bool) -> list[int]:
    """The value that each noisy shot measures."""
    aer = AerSimulator(method="density_matrix" if dense else "statevector", noise_model=model)
    job = aer.run(circuit, shots=number, memory=True, seed_simulator=seed)
    return [int(bits, 2) for bits in job.result().get_memory()]


def _saved(circuit: QuantumCircuit, aer: Any) -> tuple[Floats, list[int]]:
    """The distribution just before the measurements, and the qubit of each classical bit."""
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
