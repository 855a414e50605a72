"""One thread's share of a simulation: running gates on one batch of basis states after another.

A *branch* is one value of the qubits in superposition, and a *chunk* is a batch of 1,024 or 2,048
branches that are simulated together. Gates whose inputs stay the same from one chunk to the next
need not run again, so the gates are grouped into *levels* by how often they must (see `levels.py`).
A *bitmap* holds a qubit's value in each branch of a chunk, and a *literal* is a number that refers
to a bitmap (see `kernel.py`).
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from qsubstr.simulator.basis import Bits
from qsubstr.simulator.bitmaps import empty_bitmaps
from qsubstr.simulator.kernel import FROZEN, SPARE, STEPS, USED, Literals, Pool, Words, execute
from qsubstr.simulator.plan import Plan
from qsubstr.simulator.segments import Numbers
from qsubstr.simulator.sparse import Group, gathered, scatter


class Walker:
    """One thread's simulator, which runs gates on one batch of basis states after another.

    For each batch, it reruns only the gates whose inputs may have changed.
    """

    def __init__(self, plan: Plan, work: Bits, expected: Bits) -> None:
        # `work` has the starting values of the qubits that are not in superposition. `expected` has
        # the values that the plan's checks compare them with.
        self._plan, self._expected, self._started = plan, expected, False
        lanes = plan.qubits[: plan.lane_bits]
        self._below: Literals = work.astype(np.int32)  # what the levels under the top leave
        self._below[lanes] = range(2, 2 + 2 * len(lanes), 2)
        self._held = np.empty_like(self._below) if plan.tiled else self._below
        self._saved = [
            [(span, np.empty_like(self._below[span])) for span in spans] for spans in plan.written
        ]
        self._frozen = [1 + plan.lane_bits] * (plan.top + 2)  # the bitmaps in use before each level
        self._pool = _pool(len(work) // 4 + 8192, plan.words, np.zeros(4, np.int64))
        self._pool.bitmaps["words"][: 1 + plan.lane_bits] = _first_bitmaps(plan.lane_bits)

    @property
    def steps(self) -> int:
        """The number of bit arrays computed so far, which measures how much work the gates took."""
        # Gates that the kernel handled by a shortcut, such as those with a control in |0>, add
        # none.
        return int(self._pool.counts[STEPS])

    def visit(self, number: int, table: Words) -> None:
        """Run the gates on one batch of basis states, and write the results to `table[number]`.

        Batches must be visited in consecutive order, since each reuses work from the one before.
        """
        # Each level from 1 adds a dependence on one qubit in superposition. The binary digits of
        # `number` are the values of those qubits, with level 1 as the highest digit. Counting up
        # changes the lowest set digit and all below it, so that digit's level is the first that is
        # *stale*. With two levels above level 0:
        #
        #     chunk   digits   stale   what happens
        #       0       00       0     levels 0, 1 and 2 run; a walker's first visit runs them all
        #       1       01       2     level 2 runs again
        #       2       10       1     level 1 is undone; levels 1 and 2 run again
        #       3       11       2     level 2 runs again
        #
        # A level is undone by giving the qubits that it wrote their earlier values. The top level
        # needs no undoing, since it works on a copy.
        plan, below = self._plan, self._below
        stale = 0
        if self._started:
            lowest_set_digit = number & -number
            stale = plan.top + 1 - lowest_set_digit.bit_length()
            for saved in reversed(self._saved[stale:]):
                for span, literals in saved:
                    below[span] = literals
        for level in range(stale, plan.top + 1):
            # The stale level starts from what it started from before, which is saved already.
            for span, literals in self._saved[level] if level > stale else ():
                literals[:] = below[span]
            if level:
                below[plan.qubits[plan.lane_bits + level - 1]] = number >> plan.top - level & 1
            self._run(level, table[number])
        self._started = True

    def branches(self, number: int) -> Numbers:
        """Return the basis states that the simulator runs together as one batch, as integers."""
        # `number` says which chunk, and its branches come in the order of a bitmap's bits. The bits
        # of each integer are the values of the qubits in superposition.
        plan = self._plan
        weights = 1 << np.array([plan.branch.index(qubit) for qubit in plan.qubits])
        numbers = np.array([(number >> np.arange(plan.top)[::-1] & 1) @ weights[plan.lane_bits :]])
        for weight in weights[: plan.lane_bits]:
            numbers = np.concatenate([numbers, numbers + weight])
        return numbers

    def kept(self, number: int, ranges: Numbers, most: int) -> Group | None:
        """List which qubits ended as 1 in the basis states just simulated, so they can be cached.

        Return None if the list would have more than `most` entries.
        """
        # Only the qubits in `ranges` are listed, and `number` is the chunk just visited. The plan
        # must end with KEEP instructions for those qubits, so that their values are still there.
        return gathered(self._held, self._pool.bitmaps, ranges, self.branches(number), most)

    def _run(self, level: int, table: Words) -> None:
        """Apply group number `level` of the gates to the batch of basis states being simulated.

        Any results go to `table`. The memory for qubit values is enlarged if it runs out.
        """
        bands, counts = self._plan.bands[level], self._pool.counts
        held = self._held if level == self._plan.top else self._below
        counts[FROZEN] = counts[USED] = self._frozen[level]
        counts[SPARE] = 0
        # `execute` stops early if the pool is full. It then goes on in one of twice the size.
        while len(
            bands := bands[execute(bands, self._pool, held, self._below, self._expected, table) :]
        ):
            self._grow(2 * len(self._pool.bitmaps))
        self._frozen[level + 1] = counts[USED]

    def _grow(self, bitmaps: int) -> None:
        """Enlarge the memory for qubit values to `bitmaps` bit arrays, keeping its content."""
        counts = self._pool.counts
        larger = _pool(bitmaps, self._plan.words, counts)
        for old, new in zip(self._pool[:3], larger[:3], strict=True):
            new[: counts[USED]] = old[: counts[USED]]
        self._pool = larger


class ResumingWalker(Walker):
    """One thread's simulator that starts midway through a circuit, from cached qubit values.

    It saves time when several oracles begin with the same gates.
    """

    # `shared_work.py` saves the values.

    def __init__(self, plan: Plan, work: Bits, chunks: list[list[Group]], kept: int) -> None:
        """Prepare to run the remaining gates of a circuit on cached qubit values."""
        # `plan` comes from `plan.resuming`, and `chunks` has the values of `kept` qubits. Those
        # must be 0 in `work`, which has the starting values of all other qubits.
        super().__init__(plan, work, work)
        self._chunks, self._first = chunks, self._frozen[0]
        if self._first + kept > len(self._pool.bitmaps):  # each of them may need a bitmap
            self._pool.counts[USED] = self._first
            self._grow(len(self._pool.bitmaps) + kept)

    def visit(self, number: int, table: Words) -> None:
        """Load the cached qubit values of one batch of basis states, and run the remaining gates.

        The results go to `table[number]`.
        """
        chunk = self._chunks[number]
        self._frozen[0] = scatter(chunk, self._below, self._pool.bitmaps, self._first)
        self._run(0, table[number])
        for group in chunk:
            self._below[group.qubits] = 0

    def branches(self, number: int) -> Numbers:
        return np.concatenate([group.branches for group in self._chunks[number]])


def _pool(bitmaps: int, words: int, counts: NDArray[np.int64]) -> Pool:
    """Allocate a thread's memory for qubit values: `bitmaps` bit arrays of `words` words each."""
    return Pool(
        empty_bitmaps(bitmaps, words),
        np.empty(bitmaps, np.int32),
        np.empty(bitmaps, np.int32),
        counts,
    )


@cache
def _first_bitmaps(lane_bits: int) -> Words:
    """Return bit arrays that together list every possible value of `lane_bits` qubits.

    They are the simulator's starting values for those qubits.
    """
    # Each bitmap has a bit for each of the 2^`lane_bits` branches of a chunk. Bitmap 0 is all
    # zeros, and serves as the constant 0. Bitmap k + 1 is for qubit k: its position i holds bit k
    # of the number i.
    bits = 2 * np.arange(1 << lane_bits) >> np.arange(lane_bits + 1)[:, None] & 1
    return np.packbits(bits, axis=1, bitorder="little").view(np.uint64)
