"""The quantum solvers. Each runs Grover's search on one platform."""
