"""How a stretch of gates is to run on all branches. Planning looks at runs, not at gates."""

from collections.abc import Sequence
from typing import NamedTuple

from qsubstr.circuits.gates import Runs
from qsubstr.simulator.levels import levels
from qsubstr.simulator.tiles import tiled

# Wide rows spread the cost of following the literals, but level 0 grows with them.
_NARROW, _WIDE = (10, 128), (11, 64)  # the lane bits, and the Toffolis in a tile
_WIDE_FROM = 18  # branch bits
_WORTH_TILES = 1 << 16  # qubits; the rows of one block of a narrower circuit stay in cache anyway


class Plan(NamedTuple):
    """The runs of each level. The top level has all that is read out."""

    lane_bits: int  # a row holds 2^lane_bits branches
    qubits: list[int]  # the branch qubits: those that vary within a row, then those of each level
    runs: list[Runs]
    written: list[list[slice]]  # the qubits that each level changes for those above it
    tiled: bool

    @property
    def top(self) -> int:
        """The highest level. There are 2^top blocks."""
        return len(self.runs) - 1

    @property
    def words(self) -> int:
        """The length of a row."""
        return 1 << self.lane_bits - 6


def plan(runs: Runs, branch: Sequence[int], qubits: int) -> Plan:
    """The plan for `runs` on that many qubits, of which those of `branch` are in superposition."""
    lane_bits, tile = _WIDE if len(branch) >= _WIDE_FROM else _NARROW
    order, own, written = levels(runs, branch, lane_bits)
    written[0] = written[-1] = []  # the first is never redone, and the last works on a copy
    tiles = len(own) > 1 or qubits > _WORTH_TILES
    if tiles:
        own[-1] = tiled(own[-1], tile)
    return Plan(lane_bits, [branch[bit] for bit in order], own, written, tiles)
