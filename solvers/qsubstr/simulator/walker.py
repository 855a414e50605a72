"""One thread's work: the levels of a plan on one block of branches after another."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from qsubstr.simulator.basis import Bits
from qsubstr.simulator.kernel import FROZEN, SPARE, STEPS, USED, Literals, Pool, Words, execute
from qsubstr.simulator.plan import Plan
from qsubstr.simulator.vectors import empty_rows


class Walker:
    """Visits blocks in order, and redoes only the levels whose bits have changed.

    Level 1 is the top bit of a visit's number, and the top level is its lowest.
    """

    def __init__(self, plan: Plan, work: Bits, expected: Bits) -> None:
        self._plan, self._expected, self._started = plan, expected, False
        lanes = plan.qubits[: plan.lane_bits]
        self._below: Literals = work.astype(np.int32)  # what the levels under the top leave
        self._below[lanes] = range(2, 2 + 2 * len(lanes), 2)
        self._held = np.empty_like(self._below) if plan.tiled else self._below
        self._saved = [
            [(span, np.empty_like(self._below[span])) for span in spans] for spans in plan.written
        ]
        self._frozen = [1 + plan.lane_bits] * (plan.top + 2)  # the rows in use before each level
        self._pool = _pool(len(work) // 4 + 8192, plan.words, np.zeros(4, np.int64))
        self._pool.rows["words"][: 1 + plan.lane_bits] = _first_rows(plan.lane_bits)

    @property
    def steps(self) -> int:
        """The rows that it has computed."""
        return int(self._pool.counts[STEPS])

    def visit(self, number: int, table: Words) -> None:
        """Write the results of the visit that follows the last one to its block of `table`."""
        plan, below = self._plan, self._below
        stale = plan.top + 1 - (number & -number).bit_length() if self._started else 0
        for saved in reversed(self._saved[stale:]) if self._started else ():
            for span, literals in saved:
                below[span] = literals
        for level in range(stale, plan.top + 1):
            for span, literals in self._saved[level] if level > stale else ():
                literals[:] = below[span]
            if level:
                below[plan.qubits[plan.lane_bits + level - 1]] = number >> plan.top - level & 1
            self._run(level, table[number])
        self._started = True

    def _run(self, level: int, table: Words) -> None:
        runs, counts = self._plan.runs[level], self._pool.counts
        held = self._held if level == self._plan.top else self._below
        counts[FROZEN] = counts[USED] = self._frozen[level]
        counts[SPARE] = 0
        while len(
            runs := runs[execute(runs, self._pool, held, self._below, self._expected, table) :]
        ):
            larger = _pool(2 * len(self._pool.rows), self._plan.words, counts)
            for old, new in zip(self._pool[:3], larger[:3], strict=True):
                new[: counts[USED]] = old[: counts[USED]]
            self._pool = larger
        self._frozen[level + 1] = counts[USED]


def _pool(rows: int, words: int, counts: NDArray[np.int64]) -> Pool:
    return Pool(empty_rows(rows, words), np.empty(rows, np.int32), np.empty(rows, np.int32), counts)


@cache
def _first_rows(lane_bits: int) -> Words:
    """Zeros, and then in row k + 1 bit k of the number of each branch within a block."""
    bits = 2 * np.arange(1 << lane_bits) >> np.arange(lane_bits + 1)[:, None] & 1
    return np.packbits(bits, axis=1, bitorder="little").view(np.uint64)
