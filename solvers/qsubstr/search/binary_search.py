"""The searches `paper` and `bisect`, which find the longest match by binary search on its length.

The test of one length has up to two Grover searches, called *phases*. For LCS, the search phase
finds how far to shift the string x against the string y so that a match lines up, and the
verification phase then finds where that match starts. For LPS there is only the search phase, which
finds the start of a palindrome. Such a shift or start is called a *site*. With tables, LCS has only
the search phase too, which finds a start in each string.
"""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import ClassVar

from qsubstr.circuits.questions import Pairs, Palindromes, Question, Shape, Shifts, Starts
from qsubstr.search.bracket import Bracket
from qsubstr.search.definition import Computer, Found, Positions, Search
from qsubstr.search.readout import site_of
from qsubstr.search.schedule import Schedule, fixed_iterations, for_tests


def opening(shape: Shape, length: int) -> Shifts | Pairs | Palindromes:
    """Describe the oracle for the first Grover search for a match of `length` symbols.

    For a common substring, it marks the shifts of one string that align such a match with the
    other. For a palindrome, it marks the positions where one starts.
    """
    return shape.common(length) if shape.paired else Palindromes(length, batch=shape.batch)


class BinarySearch(Search):
    """The base class of the searches that find the longest match by binary search on its length.

    To test a length for LCS, one Grover search finds how far to shift one string against the other
    so that a match lines up. A second one then finds where that match starts. For LPS, a single
    Grover search finds a palindrome's start.
    """

    tries: ClassVar[int] = 1  # how often a length is tested before it counts as too long
    relative_time = 2.0

    def start(self) -> Bracket:
        return Bracket.whole(self.shape, self.tries)

    def test(self, computer: Computer, length: int) -> Found | None:
        for positions in self._claims(computer, length):
            if computer.confirm is None or computer.confirm(length, positions):
                return Found(length, positions)
        return None

    def questions(self, length: int) -> list[Question]:
        first = opening(self.shape, length)
        return [first, *[Starts(length, 0)] * isinstance(first, Shifts)]

    def shifts(self, computer: Computer, question: Question) -> Iterable[int]:
        """Use Grover's search to find shifts of one string against the other that line up a match.

        `question` describes the oracle. Return the measured indices that prove to be marked.
        """
        # This is the first search of an LCS test. Each index returned stands for a shift, or a
        # batch of shifts, in which a second search looks for the match.
        return self._marked(computer, question)

    def _claims(self, computer: Computer, length: int) -> Iterator[Positions]:
        """Yield the start positions of each match of `length` symbols that the circuits report."""
        question = opening(self.shape, length)
        if not isinstance(question, Shifts):
            for index in self._marked(computer, question):
                site = site_of(computer.check, question, index)
                yield (
                    question.positions(self.shape, site) if isinstance(question, Pairs) else (site,)
                )
            return
        for index in self.shifts(computer, question):
            starts = Starts(length, site_of(computer.check, question, index))
            for start in self._marked(computer, starts):
                yield starts.positions(self.shape, start)

    def _marked(self, computer: Computer, question: Question) -> Iterator[int]:
        """Run Grover's search, and yield each measured index that proves to be marked."""
        return computer.amplify(question, self.schedule(question).rounds)


class Bisect(BinarySearch):
    """A binary search for the longest match's length, with a bounded chance of a wrong answer."""

    # That chance, `error`, is divided evenly among the most Grover searches that a run can need.

    name = "bisect"

    def schedule(self, question: Question) -> Schedule:
        return for_tests(self.shape.indices(question), self.error, self._most_searches)

    @cached_property
    def _most_searches(self) -> int:
        """The most Grover searches that a whole run can need.

        Each length that is tested takes one search for LPS, and two for LCS.
        """
        tests = sum(len(span).bit_length() for span in self.start().open)
        return tests * len(self.questions(1))


class Paper(BinarySearch):
    """The search `paper`: a binary search on the length, with the paper's fixed iteration count.

    Each Grover search runs once, for π/4·√N iterations, where N is the number of indices. That
    suits exactly one marked index, so this search promises no bound on its error. A length is
    tested up to three times.
    """

    name = "paper"
    tries = 3
    confirms = promises = False

    def shifts(self, computer: Computer, question: Question) -> list[int]:
        """Run Grover's search once, for a shift of one string against the other with a match.

        Return the measured index in a list. The list is empty if every shot was discarded because
        it showed a hardware error.
        """
        # The index is not checked here, so only the test's final check can reject it.
        index = computer.measure(question, self.schedule(question).rounds[0].start)
        return [] if index is None else [index]

    def schedule(self, question: Question) -> Schedule:
        iterations = fixed_iterations(self.shape.indices(question))
        return Schedule((range(iterations, iterations + 1),), 1.0)
