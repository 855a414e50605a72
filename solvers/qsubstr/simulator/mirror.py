"""Recognising an oracle's uncomputing half, which only undoes earlier gates and need not run."""

from qsubstr.circuits.gates import COUNT, CSWAP, FIRST, KIND, PITCH, STEP, STRIPES, Bands, Z
from qsubstr.system.jit import inner


def mirrored_half(bands: Bands) -> Bands | None:
    """Return an oracle's gates without their uncomputing half, which the simulator can skip.

    Return None unless the gates compute something, flip signs, and then exactly uncompute.
    """
    # `bands` must be some gates, then only Z and CZ gates, then the first gates backwards. Z and CZ
    # change no bit, so the third part restores every qubit and need not be run.
    outer = _mirrored(bands)
    return (
        bands[: len(bands) - outer]
        if (bands[outer : len(bands) - outer, KIND] >= Z).all()
        else None
    )


def restoring_half(bands: Bands) -> tuple[Bands, int]:
    """Remove the uncomputing gates from the end of a circuit, so that the simulator can skip them.

    This suits a circuit that computes an oracle's answer, copies it to a qubit above all others,
    and runs its first gates backwards. Return (gates, k): the full circuit leaves the qubits
    numbered below k unchanged, and `gates` are enough to compute the others. For any other circuit,
    return (`bands`, 0).
    """
    outer = _mirrored(bands)
    reach = _reach_below(bands, outer)
    return (bands[: len(bands) - outer] if reach else bands), reach


@inner
def _reach_below(bands: Bands, outer: int) -> int:
    """Return how many qubits, from qubit 0 up, a circuit is sure to restore by uncomputing."""
    # The last `outer` bands must undo the first `outer`. The result, k, is one more than the
    # highest qubit that those use. If a band between the two parts writes a qubit below k, the
    # result is 0, since those qubits may then not be restored.
    reach = 0
    for at in range(len(bands) - outer):
        band = bands[at]
        across = (band[STRIPES] - 1) * band[PITCH]
        for operand in range(3):
            first, along = band[FIRST + operand], (band[COUNT] - 1) * band[STEP + operand]
            written = band[KIND] < Z and operand >= (1 if band[KIND] == CSWAP else 2)
            if at < outer:
                reach = max(reach, first + max(along, 0) + max(across, 0) + 1)
            elif written and first + min(along, 0) + min(across, 0) < reach:
                return 0
    return reach


@inner
def _mirrored(bands: Bands) -> int:
    """Count how many rows at the end of an array of gates exactly undo the rows at its start."""
    # The count stops at the first Z or CZ gate.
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
