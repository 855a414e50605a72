"""ROT: |j>|x> -> |j>|x rotated left by j>, so that position t holds x[t + j].

Two reflections whose axes lie s apart make a rotation by s, and a reflection is one layer of
swaps. `control.py` has the ways to run those layers.
"""

from collections.abc import Sequence
from itertools import accumulate
from operator import sub

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.operators.controlled_swaps import SwapLayer, Swaps, in_turn


def rot_layers(shift: Register, text: Planes, keep: int | None = None) -> list[SwapLayer]:
    """One layer for each bit of `shift` and one more, where the paper has two for each.

    The top bit exchanges the two halves, and each lower bit is worth half as much. So with fewer
    than log N bits, the text moves in strides of a batch. Two neighbouring bits share a reflection,
    which therefore applies only where they differ.

    If only the first `keep` positions matter, each reflection covers just what later ones can still
    bring there. The layers then halve in size: O(N + keep · log N) swaps in all.
    """
    if not shift:
        return []
    size, lower = len(text[0]), shift[:-1]
    stride = size >> len(shift)
    base = size + 1 if keep is None or keep + stride >= size else keep - stride
    layers = [(shift[-1:], [(plane[: size // 2], plane[size // 2 :]) for plane in text])]
    for k in reversed(range(len(shift))) if lower else ():
        layers.append((lower[max(0, k - 1) : k + 1], _reflection(text, base + (stride << k))))
    return layers


def weighted_rot_layers(shift: Register, weights: Sequence[int], text: Planes) -> list[SwapLayer]:
    """A rotation by the sum of the `weights` of the set bits, on a text of any length."""
    size, axes = len(text[0]), accumulate(weights, sub, initial=0)
    return [
        (shift[max(0, k - 1) : k + 1], _reflection(text, size + axis % size))
        for k, axis in enumerate(axes)
        if shift and size > 1
    ]


def strand_layer(strand: Register, text: Planes, symbols: int) -> list[SwapLayer]:
    """If there is a `strand` qubit, the layer under it that gives the text's reverse complement.

    A complement exchanges the two lowest planes, so it costs nothing beyond the reversal.
    """
    if not strand:
        return []
    low, high, *others = (plane[:symbols] for plane in text)
    half = symbols // 2
    return [(strand, [(low, high[::-1]), *((p[:half], p[::-1][:half]) for p in others)])]


def copies_for(text: Planes) -> int:
    """How many copies of a control let a reflection of `text` run as one layer."""
    return len(text) * len(text[0]) // 2


def paper_rot(builder: Builder, shift: Register, text: Planes, copies: Register) -> None:
    """The paper's ROT (section 4): per bit, fan it out to `copies`, reflect twice, fan it in.

    Depth O(log² N).
    """
    size = len(text[0])
    for place in range(len(shift)):
        # Position t changes places with -2^axis - t, modulo N.
        both = [_reflection(text, 2 * size + 1 - (1 << axis)) for axis in (place, place + 1)]
        in_turn(builder, shift[place : place + 1], both, copies[: copies_for(text)])


def _reflection(text: Planes, span: int) -> Swaps:
    """Position t changes places with span - 1 - t: below `span`, or modulo N if that is longer."""
    size = len(text[0])
    cuts = [(0, span)] if span <= size else [(0, span % size), (span % size, size)]
    parts = [plane[start:stop] for plane in text for start, stop in cuts]
    return [(part[: len(part) // 2], part[::-1][: len(part) // 2]) for part in parts]
