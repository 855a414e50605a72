"""Cirq: lowering to a `cirq.Circuit`, running it, and a sampler on our simulator."""
