"""The layouts of comparator networks: which places they compare, layer by layer.

A *slot* is a place that holds one of the numbers (*keys*) to be ordered. A *comparator* puts the
keys of two slots in order. This file has no gates: `sorting.py` turns a layout into them.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray


class Comparators(NamedTuple):
    """A set of comparators of a sorting network, which each order positions i and i + `distance`.

    The positions i form `groups` groups of `width` neighbours. The first group begins at `start`,
    and each next one `pitch` further on.
    """

    start: int
    width: int
    groups: int
    pitch: int
    distance: int

    @property
    def comparators(self) -> int:
        """The number of comparators in this set."""
        return self.width * self.groups


Layer = list[Comparators]  # no two of its comparators share a slot


def merge_exchange(slots: int) -> list[Layer]:
    """Return the layers of comparators of a network that sorts `slots` numbers.

    This is Batcher's merge exchange (Knuth's Algorithm 5.2.2M), which takes any count of numbers.
    """
    passes = _passes((slots - 1).bit_length()).tolist()
    layers = (_layer(slots, at, width, 2 * width, far) for at, width, far in passes)
    return [layer for layer in layers if layer]


def merge_exchange_size(slots: int) -> tuple[int, int]:
    """Return the number of layers, and of comparators, that `merge_exchange` would list."""
    start, width, distance = _passes((slots - 1).bit_length()).T
    groups, rest = np.divmod(np.maximum(0, slots - distance - start), 2 * width)
    counts = groups * width + np.minimum(width, rest)
    return int(np.count_nonzero(counts)), int(counts.sum())


@cache
def _passes(bits: int) -> NDArray[np.int64]:
    """List the layers of a network that sorts up to 2^`bits` numbers.

    A layer is a row with the `start`, `width` and `distance` of its comparators.
    """
    # There are bits · (bits + 1)/2 layers. Those of each `width` merge sequences whose members are
    # 2 · `width` apart into sequences whose members are `width` apart.
    powers, rows = [1 << k for k in reversed(range(bits))], []
    for width in powers:
        rows += [(0, width, width), *((width, width, q - width) for q in powers if q > width)]
    return np.array(rows, np.int64).reshape(-1, 3)


def knock_out(slots: int) -> list[Layer]:
    """Return the layers of comparators that bring the smallest of `slots` numbers to position 0.

    They form a knock-out tournament.
    """
    # Among equal numbers whose last bit is 0, the first wins.
    distances = (1 << k for k in range((slots - 1).bit_length()))
    return [_layer(slots, 0, 1, 2 * distance, distance) for distance in distances]


def _layer(slots: int, start: int, width: int, pitch: int, distance: int) -> Layer:
    """Return one layer of a sorting network, which compares positions that are `distance` apart."""
    # The lower positions come in groups of `width`, `pitch` apart, from `start`. The layer has as
    # many whole groups as find partners below `slots`, and then a part of one.
    room = slots - distance - start
    groups = max(0, (room - width) // pitch + 1)
    both = (
        Comparators(start, width, groups, pitch, distance),
        Comparators(start + groups * pitch, max(0, room - groups * pitch), 1, pitch, distance),
    )
    return [pairs for pairs in both if pairs.comparators]
