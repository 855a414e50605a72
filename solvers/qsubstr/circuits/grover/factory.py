"""The factory that builds, on demand, every Grover search and check that one run needs."""

from functools import lru_cache, partial
from typing import NamedTuple

from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.grover.oracle import checks, oracle
from qsubstr.circuits.loading import encode, shape_of
from qsubstr.circuits.questions import Palindromes, Question
from qsubstr.core.task import Task


class CircuitKey(NamedTuple):
    """A hashable description of one circuit: Grover's search, or the test of a single index."""

    # `question` selects the oracle, and the search has so many `iterations`. If `checked` is set,
    # the circuit instead measures whether that index is marked. `CircuitFactory.circuit` builds it.

    question: Question
    iterations: int = 0
    checked: int | None = None


class CircuitFactory:
    """An object that builds, on demand, the oracles and Grover circuits for one input."""

    # All are built with one construction. `oracle(question)` builds the `Oracle` for a question,
    # and the latest three are cached.

    def __init__(self, task: Task, construction: object) -> None:
        self.shape = shape_of(task)
        known = construction, self.shape
        codes = encode(task)
        self.oracle = lru_cache(maxsize=3)(partial(oracle, *known, codes=codes))
        self._checks = lru_cache(maxsize=3)(partial(checks, *known, codes=codes))

    def circuit(self, asked: CircuitKey) -> GateCircuit:
        """Return the circuit that the key describes: a Grover search, or the check of one index."""
        if asked.checked is None:
            return self.search(asked.question, asked.iterations)
        return self.check(asked.question, asked.checked)

    def search(self, question: Question, iterations: int) -> GateCircuit:
        """Return the circuit that runs so many Grover iterations with this question's oracle."""
        return self.oracle(question).search(iterations)

    def check(self, question: Question, index: int) -> GateCircuit:
        """Return the circuit that measures whether this question's oracle marks `index`."""
        return (self._checks(question) or self.oracle(question).check)(index)

    def checks_cost_alike(self, question: Question) -> bool:
        """Return whether testing an index with the oracle is known to cost the same for each one.

        If so, the depth and gates need to be counted for only one of them.
        """
        # That is so if the construction checks an index without rotating x, since its checks then
        # differ only in where x is loaded. The loading adds no depth if each qubit of x first meets
        # a qubit that has had a gate too. All do, except where one index tests several palindromes
        # (a batch).
        batched = isinstance(question, Palindromes) and question.batch > 1
        return self._checks(question) is not None and not batched
