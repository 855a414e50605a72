"""What a solver is asked, what it answers, and how it describes itself."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from qsubstr.core.display import html_table
from qsubstr.core.errors import Error, TooLarge, choose
from qsubstr.core.sequences import Input, Text, as_text, pieces, place
from qsubstr.core.settings import DECLARED, Settings
from qsubstr.core.strands import complements, table
from qsubstr.core.symbols import letters_of
from qsubstr.core.traced import Traced
from qsubstr.core.wording import visible

PROBLEMS = {"lcs": 2, "lps": 1}  # with the number of inputs that each takes
MAX_SYMBOLS = 300_000_000  # per input


def inputs_of(x: Input, y: Input | None) -> tuple[Text, ...]:
    """The inputs of a function that serves both problems."""
    return (as_text(x),) if y is None else (as_text(x), as_text(y))


@dataclass(frozen=True)
class _Instance:
    problem: str
    inputs: tuple[Text, ...]


@dataclass(frozen=True)
class Task(Settings, _Instance):
    """A `problem` and its `inputs`, followed by the fields of `Settings`."""

    def __post_init__(self) -> None:
        wanted = PROBLEMS[choose("problem", self.problem, PROBLEMS)]
        if len(self.inputs) != wanted:
            raise Error(f"{self.problem} takes {wanted} input(s), not {len(self.inputs)}.")
        if not any(all(isinstance(t, kind) for t in self.inputs) for kind in (str, bytes)):
            kinds = " and ".join(
                "str" if isinstance(t, str) else type(t).__name__ for t in self.inputs
            )
            raise Error(f"inputs must be all str or all bytes, not {kinds}.")
        if max(self.sizes) > MAX_SYMBOLS:
            raise TooLarge(
                f"an input has {max(self.sizes):,} symbols; the limit is {MAX_SYMBOLS:,}."
            )
        self.check()
        for name in self.changed():
            if self.problem not in DECLARED[name].problems:
                raise Error(
                    f"{name} is a setting of {DECLARED[name].problems[0]}, not {self.problem}."
                )

    @property
    def sizes(self) -> tuple[int, ...]:
        """The length of each input."""
        return tuple(len(text) for text in self.inputs)

    @cached_property
    def letters(self) -> frozenset[str]:
        """The symbols of the inputs, with bytes as Latin-1."""
        return letters_of(piece for text in self.inputs for piece in pieces(text))

    @property
    def alphabet(self) -> int:
        """The number of different symbols in the inputs."""
        return len(self.letters)

    @property
    def turns(self) -> bool:
        """Whether a match may be with a reverse complement."""
        return self.complement or self.strand != "forward"

    @cached_property
    def complements(self) -> dict[str, str]:
        """Each letter's complement, if the task needs them. Raises if one has none."""
        return complements(self.letters.difference(self.mask)) if self.turns else {}

    def bare(self) -> "Task":
        """The same question with no setting that says how to solve it."""
        return Task(self.problem, self.inputs, **self.question())

    def holds(self, length: int, positions: tuple[int, ...], strand: str = "forward") -> bool:
        """Whether the inputs really have this common substring, on that strand, or palindrome."""
        if len(positions) != len(self.inputs) or min(length, *positions) < 0:
            return False
        found = []
        for text, at in zip(self.inputs, positions, strict=True):
            _, within, size = place(text, min(at, len(text)))
            if at > len(text) or within + length > size:
                return False
            part = text[at : at + length]
            found.append(part.decode("latin-1") if isinstance(part, bytes) else part)
        if length and self.strand not in (strand, "both"):
            return False
        if any(letter in part for part in found for letter in self.mask):
            return False
        if self.problem == "lcs" and strand == "forward":
            return found[0] == found[1]
        return found[0] == found[-1][::-1].translate(table(self.complements))


@dataclass(frozen=True)
class Resources:
    """What a quantum computer would have spent: sums over every circuit run, but peak qubits."""

    qubits: int
    depth: int
    gates: int
    toffolis: int
    oracle_calls: int
    error_bound: float | None  # None with the paper search, noise, or a user's sampler or oracle
    dropped_shots: int = 0  # by the heralds; the sums include them as far as they ran
    sampler_jobs: int = 0  # sent to a sampler that is not ours


@dataclass(frozen=True)
class Match(Traced):
    """A solver's answer: one 0-based position per input, all 0 when the length is 0."""

    length: int
    positions: tuple[int, ...]
    quantum: Resources | None = None
    strand: str = "forward"  # or "reverse": x there is the reverse complement of y there


@dataclass(frozen=True)
class Result(Traced):
    """A match that was checked against the inputs, with the solver that found it."""

    length: int
    substring: Text
    positions: tuple[int, ...]
    solver: str
    quantum: Resources | None
    strand: str = "forward"
    records: tuple[str | None, ...] | None = None  # the names of those that `positions` count in

    def _repr_html_(self) -> str:
        """For Jupyter."""
        text = (
            self.substring.decode("latin-1")
            if isinstance(self.substring, bytes)
            else self.substring
        )
        cells: dict[str, object] = {
            "solver": self.solver,
            "length": self.length,
            "substring": visible(text, 60),
            "positions": ", ".join(map(str, self.positions)),
        }
        cells |= {"records": ", ".join(map(str, self.records))} if self.records else {}
        cells |= {"strand": self.strand} if self.strand != "forward" else {}
        if bill := self.quantum:
            said = "" if self.trace or not bill.gates else ", claimed"
            for name in ("qubits", "depth", "gates", "toffolis", "oracle_calls"):
                cells[name.replace("_", " ").replace("tof", "Tof") + said] = getattr(bill, name)
        return html_table(list(cells), [list(cells.values())])


@dataclass(frozen=True)
class Solver:
    """A registered solver. Only `solve` may import anything slow.

    `refuse` says why a task is past the solver's limits, worded to follow its name ("needs about
    40 GiB, ..."), or returns None. `seconds` is a rough guess of the time, imports included, that
    decides what is quick and which solver to suggest. `warm` imports and compiles, so that neither
    is timed. A quantum solver names its default `circuit`.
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
