"""Storing qubit values for many basis states compactly, by listing only the bits that are 1.

The cache in `shared_work.py` keeps such lists, and this file converts between them and the
simulator's working form.

A *branch* is one value of the qubits in superposition, and a *chunk* is a batch of branches that
are simulated together. The simulator holds a qubit as a *bitmap*, with one bit for each branch of
the chunk, and a *lane* is a position in that bitmap. A list leaves out the branches in which no
stored qubit is 1. A single *blank* branch stands for them all.
"""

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
    """Saved qubit values for some basis states, stored compactly by listing only the 1s."""

    # `branches` has the basis states, each as a value of the qubits in superposition. Entry i says
    # that qubit `qubits[i]` is 1 in the branch `branches[lanes[i]]`.

    branches: Numbers
    qubits: NDArray[np.int32]
    lanes: Lanes


def blank() -> Group:
    """Return a placeholder for all basis states in which every saved qubit is 0.

    They all give the same results, so the simulator only needs to run one of them.
    """
    return Group(np.array([BLANK]), np.empty(0, np.int32), np.empty(0, np.uint16))


def gathered(
    held: Literals, bitmaps: Bitmaps, ranges: Numbers, branches: Numbers, most: int
) -> Group | None:
    """List which qubits are 1 in which basis states, to save their values compactly.

    Return None if the list would have more than `most` entries.
    """
    # Only the qubits in `ranges` are listed. `held` says which of the `bitmaps` each has, and
    # `branches` which branch each lane stands for. A branch in which none of them is 1 is left out.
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
    """Pack groups of saved basis states into batches that are small enough to simulate at once.

    A batch takes consecutive groups, with at most `lanes` basis states in all.
    """
    chunk, taken = list[Group](), 0
    for group in groups:
        if taken + len(group.branches) > lanes:
            yield chunk
            chunk, taken = [], 0
        chunk.append(group)
        taken += len(group.branches)
    yield chunk


def scatter(chunk: list[Group], held: Literals, bitmaps: Bitmaps, used: int) -> int:
    """Load saved qubit values back into the simulator's bit arrays, `bitmaps`.

    `chunk` lists which qubits are 1 in which basis states. Each such qubit gets an array of its
    own, from number `used` on, and `held[qubit]` is set to refer to it. Those qubits must be 0 in
    all basis states before. Return the number of the first array that is still unused.
    """
    first = 0
    for group in chunk:
        used = _scatter(group.qubits, group.lanes, first, held, _as_words(bitmaps), used)
        first += len(group.branches)
    return used


def warm() -> None:
    """Make Numba compile this file's loops ahead of time, since only long inputs reach them."""
    held, bitmaps = np.zeros(1, np.int32), empty_bitmaps(1, 1)
    gathered(held, bitmaps, np.array([[0, 1]]), blank().branches, 0)
    scatter([blank()], held, bitmaps, 1)


def _as_words(bitmaps: Bitmaps) -> Words:
    """Return a view of some bit arrays as a matrix, with one row of 64-bit words for each."""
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
    """Count the 1s among the values that some qubits have in many basis states.

    If output arrays are given, also list the qubit and basis state of each 1.
    """
    # Only the qubits in `ranges` count, and the lanes whose bit is set in `mask`. `held` says which
    # row of `words` has each qubit's values. The count stops soon after it passes `most`. The
    # output arrays are `qubits` and `lanes`, and are not written if `qubits` is empty.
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
    """Write a saved list of 1s back into the bit arrays that hold the qubits' values.

    Return the index of the first array that is still unused.
    """
    # This sets bit `first + lanes[i]` in the bitmap of each qubit `qubits[i]`. The bitmaps are the
    # rows of `words`, and `held` says which one each qubit has. A qubit that is still the constant
    # 0 first gets a cleared row, from number `used` on.
    for at in range(len(qubits)):
        qubit, lane = qubits[at], first + lanes[at]
        if not held[qubit]:
            for word in range(words.shape[1]):
                words[used, word] = 0
            held[qubit], used = 2 * used, used + 1
        words[held[qubit] >> 1, lane >> 6] |= uint64(1) << uint64(lane & 63)
    return used
