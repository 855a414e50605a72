"""The source of all circuits of a run."""

from functools import lru_cache, partial
from typing import NamedTuple

from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.grover.oracle import checks, oracle
from qsubstr.circuits.loading import encode, shape_of
from qsubstr.circuits.questions import Palindromes, Question
from qsubstr.core.task import Task


class CircuitKey(NamedTuple):
    """A circuit by name: the search with so many `iterations`, or the check of one index."""

    question: Question
    iterations: int = 0
    checked: int | None = None


class CircuitFactory:
    """One construction on a task's inputs. `oracle(question)` builds one; the latest are kept."""

    def __init__(self, task: Task, construction: object) -> None:
        self.shape = shape_of(task)
        known = construction, self.shape
        codes = encode(task)
        self.oracle = lru_cache(maxsize=3)(partial(oracle, *known, codes=codes))
        self._checks = lru_cache(maxsize=3)(partial(checks, *known, codes=codes))

    def circuit(self, asked: CircuitKey) -> GateCircuit:
        """That search or check."""
        if asked.checked is None:
            return self.search(asked.question, asked.iterations)
        return self.check(asked.question, asked.checked)

    def search(self, question: Question, iterations: int) -> GateCircuit:
        """Grover's search with that many iterations."""
        return self.oracle(question).search(iterations)

    def check(self, question: Question, index: int) -> GateCircuit:
        """The circuit that measures whether the question marks one index."""
        return (self._checks(question) or self.oracle(question).check)(index)

    def checks_cost_alike(self, question: Question) -> bool:
        """Whether the checks of all indices have the same depth and the same counts.

        Checks with no ROT differ only in where x is loaded. That layer lengthens no path if each
        qubit of x first meets one that has had a gate too, as all do but in a batch of palindromes.
        """
        batched = isinstance(question, Palindromes) and question.batch > 1
        return self._checks(question) is not None and not batched
