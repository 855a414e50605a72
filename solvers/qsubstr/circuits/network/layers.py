"""The layouts of comparator networks: which places they compare, layer by layer.

A *slot* is a place that holds one of the numbers (*keys*) to be ordered. A *comparator* puts the
keys of two slots in order. This file has no gates: `sorting.py` turns a layout into them.
"""

from typing import NamedTuple


class Pairs(NamedTuple):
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


Layer = list[Pairs]  # no two of its comparators share a slot


def merge_exchange(slots: int) -> list[Layer]:
    """Return the layers of comparators of a network that sorts `slots` numbers.

    This is Batcher's merge exchange (Knuth's Algorithm 5.2.2M), which takes any count of numbers.
    """
    # With t = ⌈log slots⌉ it has t(t + 1)/2 layers. The layers of each `width` merge sequences
    # whose members are 2 · `width` apart into sequences whose members are `width` apart.
    layers, powers = [], [1 << k for k in reversed(range((slots - 1).bit_length()))]
    for width in powers:
        layers.append(_layer(slots, 0, width, 2 * width, width))
        layers += [_layer(slots, width, width, 2 * width, q - width) for q in powers if q > width]
    return [layer for layer in layers if layer]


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
        Pairs(start, width, groups, pitch, distance),
        Pairs(start + groups * pitch, max(0, room - groups * pitch), 1, pitch, distance),
    )
    return [pairs for pairs in both if pairs.comparators]
