"""Sorting gates into groups, so that the simulator repeats as few gates as possible.

The qubits in superposition are the *branch bits*. The simulator runs the gates on every value of
them. It takes 1,024 or 2,048 values at a time, which is a *chunk*. A gate need not run again if its
inputs are the same as in the chunk before.

The branch bits are sorted by how many gates depend on them, most first. The first 10 or 11 vary
within a chunk. The others vary between chunks, and are numbered 1, 2, ... as *levels*. A *band* is
a row of evenly spaced gates. A band's level is the highest number among the branch bits that it
depends on, or 0 if it depends on no numbered one. From chunk to chunk, the highest level changes
fastest. So the gates of lower levels rerun less often.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from qsubstr.circuits.gates import COUNT, CSWAP, KIND, STRIPES, Bands, X, Z, join, singles
from qsubstr.simulator.segments import Numbers, Segments, segments
from qsubstr.system.jit import jit


class Levels(NamedTuple):
    """A circuit's gates, grouped by how often the simulator must rerun them.

    The simulator works through a superposition in batches of basis states. A group need not run
    again while its inputs are the same as in the batch before.
    """

    # Level 0 gives the same result for every chunk, so it runs once. Each later level depends on
    # one more branch bit, and reruns twice as often as the one before. The last level has all
    # instructions that flip a sign, or read or check a qubit.

    order: list[int]  # the branch bits: those within a bitmap, then one for each level from 1
    bands: list[Bands]  # the gates of each level
    written: list[list[slice]]  # the qubits that each level may change


def levels(bands: Bands, branch: Sequence[int], lane_bits: int) -> Levels:
    """Group gates by which qubits in superposition they depend on.

    The simulator then reruns a group only when those qubits may have changed.
    """
    # `branch` lists the qubits in superposition. The `lane_bits` of them that most gates depend on
    # vary within a chunk. Gates that depend on no others run just once, and form level 0. Each
    # further qubit of `branch` adds a level, which reruns twice as often as the one before.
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
    """Find which qubits in superposition can affect which gates.

    Also count how many gates each of those qubits can affect.
    """
    # The results are a mask of branch bits for each band, and a count for each of the `bits` branch
    # bits. A band inherits the masks of the earlier bands that wrote its qubits, and of those that
    # read what it writes. A band that flips signs, or reads or checks qubits, depends on all.
    #
    # The first `bits` entries of `cut` are for the branch bits, and the rest for `bands`.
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
    """Give each gate a group number, which decides how often the simulator reruns it.

    Also find which groups change which qubits.
    """
    # The first result has each band's level. `masks` has the branch bits that a band depends on,
    # and the last of them in `order` sets its level. That is 0 for the first `lane_bits` of
    # `order`, and counts up from 1 after those.
    #
    # The second result has, for each segment of `cut`, a bit mask of the levels that write to it. A
    # zero is added at either end.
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
