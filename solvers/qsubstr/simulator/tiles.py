"""Reordering gates so that their results are used while they are still in the processor's cache.

The simulator stores a qubit's values in many basis states as one bit array, a *bitmap*, and each
gate may write one. A layer of a million gates would write a million bitmaps before the next layer
reads the first. So the *bands* (series of gates on evenly spaced qubits) are cut into small
*tiles*, and each tile runs right after the tiles whose results it needs. A tile that nothing needs
does not run at all. Only the gates that rerun for every batch of basis states are reordered: see
`levels.py`.
"""

import numpy as np

from qsubstr.circuits.gates import (
    CCX,
    COLUMNS,
    COUNT,
    FIRST,
    KIND,
    PITCH,
    STEP,
    STRIPES,
    Bands,
    Z,
)
from qsubstr.simulator.kernel import DROP, FETCH, KEEP
from qsubstr.simulator.segments import Numbers, Segments, segments
from qsubstr.system.jit import jit

_OTHERS = 1024  # gates in a tile of any kind but CCX, since those seldom make a bitmap


def tiled(bands: Bands, toffolis: int) -> Bands:
    """Reorder gates so that each result is used while it is still in the processor's cache.

    Gates that lead to no output may be left out.
    """
    # A tile has at most `toffolis` Toffoli gates, or `_OTHERS` gates of another kind. Tiles that
    # lead to no result are dropped. FETCH instructions are added before qubits are first used, and
    # DROP instructions free their memory after the last use.
    tiles = _cut(bands, toffolis, _OTHERS)
    cut = segments(tiles)
    return _with_lifetimes(tiles, cut, _depth_first(tiles, cut))


@jit
def _cut(bands: Bands, toffolis: int, others: int) -> Bands:
    """Cut long series of gates into short pieces, keeping the gates in order.

    A piece has at most `toffolis` Toffoli gates, or `others` gates of another kind.
    """
    # A band's long stripes are cut up, and its short ones stay together in groups.
    most = np.where(bands[:, KIND] == CCX, toffolis, others)
    grouped = np.maximum(1, most // bands[:, COUNT])
    total = (-(-bands[:, COUNT] // most) * -(-bands[:, STRIPES] // grouped)).sum()
    tiles, made = np.empty((total, COLUMNS), np.int64), 0
    for at, band in enumerate(bands):
        for stripe in range(0, band[STRIPES], grouped[at]):
            for gate in range(0, band[COUNT], most[at]):
                for column in range(COLUMNS):
                    tiles[made, column] = band[column]
                tiles[made, COUNT] = min(most[at], band[COUNT] - gate)
                tiles[made, STRIPES] = min(grouped[at], band[STRIPES] - stripe)
                for operand in range(3):
                    tiles[made, FIRST + operand] += (
                        gate * band[STEP + operand] + stripe * band[PITCH]
                    )
                made += 1
    return tiles


@jit
def _depth_first(tiles: Bands, cut: Segments) -> Numbers:
    """Return an order in which each small group of gates runs right after those that it needs.

    Its inputs are then still in the processor's cache.
    """
    # Each tile needs the latest earlier one on each of its segments in `cut`. The order has only
    # the tiles that give a result, such as a sign or a qubit's value, and all that those need.
    last = np.full(len(cut.cuts), -1)
    needs, ends = (
        np.empty((cut.stop - cut.first).sum(), np.int64),
        np.zeros(len(tiles) + 1, np.int64),
    )
    for tile in range(len(tiles)):
        end = ends[tile]
        for operand in range(3):
            for segment in range(cut.first[tile, operand], cut.stop[tile, operand]):
                if 0 <= last[segment] < tile:
                    needs[end] = last[segment]
                    end += 1
                last[segment] = tile
        ends[tile + 1] = end
    order, stack = np.empty(len(tiles), np.int64), np.empty(len(tiles), np.int64)
    seen, following, done = np.zeros(len(tiles), np.bool_), ends.copy(), 0
    for root in range(len(tiles)):
        stack[0], top = root, 0 if tiles[root, KIND] >= Z else -1
        while top >= 0:
            tile = stack[top]
            if following[tile] == ends[tile + 1]:
                seen[tile], order[done] = True, tile
                done, top = done + 1, top - 1
            else:
                need = needs[following[tile]]
                following[tile] += 1
                if not seen[need]:
                    top += 1
                    stack[top] = need
    return order[:done]


@jit
def _with_lifetimes(tiles: Bands, cut: Segments, order: Numbers) -> Bands:
    """Put groups of gates in the given order, and add instructions that manage the qubits' memory.

    A qubit's value is loaded just before its first use, and may be freed after its last.
    """
    # A FETCH comes before the first use of each segment of `cut`, and a DROP after its last. FETCH
    # copies the qubits' references to their bitmaps, since tiles work on a copy. Copying them all
    # at the start would touch every qubit twice, and freeing nothing would give each AND a bitmap
    # of its own, far from the cache. For the tiles c = a AND b, e = c AND d and Z on e, each letter
    # being a segment:
    #
    #     FETCH a, b, c;  c = a AND b;  FETCH d, e;  e = c AND d;  DROP c;  Z on e;  DROP e
    #
    # The next tile's AND then reuses c's bitmap. Only a segment that some Toffoli writes is
    # dropped, and none that a KEEP instruction names.

    # First pass: the last tile that uses each segment, and whether a Toffoli writes the segment.
    last, ands = np.full(len(cut.cuts), -1), np.zeros(len(cut.cuts), np.bool_)
    for tile in order:
        for operand in range(3):
            for segment in range(cut.first[tile, operand], cut.stop[tile, operand]):
                last[segment] = tile
                ands[segment] |= operand == 2 and tiles[tile, KIND] == CCX
                ands[segment] &= tiles[tile, KIND] != KEEP
    fetched = np.zeros(len(cut.cuts), np.bool_)
    bands, made = np.empty((len(order) + 2 * len(cut.cuts), COLUMNS), np.int64), 0
    for tile in order:
        for operand in range(3):
            for segment in range(cut.first[tile, operand], cut.stop[tile, operand]):
                if not fetched[segment]:
                    fetched[segment] = True
                    made = _append(bands, made, FETCH, cut.cuts[segment], cut.cuts[segment + 1])
        for column in range(COLUMNS):
            bands[made, column] = tiles[tile, column]
        made += 1
        for operand in range(3):
            for segment in range(cut.first[tile, operand], cut.stop[tile, operand]):
                if last[segment] == tile and ands[segment]:  # other qubits seldom own a bitmap
                    last[segment] = -1  # two operands may share the segment
                    made = _append(bands, made, DROP, cut.cuts[segment], cut.cuts[segment + 1])
    return bands[:made]


@jit
def _append(bands: Bands, made: int, kind: int, start: int, stop: int) -> int:
    """Append an instruction to an array of gates, telling the simulator to load or free qubits.

    Return how many rows of the array are filled afterwards.
    """
    # The qubits run from `start` up to `stop`, and `made` rows of `bands` are filled so far. If the
    # last row has the same `kind` and ends at `start`, it is extended instead.
    at = made - 1
    if made and bands[at, KIND] == kind and bands[at, FIRST + 2] + bands[at, COUNT] == start:
        bands[at, COUNT] += stop - start
        return made
    for column in range(COLUMNS):
        bands[made, column] = start if FIRST <= column < STEP else 1
    bands[made, KIND], bands[made, COUNT] = kind, stop - start
    return made + 1
