"""Compiling a circuit for a quantum chip, and finding its cost and its success rate there.

- `models/`: descriptions of chips, in one form that both Qiskit and Cirq can compile for.
- `compilers/`: the compilers of Qiskit, Cirq and pytket, and the interface for a user's own.
- `checked_compilation.py`: compiling one circuit for one chip, and checking the result.
- `success.py`: the chance that a compiled Grover circuit succeeds under the chip's noise.
- `chip_figures.py`: the classes that hold that cost and that chance.
"""
