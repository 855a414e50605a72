"""What every built-in solver is: a small class with a name, limits, a warm-up and `solve`."""

from abc import ABC, abstractmethod
from itertools import product

from qsubstr.adapters.traits import Traits
from qsubstr.core.gaps import from_strands, plain_strings
from qsubstr.core.solver import Match, Solver
from qsubstr.core.task import PROBLEMS, Task


class Adapter(ABC):
    """`qsubstr.Solver` describes the members. Only `solve` and `warm` may import anything slow."""

    name: str
    summary: str
    limit: str
    problems: tuple[str, ...] = tuple(PROBLEMS)
    default_circuit: str | None = None
    traits: Traits

    @abstractmethod
    def refuse(self, task: Task) -> str | None:
        """Why the task is past the limits, worded to follow the name; None if it is not."""

    @abstractmethod
    def seconds(self, task: Task) -> float:
        """A rough guess of the time, imports included."""

    @abstractmethod
    def warm(self) -> None:
        """Import and compile, so that neither is timed."""

    @abstractmethod
    def solve(self, task: Task) -> Match:
        """The answer."""

    def as_solver(self) -> Solver:
        """The public form, which plug-ins have too."""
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
    """An exact solver. It has a method `lcs(x, y)` or `lps(x, mirror)` for each of its `problems`.

    They see plain strings, none of them empty. A stretch is a palindrome if x, read forwards over
    it, equals `mirror` read backwards.
    """

    def solve(self, task: Task) -> Match:
        """Masks, records and strands become plain strings here, so no algorithm knows of them."""
        match = Match(0, (0,) * len(task.sizes))
        if min(task.sizes):
            match = getattr(self, task.problem)(*plain_strings(task))
        return from_strands(task, match, task.sizes[0] + 1)

    def warm(self) -> None:
        """Narrow symbols and wide ones compile apart."""
        for problem, text in product(self.problems, ("a", "\u03b1")):
            self.solve(Task(problem, (text,) * PROBLEMS[problem]))
