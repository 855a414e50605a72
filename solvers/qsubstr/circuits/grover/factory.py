"""The class `CircuitFactory`, which builds the quantum circuits of one run as they are needed.

A circuit is either a Grover search, or a *check*: one oracle call that measures whether a given
index is marked.
"""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from qsubstr.circuits.constructions import blueprint_of, shaped
from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.grover.oracle import Oracle, checks, oracle
from qsubstr.circuits.loading import Codes, encode, input_shape
from qsubstr.circuits.questions import Palindromes, Question, Shape
from qsubstr.core.errors import TooLarge
from qsubstr.core.task import Task


class CircuitKey(NamedTuple):
    """A hashable description of one circuit: Grover's search, or the test of a single index."""

    # `question` selects the oracle, and the search has so many `iterations`. If `checked` is set,
    # the circuit instead measures whether that index is marked. `CircuitFactory.circuit` builds it.

    question: Question
    iterations: int = 0
    checked: int | None = None


def shape_of(task: Task, construction: object = None) -> Shape:
    """Return what a construction may know of a task: its inputs' lengths, alphabet and batch.

    A `construction` (a way to build the oracles) takes the place of the task's own.
    """
    return shaped(input_shape(task), construction or task.circuit, task.batch)


class CircuitFactory:
    """An object that builds, on demand, the oracles and Grover circuits for one input."""

    # All are built with one construction. `oracle(question)` builds the `Oracle` for a question,
    # and the latest few are cached.

    def __init__(self, task: Task, construction: object) -> None:
        self.shape = shape_of(task, construction)
        known = construction, self.shape
        codes = encode(task)
        build = _within_limit if self.shape.tabled else oracle
        kept = 1 if self.shape.tabled else 3  # a table is stored almost gate by gate
        self.oracle = lru_cache(maxsize=kept)(partial(build, *known, codes=codes))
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
        # (a batch). With tables, each index loads other symbols.
        batched = isinstance(question, Palindromes) and question.batch > 1
        return self._checks(question) is not None and not batched and not self.shape.tabled


def _within_limit(name: object, shape: Shape, question: Question, codes: Sequence[Codes]) -> Oracle:
    """Build an oracle with tables, or raise `TooLarge` if it has too many gates to simulate.

    Such an oracle grows with the match's length, which is not known before the run.
    """
    gates, most = oracle(name, shape, question).call.gates, blueprint_of(name).limits.oracle_gates
    if gates > most:
        raise TooLarge(
            f"the {name} oracle for a match of {question.length:,} symbols has {gates:,} gates, "
            f"and the limit is {most:,}.\nUse a smaller batch, or the construction lean."
        )
    return oracle(name, shape, question, codes)
