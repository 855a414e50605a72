"""The quantum and the classical circuits that `verdict.py` compares, estimated on random DNA.

Grover's search enters with the constructions `lookup`, `lean` and `shallow`, each with several
numbers of positions tested in one oracle call. The classical side enters with the best of the block
scan (`block_scan.py`), the sampled sort (`sampled_sort.py`) and the solver `network`, which takes
the input in parts if it is too wide.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from typing import NamedTuple

from qsubstr.circuits.constructions import shaped
from qsubstr.circuits.questions import Shape
from qsubstr.core.settings import DEFAULT_ERROR, Settings
from qsubstr.core.task import PROBLEMS
from qsubstr.costs.block_scan import block_scan
from qsubstr.costs.calls import final_step, typical_length
from qsubstr.costs.logical import run_cost
from qsubstr.costs.pieces import T_PER_AND, Cost, Pieces
from qsubstr.costs.rivals import network_in_parts, network_run
from qsubstr.costs.sampled_sort import sampled_sort
from qsubstr.costs.word_costs import FIGURES
from qsubstr.search.by_name import search_of

_MOST_PARTS = 128  # of the network. With more, it is far behind the block scan.


class Favours(NamedTuple):
    """Changes to the rules that help Grover's search. The verdict itself grants none."""

    # Count only the search which shows that no match is longer than the answer.
    final_step: bool = False
    error: float = DEFAULT_ERROR  # the allowed chance of a too short answer
    ands: bool = False  # count no Toffoli for undoing an AND, which a measurement can do
    # Forbid the classical side's host to draw a conclusion from two answers together.
    single_answers: bool = False


@cache
def quantum_runs(problem: str, size: int, favours: Favours) -> dict[str, Cost]:
    """Estimate the cost of Grover's search on random DNA of length `size`, with several circuits.

    The result maps a description of each circuit, such as "lookup, block 8", to a run's cost.
    """
    return {
        name: replace(cost, toffolis=cost.t_count_with_ands // T_PER_AND) if favours.ands else cost
        for circuit in ("lookup", "lean", "shallow")
        for name, cost in _runs(
            _dna(problem, size), Settings(circuit, error=favours.error), favours
        )
    }


@cache
def classical_best(
    problem: str, size: int, qubits: int, *, combining: bool = True
) -> dict[str, float]:
    """Return the lowest qubits, depth, Toffolis and gates of any classical circuit that we have.

    Only circuits of at most `qubits` bits count. The four numbers may come from different circuits.
    Without `combining`, the host may not draw a conclusion from two answers together.
    """
    shape = _dna(problem, size)
    length = typical_length(shape)
    found = [block_scan(shape, length, qubits, combining=combining)]
    found += [sampled_sort(shape, length, qubits, combining=combining)] if shape.paired else []
    network, parts = whole_network(problem, size), 1
    while network.qubits > qubits:
        if (parts := math.ceil(parts * network.qubits / qubits)) > _MOST_PARTS:
            break
        network = network_in_parts(shape, length, parts)
    else:
        found.append(figures_of(network))
    return {figure: min(each[figure] for each in found if each) for figure in FIGURES}


@cache
def whole_network(problem: str, size: int) -> Cost:
    """Return the estimated cost of a whole run of the solver `network`."""
    shape = _dna(problem, size)
    return network_run(shape, typical_length(shape))[1]


def figures_of(cost: Cost) -> dict[str, float]:
    """Return a cost's qubits, depth, Toffolis and gates by name. The gates include loading."""
    return vars(cost) | {"gates": cost.all_gates}


def _dna(problem: str, size: int) -> Shape:
    return Shape((size,) * PROBLEMS[problem], 4)


def _runs(shape: Shape, settings: Settings, favours: Favours) -> Iterator[tuple[str, Cost]]:
    """Yield the description and the cost of a run with one construction, for each batch to try."""
    shape, length = shaped(shape, settings.circuit, None), typical_length(shape)
    # Runs with different batches end with the same checks, which are counted once.
    counted = cache(partial(Pieces, settings.circuit, shape))
    gates = math.inf
    for batch in _batches(shape):
        own = replace(shape, batch=batch)
        cost = run_cost(own, settings, length, counted)
        if favours.final_step:
            last = final_step(search_of(settings, own), length)
            alone = counted(last.question).cost(last.searches, last.iterations, last.checks)
            cost = replace(alone, qubits=cost.qubits)
        yield f"{settings.circuit}, {'block' if shape.tabled else 'batch'} {batch:,}", cost
        # Once the gates rise again, a larger block only adds qubits and Toffolis too. It saves
        # depth, but `lean` saves far more.
        if shape.tabled and batch > shape.batch and cost.all_gates > gates:
            break
        gates = cost.all_gates


def _batches(shape: Shape) -> list[int]:
    """Return the numbers of positions in one oracle call that are worth trying, smallest first."""
    if shape.tabled:  # from an eighth of the default block
        return [1 << k for k in range(shape.index_bits - 1) if 8 << k >= shape.batch]
    # Against the depth of a circuit no wider, it is best to leave 2⁷ to 2⁹ indices to search for
    # LCS, and 2⁷ for LPS. Against unlimited width, it is best to leave few. For LCS the qubits grow
    # as N times the batch, and their numbers must fit in 63 bits.
    bits = shape.index_bits
    most, left = (56 - bits, (9, 8, 7, 2)) if shape.paired else (bits, (7, 2))
    return sorted({1 << max(0, min(most, bits - each)) for each in left})
