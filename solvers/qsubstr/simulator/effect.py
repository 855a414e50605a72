"""What a stretch of reversible gates between two Hadamard layers does to every branch."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import Bands, GateCircuit, hadamard_stretches, join
from qsubstr.circuits.heralds import loaded
from qsubstr.simulator.basis import Bits, run_one
from qsubstr.simulator.branches import evaluate
from qsubstr.simulator.kernel import DIRTY, OBSERVED, SIGN
from qsubstr.simulator.mirror import mirrored_half, restoring_half
from qsubstr.simulator.shared_work import Shared


@dataclass(frozen=True)
class Effect:
    """A sign per branch. Unless None, the branch that each becomes and the new work qubits.

    In the `dirty` branches, if there are any, the work qubits end otherwise.
    """

    signs: NDArray[np.float64]
    targets: NDArray[np.int64] | None = None
    work: Bits | None = None
    dirty: NDArray[np.bool_] | None = None


def effect(
    bands: Bands, work: Bits, branch: Sequence[int], threads: int, shared: Shared | None = None
) -> Effect:
    """Simulate `bands` on all branches. The first sets the standard for the work qubits."""
    half = mirrored_half(bands)
    if half is not None:
        table = (shared.evaluate if shared else evaluate)(half, work, branch, threads)
        return Effect(1.0 - 2.0 * table[SIGN])
    after = work.copy()
    run_one(after, bands)
    after[list(branch)] = 0
    return effect_against(bands, work, branch, threads, after)


def marks(search: GateCircuit) -> NDArray[np.bool_]:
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
    bands: Bands,
    work: Bits,
    branch: Sequence[int],
    qubits: Sequence[int],
    threads: int,
    shared: Shared,
) -> Bits:
    """The value of each of `qubits` in each branch after `bands`."""
    half, restored = restoring_half(bands)
    bits, wanted = np.empty((len(qubits), 1 << len(branch)), np.uint8), np.array(qubits)
    for gates, own in ((half, wanted >= restored), (join([]), wanted < restored)):
        if own.any():
            observed = wanted[own].tolist()
            bits[own] = shared.evaluate(gates, work, branch, threads, observed=observed)[OBSERVED:]
    return bits


def after_one(bands: Bands, bits: Bits) -> Bits:
    """What `bands` make of a basis state."""
    (half, restored), after = restoring_half(bands), bits.copy()
    run_one(after, half)
    after[:restored] = bits[:restored]
    return after


def numbers(bits: Bits) -> NDArray[np.int64]:
    """Read each column of `bits` as a number, least significant row first."""
    return np.asarray(np.left_shift(1, np.arange(len(bits))) @ bits, np.int64)
