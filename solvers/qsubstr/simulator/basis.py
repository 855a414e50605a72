"""Gates on a single basis state, where signs do not matter."""

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from qsubstr.circuits.gates import CCX, COUNT, CSWAP, CX, FIRST, KIND, PITCH, STEP, STRIPES, Runs, X
from qsubstr.system.jit import inner

Bits = NDArray[np.uint8]


@inner
def run_one(bits: Bits, runs: Runs) -> None:
    """Apply the gates to `bits`. A stretch of neighbours compiles to vector instructions."""
    for at in range(len(runs)):
        kind, count = runs[at, KIND], uint64(runs[at, COUNT])
        da, db, dc = uint64(runs[at, STEP]), uint64(runs[at, STEP + 1]), uint64(runs[at, STEP + 2])
        for stripe in range(runs[at, STRIPES]):
            base = stripe * runs[at, PITCH]
            a, b = uint64(runs[at, FIRST] + base), uint64(runs[at, FIRST + 1] + base)
            c = uint64(runs[at, FIRST + 2] + base)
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
