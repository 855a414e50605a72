"""Running reversible gates on a single basis state, where each qubit is one plain bit.

Z and CZ gates are skipped, since the sign of a lone basis state cannot be observed.
"""

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from qsubstr.circuits.gates import (
    CCX,
    COUNT,
    CSWAP,
    CX,
    FIRST,
    KIND,
    PITCH,
    STEP,
    STRIPES,
    Bands,
    X,
)
from qsubstr.system.jit import inner

Bits = NDArray[np.uint8]


@inner
def run_one(bits: Bits, bands: Bands) -> None:
    """Apply reversible gates in place to a single basis state, given as one bit for each qubit."""
    # Z and CZ gates are skipped. A loop over neighbouring qubits compiles to vector instructions.
    for at in range(len(bands)):
        kind, count = bands[at, KIND], uint64(bands[at, COUNT])
        da, db, dc = (
            uint64(bands[at, STEP]),
            uint64(bands[at, STEP + 1]),
            uint64(bands[at, STEP + 2]),
        )
        stripes, pitch = bands[at, STRIPES], uint64(bands[at, PITCH])
        if count == 1:  # one long loop is faster than many of one gate
            count, stripes, da, db, dc = uint64(stripes), 1, pitch, pitch, pitch
        for stripe in range(stripes):
            base = stripe * bands[at, PITCH]
            a, b = uint64(bands[at, FIRST] + base), uint64(bands[at, FIRST + 1] + base)
            c = uint64(bands[at, FIRST + 2] + base)
            if kind == X:
                for i in range(count):
                    bits[c + i * dc] ^= 1
            elif kind == CX:
                for i in range(count):
                    bits[c + i * dc] ^= bits[a + i * da]
            elif kind == CCX:
                for i in range(count):
                    bits[c + i * dc] ^= bits[a + i * da] & bits[b + i * db]
            elif kind == CSWAP:
                for i in range(count):
                    moved = bits[a + i * da] & (bits[b + i * db] ^ bits[c + i * dc])
                    bits[b + i * db] ^= moved
                    bits[c + i * dc] ^= moved
