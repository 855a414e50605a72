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
    """A match that a search has found: its length and, if known, its start in each input."""

    # If `positions` is None, the starts can still be read out from `marked`, the Grover index at
    # which the match was found.

    length: int
    positions: Positions | None = None
    marked: int = 0


class Computer(Protocol):
    """The interface through which a search for the longest match runs quantum circuits.

    It can run Grover's search, or ask an oracle whether it marks one given index.
    """

    # Each method takes a `question`, which says what the oracle marks.

    # The classical computer's test of a claimed match against the input. It is None unless the
    # circuits' results may be wrong, as under noise.
    confirm: Confirm | None

    def measure(self, question: Question, iterations: int) -> int | None:
        """Run Grover's search for that many `iterations`, and return the measured index.

        `question` selects the oracle. The result is None if every shot was discarded as faulty.
        """

    def check(self, question: Question, index: int) -> bool:
        """Run an oracle on one `index`, and return whether the oracle marks it.

        `question` selects the oracle.
        """

    def amplify(self, question: Question, rounds: Sequence[range]) -> Iterator[int]:
        """Try Grover's search until it measures a marked index, and yield that index.

        `question` selects the oracle. Nothing is yielded if every try fails. `rounds` lists the
        tries, each as a range from which its number of iterations is drawn.
        """
        # Each try measures an index and checks it with the oracle for `question`. If results may be
        # wrong, as under noise, later indices that pass are yielded too.


class SearchState(Protocol):
    """What is known so far of the longest match's length, which decides the length to test next.

    Equal states must compare and hash as equal.
    """

    @property
    def best(self) -> int:
        """The length of the longest match found so far."""

    @property
    def length(self) -> int | None:
        """The length to test next, or None if the search is over."""

    def after(self, found: int | None) -> "SearchState":
        """Return the search's next state, given the result of its latest test.

        `found` is the length of the match that the test found, or None if it found none.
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
        """Describe the oracles that the search uses to look for a match of `length` symbols.

        The list serves to predict a run's costs and to bound its error.
        """
        # It has one example of each kind of oracle, in running order.

    @abstractmethod
    def schedule(self, question: Question) -> Schedule:
        """Return the plan for retrying Grover's search: how many iterations each try gets.

        `question` describes the oracle that the tries use.
        """

    def read_out(self, computer: Computer, found: Found) -> Positions:
        """Return where the match `found` starts in each input.

        A search that does not know the starts yet overrides this, to find them by running circuits
        on `computer`.
        """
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
