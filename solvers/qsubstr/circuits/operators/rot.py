"""ROT, the controlled rotation: rotate a text by the number that a register holds.

Registers
    A register of log N qubits holds the shift j, and a text such as `text_x` holds N symbols. N is
    the power of two that the inputs are padded to. Work qubits hold copies of j's bits, so that
    many swaps can run at once.
Action
    |j>|x> becomes |j>|x rotated left by j>, so that position t holds x[(t + j) mod N]. The gates
    are *reflections*, which each reverse the text about some point in one layer of controlled
    swaps. Two reflections make a rotation.
Cost
    For a binary text, `paper_rot` has depth O(log² N), as the paper quotes, with O(N log N) swaps
    and N/2 work qubits. `rot_layers` lists log N + 1 layers of swaps, whose cost depends on how
    `controlled_swaps.py` runs them: depth O(log N) on O(N log N) work qubits with `at_once` and on
    O(N) with `staggered`, or depth O(N log N) on none with `one_by_one`.
In the paper
    Section 4 defines ROT, section 4.1 uses it in all three phases, and section 5 for LPS. The
    paper's ROT rotates right, and every form here, `paper_rot` too, rotates left. So our shift j is
    the paper's -j mod N.
"""

from collections.abc import Sequence
from itertools import accumulate
from operator import sub

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.operators.controlled_swaps import SwapLayer, Swaps, in_turn


def rot_layers(shift: Register, text: Planes, keep: int | None = None) -> list[SwapLayer]:
    """Return the layers of controlled swaps that rotate `text` left by the number in `shift`.

    If `keep` is given, only the first `keep` symbols of the result must be right, which saves
    swaps.
    """
    # There is one layer for each bit of `shift`, and one more if it has several, where `paper_rot`
    # has two for each. The top bit exchanges the two halves, and each lower bit is worth half as
    # much. So if `shift` has too few bits to name every position, the text moves in strides of
    # several symbols. The other layers reverse the text about some point. Two neighbouring bits
    # share such a reflection, which therefore applies only where they differ.
    #
    # With `keep`, each reflection covers just what later ones can still bring to those positions.
    # The layers then halve in size: O(N + keep · log N) swaps in all, for N symbols.
    if not shift:
        return []
    size, lower = len(text[0]), shift[:-1]
    stride = size >> len(shift)
    base = size + 1 if keep is None or keep + stride >= size else keep - stride
    layers = [(shift[-1:], [(plane[: size // 2], plane[size // 2 :]) for plane in text])]
    for k in reversed(range(len(shift))) if lower else ():
        layers.append((lower[max(0, k - 1) : k + 1], _reflection(text, base + (stride << k))))
    return layers


def window_layers(shift: Register, text: Planes, stride: int) -> list[SwapLayer]:
    """Return the layers of controlled swaps that move `text` left by `stride` times `shift`.

    Nothing wraps round, so only the symbols that every such move can supply end up right. They are
    the first len(text) - stride · (2^k - 1), for a shift of k bits.
    """
    # As in `rot_layers`, neighbouring bits share a reflection, and the reflections halve in size.
    base = len(text[0]) - (stride << len(shift))
    return [
        (shift[max(0, k - 1) : k + 1], _reflection(text, base + (stride << k)))
        for k in reversed(range(len(shift) + 1))
        if shift
    ]


def weighted_rot_layers(shift: Register, weights: Sequence[int], text: Planes) -> list[SwapLayer]:
    """Return the layers of controlled swaps that rotate `text` left by a weighted sum of bits.

    Bit k of `shift` is worth `weights[k]` places, which may be negative. The text may have any
    length.
    """
    size, axes = len(text[0]), accumulate(weights, sub, initial=0)
    return [
        (shift[max(0, k - 1) : k + 1], _reflection(text, size + axis % size))
        for k, axis in enumerate(axes)
        if shift and size > 1
    ]


def strand_layer(strand: Register, text: Planes, symbols: int) -> list[SwapLayer]:
    """Return the controlled swaps that turn a DNA string into its reverse complement.

    They act on the first `symbols` symbols of `text`, if the qubit in the register `strand` is 1.
    """
    # They are one layer, or none if the register `strand` is empty. A complement exchanges a
    # symbol's two lowest bits, so it costs nothing beyond the reversal.
    if not strand:
        return []
    low, high, *others = (plane[:symbols] for plane in text)
    half = symbols // 2
    return [(strand, [(low, high[::-1]), *((p[:half], p[::-1][:half]) for p in others)])]


def copies_for(text: Planes) -> int:
    """Return how many copies of a control qubit are needed to reverse `text` in one time step.

    Each controlled swap needs a copy of its own.
    """
    return len(text) * len(text[0]) // 2


def paper_rot(builder: Builder, shift: Register, text: Planes, copies: Register) -> None:
    """Add gates that rotate `text` left by the number in `shift`: the paper's ROT (section 4).

    Each bit of `shift` in turn is copied to the work qubits `copies`, controls two reversals of the
    text, and is uncopied. The depth is O(log² N) for N symbols.
    """
    size = len(text[0])
    for place in range(len(shift)):
        # Position t changes places with -2^axis - t, modulo N.
        both = [_reflection(text, 2 * size + 1 - (1 << axis)) for axis in (place, place + 1)]
        in_turn(builder, shift[place : place + 1], both, copies[: copies_for(text)])


def _reflection(text: Planes, span: int) -> Swaps:
    """Return the swaps that exchange each position t of `text` with position span - 1 - t.

    If `span` fits in the text, they reverse its first `span` symbols. Otherwise all positions take
    part, counted modulo the text's length.
    """
    size = len(text[0])
    cuts = [(0, span)] if span <= size else [(0, span % size), (span % size, size)]
    parts = [plane[start:stop] for plane in text for start, stop in cuts]
    return [(part[: len(part) // 2], part[::-1][: len(part) // 2]) for part in parts]
