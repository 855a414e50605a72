"""Reusing work between sequences of gates that begin alike, as the oracles of one run do.

A *prefix* is the gates that a sequence has in common with the one before it, up to the first
difference or Z or CZ gate. The qubits that the prefix may write and the rest of the sequence may
use *cross* its end. If nearly all their bits are 0, over all branches (values of the qubits in
superposition), the bits that are 1 are saved. A later sequence starts from those if it begins with
the same gates, on the same work qubits, and has no other crossing qubit.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import CSWAP, KIND, Bands, Z, extents, gate_count, join, on_ranges
from qsubstr.simulator import branches
from qsubstr.simulator.basis import Bits, run_one
from qsubstr.simulator.kernel import KEEP
from qsubstr.simulator.plan import Plan, plan, resuming
from qsubstr.simulator.segments import Numbers
from qsubstr.simulator.sparse import BLANK, Group, blank, chunked
from qsubstr.simulator.walker import ResumingWalker, Walker

WORTH_SHARING = 1 << 31  # gates × branches; below this, the gates take about a millisecond
SPARSE = 4096  # at most one bit in so many is set, or kept bits would be no faster than bitmaps
_BITS_A_QUBIT = 4  # the most set bits that are saved in all, for each qubit of the circuit
_MOST_PREFIXES = 8


@dataclass(frozen=True, eq=False)
class Prefix:
    """The qubit values after the gates that several oracles begin with, saved to skip those gates.

    The gates `bands` ran on every value of the `branch` qubits (those in superposition), with the
    other qubits starting as `work`. `groups` lists which qubits of `ranges` they left as 1, and in
    which basis states.
    """

    bands: Bands
    branch: tuple[int, ...]
    work: Bits  # only up to the highest qubit that `bands` use
    ranges: Numbers  # one row of start and stop for each range of qubits
    groups: list[Group]

    @property
    def bits(self) -> int:
        """The number of 1s among the saved qubit values. Only those are stored and take memory."""
        return sum(len(group.qubits) for group in self.groups)

    def serves(self, bands: Bands, work: Bits, branch: Sequence[int]) -> bool:
        """Return whether a simulation of the gates `bands` may start from this saved result.

        They must begin with the same gates, on the same `work` and `branch` qubits, and need no
        changed qubit that was not saved.
        """
        return (
            np.array_equal(bands[: len(self.bands)], self.bands)
            and tuple(branch) == self.branch
            and np.array_equal(work[: len(self.work)], self.work)
            and _within(_crossing(bands, len(self.bands), branch), self.ranges)
        )


class Shared:
    """A cache that spares simulating again the gates that several oracles begin with."""

    def __init__(self) -> None:
        self._previous = join([])
        self._prefixes: list[Prefix] = []  # the latest used comes last

    def evaluate(
        self,
        bands: Bands,
        work: Bits,
        branch: Sequence[int],
        threads: int,
        *,
        observed: Sequence[int] = (),
    ) -> Bits:
        """Run the gates `bands` on every value of the `branch` qubits, reusing saved work.

        The arguments and the result are those of `branches.evaluate`: a column for each value, with
        its sign and the final values of the `observed` qubits.
        """
        start = None
        if gate_count(bands) << len(branch) >= WORTH_SHARING:
            whole = join([bands, branches.reads(observed)])
            start = self._best_start(whole, work, branch, threads)
        if start is None:
            return branches.evaluate(bands, work, branch, threads, observed=observed)
        planned, walker, chunks = _resumed(start, whole, work)
        table = branches.new_table(planned, len(chunks), len(observed))
        branches.walk(planned, walker, table, len(work), threads)
        # A branch that is in no group has the results of the blank one, in the first column.
        columns = np.zeros(1 << len(branch), np.int64)
        for number, chunk in enumerate(chunks):
            own = np.concatenate([group.branches for group in chunk])
            lanes = np.flatnonzero(own != BLANK)
            columns[own[lanes]] = (number << planned.lane_bits) + lanes
        return branches.unpacked(table)[:, columns]

    def _best_start(
        self, bands: Bands, work: Bits, branch: Sequence[int], threads: int
    ) -> Prefix | None:
        """Return the cached qubit values that let the simulator skip most of `bands`, or None.

        Each cache entry has the values after some opening gates. If `bands` open with more of the
        previous call's gates than any usable entry covers, and those are over half of their gates,
        first try to simulate them and cache the result.
        """
        common, self._previous = _in_common(bands, self._previous), bands
        longest_first = sorted(self._prefixes, key=lambda each: -len(each.bands))
        start = next((each for each in longest_first if each.serves(bands, work, branch)), None)
        self._used(start, len(work))
        done = len(start.bands) if start else 0
        if common > done and 2 * gate_count(bands[:common]) > gate_count(bands):
            start = _prefix(bands, common, start, work, branch, threads) or start
            self._used(start, len(work))
        return start

    def _used(self, prefix: Prefix | None, qubits: int) -> None:
        """Record the cache entry `prefix` as the latest used, and evict the oldest if need be."""
        if prefix is None:
            return
        kept = self._prefixes = [*(each for each in self._prefixes if each is not prefix), prefix]
        while len(kept) > _MOST_PREFIXES or sum(k.bits for k in kept) > _BITS_A_QUBIT * qubits:
            del kept[0]


def _prefix(
    bands: Bands, end: int, start: Prefix | None, work: Bits, branch: Sequence[int], threads: int
) -> Prefix | None:
    """Simulate the first `end` rows of gates in `bands`, and return the qubit values for caching.

    The simulation goes on from the earlier result `start`, if there is one. Returns None if there
    is nothing to save, or if too many bits are 1 for saving to pay.
    """
    ranges = _crossing(bands, end, branch)
    crossing = int(np.diff(ranges).sum())
    most = min((crossing << len(branch)) // SPARSE, _BITS_A_QUBIT * len(work))
    if not crossing or (start is None and _looks_dense(bands[:end], work, branch, ranges)):
        return None
    gates = join([bands[:end], on_ranges(KEEP, *ranges.T)])
    walker: Callable[[], Walker]
    if start is None:
        planned = plan(gates, branch, len(work))
        walker, count = partial(Walker, planned, work, work), 1 << planned.top
    else:
        planned, walker, chunks = _resumed(start, gates, work)
        count = len(chunks)
    groups: dict[int, Group] = {}
    sizes = list[int]()

    def keep(visitor: Walker, chunk: int) -> bool:
        group = visitor.kept(chunk, ranges, most - sum(sizes))
        # The blank branch stands for all that had no set bit. If it has gained one, so have all of
        # those, which is too many to save.
        if group is None or BLANK in group.branches:
            return False
        groups[chunk] = group
        sizes.append(len(group.qubits))
        return True

    branches.walk(planned, walker, branches.new_table(planned, count, 0), len(work), threads, keep)
    if len(groups) < count:
        return None
    reach = int(extents(bands[:end])[1].max())
    in_order = [blank(), *(groups[chunk] for chunk in range(count))]
    return Prefix(bands[:end], tuple(branch), work[:reach].copy(), ranges, in_order)


def _resumed(
    start: Prefix, bands: Bands, work: Bits
) -> tuple[Plan, Callable[[], Walker], list[list[Group]]]:
    """Prepare to simulate the gates `bands` from midway, using the cached qubit values `start`.

    Returns a plan for the remaining gates, a function that makes one thread's simulator for it, and
    the cached values divided into chunks (sets of basis states that are simulated at once).
    """
    planned, cleared = resuming(bands[len(start.bands) :], start.branch), work.copy()
    for first, stop in start.ranges.tolist():
        cleared[first:stop] = 0
    chunks = list(chunked(start.groups, 1 << planned.lane_bits))
    kept = int(np.diff(start.ranges).sum())
    return planned, partial(ResumingWalker, planned, cleared, chunks, kept), chunks


def _looks_dense(bands: Bands, work: Bits, branch: Sequence[int], ranges: Numbers) -> bool:
    """Guess whether the gates `bands` leave too many qubits at 1 for caching their result to pay.

    The cache stores each 1 in the qubits of `ranges` separately. The guess tries a single value of
    the `branch` qubits (those in superposition), which spares most of the full simulations that
    would be given up.
    """
    bits = work.copy()
    bits[list(branch[1::3])] = 1  # not branch 0, where similar inputs line up
    run_one(bits, bands)
    ones = sum(np.count_nonzero(bits[first:stop]) for first, stop in ranges.tolist())
    return bool(ones > 8 + 2 * np.diff(ranges).sum() / SPARSE)


def _in_common(bands: Bands, others: Bands) -> int:
    """Count the rows of gates that both arrays begin with, up to the first that gives a result.

    A row gives a result if it flips signs (Z or CZ) or reads qubits out.
    """
    size = min(len(bands), len(others))
    same = (bands[:size] == others[:size]).all(axis=1) & (bands[:size, KIND] < Z)
    return int(np.append(same, False).argmin())


def _crossing(bands: Bands, end: int, branch: Sequence[int]) -> Numbers:
    """Return the qubits that carry information from the gates `bands[:end]` to the later ones.

    They are those that a later gate may use, and that are in `branch` (in superposition) or may be
    written by an earlier gate. Each row of the result is the start and stop of a range of them.
    """
    low, high = extents(bands)
    target = np.column_stack([np.zeros(end, bool), bands[:end, KIND] == CSWAP, np.ones(end, bool)])
    written = np.append(low[:end][target], branch), np.append(high[:end][target], np.add(branch, 1))
    used = low[end:].ravel(), high[end:].ravel()
    cuts = np.unique(np.concatenate([*written, *used]))
    both = _covered(cuts, *written) & _covered(cuts, *used)
    return cuts[np.flatnonzero(np.diff(both, prepend=False))].reshape(-1, 2)


def _covered(points: Numbers, starts: Numbers, stops: Numbers) -> NDArray[np.bool_]:
    """Return, for each point, whether it lies in any range from `starts[i]` up to `stops[i]`."""
    begun, ended = (np.sort(ends).searchsorted(points, "right") for ends in (starts, stops))
    return begun > ended


def _within(ranges: Numbers, others: Numbers) -> bool:
    """Return whether `others` cover all of `ranges`. Each row of either is a start and a stop."""
    points = np.concatenate([ranges.ravel(), others.ravel()])
    return bool((_covered(points, *ranges.T) <= _covered(points, *others.T)).all())
