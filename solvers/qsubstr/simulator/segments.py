"""Which bands may share a qubit, found without looking at single gates."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import COUNT, FIRST, PITCH, STEP, STRIPES, Bands
from qsubstr.system.jit import jit

Numbers = NDArray[np.int64]


class Segments(NamedTuple):
    """The qubits, cut wherever an operand of a band starts or ends.

    Segment k runs from qubit `cuts[k]` up to `cuts[k + 1]`. Operand j of run i lies within the
    segments from `first[i, j]` up to `stop[i, j]`.
    """

    cuts: Numbers
    first: Numbers
    stop: Numbers


def segments(bands: Bands) -> Segments:
    """The segments of `bands`."""
    ends = _tagged_ends(bands)
    ends.sort()  # NumPy sorts several times as fast as Numba, and as it finds an order
    return Segments(*_numbered(ends))


@jit
def _tagged_ends(bands: Bands) -> Numbers:
    """Where each operand starts and stops, in the high half. The low half says which end it is.

    These are `gates.extents`, whose NumPy calls would take a tenth of a small oracle's time.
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
    cuts, numbers, made = np.empty_like(ends), np.empty_like(ends), 0
    for end in ends:
        if not made or cuts[made - 1] != end >> 32:
            cuts[made] = end >> 32
            made += 1
        numbers[end & 0xFFFFFFFF] = made - 1
    both = numbers.reshape(2, len(ends) // 6, 3)
    return cuts[:made], both[0], both[1]
