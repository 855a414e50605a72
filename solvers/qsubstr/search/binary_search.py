"""What `paper` and `bisect` share: a binary search on the length, and the phases of its test."""

from collections.abc import Iterable, Iterator
from typing import ClassVar

from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts, Starts
from qsubstr.search.bracket import Bracket
from qsubstr.search.definition import Computer, Found, Positions, Search
from qsubstr.search.readout import site_of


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
