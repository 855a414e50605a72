"""How a stretch of gates is to run on all branches. Planning looks at bands, not at gates."""

from collections.abc import Sequence
from typing import NamedTuple

from qsubstr.circuits.gates import Bands
from qsubstr.simulator.levels import levels
from qsubstr.simulator.tiles import tiled

# Wide bitmaps spread the cost of following the literals, but level 0 grows with them.
_NARROW, _WIDE = (10, 128), (11, 64)  # the lane bits, and the Toffolis in a tile
_WIDE_FROM = 18  # branch bits
_WORTH_TILES = 1 << 16  # qubits; a narrower circuit's bitmaps stay in cache anyway


class Plan(NamedTuple):
    """The bands of each level. The top level has all that is read out."""

    lane_bits: int  # a bitmap holds 2^lane_bits branches
    branch: Sequence[int]  # the branch qubits, by their weight in a branch's number
    qubits: list[int]  # the same: those that vary within a bitmap, then those of each level
    bands: list[Bands]
    written: list[list[slice]]  # the qubits that each level changes for those above it
    tiled: bool

    @property
    def top(self) -> int:
        """The highest level. There are 2^top chunks."""
        return len(self.bands) - 1

    @property
    def words(self) -> int:
        """The length of a bitmap."""
        return 1 << self.lane_bits - 6


def plan(bands: Bands, branch: Sequence[int], qubits: int) -> Plan:
    """The plan for `bands` on that many qubits, of which those of `branch` are in superposition."""
    lane_bits, tile = _widths(branch)
    order, own, written = levels(bands, branch, lane_bits)
    written[0] = written[-1] = []  # the first is never redone, and the last works on a copy
    tiles = len(own) > 1 or qubits > _WORTH_TILES
    if tiles:
        own[-1] = tiled(own[-1], tile)
    return Plan(lane_bits, branch, [branch[bit] for bit in order], own, written, tiles)


def resuming(bands: Bands, branch: Sequence[int]) -> Plan:
    """The plan for `bands` on chunks whose bits are given. It has only the top level."""
    lane_bits, tile = _widths(branch)
    return Plan(lane_bits, branch, [], [tiled(bands, tile)], [[]], tiled=True)


def _widths(branch: Sequence[int]) -> tuple[int, int]:
    return _WIDE if len(branch) >= _WIDE_FROM else _NARROW
