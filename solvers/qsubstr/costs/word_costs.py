"""The costs of comparing and of ordering short strings with classical gates.

The estimates of `block_scan.py` and `sampled_sort.py` are made from them, and
`circuits/network/words.py` has their gates. A cost is an array of qubits, depth, Toffolis and
gates, so that costs can be added up.
"""

from collections.abc import Iterable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.network.words import compare_words, order_words
from qsubstr.costs.pieces import classical_cost

FIGURES = ("qubits", "depth", "toffolis", "gates")
Figures = NDArray[np.float64]  # one number for each of `FIGURES`


@cache
def comparing(count: int, symbols: int, bits: int, run: int) -> Figures:
    """Return the qubits, depth, Toffolis and gates of comparing `count` pairs of short strings.

    The arguments are those of `compare_words`. Half of all loaded bits are taken to be set.
    """
    return _figures(compare_words(count, symbols, bits, run))


@cache
def ordering(bits: int, carried: int) -> Figures:
    """Return the qubits, depth, Toffolis and gates of putting two numbers of `bits` bits in order.

    Each number has `carried` more bits, which move with it.
    """
    return _figures(order_words(bits, carried))


def symbols_until_different(alphabet: int, most: int) -> float:
    """Return about how many random symbols are compared until two differ, or `most` have agreed."""
    return min(most, alphabet / max(1e-9, alphabet - 1))


def comparing_in_steps(bits: int, rounds: float, steps: float) -> Figures:
    """Return the cost of comparing `steps` pairs of single symbols, which have `bits` bits each.

    The depth is that of `rounds` comparisons in a row, and the qubits are those of one.
    """
    return comparing(1, 1, bits, 1) * (1, rounds, steps, steps)


def least(costs: Iterable[Figures]) -> dict[str, float] | None:
    """Return the lowest qubits, depth, Toffolis and gates among `costs`, or None for no costs."""
    found = list(costs)
    return dict(zip(FIGURES, np.min(found, axis=0).tolist(), strict=True)) if found else None


def _figures(circuit: GateCircuit) -> Figures:
    cost = classical_cost([circuit])
    return np.array([cost.qubits, cost.depth, cost.toffolis, cost.all_gates])
