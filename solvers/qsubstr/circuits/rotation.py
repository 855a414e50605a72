"""ROT: |j>|x> -> |j>|x rotated left by j>, so that position t holds x[t + j].

Two reflections whose axes lie s apart make a rotation by s, and a reflection is one layer of
swaps. Each construction controls those layers in its own way.
"""

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CSWAP, CX
from qsubstr.circuits.logic import fan_out


def copies_for(text: Planes) -> int:
    """How many copies of a control let a reflection of `text` run as one layer."""
    return len(text) * len(text[0]) // 2


def rotate_by_bits(builder: Builder, shift: Register, text: Planes, copies: Register) -> None:
    """The paper's ROT (section 4): per bit, fan it out to `copies`, reflect twice, fan it in.

    Depth O(log² N).
    """
    for place, control in enumerate(shift):
        mark = builder.mark()
        fan_out(builder, [control], copies[: copies_for(text)])
        fanned = builder.since(mark)
        for axis in (place, place + 1):
            _reflect(builder, axis, text, copies)
        builder.undo(fanned)


def rotate_at_once(builder: Builder, shift: Register, text: Planes) -> None:
    """ROT in depth O(log N): all controls are fanned out together, and left for the mirror half.

    The rotations by bits k - 1 and k share a reflection, which therefore applies only where those
    bits differ. That makes log N + 1 layers of swaps, where the paper has 2 log N.
    """
    controls = [builder.ancillas(copies_for(text)) for _ in range(len(shift) + 1)]
    for source, copies in zip(shift, controls[1:], strict=True):
        builder.gate(CX, source, copies[0])
    for axis, copies in enumerate(controls):
        fan_out(builder, shift[axis : axis + 1], copies)
        _reflect(builder, axis, text, copies)


def rotate_in_place(builder: Builder, shift: Register, text: Planes, spare: int) -> None:
    """The reflections of `rotate_at_once`, swap after swap under one control. Depth O(N log N)."""
    for axis in range(len(shift) + 1):
        for place in (axis, axis - 2):
            if 0 <= place < len(shift):
                builder.gate(CX, shift[place], spare)
        for plane in text:
            for left, right in _mirrored(plane, axis):
                builder.ladder(CSWAP, spare, left, right)
    builder.gate(CX, shift[-1], spare)


def _reflect(builder: Builder, axis: int, text: Planes, copies: Register) -> None:
    for plane in text:
        for left, right in _mirrored(plane, axis):
            builder.layer(CSWAP, copies[: len(left)], left, right)
            copies = copies[len(left) :]


def _mirrored(plane: Register, axis: int) -> list[tuple[Register, Register]]:
    """The pairs that reflection number `axis` swaps: position t with -2^axis - t, modulo N."""
    split = len(plane) - (1 << axis) + 1
    parts = plane[:split], plane[split:]
    return [(part[: len(part) // 2], part[::-1][: len(part) // 2]) for part in parts]
