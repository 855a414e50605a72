"""Sorting bands by the branch bits that they depend on, so that chunks can share them.

The branch bits that most gates depend on vary within a bitmap. The others vary between chunks, and
are numbered as levels 1, 2, ... in that same order. A band's level is the highest that it depends
on. Chunks are visited with the highest level changing fastest, so a level is redone only when one
of its inputs can have changed.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qsubstr.circuits.gates import COUNT, CSWAP, KIND, STRIPES, Bands, X, Z, join, singles
from qsubstr.simulator.segments import Numbers, Segments, segments
from qsubstr.system.jit import jit


class Levels(NamedTuple):
    """Each level's bands, and the qubits that they may write. The last has all that is read out."""

    order: list[int]  # the branch bits: those within a bitmap, then one for each level from 1
    bands: list[Bands]
    written: list[list[slice]]


def levels(bands: Bands, branch: Sequence[int], lane_bits: int) -> Levels:
    """The levels of `bands`, for those branch qubits."""
    if len(branch) <= lane_bits:
        return Levels(list(range(len(branch))), [bands], [[]])
    cut = segments(join([singles(X, branch), bands]))
    masks, weights = _dependence(bands, cut, len(branch))
    order = np.argsort(-weights, kind="stable")
    level, writers = _numbered(bands, cut, masks, order, lane_bits)
    count = len(branch) - lane_bits + 1
    written = []
    for number in range(count):
        own = writers >> number & 1
        edges = cut.cuts[np.flatnonzero(own[1:] != own[:-1])].tolist()
        written.append(list(map(slice, edges[::2], edges[1::2])))
    return Levels(order.tolist(), [bands[level == number] for number in range(count)], written)


@jit
def _dependence(bands: Bands, cut: Segments, bits: int) -> tuple[Numbers, Numbers]:
    """For each band a mask of the branch bits that it must wait for, and for each bit its gates.

    A band waits for those that wrote its qubits, and for those that read what it writes. The first
    `bits` entries of `cut` are the branch qubits.
    """
    wrote, read = np.zeros(len(cut.cuts), np.int64), np.zeros(len(cut.cuts), np.int64)
    masks, weights = np.empty(len(bands), np.int64), np.zeros(bits, np.int64)
    for bit in range(bits):
        wrote[cut.first[bit, 0]] = 1 << bit
    for at in range(len(bands)):
        first, stop, kind = cut.first[bits + at], cut.stop[bits + at], bands[at, KIND]
        target = 3 if kind >= Z else 1 if kind == CSWAP else 2
        mask = (1 << bits) - 1 if kind >= Z else 0
        for operand in range(3):
            for segment in range(first[operand], stop[operand]):
                mask |= wrote[segment] | (read[segment] if operand >= target else 0)
        for operand in range(3):
            marks = wrote if operand >= target else read
            for segment in range(first[operand], stop[operand]):
                marks[segment] |= mask
        masks[at] = mask
        for bit in range(bits):
            weights[bit] += (mask >> bit & 1) * bands[at, COUNT] * bands[at, STRIPES]
    return masks, weights


@jit
def _numbered(
    bands: Bands, cut: Segments, masks: Numbers, order: Numbers, lane_bits: int
) -> tuple[Numbers, Numbers]:
    """Each band's level, and a mask of the levels that write each segment, between two zeros."""
    level, writers = np.zeros(len(bands), np.int64), np.zeros(len(cut.cuts) + 1, np.int64)
    for at in range(len(bands)):
        for place in range(lane_bits, len(order)):
            if masks[at] >> order[place] & 1:
                level[at] = place + 1 - lane_bits
        for operand in range(1 if bands[at, KIND] == CSWAP else 2, 3):
            first, stop = cut.first[len(order) + at, operand], cut.stop[len(order) + at, operand]
            for segment in range(first, stop):
                writers[1 + segment] |= 1 << level[at]
    return level, writers
