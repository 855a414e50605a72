"""Finding what the reversible gates between two Hadamard layers do to the state.

A *branch* is one value of the qubits in superposition, and all other qubits are *work qubits*.
Reversible gates can only negate a branch, turn it into another, and change the work qubits.
"""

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
    """What some reversible gates do to each branch (value of the qubits in superposition).

    `signs` has the factor, 1 or -1, of each branch's amplitude. `targets` has the branch that each
    one becomes, and `work` the values of the other qubits afterwards. Both are None if the gates
    are known to restore every qubit. `dirty` is True for the branches in which the other qubits do
    not end as `work` says, and is None if there are none.
    """

    signs: NDArray[np.float64]
    targets: NDArray[np.int64] | None = None
    work: Bits | None = None
    dirty: NDArray[np.bool_] | None = None


def effect(
    bands: Bands, work: Bits, branch: Sequence[int], threads: int, shared: Shared | None = None
) -> Effect:
    """Simulate the gates `bands` on every value of the `branch` qubits, and return their effect.

    `work` has the starting values of the other qubits. How those end when all `branch` qubits start
    as 0 is taken as the expected outcome, and any other is reported as dirty. An oracle's
    uncomputing half is recognised and skipped, and `shared` may then supply work from earlier
    oracles.
    """
    half = mirrored_half(bands)
    if half is not None:
        table = (shared.evaluate if shared else evaluate)(half, work, branch, threads)
        return Effect(1.0 - 2.0 * table[SIGN])
    after = work.copy()
    run_one(after, bands)
    after[list(branch)] = 0
    return effect_against(bands, work, branch, threads, after)


def marks(search: GateCircuit) -> NDArray[np.bool_]:
    """Return, for each index of a Grover search circuit, whether its oracle flips that sign."""
    call = hadamard_stretches(search.body.bands)[0]
    return effect(call, loaded(search), search.measured, 1).signs < 0


def effect_against(
    bands: Bands, work: Bits, branch: Sequence[int], threads: int, expected: Bits
) -> Effect:
    """Simulate the gates `bands` on every value of the `branch` qubits, and check the others.

    The other qubits start as `work`. The returned effect is dirty wherever they do not end as
    `expected`. Unlike `effect`, this runs an oracle's uncomputing half too.
    """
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
    """Return the values of `qubits` after the gates `bands`, for every value of `branch`.

    The result has a row for each of `qubits`, and a column for each starting value of the `branch`
    qubits. `work` has the starting values of all other qubits.
    """
    half, restored = restoring_half(bands)
    bits, wanted = np.empty((len(qubits), 1 << len(branch)), np.uint8), np.array(qubits)
    for gates, own in ((half, wanted >= restored), (join([]), wanted < restored)):
        if own.any():
            observed = wanted[own].tolist()
            bits[own] = shared.evaluate(gates, work, branch, threads, observed=observed)[OBSERVED:]
    return bits


def after_one(bands: Bands, bits: Bits) -> Bits:
    """Return a copy of the basis state `bits` with the gates `bands` applied to it."""
    (half, restored), after = restoring_half(bands), bits.copy()
    run_one(after, half)
    after[:restored] = bits[:restored]
    return after


def numbers(bits: Bits) -> NDArray[np.int64]:
    """Read each column of `bits` as a number, least significant row first."""
    return np.asarray(np.left_shift(1, np.arange(len(bits))) @ bits, np.int64)
