"""Pauli faults as gates. A *slot* is one qubit of one gate, and a fault strikes right after it."""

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
    Runs,
    X,
    Z,
)
from qsubstr.system.jit import jit

Numbers = NDArray[np.int64]

# Whether X, Y and Z flip the bit and the sign. Y is XZ but for a global phase.
PAULIS = np.array([[1, 0], [1, 1], [0, 1]])
_ARITY = np.array(ARITY)


def slots(runs: Runs) -> int:
    """How many slots the gates have."""
    return int(_ARITY[runs[:, KIND]] @ (runs[:, COUNT] * runs[:, STRIPES]))


def drawn(random: np.random.Generator, among: int, faults: int) -> tuple[Numbers, Numbers]:
    """So many different slots in rising order, and a row of `PAULIS` for each."""
    places = np.sort(random.choice(among, faults, replace=False, shuffle=False))
    return places, PAULIS[random.integers(3, size=faults)]


@jit
def with_faults(runs: Runs, places: Numbers, paulis: Numbers) -> Runs:
    """The same gates, with X and Z gates for the faults in those slots."""
    result = np.empty((len(runs) + 6 * len(places), COLUMNS), np.int64)
    made = fault = first_slot = 0
    for run in runs:
        arity, gates, done = _ARITY[run[KIND]], run[COUNT] * run[STRIPES], 0
        while fault < len(places) and places[fault] < first_slot + arity * gates:
            gate, operand = divmod(places[fault] - first_slot, arity)
            made, done = _copy(run, done, gate + 1, result, made), gate + 1
            qubit = run[FIRST + operand] + gate % run[COUNT] * run[STEP + operand]
            for part, kind in enumerate((X, Z)):
                if paulis[fault, part]:
                    for column in range(COLUMNS):
                        result[made, column] = qubit if FIRST <= column < STEP else 0
                    for column in range(FIRST, STEP):
                        result[made, column] += gate // run[COUNT] * run[PITCH]
                    result[made, KIND], result[made, COUNT], result[made, STRIPES] = kind, 1, 1
                    made += 1
            fault += 1
        made = _copy(run, done, gates, result, made)
        first_slot += arity * gates
    return result[:made]


@jit
def _copy(run: Runs, start: int, stop: int, result: Runs, made: int) -> int:
    """Add the run's gates from `start` up to `stop`, as three runs at most."""
    while start < stop:
        stripe, gate = divmod(start, run[COUNT])
        count = min(run[COUNT] - gate, stop - start)
        stripes = (stop - start) // count if count == run[COUNT] else 1
        for column in range(COLUMNS):
            result[made, column] = run[column]
        for operand in range(3):
            result[made, FIRST + operand] += gate * run[STEP + operand] + stripe * run[PITCH]
        result[made, COUNT], result[made, STRIPES] = count, stripes
        made, start = made + 1, start + count * stripes
    return made
