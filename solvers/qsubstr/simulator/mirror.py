"""Finding gates that only undo earlier ones, and so need not be run."""

from qsubstr.circuits.gates import COUNT, CSWAP, FIRST, KIND, PITCH, STEP, STRIPES, Bands, Z
from qsubstr.system.jit import inner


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


def restoring_half(bands: Bands) -> tuple[Bands, int]:
    """The gates that decide the qubits from some number on, and that number.

    `bands` leave the qubits below it as they were. A check computes its flag, copies it to a qubit
    above all others, and runs the first gates backwards. For other gates the number is 0.
    """
    outer = _mirrored(bands)
    reach = _reach_below(bands, outer)
    return (bands[: len(bands) - outer] if reach else bands), reach


@inner
def _reach_below(bands: Bands, outer: int) -> int:
    """One past the highest qubit of the `outer` bands, or 0 if the middle ones write below that."""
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
