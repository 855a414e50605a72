"""Deciding how a sequence of reversible gates is to run on all branches of the state.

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
    """Reversible gates, arranged to be simulated on every value of the qubits in superposition.

    The values are taken a *chunk* of 2^`lane_bits` at a time. The gates are sorted into *levels*,
    so that a level runs again only when a qubit that it depends on differs from the chunk before.
    The top level runs for every chunk, and has all instructions that give a result.
    """

    lane_bits: int  # a bitmap holds 2^lane_bits branches
    branch: Sequence[int]  # the branch qubits, by their weight in a branch's number
    qubits: list[int]  # the same: those that vary within a bitmap, then those of each level
    bands: list[Bands]  # the gates of each level
    written: list[list[slice]]  # the qubits that each level changes for those above it
    tiled: bool  # whether `tiles.py` has reordered the top level

    @property
    def top(self) -> int:
        """The number of the last level (group of gates) in `bands`.

        Each level after level 0 doubles the number of chunks (groups of basis states), to 2^top.
        """
        return len(self.bands) - 1

    @property
    def words(self) -> int:
        """The number of 64-bit words that hold one qubit's values in 2^lane_bits basis states."""
        return 1 << self.lane_bits - 6


def plan(bands: Bands, branch: Sequence[int], qubits: int) -> Plan:
    """Return a plan for simulating the gates `bands` on every value of the `branch` qubits.

    `qubits` is the number of qubits in the whole circuit.
    """
    lane_bits, tile = _widths(branch)
    order, own, written = levels(bands, branch, lane_bits)
    written[0] = written[-1] = []  # the first is never redone, and the last works on a copy
    tiles = len(own) > 1 or qubits > _WORTH_TILES
    if tiles:
        own[-1] = tiled(own[-1], tile)
    return Plan(lane_bits, branch, [branch[bit] for bit in order], own, written, tiles)


def resuming(bands: Bands, branch: Sequence[int]) -> Plan:
    """Return a plan for simulating the gates `bands` from qubit values that were saved earlier.

    `shared_work.py` uses it for the rest of an oracle whose beginning has run before. The plan has
    a single level, so all its gates run for every chunk of basis states.
    """
    lane_bits, tile = _widths(branch)
    return Plan(lane_bits, branch, [], [tiled(bands, tile)], [[]], tiled=True)


def _widths(branch: Sequence[int]) -> tuple[int, int]:
    """Return log2 of the bits in a bitmap, and the Toffolis in a tile (small group of gates).

    Both depend only on how many qubits are in superposition, which `branch` lists.
    """
    return _WIDE if len(branch) >= _WIDE_FROM else _NARROW
