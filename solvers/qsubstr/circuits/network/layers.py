"""Which slots a network compares, layer by layer. A *slot* holds one key."""

from typing import NamedTuple


class Pairs(NamedTuple):
    """Comparators between the slots i and i + `distance`.

    The slots i are `groups` groups of `width` neighbours, `pitch` apart, from `start`.
    """

    start: int
    width: int
    groups: int
    pitch: int
    distance: int

    @property
    def comparators(self) -> int:
        """How many there are."""
        return self.width * self.groups


Layer = list[Pairs]  # no two of its comparators share a slot


def merge_exchange(slots: int) -> list[Layer]:
    """Batcher's sorting network for any number of slots (Knuth's Algorithm 5.2.2M).

    With t = ⌈log slots⌉ it has t(t + 1)/2 layers. The layers of each `width` merge sequences whose
    slots are 2 · `width` apart into sequences whose slots are `width` apart.
    """
    layers, powers = [], [1 << k for k in reversed(range((slots - 1).bit_length()))]
    for width in powers:
        layers.append(_layer(slots, 0, width, 2 * width, width))
        layers += [_layer(slots, width, width, 2 * width, q - width) for q in powers if q > width]
    return [layer for layer in layers if layer]


def knock_out(slots: int) -> list[Layer]:
    """A tree that brings the smallest key to slot 0. Of equal keys that end in 0, the first."""
    distances = (1 << k for k in range((slots - 1).bit_length()))
    return [_layer(slots, 0, 1, 2 * distance, distance) for distance in distances]


def _layer(slots: int, start: int, width: int, pitch: int, distance: int) -> Layer:
    """As many whole groups as have partners, and then a part of one."""
    room = slots - distance - start
    groups = max(0, (room - width) // pitch + 1)
    both = (
        Pairs(start, width, groups, pitch, distance),
        Pairs(start + groups * pitch, max(0, room - groups * pitch), 1, pitch, distance),
    )
    return [pairs for pairs in both if pairs.comparators]
