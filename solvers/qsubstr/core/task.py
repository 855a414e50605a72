"""The class `Task`, which holds all that a solver is given: a problem, inputs and settings."""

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
    """Convert a public function's `x` and `y` to a tuple of two texts, or one if `y` is None."""
    return (as_text(x),) if y is None else (as_text(x), as_text(y))


@dataclass(frozen=True)
class _Instance:
    """The first two fields of `Task`. As a base class, it puts them before the settings."""

    problem: str
    inputs: tuple[Text, ...]


@dataclass(frozen=True)
class Task(Settings, _Instance):
    """All that a solver is given: a problem, its inputs and the settings of the run.

    The fields from `strand` on must be given by keyword.

    Attributes:
        problem: "lcs" for the longest common substring, or "lps" for the longest palindromic one.
        inputs: A tuple of two texts for "lcs", or of one for "lps". All are str, or all are bytes.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name. None means the
            solver's default.
        search: The way to find the longest length: "climb", "bisect" or "paper".
        seed: A whole number that makes the run repeatable. None gives fresh randomness.
        error: The allowed chance of a too short answer. The search "paper" ignores it.
        noise: The probability of a depolarising fault for each gate and qubit, from 0 to 0.75. Only
            the solvers "bitslice", "qiskit" and "cirq" take it.
        sampler: A sampler on which the solver "qiskit" or "cirq" runs its circuits, from the same
            SDK. "network" takes one of either SDK. It cannot be combined with `noise`.
        strand: For "lcs": "forward", "reverse" to match against the reverse complement, or "both".
        complement: For "lps": True to look for a substring that equals its reverse complement.
        batch: How many neighbouring shifts or positions one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.
        mask: Letters that match nothing, not even themselves, such as "N-".
        herald: True to measure the work qubits during each shot, and retry a shot that shows a
            fault. None means the solver's default, which for "bitslice" under noise is True.
        simulator: What simulates the circuits of the solver "qiskit" ("aer-statevector" or
            "aer-mps") or "cirq" ("cirq" or "qsim"), or a registered simulator's name. None leaves
            the choice to the solver.

    Raises:
        Error: The problem is unknown, the inputs are of the wrong number or type, or a setting is
            invalid or belongs to the other problem.
        TooLarge: An input has over 300,000,000 symbols.

    Examples:
        >>> import qsubstr
        >>> task = qsubstr.Task("lcs", ("banana", "nabs"), seed=1)
        >>> task.sizes, task.alphabet, task.search
        ((6, 4), 4, 'climb')
    """

    def __post_init__(self) -> None:
        super().__post_init__()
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
        """The set of characters that occur in the inputs. Bytes are read as Latin-1."""
        return letters_of(piece for text in self.inputs for piece in pieces(text))

    @property
    def alphabet(self) -> int:
        """The number of different symbols in the inputs."""
        return len(self.letters)

    @property
    def turns(self) -> bool:
        """True if the task involves reverse complements, through `strand` or `complement`."""
        return self.complement or self.strand != "forward"

    @cached_property
    def complements(self) -> dict[str, str]:
        """The complementary base of each unmasked letter, or {} if the task needs no complements.

        Reading it raises an `Error` if a letter has no complement.
        """
        return complements(self.letters.difference(self.mask)) if self.turns else {}

    def bare(self) -> "Task":
        """Return the same task without the settings that say how to solve it.

        This raises no errors of its own.

        Returns:
            A task with the same problem, inputs, `strand`, `complement` and `mask`, and so with the
            same optimal length.

        Examples:
            >>> import qsubstr
            >>> qsubstr.Task("lps", ("ANNA",), search="bisect", mask="N").bare().changed()
            {'mask': 'N'}
        """
        return Task(self.problem, self.inputs, **self.question())

    def holds(self, length: int, positions: tuple[int, ...], strand: str = "forward") -> bool:
        """Return whether the inputs really have a claimed common substring or palindrome.

        Args:
            length: The number of symbols in the claimed match.
            positions: Where it starts in each input, counted from 0.
            strand: "forward", or "reverse" if the claim is that the substring of x is the reverse
                complement of y's.

        Returns:
            True if the match is there, lies within one record of each input, has no masked letter
            and is on a strand that the task allows. It need not be the longest.

        Raises:
            Error: The claim needs complements, and a letter of the inputs has none.

        Examples:
            >>> import qsubstr
            >>> task = qsubstr.Task("lcs", ("banana", "ananas"))
            >>> task.holds(5, (1, 0)), task.holds(5, (0, 0))
            (True, False)
        """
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
