"""Quantum and classical solvers for longest common and palindromic substrings."""

from qsubstr.api import lcs, lps
from qsubstr.errors import Error, FalseMatch, TooLarge
from qsubstr.registry import solvers
from qsubstr.task import Match, Resources, Result, Solver, Task

__all__ = [
    "Error",
    "FalseMatch",
    "Match",
    "Resources",
    "Result",
    "Solver",
    "Task",
    "TooLarge",
    "lcs",
    "lps",
    "solvers",
]
