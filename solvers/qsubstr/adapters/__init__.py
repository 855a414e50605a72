"""Backends: each runs a circuit and returns measurements. Each SDK's folder has the same shape."""

# Drawing many shots from one simulated state is nearly free. Under noise each is a simulation.
SHOTS = 32
