"""The base class `Search`, and the interfaces that every search for the longest match works with.

Each search is written once, as a subclass of `Search`. It tests one length after another. Its
*state* says which length comes next, and its `test` says which circuits decide that length. A
*question* says which indices an oracle is to mark. A search reaches circuits only through a
`Computer`, and it is given a different one for each purpose:

- `running.py` has one that runs each circuit and measures. That makes a run.
- `exact/paths.py` has one that tries every outcome in turn, for the sums of `exact/sums.py`.
- `costs/calls.py` has one that builds nothing, for estimates.

So a test must take all its randomness from the computer, and remember nothing between calls.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import ClassVar, NamedTuple, Protocol

from qsubstr.circuits.questions import Question, Shape
from qsubstr.search.schedule import Schedule

Positions = tuple[int, ...]
Confirm = Callable[[int, Positions], bool]  # whether a length and positions are a match


class Found(NamedTuple):
    """A match that a search has found, with its length and a way to locate it.

    `positions` has its start in each input. If that is None, the starts can still be read out from
    `marked`, the Grover index at which the match was found.
    """

    length: int
    positions: Positions | None = None
    marked: int = 0


class Computer(Protocol):
    """The interface through which a search runs circuits: Grover searches and Boolean checks.

    Each method takes a `question`, which says what the oracle marks.
    """

    # The classical computer's test of a claimed match against the input. It is None unless the
    # circuits' results may be wrong, as under noise.
    confirm: Confirm | None

    def measure(self, question: Question, iterations: int) -> int | None:
        """Run that many Grover `iterations` of the oracle for `question`, and measure the index.

        Returns the index, or None if every shot was dropped for a fault.
        """

    def check(self, question: Question, index: int) -> bool:
        """Return whether the oracle for `question` marks `index`, by running it on that alone."""

    def amplify(self, question: Question, rounds: Sequence[range]) -> Iterator[int]:
        """Repeat Grover's search until it finds an index that the oracle for `question` marks.

        Each of the `rounds` is one try: it picks a number of iterations at random from its range,
        measures, and checks the index. The first index to pass is yielded. If results may be wrong,
        as under noise, the later ones are yielded too.
        """


class SearchState(Protocol):
    """The progress of a search between two tests, which decides the length to test next.

    Equal states must compare and hash as equal.
    """

    @property
    def best(self) -> int:
        """The length of the longest match found so far."""

    @property
    def length(self) -> int | None:
        """The length to test next, or None if the search is over."""

    def after(self, found: int | None) -> "SearchState":
        """Return the state after the test of `length` has found a match of `found` symbols.

        `found` is None if it has found no match.
        """

    def may_end_on(self, length: int) -> bool:
        """Return whether the search might still end with an answer of `length` symbols.

        It may return False only if no measurement outcomes can lead from here to that answer.
        """


class Search(ABC):
    """The base class of the methods that find the longest match by testing length after length.

    `shape` has the sizes of the inputs and of their alphabet. `error` is the allowed probability of
    returning a match that is not the longest.
    """

    name: ClassVar[str]
    confirms: ClassVar[bool] = True  # whether its matches are tested classically if results may err
    promises: ClassVar[bool] = True  # whether it keeps to `error`
    relative_time: ClassVar[float] = 1.0  # a guess of its simulation time, with `climb` as 1

    def __init__(self, shape: Shape, error: float) -> None:
        self.shape, self.error = shape, error

    @abstractmethod
    def start(self) -> SearchState:
        """Return the search's state before it has tested any length."""

    @abstractmethod
    def test(self, computer: Computer, length: int) -> Found | None:
        """Use `computer` to look for a match of `length` symbols or more. Return it, or None."""

    @abstractmethod
    def questions(self, length: int) -> list[Question]:
        """Return one example of each kind of oracle used to look for a match of `length` symbols.

        Each is given as a question, which says what the oracle marks. They are in running order,
        and serve to predict a run's costs and to bound its error.
        """

    @abstractmethod
    def schedule(self, question: Question) -> Schedule:
        """Return the Grover iteration counts to try when looking for an index `question` marks."""

    def read_out(self, computer: Computer, found: Found) -> Positions:
        """Return the start in each input of the run's final match, running circuits if needed."""
        assert found.positions is not None
        return found.positions

    def nothing(self) -> Found:
        """Return the empty match, which is the answer if no test finds a longer one."""
        return Found(0, (0,) * len(self.shape.sizes))

    def error_bound(self) -> float | None:
        """Return a bound on the chance that a run without noise misses the longest match.

        Returns None for a search that promises no such bound.
        """
        if not self.promises:
            return None
        return max(self.schedule(question).error_bound for question in self.questions(1))
