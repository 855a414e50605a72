"""Finding what the reversible gates between two Hadamard layers do to the state.

The state is a sum of *branches*, one for each value of the qubits in superposition. All other
qubits are *work qubits*. Reversible gates can only flip the sign of a branch, turn it into another
branch, and change the work qubits.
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

_FEW_BITS = 20_000


@dataclass(frozen=True)
class Effect:
    """What some reversible gates do to each basis state of a superposition.

    They may flip its sign, turn it into another basis state, or change the work qubits.
    """

    signs: NDArray[np.float64]  # the factor, 1 or -1, of each branch's amplitude
    # The next two are None if the gates are known to restore every qubit.
    targets: NDArray[np.int64] | None = None  # the branch that each one becomes
    work: Bits | None = None  # the values of the work qubits afterwards
    # True for the branches whose work qubits do not end as `work` says, or None if there are none.
    dirty: NDArray[np.bool_] | None = None


def effect(
    bands: Bands, work: Bits, branch: Sequence[int], threads: int, shared: Shared | None = None
) -> Effect:
    """Simulate reversible gates, and return what they do to each basis state of a superposition.

    If the gates end by uncomputing, as an oracle does, that part is skipped to save time.
    """
    # The `branch` qubits take every value, and `work` has the starting values of the others. Their
    # expected outcome is how they end when all `branch` qubits start as 0. Any other outcome is
    # reported as dirty. For an oracle, `shared` may supply work from earlier oracles.
    half = mirrored_half(bands)
    if half is not None:
        table = (shared.evaluate if shared else evaluate)(half, work, branch, threads)
        return Effect(1.0 - 2.0 * table[SIGN])
    after = work.copy()
    run_one(after, bands)
    after[list(branch)] = 0
    return effect_against(bands, work, branch, threads, after)


def marks(search: GateCircuit) -> NDArray[np.bool_]:
    """Return a Boolean array that says which indices the oracle of a Grover circuit marks.

    One oracle call is simulated, and an index is marked if its sign flips.
    """
    call = hadamard_stretches(search.body.bands)[0]
    return effect(call, loaded(search), search.measured, 1).signs < 0


def effect_against(
    bands: Bands, work: Bits, branch: Sequence[int], threads: int, expected: Bits
) -> Effect:
    """Simulate reversible gates, and return what they do to each basis state of a superposition.

    The result also flags the basis states in which the work qubits do not end as `expected`.
    """
    # The `branch` qubits take every value, and the others start as `work`. Unlike `effect`, this
    # runs an oracle's uncomputing half too.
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
    """Return the values of `qubits` after some gates, in each basis state of a superposition."""
    # The result has a row for each of `qubits`, and a column for each starting value of the
    # `branch` qubits. `work` has the starting values of all other qubits.
    half, restored = restoring_half(bands)
    bits, wanted = np.empty((len(qubits), 1 << len(branch)), np.uint8), np.array(qubits)
    for gates, own in ((half, wanted >= restored), (join([]), wanted < restored)):
        if own.any():
            observed = wanted[own].tolist()
            bits[own] = shared.evaluate(gates, work, branch, threads, observed=observed)[OBSERVED:]
    return bits


def after_one(bands: Bands, bits: Bits) -> Bits:
    """Return the basis state that some reversible gates turn the basis state `bits` into."""
    # `bits` itself is left as it is.
    (half, restored), after = restoring_half(bands), bits.copy()
    run_one(after, half)
    after[:restored] = bits[:restored]
    return after


def numbers(bits: Bits) -> NDArray[np.int64]:
    """Read each column of `bits` as a binary number, whose lowest digit is in the first row."""
    if bits.size < _FEW_BITS:
        return np.asarray(np.left_shift(1, np.arange(len(bits))) @ bits, np.int64)
    # A product of large arrays of integers is slow, so eight rows at a time are joined as bytes.
    found = np.zeros(bits.shape[1:], np.int64)
    for first in range(0, len(bits), 8):
        byte = sum(row * np.uint8(1 << at) for at, row in enumerate(bits[first : first + 8]))
        found |= np.asarray(byte, np.int64) << first
    return found
