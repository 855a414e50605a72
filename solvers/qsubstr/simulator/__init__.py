"""The bit-sliced simulator, which runs Grover circuits of up to millions of qubits exactly.

It sees gates only, never the strings or a classical answer. Only a few qubits ever get a Hadamard
gate, and each value of those is a *branch* of the state. The others are *work qubits*. Between two
Hadamard layers, every qubit is a plain bit in each branch, so one machine instruction applies a
gate to many branches. The branches are simulated 1,024 or 2,048 at a time, which is a *chunk*.
Gates come as *bands*: rows that each describe many evenly spaced gates (see `circuits/gates.py`).

The files, from the outside in:

    simulator.py        runs a circuit, from one Hadamard layer to the next
    state.py            holds the amplitudes and the work qubits, and measures them
    hadamard.py         applies Hadamard gates to the amplitudes
    effect.py           finds what the gates between two Hadamard layers do to each branch
    mirror.py           recognises gates that only uncompute, and so need not run
    basis.py            runs gates on a single basis state
    shared_work.py      reuses the result of the gates that several oracles begin with
    sparse.py           stores that result as a list of the few bits that are 1
    branches.py         runs gates on all branches, and divides the chunks among threads
    plan.py             decides the order in which the gates run, with the next three files
    levels.py           groups gates by the qubits in superposition that they depend on
    tiles.py            reorders gates so that their results stay in the processor's cache
    segments.py         finds which bands may share a qubit
    walker.py           takes one thread through its chunks
    kernel.py           runs gates on one chunk
    bitmaps.py          gives the kernel its vector instructions
    trajectories.py     simulates single shots under noise
    faults.py           draws random Pauli faults, and inserts them as gates
    hadamard_layers.py  sorts the Hadamard gates of a Qiskit or Cirq circuit into whole layers

docs/simulator.md explains the method.
"""

from qsubstr.simulator.effect import numbers
from qsubstr.simulator.simulator import Simulator

__all__ = ["Simulator", "numbers"]
