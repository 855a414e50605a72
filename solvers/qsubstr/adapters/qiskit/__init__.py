"""Qiskit: lowering to a `QuantumCircuit`, running it, and a sampler on our simulator."""
