"""An upper bound on depth from whole bands of gates, in time that does not grow with their length.

It is the as-soon-as-possible rule applied to stretches of qubits: a band starts once every qubit in
the stretches that it spans is free.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from qsubstr.circuits.gates import CCX, CSWAP, KIND, SPAN, Bands, Block, extents, join

_UNROLLED = 2000  # a sweep of more bands than this is bounded as its steps one after another


def depth_bound(blocks: Sequence[Block], *, toffolis: bool = False) -> int:
    """No less than the depth of the blocks in sequence, or than that of their `toffolis` alone."""
    total = 0
    for apart, group in groupby(blocks, _is_bounded_apart):
        if apart:
            total += sum(
                b.depths[toffolis] if b.depths else b.times * _bound(b.pattern, toffolis)
                for b in group
            )
        else:
            total += _bound(join(block.bands for block in group), toffolis)
    return total


def _is_bounded_apart(block: Block) -> bool:
    return bool(block.depths) or (block.times > 1 and block.times * len(block.pattern) > _UNROLLED)


def _bound(bands: Bands, toffolis: bool) -> int:
    edges, cells = np.unique(np.stack(extents(bands), axis=2), return_inverse=True)
    free = [0] * len(edges)
    spans = bands[:, SPAN] * (np.isin(bands[:, KIND], (CCX, CSWAP)) | (not toffolis))
    for span, ends in zip(spans.tolist(), cells.reshape(-1, 3, 2).tolist(), strict=True):
        done = span + max(max(free[low:high]) for low, high in ends)
        for low, high in ends:
            free[low:high] = [done] * (high - low)
    return max(free, default=0)
