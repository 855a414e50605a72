"""LCS and LPS on a tree from the `suffix-trees` package.

The package builds the tree. Its own queries recurse once per level, which a streak of one letter
overflows, and it reserves private-use characters. So it gets renumbered symbols, and the walks
here keep their own stack.
"""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

import numpy as np

from qsubstr.adapters.base import ClassicalAdapter
from qsubstr.adapters.traits import Traits
from qsubstr.core.gaps import plain_sizes
from qsubstr.core.sequences import Text
from qsubstr.core.solver import Match
from qsubstr.core.symbols import numbered
from qsubstr.core.task import Task
from qsubstr.system.memory import shortfall

MAX_SUFFIXES = 1_000_000
_END_MARK = 0xE000  # the package appends it


class SuffixTreeAdapter(ClassicalAdapter):
    """The `suffix-trees` package."""

    name = "suffix-tree"
    traits = Traits(kind="classical", title="suffix tree", headline="the suffix tree", exact=True)
    summary = "the suffix-trees package; LPS by lowest common ancestors"
    limit = f"{MAX_SUFFIXES:,} symbols in both inputs together; half that for LPS"

    def refuse(self, task: Task) -> str | None:
        if (suffixes := _suffixes(task)) > MAX_SUFFIXES:
            return f"needs a tree of {suffixes:,} suffixes, and its limit is {MAX_SUFFIXES:,}"
        return shortfall(1200 * suffixes)

    def seconds(self, task: Task) -> float:
        return 1e-5 * _suffixes(task)

    def lcs(self, x: Text, y: Text) -> Match:
        """The deepest node with leaves from both inputs is above two neighbouring leaves."""
        best, previous = Match(0, (0, 0)), None
        for start, entered, depths, number in _leaves(x, y):
            if previous is not None and (previous < len(x)) != (start < len(x)):
                length = depths[bisect_right(entered, number - 1) - 1]
                if length > best.length:
                    best = Match(length, (min(previous, start), max(previous, start) - len(x) - 1))
            previous = start
        return best

    def lps(self, x: Text, mirror: Text) -> Match:
        """At each centre, the lowest common ancestor of the suffix and the reversed prefix."""
        best = next(
            (Match(1, (at,)) for at in range(len(x)) if x[at] == mirror[at]), Match(0, (0,))
        )
        numbers: dict[int, int] = {}
        for start, entered, depths, number in _leaves(x, mirror[::-1]):
            numbers[start] = number
            for middle in (0, 1):
                # x[centre + middle :] and the reverse of x[:centre] are partners.
                partner = 2 * len(x) + 1 + middle - start
                if partner != start and partner in numbers:
                    radius = depths[bisect_right(entered, numbers[partner]) - 1]
                    centre = min(start, partner) - middle
                    fits = (
                        not middle or x[centre : centre + 1] == mirror[centre : centre + 1] != x[:0]
                    )
                    if 2 * radius + middle > best.length and fits:
                        best = Match(2 * radius + middle, (centre - radius,))
        return best


def _suffixes(task: Task) -> int:
    return plain_sizes(task)[0] + task.sizes[-1]


def _leaves(x: Text, y: Text) -> Iterator[tuple[int, list[int], list[int], int]]:
    """Each suffix of x, a separator and y, in the order of a walk through their tree.

    Yields its start, two lists over its ancestors (the number of the first leaf below each, and
    each one's depth), and its own number. An earlier leaf's lowest common ancestor with it is the
    last ancestor that was entered no later than that leaf.
    """
    from suffix_trees.STree import STree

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
