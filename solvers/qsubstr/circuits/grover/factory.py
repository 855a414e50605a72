"""The class `CircuitFactory`, which builds the quantum circuits of one run as they are needed.

A circuit is either a Grover search, or a *check*: one oracle call that measures whether a given
index is marked.
"""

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
        """Build the circuit `asked`: a Grover search, or a test of whether one index is marked."""
        if asked.checked is None:
            return self.search(asked.question, asked.iterations)
        return self.check(asked.question, asked.checked)

    def search(self, question: Question, iterations: int) -> GateCircuit:
        """Return a circuit that runs that many Grover `iterations`, and measures the index.

        `question` describes the oracle to use.
        """
        return self.oracle(question).search(iterations)

    def check(self, question: Question, index: int) -> GateCircuit:
        """Return a circuit that measures whether the oracle `question` describes marks `index`."""
        return (self._checks(question) or self.oracle(question).check)(index)

    def checks_cost_alike(self, question: Question) -> bool:
        """Return whether testing if an index is marked is known to cost the same for every index.

        `question` describes the oracle that does the test. If the result is True, the depth and
        gates of that test need to be counted for only one index.
        """
        # That is so if the construction checks an index without rotating x, since its checks then
        # differ only in where x is loaded. The loading adds no depth if each qubit of x first meets
        # a qubit that has had a gate too. All do, except where one index tests several palindromes
        # (a batch).
        batched = isinstance(question, Palindromes) and question.batch > 1
        return self._checks(question) is not None and not batched
