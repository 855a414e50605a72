"""The `paper` search: the algorithm as the paper has it."""

from qsubstr.circuits.questions import Question
from qsubstr.search.binary_search import BinarySearch
from qsubstr.search.definition import Computer
from qsubstr.search.schedule import Schedule, fixed_iterations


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
