"""Who needs fewer qubits, layers, Toffolis, gates or seconds: Grover's search or a classical rival.

Each of those five costs is a *figure*. All are estimated, on random DNA, and both sides are tuned
anew for each figure and input size. Grover's search picks the best of the constructions `lookup`
and `lean`, each with several numbers of positions tested in one oracle call. The classical side
picks the best of the block scan (`block_scan.py`), the sampled sort (`sampled_sort.py`) and the
solver `network`, which takes the input in parts if it is too wide.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby, product
from typing import NamedTuple

from qsubstr.circuits.constructions import shaped
from qsubstr.circuits.questions import Shape
from qsubstr.core.settings import Settings
from qsubstr.core.task import PROBLEMS
from qsubstr.costs.block_scan import block_scan
from qsubstr.costs.calls import typical_length
from qsubstr.costs.logical import run_cost
from qsubstr.costs.physical import cycles
from qsubstr.costs.pieces import Cost
from qsubstr.costs.rivals import network_in_parts, network_run
from qsubstr.costs.sampled_sort import sampled_sort
from qsubstr.costs.word_costs import FIGURES

HUMAN = 3_100_000_000
# A size just below a power of two needs no padding, and so suits Grover's search best.
SIZES = (255, 2**14 - 1, 2**22 - 1, HUMAN, 2**36 - 1)
ALL_SIZES = tuple(sorted([HUMAN, *(2**power - 1 for power in range(8, 37))]))
SAME_WIDTH, ANY_WIDTH = "a classical circuit no wider", "a classical circuit of unlimited width"
ONE_CORE = "one classical core"
_BLOCKS = range(-3, 7)  # as powers of two, times the block that `lookup` would choose
_MOST_PARTS = 128  # of the network. With more, it is far behind the block scan.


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
        runs = groupby(self.bouts, lambda bout: bout.ratio < 1)
        won = ([bout.size for bout in run] for wins, run in runs if wins)
        return [(sizes[0], sizes[-1]) for sizes in won]

    @property
    def human(self) -> Bout:
        """The comparison at the size of a human genome, or at the largest size below that."""
        return next(bout for bout in reversed(self.bouts) if bout.size <= HUMAN)


def contests(
    problem: str, gate_time: float, seconds_per_symbol: float | None, sizes: Sequence[int] = SIZES
) -> list[Contest]:
    """Compare Grover's search with classical rivals in qubits, depth, Toffolis, gates and time.

    Each comparison is made at each input length of `sizes`.

    A cycle of error correction takes `gate_time` seconds. One classical core takes
    `seconds_per_symbol`, and if that is None, times are not compared.
    """
    rivals = [("qubits", ANY_WIDTH), *product(FIGURES[1:], (SAME_WIDTH, ANY_WIDTH))]

    def best(size: int, ours: Callable[[Cost], float], theirs: Callable[[Cost], float]) -> Bout:
        runs = _runs(problem, size).items()
        bouts = (Bout(size, ours(cost), theirs(cost), name, cost) for name, cost in runs)
        return min(bouts, key=lambda bout: bout.ratio)

    def by_circuit(size: int, figure: str, rival: str) -> Bout:
        widest = max(c.qubits for c in (*_runs(problem, size).values(), _network(problem, size)))

        def theirs(cost: Cost) -> float:
            return _classical(problem, size, cost.qubits if rival == SAME_WIDTH else widest)[figure]

        return best(size, lambda cost: _figures(cost)[figure], theirs)

    def by_core(size: int, rate: float) -> Bout:
        seconds = rate * PROBLEMS[problem] * size
        return best(size, lambda cost: cycles(cost) * gate_time, lambda cost: seconds)

    found = [
        Contest(problem, *pair, tuple(by_circuit(size, *pair) for size in sizes)) for pair in rivals
    ]
    if seconds_per_symbol:
        bouts = tuple(by_core(size, seconds_per_symbol) for size in sizes)
        found.append(Contest(problem, "seconds", ONE_CORE, bouts))
    return found


def _dna(problem: str, size: int) -> Shape:
    return Shape((size,) * PROBLEMS[problem], 4)


@cache
def _runs(problem: str, size: int) -> dict[str, Cost]:
    """Estimate whole quantum runs on random DNA of length `size`, with several circuits.

    The circuits are `lookup` and `lean`, each with several settings. The result maps a description
    of each circuit to the run's cost.
    """
    shape = _dna(problem, size)
    usual, length = shaped(shape, "lookup", None), typical_length(shape)
    blocks = {min(math.ceil(usual.batch * 2.0**power), usual.size // 4) for power in _BLOCKS}
    tried = [("lookup", "block", replace(usual, batch=batch)) for batch in sorted(blocks)]
    tried += [("lean", "batch", replace(shape, batch=batch)) for batch in _lean_batches(shape)]
    return {
        f"{circuit}, {word} {each.batch:,}": run_cost(each, Settings(circuit), length)
        for circuit, word, each in tried
    }


def _lean_batches(shape: Shape) -> list[int]:
    """Return the numbers of positions in one oracle call that are worth trying for `lean`."""
    # Against the depth of a circuit no wider, it is best to leave 32 indices to search for LCS, and
    # 128 for LPS. Against unlimited width, it is best to leave few. For LCS the qubits grow as N
    # times the batch, and their numbers must fit in 63 bits.
    bits = shape.index_bits
    most, left = (56 - bits, (5, 2)) if shape.paired else (bits, (7, 2))
    return sorted({1 << max(0, min(most, bits - each)) for each in left})


@cache
def _classical(problem: str, size: int, qubits: int) -> dict[str, float]:
    """Return the lowest qubits, depth, Toffolis and gates of any classical circuit that we have.

    Only circuits of at most `qubits` bits count. The four numbers may come from different circuits.
    """
    shape = _dna(problem, size)
    length = typical_length(shape)
    found = [block_scan(shape, length, qubits)]
    found += [sampled_sort(shape, length, qubits)] if shape.paired else []
    network, parts = _network(problem, size), 1
    while network.qubits > qubits:
        if (parts := math.ceil(parts * network.qubits / qubits)) > _MOST_PARTS:
            break
        network = network_in_parts(shape, length, parts)
    else:
        found.append(_figures(network))
    return {figure: min(each[figure] for each in found if each) for figure in FIGURES}


@cache
def _network(problem: str, size: int) -> Cost:
    """Return the estimated cost of a whole run of the solver `network`."""
    shape = _dna(problem, size)
    return network_run(shape, typical_length(shape))[1]


def _figures(cost: Cost) -> dict[str, float]:
    """Return a cost's qubits, depth, Toffolis and gates by name. The gates include loading."""
    return vars(cost) | {"gates": cost.all_gates}
