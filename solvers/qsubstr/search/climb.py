"""The `climb` search: maximum finding after Dürr and Høyer (arXiv:quant-ph/9607014).

It finds the longest match by asking Grover's search, again and again, for a longer match than the
best so far. Each Grover index stands for one place in the input, or for several neighbouring ones.
For LCS a place is a shift of one string against the other, and for LPS it is a palindrome's centre.
The value to maximise is the length of the longest match at an index.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from qsubstr.circuits.questions import Question
from qsubstr.search.definition import Computer, Found, Positions, Search
from qsubstr.search.readout import locate, longest, reaching
from qsubstr.search.schedule import Schedule, for_climb


@dataclass(frozen=True)
class Ascent:
    """The progress of a search that keeps looking for a longer match than its best so far.

    `best` is the longest length found, and `most` is the longest that is still possible.
    """

    best: int
    most: int

    @property
    def length(self) -> int | None:
        """The length to test next, one more than the best so far, or None if the search is over."""
        return self.best + 1 if self.best < self.most else None

    def after(self, found: int | None) -> "Ascent":
        """Return the state after a test has found a match of `found` symbols.

        `found` is None if it has found no match, which ends the search.
        """
        return replace(self, most=self.best) if found is None else replace(self, best=found)

    def may_end_on(self, length: int) -> bool:
        """Return whether the search can still end with an answer of `length` symbols."""
        return self.best <= length <= self.most


class Climb(Search):
    """A search for the longest match that keeps asking Grover's search for a longer one.

    It stops when Grover's search finds nothing in several tries.
    """

    name = "climb"

    def start(self) -> Ascent:
        return Ascent(0, min(self.shape.sizes))

    def test(self, computer: Computer, length: int) -> Found | None:
        """Search for a match of `length` symbols or more, and return it at its full length.

        Return None if no match is found.
        """
        # Only a run's last match needs its positions, so they are left to `read_out`, unless the
        # classical computer must confirm each match.
        question = reaching(self.shape, length)
        for index in computer.amplify(question, self.schedule(question).rounds):
            reached = longest(computer.check, self.shape, index, length)
            if computer.confirm is None:
                return Found(reached, None, index)
            positions = locate(computer.check, self.shape, index, reached)
            if computer.confirm(reached, positions):
                return Found(reached, positions)
        return None

    def read_out(self, computer: Computer, found: Found) -> Positions:
        return found.positions or locate(computer.check, self.shape, found.marked, found.length)

    def questions(self, length: int) -> list[Question]:
        return [reaching(self.shape, length)]

    def schedule(self, question: Question) -> Schedule:
        return self._schedule

    @cached_property
    def _schedule(self) -> Schedule:
        return for_climb(self.shape.batches, self.error)
