"""The classical solvers, one file per algorithm."""

from qsubstr.task import Solver

SOLVERS: tuple[Solver, ...] = ()
