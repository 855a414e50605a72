"""The classes `Solver`, which describes a solver, and `Match`, which is a solver's answer."""

from collections.abc import Callable
from dataclasses import dataclass

from qsubstr.core.errors import choose
from qsubstr.core.resources import Resources
from qsubstr.core.task import Task
from qsubstr.core.traced import Traced

KINDS = ("classical", "quantum", "emulated")


@dataclass(frozen=True)
class Match(Traced):
    """The answer that a solver's `solve` function returns: how long the match is, and where.

    qsubstr checks it against the inputs, and turns it into a `Result`. Making one raises no errors
    of its own.

    Attributes:
        length: The number of symbols in the common substring or palindrome.
        positions: Where it starts in each input, counted from 0. All are 0 if the length is 0.
        quantum: The resources of the circuits that ran, or None if none did.
        strand: "forward", or "reverse" if the substring of x is the reverse complement of y's.
        trace: One `Step` for each shot, if circuits of qsubstr's ran. It is no argument.

    Examples:
        >>> import qsubstr
        >>> match = qsubstr.Match(5, (1, 0))
        >>> qsubstr.Task("lcs", ("banana", "ananas")).holds(match.length, match.positions)
        True
    """

    length: int
    positions: tuple[int, ...]
    quantum: Resources | None = None
    strand: str = "forward"  # or "reverse": x there is the reverse complement of y there


@dataclass(frozen=True)
class Solver:
    """A solver as qsubstr knows it: its name, its `solve` function and its limits.

    To add your own, register one under the entry-point group `qsubstr.solvers`. Only `solve` and
    `warm` may import anything slow.

    Attributes:
        name: The name by which `solver=`, the commands and manifests choose it.
        summary: A few words on how it works.
        problems: The problems that it solves: "lcs", "lps" or both.
        solve: A function that takes a `Task` and returns a `Match`.
        limit: Its limits in words, for the list of solvers.
        refuse: A function that says why a task is past those limits, worded to follow the solver's
            name ("needs about 40 GiB, ..."), or returns None if the task fits.
        seconds: A function that roughly guesses a task's time, imports included. The guess decides
            what counts as quick, and which solver to suggest.
        warm: A function that imports and compiles beforehand, so that neither is timed.
        circuit: The name of its default construction, if it runs qsubstr's quantum circuits.
        kind: "classical", "quantum", or "emulated" for a quantum algorithm whose outcomes are drawn
            from their known laws, with no gates simulated. A solver that names a `circuit` is
            always quantum. One that declares no kind counts as quantum in just those runs for which
            it reports resources.

    Raises:
        Error: `kind` is not None or one of those three.

    Examples:
        >>> import qsubstr
        >>> def solve(task):
        ...     (x,) = task.inputs
        ...     for length in range(len(x), -1, -1):
        ...         for start in range(len(x) - length + 1):
        ...             window = x[start : start + length]
        ...             if window == window[::-1]:
        ...                 return qsubstr.Match(length, (start,))
        >>> brute = qsubstr.Solver("brute", "tries every substring", ("lps",), solve)
        >>> match = brute.solve(qsubstr.Task("lps", ("xabbay",)))
        >>> match.length, match.positions
        (4, (1,))
    """

    name: str
    summary: str
    problems: tuple[str, ...]
    solve: Callable[[Task], Match]
    limit: str = "none stated"
    refuse: Callable[[Task], str | None] = lambda task: None
    seconds: Callable[[Task], float] = lambda task: 0.0
    warm: Callable[[], object] = lambda: None
    circuit: str | None = None
    kind: str | None = None

    def __post_init__(self) -> None:
        if self.kind is not None:
            choose("kind of solver", self.kind, KINDS)
        if self.circuit:
            vars(self)["kind"] = "quantum"
