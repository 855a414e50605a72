"""Finding which bands of gates may share a qubit, without looking at single gates.

A band is a row that describes many evenly spaced gates. The qubits are cut into ranges, called
*segments*, and two bands can share a qubit only if they share a segment.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import COUNT, FIRST, PITCH, STEP, STRIPES, Bands
from qsubstr.system.jit import jit

Numbers = NDArray[np.int64]


class Segments(NamedTuple):
    """A division of the qubits into ranges (segments), with the ranges that each band touches.

    A band is a row of evenly spaced gates, and its operand j is the j-th qubit of each gate. There
    is a cut wherever an operand starts or ends. Segment k runs from qubit `cuts[k]` up to
    `cuts[k + 1]`. Operand j of band i lies within the segments from `first[i, j]` up to
    `stop[i, j]`.
    """

    cuts: Numbers
    first: Numbers
    stop: Numbers


def segments(bands: Bands) -> Segments:
    """Divide the qubits into ranges, and find which ones each row of gates in `bands` touches."""
    ends = _tagged_ends(bands)
    ends.sort()  # NumPy's sort is several times as fast as Numba's, and as an argsort
    return Segments(*_numbered(ends))


@jit
def _tagged_ends(bands: Bands) -> Numbers:
    """List the qubits at which each operand of each band (row of gates) starts and stops.

    Each entry has the qubit in its high 32 bits and its own place in the list in the low ones, so
    it can be traced after sorting. The qubits are those of `gates.extents`, whose NumPy calls would
    take a tenth of a small oracle's time.
    """
    ends = np.empty(6 * len(bands), np.int64)
    for at in range(len(bands)):
        across = (bands[at, STRIPES] - 1) * bands[at, PITCH]
        for operand in range(3):
            first, along = (
                bands[at, FIRST + operand],
                (bands[at, COUNT] - 1) * bands[at, STEP + operand],
            )
            low, high = 3 * at + operand, 3 * (len(bands) + at) + operand
            ends[low] = first + min(along, 0) + min(across, 0) << 32 | low
            ends[high] = first + max(along, 0) + max(across, 0) + 1 << 32 | high
    return ends


@jit
def _numbered(ends: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Number the distinct qubits in the sorted `ends`, and return the fields of a `Segments`.

    `ends` comes from `_tagged_ends`, and lists where each range of used qubits starts and stops.
    """
    cuts, numbers, made = np.empty_like(ends), np.empty_like(ends), 0
    for end in ends:
        if not made or cuts[made - 1] != end >> 32:
            cuts[made] = end >> 32
            made += 1
        numbers[end & 0xFFFFFFFF] = made - 1
    both = numbers.reshape(2, len(ends) // 6, 3)
    return cuts[:made], both[0], both[1]
