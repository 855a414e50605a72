"""The `suffix-tree` solver: LCS and LPS on a suffix tree from the `suffix-trees` package.

The package only builds the tree. Its own queries recurse once for each node on a path, so a long
run of one letter overflows the stack. The walks here keep their own stack instead. The package also
reserves Unicode's private-use characters, so it gets renumbered symbols.
"""

import time
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache
from typing import Any

import numpy as np

from qsubstr.adapters.base import ClassicalAdapter
from qsubstr.adapters.traits import Traits
from qsubstr.core import metering
from qsubstr.core.gaps import plain_sizes
from qsubstr.core.sequences import Text
from qsubstr.core.solver import Match
from qsubstr.core.symbols import numbered
from qsubstr.core.task import Task
from qsubstr.system.memory import shortfall

MAX_SUFFIXES = 1_000_000
_END_MARK = 0xE000  # the package appends it


class SuffixTreeAdapter(ClassicalAdapter):
    """The `suffix-tree` solver: it walks a suffix tree that the `suffix-trees` package builds."""

    name = "suffix-tree"
    traits = Traits(
        kind="classical",
        title="suffix tree",
        headline="the suffix tree",
        exact=True,
        fixed_cost="the suffix-trees package lists its terminal symbols for each tree",
    )
    summary = "the suffix-trees package; LPS by lowest common ancestors"
    limit = f"{MAX_SUFFIXES:,} symbols in both inputs together; half that for LPS"

    def refuse(self, task: Task) -> str | None:
        if (suffixes := _suffixes(task)) > MAX_SUFFIXES:
            return f"needs a tree of {suffixes:,} suffixes, and its limit is {MAX_SUFFIXES:,}"
        return shortfall(1200 * suffixes)

    def seconds(self, task: Task) -> float:
        return 1e-5 * _suffixes(task)

    def lcs(self, x: Text, y: Text) -> Match:
        """Return a longest common substring of x and y, from one suffix tree of both.

        It is spelt by the deepest node that has leaves from both inputs. That node is the lowest
        common ancestor of two neighbouring leaves, so only neighbours are compared.
        """
        best, previous = Match(0, (0, 0)), None
        for start, entered, depths, number in _leaves(x, y):
            if previous is not None and (previous < len(x)) != (start < len(x)):
                length = depths[bisect_right(entered, number - 1) - 1]
                if length > best.length:
                    best = Match(length, (min(previous, start), max(previous, start) - len(x) - 1))
            previous = start
        return best

    def lps(self, x: Text, mirror: Text) -> Match:
        """Return a longest palindromic substring of x, from a suffix tree of x and its reverse.

        The radius at a centre is the depth of the lowest common ancestor of two leaves: the suffix
        after the centre, and the reversed prefix before it. `mirror[i]` is the symbol that must
        stand opposite x[i], which is usually x[i] itself.
        """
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
    """Return about how many suffixes, and so leaves, the task's suffix tree has."""
    return plain_sizes(task)[0] + task.sizes[-1]


def _leaves(x: Text, y: Text) -> Iterator[tuple[int, list[int], list[int], int]]:
    """Build the suffix tree of x, a separator and y, and yield its leaves in depth-first order.

    Each leaf comes as (start, entered, depths, number). `start` is where its suffix starts, and
    `number` counts the leaves before it. The two lists run over its ancestors from the root down:
    `entered` has the number of the first leaf below each, and `depths` the length of each one's
    string. So its lowest common ancestor with an earlier leaf is the last ancestor whose `entered`
    is at most that leaf's number. The lists change as the walk goes on.
    """
    (left, right), separator = numbered((x, y))
    codes = np.concatenate([left, [separator], right]).astype(np.uint32)
    codes += codes >= _END_MARK
    root = _metered_tree()(codes.tobytes().decode("utf-32-le", "surrogatepass")).root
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


@cache
def _metered_tree() -> Any:
    """Return a subclass of the `suffix-trees` package's tree that times one slow, fixed step.

    To choose a character that ends the text, the package lists all 137,468 private-use characters
    and takes the first. The subclass reports that time to `metering`. It does not skip the step,
    since the package's users pay for it too.
    """
    from suffix_trees.STree import STree

    class MeteredTree(STree):
        def _terminalSymbolsGenerator(self) -> Iterator[str]:
            start = time.perf_counter()
            first = next(super()._terminalSymbolsGenerator())  # which frees the list too
            metering.spent_fixed(time.perf_counter() - start)
            yield first

    return MeteredTree
