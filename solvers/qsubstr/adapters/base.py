"""The base classes of the built-in solvers.

An *adapter* is the class behind one built-in solver. It has a name, limits, a warm-up and `solve`.
"""

from abc import ABC, abstractmethod
from itertools import product

from qsubstr.adapters.traits import Traits
from qsubstr.core.gaps import from_strands, plain_strings
from qsubstr.core.solver import Match, Solver
from qsubstr.core.task import PROBLEMS, Task


class Adapter(ABC):
    """The base class of every built-in solver.

    Its members mean the same as those of `qsubstr.Solver`, where `default_circuit` is called
    `circuit`. Only `solve` and `warm` may import anything slow.
    """

    name: str
    summary: str
    limit: str
    problems: tuple[str, ...] = tuple(PROBLEMS)
    default_circuit: str | None = None
    traits: Traits

    @abstractmethod
    def refuse(self, task: Task) -> str | None:
        """Return why the task is past this solver's limits, or None if it is within them.

        The reason is worded to follow the solver's name, as in "takes at most 1,023 symbols".
        """

    @abstractmethod
    def seconds(self, task: Task) -> float:
        """Return a rough guess of the seconds that solving the task takes, imports included."""

    @abstractmethod
    def warm(self) -> None:
        """Import and compile what the solver needs, so that a later timing includes neither."""

    @abstractmethod
    def solve(self, task: Task) -> Match:
        """Solve the task, and return the length and the positions of the match that was found."""

    def as_solver(self) -> Solver:
        """Return this built-in solver as a `qsubstr.Solver`, the class that plug-ins use too."""
        return Solver(
            name=self.name,
            summary=self.summary,
            problems=self.problems,
            solve=self.solve,
            limit=self.limit,
            refuse=self.refuse,
            seconds=self.seconds,
            warm=self.warm,
            circuit=self.default_circuit,
            kind=self.traits.kind,
        )


class ClassicalAdapter(Adapter):
    """The base class of the exact classical solvers.

    A subclass has a method `lcs(x, y)` or `lps(x, mirror)` for each of its `problems`. These get
    plain strings, none of them empty. `mirror[i]` is the symbol that must stand opposite `x[i]` in
    a palindrome. That is usually `x[i]` itself, but may be its DNA complement, for example. So a
    substring is a palindrome if x, read forwards over it, equals `mirror` read backwards.
    """

    def solve(self, task: Task) -> Match:
        """Solve the task by calling the subclass's `lcs` or `lps` method.

        Masked letters, borders between records and reverse strands are encoded in plain strings
        first, so that no algorithm needs to know of them.
        """
        match = Match(0, (0,) * len(task.sizes))
        if min(task.sizes):
            match = getattr(self, task.problem)(*plain_strings(task))
        return from_strands(task, match, task.sizes[0] + 1)

    def warm(self) -> None:
        """Solve a tiny ASCII input and a tiny non-ASCII one, so that later timings are fair.

        That imports the solver's libraries, and compiles any Numba code for both widths of symbol.
        """
        for problem, text in product(self.problems, ("a", "\u03b1")):
            self.solve(Task(problem, (text,) * PROBLEMS[problem]))
