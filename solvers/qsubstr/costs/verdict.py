"""Who needs fewer qubits, layers, Toffolis, gates or seconds: Grover's search or a classical rival.

Each of those five costs is a *figure*. All are estimated, on random DNA. For each figure and input
size, both sides pick the best of the circuits that `contenders.py` gives them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby, product
from typing import NamedTuple

from qsubstr.core.task import PROBLEMS
from qsubstr.costs.contenders import (
    Favours,
    classical_best,
    figures_of,
    quantum_runs,
    whole_network,
)
from qsubstr.costs.physical import cycles
from qsubstr.costs.pieces import Cost
from qsubstr.costs.word_costs import FIGURES

HUMAN = 3_100_000_000
# A size just below a power of two needs no padding, and so suits Grover's search best. On much
# longer inputs than these, the count of the network's gates would overflow 64 bits.
SIZES = (255, 2**14 - 1, 2**22 - 1, HUMAN, 2**42 - 1)
ALL_SIZES = tuple(sorted([HUMAN, *(2**power - 1 for power in range(8, 43))]))
SAME_WIDTH, ANY_WIDTH = "a classical circuit no wider", "a classical circuit of unlimited width"
ONE_CORE = "one classical core"


class Bout(NamedTuple):
    """A comparison of Grover's search with a classical rival, in one cost at one input `size`.

    The cost may be the depth, for example. `quantum` and `classical` are its two values, and
    `circuit` names the quantum circuit that did best.
    """

    size: int
    quantum: float
    classical: float
    circuit: str  # in words, such as "lookup, block 8"
    cost: Cost  # of a whole run with that circuit

    @property
    def ratio(self) -> float:
        """The cost of Grover's search divided by its rival's. Below 1, the search wins."""
        return self.quantum / self.classical


@dataclass(frozen=True)
class Contest:
    """A comparison of Grover's search with one classical rival, in one cost at several input sizes.

    `figure` names the cost, such as "depth", and `bouts` has the result at each size, smallest
    first.
    """

    problem: str
    figure: str  # "qubits", "depth", "toffolis", "gates" or "seconds"
    rival: str
    bouts: tuple[Bout, ...]

    @property
    def leads(self) -> list[tuple[int, int]]:
        """The ranges of input sizes at which Grover's search wins, as (first, last) pairs."""
        runs = groupby(self.bouts, lambda each: each.ratio < 1)
        won = ([each.size for each in run] for wins, run in runs if wins)
        return [(sizes[0], sizes[-1]) for sizes in won]

    @property
    def human(self) -> Bout:
        """The comparison at the size of a human genome, or at the largest size below that."""
        return next(each for each in reversed(self.bouts) if each.size <= HUMAN)


def contests(
    problem: str, gate_time: float, seconds_per_symbol: float | None, sizes: Sequence[int] = SIZES
) -> list[Contest]:
    """Compare Grover's search with classical rivals in qubits, depth, Toffolis, gates and time.

    Each comparison is made at each input length of `sizes`.

    A cycle of error correction takes `gate_time` seconds. One classical core takes
    `seconds_per_symbol`, and if that is None, times are not compared.
    """
    rivals = [("qubits", ANY_WIDTH), *product(FIGURES[1:], (SAME_WIDTH, ANY_WIDTH))]
    found = [
        Contest(problem, *pair, tuple(bout(problem, size, *pair, Favours()) for size in sizes))
        for pair in rivals
    ]
    if rate := seconds_per_symbol:
        bouts = tuple(_by_time(problem, size, gate_time, rate) for size in sizes)
        found.append(Contest(problem, "seconds", ONE_CORE, bouts))
    return found


def bout(problem: str, size: int, figure: str, rival: str, favours: Favours) -> Bout:
    """Compare Grover's search with the classical circuits, in one `figure` at one input `size`.

    `rival` is `SAME_WIDTH` or `ANY_WIDTH`. The search uses the circuit with the lowest ratio.
    """
    runs = quantum_runs(problem, size, favours)
    widest = max(cost.qubits for cost in (*runs.values(), whole_network(problem, size)))

    def theirs(cost: Cost) -> float:
        qubits = cost.qubits if rival == SAME_WIDTH else widest
        return classical_best(problem, size, qubits, combining=not favours.single_answers)[figure]

    return _best(size, runs, lambda cost: figures_of(cost)[figure], theirs)


def _by_time(problem: str, size: int, gate_time: float, seconds_per_symbol: float) -> Bout:
    """Compare the time of Grover's search, with error correction, with that of one core."""
    runs, seconds = quantum_runs(problem, size, Favours()), seconds_per_symbol * size
    return _best(size, runs, lambda c: cycles(c) * gate_time, lambda c: seconds * PROBLEMS[problem])


def _best(
    size: int, runs: dict[str, Cost], ours: Callable[[Cost], float], theirs: Callable[[Cost], float]
) -> Bout:
    """Return the comparison for the one of `runs` whose figure is lowest beside its rival's.

    Given a run's cost, `ours` returns its own figure, and `theirs` that of its rival.
    """
    # Tuning a rival is slow. None is weaker than that of the narrowest run, so a run that would
    # not be the best even against that one needs no rival of its own.
    weakest = theirs(min(runs.values(), key=lambda cost: cost.qubits))
    bouts: list[Bout] = []
    for name, cost in sorted(runs.items(), key=lambda run: ours(run[1])):
        if all(ours(cost) / weakest < each.ratio for each in bouts):
            bouts.append(Bout(size, ours(cost), theirs(cost), name, cost))
    return min(bouts, key=lambda each: each.ratio)
