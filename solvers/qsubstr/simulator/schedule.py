"""From a graph of steps to a program: which steps to keep, in what order, in which rows.

A *block* is the branches that one row holds. Branch bits that vary between blocks are numbered as
levels 1, 2, ..., and a step's level is the highest that it depends on. Blocks are visited with the
highest level changing fastest, so a step is redone only when one of its inputs can have changed.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qsubstr.jit import jit
from qsubstr.simulator.trace import Literals, Nodes

Numbers = NDArray[np.int32]
KEPT = np.iinfo(np.int32).max


class Program(NamedTuple):
    """Steps (t, a, b, row to write) as in `trace`, with rows in place of nodes."""

    steps: NDArray[np.uint32]
    starts: NDArray[np.int64]  # the first step of each level
    rows: int
    outputs: Literals


@jit
def schedule(nodes: Nodes, inputs: int, lane_bits: int, outputs: Literals) -> Program:
    """Plan the steps that `outputs` depend on. The first `inputs` nodes keep their rows."""
    level = np.zeros(len(nodes), np.uint8)
    for node in range(lane_bits + 1, inputs):
        level[node] = node - lane_bits
    for node in range(inputs, len(nodes)):
        t, a, b = nodes[node, 0] >> 1, nodes[node, 1] >> 1, nodes[node, 2] >> 1
        level[node] = max(level[t], level[a], level[b])
    order, starts = _by_level(_needed(nodes, inputs, outputs), level, max(1, inputs - lane_bits))

    last_use = np.zeros(len(nodes), np.int32)
    for place, node in enumerate(order):
        for operand in range(3):
            source = nodes[node, operand] >> 1
            last_use[source] = place if level[source] == level[node] else KEPT
    last_use[:inputs] = KEPT
    last_use[outputs >> 1] = KEPT

    steps = np.empty((len(order), 4), np.uint32)
    row = np.empty(len(nodes), np.int32)
    row[:inputs] = np.arange(inputs)
    free, spare, rows = np.empty(len(order), np.int32), 0, inputs
    for place, node in enumerate(order):
        for operand in (2, 1, 0):
            source = nodes[node, operand] >> 1
            steps[place, operand] = 2 * row[source] | nodes[node, operand] & 1
            if last_use[source] == place:
                last_use[source] = KEPT
                free[spare] = row[source]
                spare += 1
        # The row freed last is still in cache. A value that outlives its level gets a new row,
        # so that later levels read such values in the order of memory.
        if spare and last_use[node] != KEPT:
            spare -= 1
            row[node] = free[spare]
        else:
            row[node] = rows
            rows += 1
        steps[place, 3] = 2 * row[node]
    return Program(steps, starts, rows, (2 * row[outputs >> 1] | outputs & 1).astype(np.int32))


@jit
def _needed(nodes: Nodes, inputs: int, outputs: Literals) -> Numbers:
    """The steps that lead to `outputs`, depth first, so that a value is used soon after it is made."""
    seen = np.zeros(len(nodes), np.bool_)
    seen[:inputs] = True
    order, done = np.empty(len(nodes), np.int32), 0
    stack = np.empty(len(nodes), np.int32)
    for output in outputs:
        stack[0] = output >> 1
        top = -1 if seen[output >> 1] else 0
        while top >= 0:
            node = stack[top]
            t, a, b = nodes[node, 0] >> 1, nodes[node, 1] >> 1, nodes[node, 2] >> 1
            if seen[t] and seen[a] and seen[b]:
                seen[node] = True
                order[done] = node
                done += 1
                top -= 1
            else:
                top += 1
                stack[top] = t if not seen[t] else b if not seen[b] else a
    return order[:done]


@jit
def _by_level(
    order: Numbers, level: NDArray[np.uint8], levels: int
) -> tuple[Numbers, NDArray[np.int64]]:
    """A stable counting sort of `order` by level, and where each level starts."""
    starts = np.zeros(levels + 1, np.int64)
    for node in order:
        starts[level[node] + 1] += 1
    starts = starts.cumsum()
    place, ordered = starts.copy(), np.empty_like(order)
    for node in order:
        ordered[place[level[node]]] = node
        place[level[node]] += 1
    return ordered, starts
