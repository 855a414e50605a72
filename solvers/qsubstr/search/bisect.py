"""The `bisect` search: the paper's phases, with a schedule for any number of marked indices."""

from functools import cached_property

from qsubstr.circuits.questions import Question
from qsubstr.search.binary_search import BinarySearch
from qsubstr.search.schedule import Schedule, for_tests


class Bisect(BinarySearch):
    """Shares `error` among the most tests that the binary search can make, and their phases."""

    name = "bisect"

    def schedule(self, question: Question) -> Schedule:
        return for_tests(self.shape.indices(question), self.error, self._most_searches)

    @cached_property
    def _most_searches(self) -> int:
        tests = sum(len(span).bit_length() for span in self.start().open)
        return tests * len(self.questions(1))
