"""Grouping gates by the qubits in superposition that they depend on, to avoid repeating them.

Those qubits are the *branch bits*, and their values are simulated a *chunk* at a time. The branch
bits that most gates depend on vary within a chunk. The others vary between chunks, and are numbered
as *levels* 1, 2, ... in that same order. The level of a band (row of evenly spaced gates) is the
highest that it depends on, or 0 if there is none. Chunks are visited with the highest level
changing fastest, so a level is redone only when one of its inputs can have changed.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qsubstr.circuits.gates import COUNT, CSWAP, KIND, STRIPES, Bands, X, Z, join, singles
from qsubstr.simulator.segments import Numbers, Segments, segments
from qsubstr.system.jit import jit


class Levels(NamedTuple):
    """Gates grouped into levels, by the qubits in superposition that they depend on.

    For each level, `bands` has its gates and `written` the qubits that they may write. The last
    level has all instructions that give a result.
    """

    order: list[int]  # the branch bits: those within a bitmap, then one for each level from 1
    bands: list[Bands]
    written: list[list[slice]]


def levels(bands: Bands, branch: Sequence[int], lane_bits: int) -> Levels:
    """Group the gates `bands` into levels, by which of the `branch` qubits they depend on.

    The `lane_bits` qubits that most gates depend on have all their values simulated at once, and
    gates that depend on no others form level 0. Each further qubit of `branch` adds a level.
    """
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
    """Find which of the `bits` qubits in superposition each band (row of gates) depends on.

    Returns a bit mask of those qubits for each band, and the number of dependent gates for each
    qubit. A band inherits the mask of the bands that wrote its qubits, and of those that read what
    it writes. A band that gives a result depends on all. The first `bits` entries of `cut` are the
    qubits in superposition, and the rest belong to `bands`.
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
    """Assign a level to each band (row of gates), and find which levels write which qubits.

    A band's level comes from the last qubit of `order` that its mask has. It is 0 if that is among
    the first `lane_bits`, and counts up from 1 after those. The second result has a bit mask of the
    writing levels for each qubit range of `cut`, with a zero added at either end.
    """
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
