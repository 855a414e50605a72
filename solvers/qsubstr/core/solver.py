"""How a solver describes itself, and what it answers."""

from collections.abc import Callable
from dataclasses import dataclass

from qsubstr.core.errors import choose
from qsubstr.core.resources import Resources
from qsubstr.core.task import Task
from qsubstr.core.traced import Traced

KINDS = ("classical", "quantum")


@dataclass(frozen=True)
class Match(Traced):
    """A solver's answer: one 0-based position per input, all 0 when the length is 0."""

    length: int
    positions: tuple[int, ...]
    quantum: Resources | None = None
    strand: str = "forward"  # or "reverse": x there is the reverse complement of y there


@dataclass(frozen=True)
class Solver:
    """A registered solver. Only `solve` may import anything slow.

    `refuse` says why a task is past the solver's limits, worded to follow its name ("needs about
    40 GiB, ..."), or returns None. `seconds` is a rough guess of the time, imports included, that
    decides what is quick and which solver to suggest. `warm` imports and compiles, so that neither
    is timed. A solver that runs our circuits names its default `circuit`.

    `kind` is `classical` or `quantum`. A solver that names a circuit is quantum. One that declares
    neither counts as quantum in just those runs for which it reports resources.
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
