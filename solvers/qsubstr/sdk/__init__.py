"""Our circuits as Qiskit's and Cirq's objects, and theirs as ours."""
