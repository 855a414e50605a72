"""Drawing random Pauli faults, and inserting them into a circuit as X and Z gates.

A *slot* is a place where a fault can strike: one qubit of one gate, right after that gate.
"""

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import (
    ARITY,
    COLUMNS,
    COUNT,
    FIRST,
    KIND,
    PITCH,
    STEP,
    STRIPES,
    Bands,
    X,
    Z,
)
from qsubstr.system.jit import jit

Numbers = NDArray[np.int64]

# Whether X, Y and Z flip the bit and the sign. Y is XZ but for a factor common to all branches.
PAULIS = np.array([[1, 0], [1, 1], [0, 1]])
_ARITY = np.array(ARITY)


def slots(bands: Bands) -> int:
    """Count the places where noise can strike some gates: one for each qubit of each gate."""
    return int(_ARITY[bands[:, KIND]] @ (bands[:, COUNT] * bands[:, STRIPES]))


def drawn(random: np.random.Generator, among: int, faults: int) -> tuple[Numbers, Numbers]:
    """Choose at random where some faults strike a circuit, and whether each is X, Y or Z.

    `among` is the number of places where a fault can strike: one for each qubit of each gate.
    Return two arrays. The first has `faults` distinct places, in rising order. The second has a row
    for each fault, which says whether it flips the bit and whether it flips the sign.
    """
    places = np.sort(random.choice(among, faults, replace=False, shuffle=False))
    return places, PAULIS[random.integers(3, size=faults)]


@jit
def with_faults(bands: Bands, places: Numbers, paulis: Numbers) -> Bands:
    """Return a sequence of gates with the given faults inserted into it as X and Z gates."""
    # `places` has the faults' slots in rising order. Slots count through the qubits of each gate in
    # turn, and a fault comes right after its gate. Its row of `paulis` says whether it has an X,
    # and whether it has a Z.
    result = np.empty((len(bands) + 6 * len(places), COLUMNS), np.int64)
    made = fault = first_slot = 0
    for band in bands:
        arity, gates, done = _ARITY[band[KIND]], band[COUNT] * band[STRIPES], 0
        while fault < len(places) and places[fault] < first_slot + arity * gates:
            gate, operand = divmod(places[fault] - first_slot, arity)
            made, done = _copy(band, done, gate + 1, result, made), gate + 1
            qubit = band[FIRST + operand] + gate % band[COUNT] * band[STEP + operand]
            for part, kind in enumerate((X, Z)):
                if paulis[fault, part]:
                    for column in range(COLUMNS):
                        result[made, column] = qubit if FIRST <= column < STEP else 0
                    for column in range(FIRST, STEP):
                        result[made, column] += gate // band[COUNT] * band[PITCH]
                    result[made, KIND], result[made, COUNT], result[made, STRIPES] = kind, 1, 1
                    made += 1
            fault += 1
        made = _copy(band, done, gates, result, made)
        first_slot += arity * gates
    return result[:made]


@jit
def _copy(band: Bands, start: int, stop: int, result: Bands, made: int) -> int:
    """Copy the gates numbered `start` up to `stop` of the series `band` into the array `result`.

    They are written from row `made` on, and take three rows at most. Return how many rows of
    `result` are filled afterwards.
    """
    while start < stop:
        stripe, gate = divmod(start, band[COUNT])
        count = min(band[COUNT] - gate, stop - start)
        stripes = (stop - start) // count if count == band[COUNT] else 1
        for column in range(COLUMNS):
            result[made, column] = band[column]
        for operand in range(3):
            result[made, FIRST + operand] += gate * band[STEP + operand] + stripe * band[PITCH]
        result[made, COUNT], result[made, STRIPES] = count, stripes
        made, start = made + 1, start + count * stripes
    return made
