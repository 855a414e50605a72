"""Count on how many leading symbols two strings agree, for many pairs of strings in parallel.

The pairs are numbered, and pair i uses qubit i of every register here. That position is called the
pair's *slot*.
"""

from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CX, X

_IN_FLIGHT = 2  # symbols that are compared at once, each on work qubits of its own


class Facing(NamedTuple):
    """The qubits of the next two symbols to compare, for many pairs of strings at once."""

    # Position i of `one` and `other` has the two symbols of the pair numbered `start + i`. Other
    # pairs have run out of symbols.

    start: int
    one: Planes
    other: Planes


def agreement(
    builder: Builder, slots: int, steps: Sequence[Sequence[Facing]], allowed: Register | None = None
) -> Planes:
    """Add gates that find the length of the common prefix, for many pairs of strings at once.

    Return the registers that hold those lengths.
    """
    # There are `slots` pairs, and `steps[m]` has the m-th symbols of them all. A pair whose bit in
    # `allowed` is 0 counts 0. The result has one register for each bit of the lengths, the highest
    # first.
    #
    # Register m of `still` says that the first m + 1 steps agree. Bit j of the count is the XOR of
    # every 2^j-th such register, and is gathered in the first of them.
    bits = max(len(facing.one) for step in steps for facing in step)
    still = builder.text("work", slots, len(steps))
    with builder.borrowed():
        spares = [builder.text("work", slots, 2 * bits - 1) for _ in steps[:_IN_FLIGHT]]
        mark = builder.mark()
        for plane in (plane for spare in spares for plane in spare[:bits]):
            builder.layer(X, plane)
        ones = builder.since(mark)
        for number, (step, spare) in enumerate(zip(steps, cycle(spares))):
            for facing in step:
                own = slice(facing.start, facing.start + len(facing.one[0]))
                mark = builder.mark()
                equal = _equal(builder, facing, [plane[own] for plane in spare], bits)
                compared = builder.since(mark)
                if (before := still[number - 1] if number else allowed) is None:
                    builder.layer(CX, equal, still[number][own])
                else:
                    builder.ands(before[own], equal, still[number][own])
                builder.undo(compared)
            for place in range(number.bit_length()):
                if (number + 1) % (1 << place) == 0:
                    builder.layer(CX, still[number], still[(1 << place) - 1])
        builder.undo(ones)
    return tuple(still[(1 << place) - 1] for place in reversed(range(len(steps).bit_length())))


def _equal(builder: Builder, facing: Facing, spare: list[Register], bits: int) -> Register:
    """Add gates that compare many pairs of symbols at once.

    Return one bit for each pair, which is 1 if its two symbols are equal.
    """
    # `spare` is work space: `bits` registers of ones, and then registers of zeros.
    queue, zeros = spare[: len(facing.one)], spare[bits:]
    for one, other, same in zip(facing.one, facing.other, queue, strict=True):
        builder.layer(CX, one, same)
        builder.layer(CX, other, same)
    while len(queue) > 1:
        builder.ands(queue.pop(0), queue.pop(0), zeros[0])
        queue.append(zeros.pop(0))
    return queue[0]
