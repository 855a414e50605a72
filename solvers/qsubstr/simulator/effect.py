"""What a stretch of reversible gates between two Hadamard layers does to every branch."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import (
    COUNT,
    FIRST,
    KIND,
    PITCH,
    STEP,
    STRIPES,
    Bands,
    Circuit,
    Z,
    hadamard_stretches,
)
from qsubstr.circuits.herald import loaded
from qsubstr.simulator.basis import Bits, run_one
from qsubstr.simulator.branches import evaluate
from qsubstr.simulator.kernel import DIRTY, OBSERVED, SIGN
from qsubstr.system.jit import inner


@dataclass(frozen=True)
class Effect:
    """A sign per branch. Unless None, the branch that each becomes and the new work qubits.

    In the `dirty` branches, if there are any, the work qubits end otherwise.
    """

    signs: NDArray[np.float64]
    targets: NDArray[np.int64] | None = None
    work: Bits | None = None
    dirty: NDArray[np.bool_] | None = None


def effect(bands: Bands, work: Bits, branch: Sequence[int], threads: int) -> Effect:
    """Simulate `bands` on all branches. The first sets the standard for the work qubits."""
    half = mirrored_half(bands)
    if half is not None:
        return Effect(1.0 - 2.0 * evaluate(half, work, branch, threads)[SIGN])
    after = work.copy()
    run_one(after, bands)
    after[list(branch)] = 0
    return effect_against(bands, work, branch, threads, after)


def marks(search: Circuit) -> NDArray[np.bool_]:
    """For each index of a search, whether its oracle negates it."""
    call = hadamard_stretches(search.body.bands)[0]
    return effect(call, loaded(search), search.measured, 1).signs < 0


def effect_against(
    bands: Bands, work: Bits, branch: Sequence[int], threads: int, expected: Bits
) -> Effect:
    """Simulate every gate of `bands`, after which the work qubits should be as `expected`."""
    table = evaluate(bands, work, branch, threads, observed=branch, expected=expected)
    dirty = table[DIRTY] == 1 if table[DIRTY].any() else None
    return Effect(1.0 - 2.0 * table[SIGN], numbers(table[OBSERVED:]), expected, dirty)


def observe(
    bands: Bands, work: Bits, branch: Sequence[int], qubits: Sequence[int], threads: int
) -> Bits:
    """The value of each of `qubits` in each branch after `bands`."""
    return evaluate(bands, work, branch, threads, observed=qubits)[OBSERVED:]


def mirrored_half(bands: Bands) -> Bands | None:
    """If `bands` are some gates, sign gates, then the first gates backwards: the first two parts.

    Sign gates move no bit, so the third part restores every qubit and need not be run.
    """
    outer = _mirrored(bands)
    return (
        bands[: len(bands) - outer]
        if (bands[outer : len(bands) - outer, KIND] >= Z).all()
        else None
    )


def numbers(bits: Bits) -> NDArray[np.int64]:
    """Read each column of `bits` as a number, least significant row first."""
    return np.asarray(np.left_shift(1, np.arange(len(bits))) @ bits, np.int64)


@inner
def _mirrored(bands: Bands) -> int:
    """How many bands at the end are those at the start backwards, with no sign gate among them."""
    for at in range(len(bands) // 2):
        band, back = bands[at], bands[len(bands) - 1 - at]
        same = band[KIND] == back[KIND] < Z and band[PITCH] == -back[PITCH]
        same &= band[COUNT] == back[COUNT] and band[STRIPES] == back[STRIPES]
        for operand in range(3):
            step = band[STEP + operand]
            last = (
                band[FIRST + operand] + (band[COUNT] - 1) * step + (band[STRIPES] - 1) * band[PITCH]
            )
            same &= back[FIRST + operand] == last and back[STEP + operand] == -step
        if not same:
            return at
    return len(bands) // 2
