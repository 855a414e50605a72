"""Applying Hadamard gates to a vector of amplitudes, by the fast Walsh–Hadamard transform."""

from collections.abc import Sequence

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from qsubstr.system.jit import inner

Floats = NDArray[np.float64]


def hadamard(amplitudes: Floats, places: Sequence[int]) -> Floats:
    """Return the amplitudes after a Hadamard gate on each qubit in `places`."""
    # A qubit is given as its bit position in the index of `amplitudes`, and may occur repeatedly.
    result: Floats = amplitudes * 0.5 ** (len(places) / 2)
    mask = 0
    for place in places:
        if mask >> place & 1:  # a second H on the same qubit
            _butterflies(result, mask)
            mask = 0
        mask |= 1 << place
    _butterflies(result, mask)
    return result


@inner
def _butterflies(values: Floats, mask: int) -> None:
    """Apply Hadamard gates in place to a vector of amplitudes, without the factors 1/√2.

    The set bits of `mask` say which qubits get a gate.
    """
    # Each pair of entries whose indices differ in such a bit becomes its sum and its difference.
    # Two neighbouring bits are done in one pass.
    gap = 1
    while gap <= mask:
        if mask & gap and mask & 2 * gap:
            if gap == 1:  # a constant gap spares the inner loop
                for start in range(len(values) // 4):
                    _four(values, uint64(4 * start), uint64(1))
            else:
                for start in range(0, len(values), 4 * gap):
                    for at in range(uint64(start), uint64(start + gap)):
                        _four(values, uint64(at), uint64(gap))
            gap *= 2
        elif mask & gap:
            for start in range(0, len(values), 2 * gap):
                for at in range(uint64(start), uint64(start + gap)):
                    low, high = values[at], values[at + uint64(gap)]
                    values[at], values[at + uint64(gap)] = low + high, low - high
        gap *= 2


@inner
def _four(values: Floats, a: uint64, gap: uint64) -> None:
    """Apply Hadamard gates on two qubits to four amplitudes, without the factors 1/√2.

    The first amplitude is `values[a]`, and the others follow at steps of `gap`.
    """
    b, c, d = a + gap, a + gap + gap, a + gap + gap + gap
    plus, minus = values[a] + values[b], values[a] - values[b]
    high_plus, high_minus = values[c] + values[d], values[c] - values[d]
    values[a], values[b] = plus + high_plus, minus + high_minus
    values[c], values[d] = plus - high_plus, minus - high_minus
