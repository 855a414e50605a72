"""What a search is. Each is written once, as a subclass of `Search`.

A search tests one length after another. Its *state* says which length comes next, and its `test`
says which circuits decide that length. It reaches circuits only through a `Computer`, and it is
given a different one for each purpose:

- `running.py` has one that runs each circuit and measures. That makes a run.
- `paths.py` has one that tries every outcome in turn. That makes the exact sums of `sums.py`.
- `costs/calls.py` has one that builds nothing, for estimates.

So a test must take all its luck from the computer, and remember nothing between calls.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import ClassVar, NamedTuple, Protocol

from qsubstr.circuits.questions import Question, Shape
from qsubstr.search.schedule import Schedule

Positions = tuple[int, ...]
Confirm = Callable[[int, Positions], bool]  # whether a length and positions are a match


class Found(NamedTuple):
    """A match, by its `positions` or by the `marked` index from which they can be read out."""

    length: int
    positions: Positions | None = None
    marked: int = 0


class Computer(Protocol):
    """All that a search can do with circuits."""

    # The host's test of a claimed match. Only a computer that may lie, as under noise, has one.
    confirm: Confirm | None

    def measure(self, question: Question, iterations: int) -> int | None:
        """The index measured after that many Grover iterations, or None if no shot was kept."""

    def check(self, question: Question, index: int) -> bool:
        """Whether the Boolean oracle marks `index`."""

    def amplify(self, question: Question, rounds: Sequence[range]) -> Iterator[int]:
        """The first marked index that a round finds, and if the computer may lie the later ones.

        A round picks its iterations at random from its range, measures, and checks the index.
        """


class SearchState(Protocol):
    """Where a search stands between two tests. Equal states must compare and hash as equal."""

    @property
    def best(self) -> int:
        """The longest length found so far."""

    @property
    def length(self) -> int | None:
        """The length to test next, or None if the search is over."""

    def after(self, found: int | None) -> "SearchState":
        """The state once that test has found a match of so many symbols, or none."""

    def may_end_on(self, length: int) -> bool:
        """False only if no outcomes can lead from here to an answer of that length."""


class Search(ABC):
    """A search for the longest match in inputs of one `shape`, allowed to miss with `error`."""

    name: ClassVar[str]
    confirms: ClassVar[bool] = True  # whether the host tests its claims, if the computer may lie
    promises: ClassVar[bool] = True  # whether it keeps to `error`
    relative_time: ClassVar[float] = 1.0  # to simulate it, as a guess

    def __init__(self, shape: Shape, error: float) -> None:
        self.shape, self.error = shape, error

    @abstractmethod
    def start(self) -> SearchState:
        """The state before the first test."""

    @abstractmethod
    def test(self, computer: Computer, length: int) -> Found | None:
        """A match of `length` symbols or more, if the circuits give one."""

    @abstractmethod
    def questions(self, length: int) -> list[Question]:
        """One of each kind of question that a test of `length` searches, the opening one first."""

    @abstractmethod
    def schedule(self, question: Question) -> Schedule:
        """The rounds in which it searches for an index that the question marks."""

    def read_out(self, computer: Computer, found: Found) -> Positions:
        """The positions of the last match that was found."""
        assert found.positions is not None
        return found.positions

    def nothing(self) -> Found:
        """The answer if no test finds a match."""
        return Found(0, (0,) * len(self.shape.sizes))

    def error_bound(self) -> float | None:
        """The most that the chance of a miss can be without noise, if it `promises` that."""
        if not self.promises:
            return None
        return max(self.schedule(question).error_bound for question in self.questions(1))
