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
    """A table of the qubit ranges that each row of gates uses, to tell which rows may overlap.

    The qubits are cut into ranges, called *segments*: segment k runs from qubit `cuts[k]` up to
    `cuts[k + 1]`. A row (band) describes many evenly spaced gates. The j-th qubits of the gates in
    row i all lie in the segments from `first[i, j]` up to `stop[i, j]`. There is a cut wherever
    such a series of qubits starts or ends.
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
    """List the ends of the qubit ranges that each row of gates in `bands` uses, ready for sorting.

    A row has three ranges: one each for the first, second and third qubits of its gates. Each entry
    has the qubit in its high 32 bits and its own place in the list in the low ones, so it can be
    traced after sorting. The ranges are those of `gates.extents`, whose NumPy calls would take a
    tenth of a small oracle's time.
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
    """Cut the qubits wherever a range used by some gates starts or stops, and number the cuts.

    `ends` is the sorted list of those places, from `_tagged_ends`. The results are the fields of a
    `Segments`: the cuts, and for each range the numbers of the cuts at its start and at its stop.
    """
    cuts, numbers, made = np.empty_like(ends), np.empty_like(ends), 0
    for end in ends:
        if not made or cuts[made - 1] != end >> 32:
            cuts[made] = end >> 32
            made += 1
        numbers[end & 0xFFFFFFFF] = made - 1
    both = numbers.reshape(2, len(ends) // 6, 3)
    return cuts[:made], both[0], both[1]
