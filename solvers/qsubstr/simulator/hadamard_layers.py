"""Reordering the gates of a Qiskit or Cirq circuit so that its Hadamard gates form whole layers."""

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import Block, Chain, H, singles
from qsubstr.system.jit import jit

Gates = NDArray[np.int64]  # one row of (kind, qubit, qubit, qubit) per gate


def chain_of(gates: Gates, qubits: int) -> Chain:
    """Convert gates read from Qiskit or Cirq into a sequence that our simulator can run.

    If the Hadamard gates are scattered, the gates are reordered so that they form whole layers.
    """
    # An SDK may move a gate past others that share no qubit with it. That can put an H in the
    # middle of an oracle, while work qubits are still in use, which the simulator cannot run.
    # `qubits` is the number of qubits in the circuit.
    stage = _stages(gates, qubits)
    layers = np.count_nonzero(np.diff(gates[:, 0] == H, prepend=False) & (gates[:, 0] == H))
    if layers > (stage.max(initial=0) + 1) // 2:
        gates = gates[np.argsort(stage, kind="stable")]
    return Chain((Block("circuit", singles(gates[:, 0], gates[:, 1:])),))


@jit
def _stages(gates: Gates, qubits: int) -> NDArray[np.int64]:
    """Give each gate a step number, so that sorting by it puts the Hadamard gates in layers."""
    # Hadamard gates go to odd steps and all others to even steps, each as early as it can run. Any
    # number of gates may follow each other within one step.
    front, stages = np.zeros(qubits, np.int64), np.empty(len(gates), np.int64)
    for at in range(len(gates)):
        kind, a, b, c = gates[at]
        stage = max(front[a], front[b], front[c])
        stages[at] = front[a] = front[b] = front[c] = stage + ((stage & 1) ^ (kind == H))
    return stages
