"""This module bounds a circuit's depth from above, without listing its gates one by one.

It works on *bands*, the rows of numbers that each describe many evenly spaced gates, so its time
does not grow with the gates in a band. Each band is scheduled as soon as possible: it starts once
every qubit in the ranges that it spans is free.
"""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from qsubstr.circuits.gates import CCX, CSWAP, KIND, SPAN, Bands, Block, extents, join

# A repeated pattern with more bands than this in all is bounded as if no two repeats overlapped.
_UNROLLED = 2000


def depth_bound(blocks: Sequence[Block], *, toffolis: bool = False) -> int:
    """Return an upper bound on the depth of these blocks (groups of gates), applied in order.

    With `toffolis`, only Toffolis and controlled swaps take time, which gives the Toffoli depth.
    """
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
    """Return whether this group of gates has its depth counted separately from its neighbours'.

    That is so if it declares its own depth, or repeats too often to be written out.
    """
    # Its depth is then simply added, with no overlap in time with the gates around it.
    return bool(block.depths) or (block.times > 1 and block.times * len(block.pattern) > _UNROLLED)


def _bound(bands: Bands, toffolis: bool) -> int:
    """Return an upper bound on the depth of these bands (rows of evenly spaced gates).

    Each band starts once all qubits in the ranges that it spans are free. With `toffolis`, only
    three-qubit gates take time.
    """
    edges, cells = np.unique(np.stack(extents(bands), axis=2), return_inverse=True)
    free = [0] * len(edges)
    spans = bands[:, SPAN] * ((bands[:, KIND] == CCX) | (bands[:, KIND] == CSWAP) | (not toffolis))
    # A band has three ranges of qubits, from a to b, from c to d and from e to f.
    for span, (a, b, c, d, e, f) in zip(spans.tolist(), cells.reshape(-1, 6).tolist(), strict=True):
        done = [span + max(free[a:b] + free[c:d] + free[e:f])]
        free[a:b], free[c:d], free[e:f] = done * (b - a), done * (d - c), done * (f - e)
    return max(free, default=0)
