"""Deciding in which order to simulate reversible gates on all basis states of a superposition.

A *branch* is one value of the qubits in superposition. A plan says which branches are simulated
together, and in which order the gates run. Planning is fast because it looks only at bands (rows
that each describe many evenly spaced gates), never at single gates.
"""

from collections.abc import Sequence
from typing import NamedTuple

from qsubstr.circuits.gates import Bands
from qsubstr.simulator.levels import levels
from qsubstr.simulator.tiles import tiled

# Wide bitmaps spread a gate's bookkeeping over more branches, but level 0 grows with them.
_NARROW, _WIDE = (10, 128), (11, 64)  # the lane bits, and the Toffolis in a tile
_WIDE_FROM = 18  # branch bits
_WORTH_TILES = 1 << 16  # qubits; a narrower circuit's bitmaps stay in cache anyway


class Plan(NamedTuple):
    """The order in which the simulator runs some gates on all basis states of a superposition.

    The basis states are taken in batches. The gates are grouped so that work which several batches
    have in common is not repeated.
    """

    # A batch is a *chunk* of 2^`lane_bits` branches, and a group is a *level*. A level runs again
    # only if a qubit that it depends on may differ from the chunk before. The last (top) level runs
    # for every chunk, and has all instructions that flip a sign, or read or check a qubit.

    lane_bits: int  # a bitmap holds 2^lane_bits branches
    branch: Sequence[int]  # the branch qubits, by their weight in a branch's number
    qubits: list[int]  # the same: those that vary within a bitmap, then those of each level
    bands: list[Bands]  # the gates of each level
    written: list[list[slice]]  # the qubits that each level changes for those above it
    tiled: bool  # whether `tiles.py` has reordered the top level

    @property
    def top(self) -> int:
        """The number of the last group of gates, which the simulator runs for every batch.

        The simulator takes the basis states in batches. Earlier groups of gates rerun less often,
        since their inputs stay the same over several batches.
        """
        # The top level runs for each chunk. Each level after the first doubles the number of
        # chunks, to 2^top.
        return len(self.bands) - 1

    @property
    def words(self) -> int:
        """The length, in 64-bit words, of the bit array in which the simulator holds one qubit.

        That array has the qubit's value in each of the basis states that are simulated together.
        """
        # A bitmap has a bit for each of the 2^lane_bits branches of a chunk.
        return 1 << self.lane_bits - 6


def plan(bands: Bands, branch: Sequence[int], qubits: int) -> Plan:
    """Decide in which order to simulate some gates on all basis states of a superposition.

    `branch` lists the qubits in superposition, and `qubits` is the number of all qubits.
    """
    lane_bits, tile = _widths(branch)
    order, own, written = levels(bands, branch, lane_bits)
    written[0] = written[-1] = []  # the first is never redone, and the last works on a copy
    tiles = len(own) > 1 or qubits > _WORTH_TILES
    if tiles:
        own[-1] = tiled(own[-1], tile)
    return Plan(lane_bits, branch, [branch[bit] for bit in order], own, written, tiles)


def resuming(bands: Bands, branch: Sequence[int]) -> Plan:
    """Decide in which order to simulate the rest of an oracle whose first gates already ran."""
    # `shared_work.py` runs such a plan from qubit values that it saved. The plan has a single
    # level, so all its gates run for every chunk.
    lane_bits, tile = _widths(branch)
    return Plan(lane_bits, branch, [], [tiled(bands, tile)], [[]], tiled=True)


def _widths(branch: Sequence[int]) -> tuple[int, int]:
    """Choose how many basis states to simulate at once, and how many Toffolis to run in one piece.

    Both sizes only affect speed. They depend on the number of qubits in superposition.
    """
    # The first result is log2 of the size of a chunk. The second is the most Toffolis in a tile.
    return _WIDE if len(branch) >= _WIDE_FROM else _NARROW
