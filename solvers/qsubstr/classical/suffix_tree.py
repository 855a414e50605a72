"""LCS and LPS on a tree from the `suffix-trees` package.

The package builds the tree. Its own queries recurse once per level, which a long run of one letter
overflows, and it reserves private-use characters. So it gets renumbered symbols, and the walks
here keep their own stack.
"""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

import numpy as np
from suffix_trees.STree import STree

from qsubstr.symbols import numbered
from qsubstr.task import Match, Text

_END_MARK = 0xE000  # the package appends it


def lcs(x: Text, y: Text) -> Match:
    """The deepest node with leaves from both inputs is the ancestor of two neighbouring leaves."""
    best, previous = Match(0, (0, 0)), None
    for start, entered, depths, number in _leaves(x, y):
        if previous is not None and (previous < len(x)) != (start < len(x)):
            length = depths[bisect_right(entered, number - 1) - 1]
            if length > best.length:
                best = Match(length, (min(previous, start), max(previous, start) - len(x) - 1))
        previous = start
    return best


def lps(x: Text) -> Match:
    """At each centre, the lowest common ancestor of the suffix and the reversed prefix."""
    best = Match(1, (0,))
    numbers: dict[int, int] = {}
    for start, entered, depths, number in _leaves(x, x[::-1]):
        numbers[start] = number
        for middle in (0, 1):
            # x[centre + middle :] pairs with the reverse of x[:centre], and the other way round.
            partner = 2 * len(x) + 1 + middle - start
            if partner != start and partner in numbers:
                radius = depths[bisect_right(entered, numbers[partner]) - 1]
                if 2 * radius + middle > best.length:
                    best = Match(2 * radius + middle, (min(start, partner) - middle - radius,))
    return best


def _leaves(x: Text, y: Text) -> Iterator[tuple[int, list[int], list[int], int]]:
    """Each suffix of x, a separator and y, in the order of a walk through their tree.

    Yields its start, two lists over its ancestors (the number of the first leaf below each, and
    each one's depth), and its own number. An earlier leaf's lowest common ancestor with it is the
    last ancestor that was entered no later than that leaf.
    """
    (left, right), separator = numbered((x, y))
    codes = np.concatenate([left, [separator], right]).astype(np.uint32)
    codes += codes >= _END_MARK
    root = STree(codes.tobytes().decode("utf-32-le", "surrogatepass")).root
    stack: list[Iterator[Any]] = [iter(root.transition_links.values())]
    entered, depths, number = [0], [0], 0
    while stack:
        node = next(stack[-1], None)
        if node is None:
            del stack[-1], entered[-1], depths[-1]
        elif node.transition_links:
            stack.append(iter(node.transition_links.values()))
            entered.append(number)
            depths.append(node.depth)
        else:
            yield node.idx, entered, depths, number
            number += 1
