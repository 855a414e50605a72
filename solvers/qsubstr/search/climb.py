"""The `climb` search: maximum finding after Dürr and Høyer (arXiv:quant-ph/9607014).

A *site* is a shift for LCS and a centre for LPS, and an index stands for a batch of neighbouring
sites. Each has a longest match, and each test asks for one that beats the best so far.
"""

from dataclasses import dataclass, replace
from functools import cached_property

from qsubstr.circuits.questions import Question
from qsubstr.search.definition import Computer, Found, Positions, Search
from qsubstr.search.readout import locate, longest, reaching
from qsubstr.search.schedule import Schedule, for_climb


@dataclass(frozen=True)
class Ascent:
    """The lengths from `best` up to `most` are still possible."""

    best: int
    most: int

    @property
    def length(self) -> int | None:
        return self.best + 1 if self.best < self.most else None

    def after(self, found: int | None) -> "Ascent":
        return replace(self, most=self.best) if found is None else replace(self, best=found)

    def may_end_on(self, length: int) -> bool:
        return self.best <= length <= self.most


class Climb(Search):
    """Improves on the best index until a whole schedule finds none better."""

    name = "climb"

    def start(self) -> Ascent:
        return Ascent(0, min(self.shape.sizes))

    def test(self, computer: Computer, length: int) -> Found | None:
        """Only the last match needs its positions, unless the host must confirm each one."""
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
