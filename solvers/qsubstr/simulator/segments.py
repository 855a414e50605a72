"""Finding which series of gates may share a qubit, without looking at single gates.

A *band* is a row of numbers that describes a series of gates on evenly spaced qubits. The qubits
are cut into ranges, called *segments*, and two bands can share a qubit only if they both use some
segment.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import COUNT, FIRST, PITCH, STEP, STRIPES, Bands
from qsubstr.system.jit import jit

Numbers = NDArray[np.int64]


class Segments(NamedTuple):
    """A table of which ranges of qubits each series of gates uses.

    It tells the simulator quickly whether two series may share a qubit.
    """

    # Segment k runs from qubit `cuts[k]` up to `cuts[k + 1]`. The j-th qubits of the gates in band
    # i all lie in the segments from `first[i, j]` up to `stop[i, j]`. There is a cut wherever such
    # a series of qubits starts or ends.

    cuts: Numbers
    first: Numbers
    stop: Numbers


def segments(bands: Bands) -> Segments:
    """Divide a circuit's qubits into ranges, and find which ranges each series of gates uses."""
    ends = _tagged_ends(bands)
    ends.sort()  # NumPy's sort is several times as fast as Numba's, and as an argsort
    return Segments(*_numbered(ends))


@jit
def _tagged_ends(bands: Bands) -> Numbers:
    """List where the ranges of qubits that some gates use start and stop.

    Each entry is tagged with its position in the list, so that it can be traced after sorting.
    """
    # A band has three ranges: one each for the first, second and third qubits of its gates. An
    # entry has the qubit in its high 32 bits, and the tag in its low ones. The ranges are those of
    # `gates.extents`, whose NumPy calls would take a tenth of a small oracle's time.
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
    """Number the distinct points at which some ranges of qubits start or stop.

    Return the points, and the numbers of each range's start and stop.
    """
    # `ends` is the sorted result of `_tagged_ends`. The results are the fields of a `Segments`.
    cuts, numbers, made = np.empty_like(ends), np.empty_like(ends), 0
    for end in ends:
        if not made or cuts[made - 1] != end >> 32:
            cuts[made] = end >> 32
            made += 1
        numbers[end & 0xFFFFFFFF] = made - 1
    both = numbers.reshape(2, len(ends) // 6, 3)
    return cuts[:made], both[0], both[1]
