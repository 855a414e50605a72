"""What `paper` and `bisect` share: a binary search on the length, and the phases of its test."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import ClassVar

from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts, Starts
from qsubstr.search.bracket import Bracket
from qsubstr.search.definition import Computer, Found, Positions, Search
from qsubstr.search.readout import site_of
from qsubstr.search.schedule import Schedule, fixed_iterations, for_tests


def opening(shape: Shape, length: int) -> Shifts | Palindromes:
    """The question with which a test of `length` starts."""
    kind = Shifts if shape.paired else Palindromes
    return kind(length, batch=shape.batch)


class BinarySearch(Search):
    """The search phase finds a site. For LCS, the verification phase then finds a start on it."""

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
        return [opening(self.shape, length), *[Starts(length, 0)] * self.shape.paired]

    def shifts(self, computer: Computer, question: Question) -> Iterable[int]:
        """The indices that the search phase of LCS hands to the verification phase."""
        return self._marked(computer, question)

    def _claims(self, computer: Computer, length: int) -> Iterator[Positions]:
        question = opening(self.shape, length)
        if not self.shape.paired:
            for index in self._marked(computer, question):
                yield (site_of(computer.check, question, index),)
            return
        for index in self.shifts(computer, question):
            starts = Starts(length, site_of(computer.check, question, index))
            for start in self._marked(computer, starts):
                yield starts.positions(self.shape, start)

    def _marked(self, computer: Computer, question: Question) -> Iterator[int]:
        return computer.amplify(question, self.schedule(question).rounds)


class Bisect(BinarySearch):
    """Shares `error` among the most tests that the binary search can make, and their phases."""

    name = "bisect"

    def schedule(self, question: Question) -> Schedule:
        return for_tests(self.shape.indices(question), self.error, self._most_searches)

    @cached_property
    def _most_searches(self) -> int:
        tests = sum(len(span).bit_length() for span in self.start().open)
        return tests * len(self.questions(1))


class Paper(BinarySearch):
    """Each phase has one round of π/4·√N iterations, which suits exactly one marked index."""

    name = "paper"
    tries = 3
    confirms = promises = False

    def shifts(self, computer: Computer, question: Question) -> list[int]:
        """The measured shift is not checked. Only the final check can reject it."""
        index = computer.measure(question, self.schedule(question).rounds[0].start)
        return [] if index is None else [index]

    def schedule(self, question: Question) -> Schedule:
        iterations = fixed_iterations(self.shape.indices(question))
        return Schedule((range(iterations, iterations + 1),), 1.0)
