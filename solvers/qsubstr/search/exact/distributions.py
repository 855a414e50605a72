"""The outcome probabilities and the costs of each circuit that a search for a match can run.

A search's exact failure probability and mean cost are added up from them.

A *question* says which indices an oracle marks. A *search* circuit runs Grover iterations of that
oracle, and a *check* runs it on a single index. A *cost* is a circuit's resources, such as depth
and gates. A *price* is the estimated time that the classical computer takes to simulate the circuit
or count its gates.
"""

import math
from collections import Counter
from collections.abc import Collection
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import Block, Chain, GateCircuit, X, singles
from qsubstr.circuits.grover.factory import CircuitFactory
from qsubstr.circuits.questions import Pairs, Question, Shifts, Starts
from qsubstr.core.errors import TooLarge
from qsubstr.core.resources import CIRCUIT_FIGURES, OPTIONAL_FIGURES, figures_of
from qsubstr.core.wording import duration
from qsubstr.search.backend import Backend, Floats
from qsubstr.search.exact import prices

SUMMED = [name for name, figure in CIRCUIT_FIGURES.items() if figure.total == "sum"]
_INDICES_PER_CHECK = 2**14  # simulating so many indices at once takes about as long as one check


class Distributions:
    """A calculator of the exact measurement probabilities and costs of a search's circuits.

    It raises `TooLarge` once its estimated computing time exceeds `budget` seconds.
    """

    # It serves one input. A *cost* is an array with one number for each figure of `SUMMED`, such as
    # depth and gates. The seconds are the estimates of `prices.py`.

    def __init__(self, oracles: CircuitFactory, backend: Backend[Any], budget: float) -> None:
        self.shape = oracles.shape
        # The highest value of each figure that is not summed, over the circuits counted so far.
        self.peaks = {name: 0 for name in CIRCUIT_FIGURES if name not in SUMMED}
        # The figures that apply to those circuits.
        self.applying = CIRCUIT_FIGURES.keys() - OPTIONAL_FIGURES
        self._oracles, self._backend, self._budget = oracles, backend, budget
        self._marked: dict[Question, NDArray[np.bool_]] = {}
        self._single_checks = Counter[Question]()
        self._check_costs: dict[Question, Floats] = {}
        self._passing = cache(self._find_passing)

    def search(self, question: Question, iterations: int) -> Floats:
        """Return the probability of measuring each index after that many Grover `iterations`."""
        if self.shape.indices(question) == 1:
            return np.ones(1)
        return self._distribution(self._oracles.search(question, iterations))

    def marked(self, question: Question) -> NDArray[np.bool_]:
        """Return a Boolean array that says which indices the given oracle marks."""
        # That comes from one simulation of the Boolean oracle on all indices at once, and is
        # cached.
        if (marked := self._marked.get(question)) is None:
            marked = self._marked[question] = self._find_marked(question)
        return marked

    def check(self, question: Question, index: int) -> bool:
        """Return whether the oracle that `question` describes marks `index`."""
        self._charge(prices.CHECK)
        # Narrowing down a pair of blocks usually asks about few of very many smaller pairs. Those
        # checks run one by one, until simulating all indices at once would have been as quick.
        if isinstance(question, Pairs) and question.batch < self.shape.batch:
            self._single_checks[question] += 1
            if self._single_checks[question] * _INDICES_PER_CHECK < self.shape.indices(question):
                return bool(self._distribution(self._oracles.check(question, index))[1] > 0.5)
        return bool(self.marked(question)[index])

    def search_cost(self, question: Question, iterations: int) -> Floats:
        """Return the depth and gate counts of Grover's search with that many `iterations`."""
        if self.shape.indices(question) == 1:
            return np.zeros(len(SUMMED))
        return self._cost(self._oracles.search(question, iterations))

    def check_cost(self, question: Question, index: int) -> Floats:
        """Return the depth and gate counts of the circuit that tests whether `index` is marked."""
        if isinstance(question, Shifts) and question.starts:  # few indices are ever asked this
            return self._cost(self._oracles.check(question, index))
        cost: Floats = self.check_costs(question)[index]
        return cost

    def check_costs(self, question: Question) -> Floats:
        """Return the depth and gate counts of testing whether an oracle marks one index.

        The result is a table with one row for each index.
        """
        if question not in self._check_costs:
            size = self.shape.indices(question)
            indices = range(1 if self._oracles.checks_cost_alike(question) else size)
            costs = [self._cost(self._oracles.check(question, index)) for index in indices]
            self._check_costs[question] = np.broadcast_to(costs, (size, len(SUMMED)))
        return self._check_costs[question]

    def price_of_marking(self, question: Question, *, with_costs: bool) -> float:
        """Estimate the seconds that it takes to simulate an oracle on all its indices.

        With `with_costs`, add the time to count the gates of the circuits that test single indices.
        """
        circuit, size = self._oracles.oracle(question).check_all(), self.shape.indices(question)
        price = prices.simulation(circuit, size) + self._price_of_distribution(circuit)
        if with_costs:
            checks = 1 if self._oracles.checks_cost_alike(question) else size
            price += checks * self._price_of_cost(self._oracles.check(question, 0))
        return price

    def price_of_searching(
        self, question: Question, counts: Collection[int], *, with_costs: bool
    ) -> float:
        """Estimate the total seconds that it takes to simulate several Grover circuits.

        `counts` has each circuit's number of iterations. With `with_costs`, add the time to count
        their gates.
        """
        circuit = self._oracles.search(question, sum(counts) // len(counts))
        each = self._price_of_distribution(circuit) + with_costs * self._price_of_cost(circuit)
        return len(counts) * each * (self.shape.indices(question) > 1)

    def admit(self, forecast: float, *, finish: bool) -> None:
        """Raise `TooLarge` if a computation is predicted to take longer than the time limit.

        `forecast` is the predicted seconds. With `finish`, an accepted computation is freed from
        the limit, so that it is never stopped halfway.
        """
        if forecast > self._budget:
            raise _too_large(f": about {duration(forecast)} of work")
        if finish:
            self._budget = math.inf

    def _price_of_distribution(self, circuit: GateCircuit) -> float:
        """Estimate the seconds that the backend takes to find the circuit's probabilities."""
        indices = self.shape.batches if self.shape.tabled else self.shape.size
        return prices.distribution(indices) + self._backend.seconds(circuit)

    def _price_of_cost(self, circuit: GateCircuit) -> float:
        """Estimate the seconds that the backend takes to count the circuit's resources."""
        return prices.counting(circuit) + self._backend.seconds(circuit) / 10

    def _find_marked(self, question: Question) -> NDArray[np.bool_]:
        """Simulate the oracle for `question` on all indices at once, and return which it marks."""
        size = self.shape.indices(question)
        # Each shift has a verification oracle of its own. To spare simulating them all, a shift
        # that the search oracle rejects is taken to have no marked start.
        if isinstance(question, Starts) and not self.check(Shifts(question.length), question.shift):
            return np.zeros(size, np.bool_)
        circuit = self._oracles.oracle(question).check_all()
        self._charge(prices.simulation(circuit, size))
        return self._distribution(circuit)[self._passing(size.bit_length() - 1)] > 0.5 / size

    def _find_passing(self, bits: int) -> NDArray[np.int64]:
        """Return, for each index, the outcome by which a simulator reports that it is marked.

        The simulated circuit measures an index of `bits` bits and the oracle's one-bit answer, and
        reports them as one number. Simulators order those bits differently, so the order is found
        by experiment.
        """
        # The value is that of the circuit `check_all`, for an index of `bits` bits. A real check
        # measures one qubit, and no bit order can affect it. To keep that true of `check_all`, each
        # measured qubit is set in turn to see where it is reported.
        registers = {"index": range(bits), "out": range(bits, bits + 1)}
        idle = GateCircuit(
            {name: span for name, span in registers.items() if span},
            Chain(),
            Chain(),
            0,
            tuple(range(bits + 1)),
        )
        *weights, out = (
            self._distribution(
                replace(idle, prepare=Chain((Block("X", singles(X, [q])),)))
            ).argmax()
            for q in idle.measured
        )
        index = np.arange(1 << bits)
        return np.asarray(
            out + sum(((index >> at & 1) * w for at, w in enumerate(weights)), 0 * index)
        )

    def _charge(self, seconds: float) -> None:
        """Deduct `seconds` from the allowed computing time. Raise `TooLarge` if it runs out."""
        self._budget -= seconds
        if self._budget < 0:
            raise _too_large()

    def _distribution(self, circuit: GateCircuit) -> Floats:
        """Simulate `circuit`, and return the probability of each value that it can measure.

        The estimated time for that counts towards the time limit.
        """
        self._charge(self._price_of_distribution(circuit))
        return self._backend.distribution(self._backend.lower(circuit))

    def _cost(self, circuit: GateCircuit) -> Floats:
        """Return an array of the circuit's depth, gates and other costs that add up over a run."""
        # The array follows `SUMMED`. For the other figures, such as qubits, `peaks` keeps the
        # highest.
        self._charge(self._price_of_cost(circuit))
        figures = figures_of(circuit, self._backend.count(self._backend.lower(circuit)))
        self.applying |= {name for name, value in figures.items() if value is not None}
        self.peaks = {name: max(peak, figures[name] or 0) for name, peak in self.peaks.items()}
        return np.array([figures[name] or 0 for name in SUMMED], np.float64)


def _too_large(detail: str = "") -> TooLarge:
    """Return the error which says that an exact probability or cost takes too long to compute."""
    return TooLarge(
        f"an exact figure for this input needs too many circuits{detail}.\n"
        "Use a run's own figures, its error_bound, or sample_success."
    )
