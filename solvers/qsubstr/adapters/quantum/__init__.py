"""The quantum solvers. Each runs Grover's search on one simulator, or on a user's sampler.

`grover_adapter.py` has the code that they share, and `limits.py` checks whether a task is too
large. `bitslice.py`, `qiskit.py` and `cirq.py` declare the solvers.
"""
