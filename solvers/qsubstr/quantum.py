"""The quantum solvers: a search, a circuit construction and an adapter, put together."""

from qsubstr.task import Solver

ON_SDK = ("qiskit", "cirq")
SOLVERS: tuple[Solver, ...] = ()
