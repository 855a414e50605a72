"""What a solver is asked, what it answers, and how it describes itself."""

from dataclasses import dataclass
from functools import cached_property

from qsubstr.core.errors import Error, TooLarge, choose
from qsubstr.core.sequences import Input, Text, as_text, pieces, place
from qsubstr.core.settings import DECLARED, Settings
from qsubstr.core.strands import complements, translation
from qsubstr.core.symbols import letters_of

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
        return found[0] == found[-1][::-1].translate(translation(self.complements))
