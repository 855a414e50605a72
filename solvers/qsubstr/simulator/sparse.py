"""The values of some qubits in all branches, stored as the few bits that are set."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from qsubstr.simulator.bitmaps import Bitmaps, empty_bitmaps
from qsubstr.simulator.kernel import Literals, Words
from qsubstr.simulator.segments import Numbers
from qsubstr.system.jit import inner

Lanes = NDArray[np.uint16]
BLANK = -1  # the number of a branch that stands for all those with no set bit


class Group(NamedTuple):
    """Some `branches` with their set bits: bit i is qubit `qubits[i]` of `branches[lanes[i]]`."""

    branches: Numbers
    qubits: NDArray[np.int32]
    lanes: Lanes


def blank() -> Group:
    """The group of the blank branch."""
    return Group(np.array([BLANK]), np.empty(0, np.int32), np.empty(0, np.uint16))


def gathered(
    held: Literals, bitmaps: Bitmaps, ranges: Numbers, branches: Numbers, most: int
) -> Group | None:
    """The set bits of the qubits in `ranges`, for a chunk of those `branches`.

    None if there are more than `most`. A branch with none is left out.
    """
    words, live = _as_words(bitmaps), np.zeros(bitmaps.itemsize * 8, np.bool_)
    live[: len(branches)] = True
    mask = np.packbits(live, bitorder="little").view(np.uint64)
    count = _set_bits(held, words, ranges, mask, most, *blank()[1:])
    if count > most:
        return None
    qubits, lanes = np.empty(count, np.int32), np.empty(count, np.uint16)
    _set_bits(held, words, ranges, mask, most, qubits, lanes)
    used = np.bincount(lanes, minlength=len(branches)) > 0
    return Group(branches[used], qubits, (used.cumsum() - 1).astype(np.uint16)[lanes])


def chunked(groups: Iterable[Group], lanes: int) -> Iterator[list[Group]]:
    """Neighbouring groups, as many at a time as have no more than `lanes` branches together."""
    chunk, taken = list[Group](), 0
    for group in groups:
        if taken + len(group.branches) > lanes:
            yield chunk
            chunk, taken = [], 0
        chunk.append(group)
        taken += len(group.branches)
    yield chunk


def scatter(chunk: list[Group], held: Literals, bitmaps: Bitmaps, used: int) -> int:
    """Set the bits, with a bitmap from number `used` on for each qubit. Returns the next number.

    The qubits must hold the constant 0 before.
    """
    first = 0
    for group in chunk:
        used = _scatter(group.qubits, group.lanes, first, held, _as_words(bitmaps), used)
        first += len(group.branches)
    return used


def warm() -> None:
    """Compile the loops, which only a run on long inputs would reach."""
    held, bitmaps = np.zeros(1, np.int32), empty_bitmaps(1, 1)
    gathered(held, bitmaps, np.array([[0, 1]]), blank().branches, 0)
    scatter([blank()], held, bitmaps, 1)


def _as_words(bitmaps: Bitmaps) -> Words:
    return bitmaps.view(np.uint64).reshape(len(bitmaps), -1)


@inner
def _set_bits(
    held: Literals,
    words: Words,
    ranges: Numbers,
    mask: Words,
    most: int,
    qubits: NDArray[np.int32],
    lanes: Lanes,
) -> int:
    """Count the set bits within `mask` until they pass `most`. List them, if there is room."""
    count = 0
    for at in range(len(ranges)):
        for qubit in range(uint64(ranges[at, 0]), uint64(ranges[at, 1])):
            literal = held[qubit]
            if not literal:
                continue
            for word in range(len(mask)):
                bits = (words[literal >> 1, word] ^ uint64(-(literal & 1))) & mask[word]
                while bits:
                    rest = bits & bits - uint64(1)  # without the lowest set bit
                    if len(qubits):
                        qubits[count] = qubit
                        lanes[count] = 64 * word + int(math.log2(bits ^ rest))
                    bits, count = rest, count + 1
            if count > most:
                return count
    return count


@inner
def _scatter(
    qubits: NDArray[np.int32], lanes: Lanes, first: int, held: Literals, words: Words, used: int
) -> int:
    for at in range(len(qubits)):
        qubit, lane = qubits[at], first + lanes[at]
        if not held[qubit]:
            for word in range(words.shape[1]):
                words[used, word] = 0
            held[qubit], used = 2 * used, used + 1
        words[held[qubit] >> 1, lane >> 6] |= uint64(1) << uint64(lane & 63)
    return used
