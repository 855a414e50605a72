"""A cache that lets the simulator skip the gates that several oracles begin with.

Those opening gates are called a *prefix*. The cache holds the qubit values after a prefix, for each
*branch* (basis state of the superposition). A later oracle starts from those values. Only the bits
that are 1 are stored, so a prefix is cached only if nearly all its bits are 0.
"""

# A prefix is found by comparing a sequence of gates with the one before it. It ends at the first
# difference, or at the first Z or CZ gate. A qubit *crosses* that end if the prefix may write it
# and a later gate may use it. Only crossing qubits are saved. A later sequence can start from them
# if it begins with the same gates, on the same work qubits, and has no other crossing qubit.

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
    """A cached result of the gates that several oracles begin with.

    It holds the qubit values after those gates, so that later oracles can skip them.
    """

    # The gates `bands` ran on every value of the `branch` qubits, with the other qubits starting as
    # `work`. `groups` lists which qubits of `ranges` they left as 1, and in which branches.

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
        """Return whether this cached result lets the simulator skip the start of some gates."""
        # `bands` must begin with the same gates, on the same `work` and `branch` qubits, and need
        # no changed qubit that was not saved.
        return (
            np.array_equal(bands[: len(self.bands)], self.bands)
            and tuple(branch) == self.branch
            and np.array_equal(work[: len(self.work)], self.work)
            and _within(_crossing(bands, len(self.bands), branch), self.ranges)
        )


class Shared:
    """A cache that lets the simulator skip the gates that several oracles begin with."""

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
        """Simulate reversible gates on every basis state of a superposition, reusing cached work.

        Return a table of bits with a column for each basis state. It says whether the sign flips,
        and how the `observed` qubits end.
        """
        # The arguments and the result are those of `branches.evaluate`.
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
        """Return the cached result that lets the simulator skip the most of these gates, or None.

        If the gates begin as those of the previous call did, that beginning may be cached first.
        """
        # The common beginning is simulated and cached if it is longer than any usable prefix, and
        # has over half of the gates. That attempt can fail: see `_prefix`.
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
        """Mark a cache entry as just used, and evict the oldest entries if the cache is full."""
        if prefix is None:
            return
        kept = self._prefixes = [*(each for each in self._prefixes if each is not prefix), prefix]
        while len(kept) > _MOST_PREFIXES or sum(k.bits for k in kept) > _BITS_A_QUBIT * qubits:
            del kept[0]


def _prefix(
    bands: Bands, end: int, start: Prefix | None, work: Bits, branch: Sequence[int], threads: int
) -> Prefix | None:
    """Simulate the beginning of a sequence of gates, and return the qubit values as a cache entry.

    Return None if there is nothing to cache, or if the entry would be too large to be useful.
    """
    # The beginning is the first `end` bands. The simulation goes on from the earlier result
    # `start`, if there is one. An entry is too large if too many of its bits are 1.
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
    """Prepare to simulate a sequence of gates from midway, starting from cached qubit values.

    `start` holds the qubit values after the first gates of `bands`. Return three things: a plan for
    running the remaining gates, a function that makes one thread's simulator for that plan, and the
    cached values divided into batches of basis states.
    """
    planned, cleared = resuming(bands[len(start.bands) :], start.branch), work.copy()
    for first, stop in start.ranges.tolist():
        cleared[first:stop] = 0
    chunks = list(chunked(start.groups, 1 << planned.lane_bits))
    kept = int(np.diff(start.ranges).sum())
    return planned, partial(ResumingWalker, planned, cleared, chunks, kept), chunks


def _looks_dense(bands: Bands, work: Bits, branch: Sequence[int], ranges: Numbers) -> bool:
    """Guess whether the result of some gates is too large to cache, by trying one basis state.

    The cache stores only the bits that are 1, so it pays only if those are rare.
    """
    # Only the qubits in `ranges` count. The guess spares most of the full simulations that would be
    # given up.
    bits = work.copy()
    bits[list(branch[1::3])] = 1  # not branch 0, where similar inputs line up
    run_one(bits, bands)
    ones = sum(np.count_nonzero(bits[first:stop]) for first, stop in ranges.tolist())
    return bool(ones > 8 + 2 * np.diff(ranges).sum() / SPARSE)


def _in_common(bands: Bands, others: Bands) -> int:
    """Count the leading rows that two arrays of gates have in common.

    The count stops at the first row that flips a sign or reads a qubit.
    """
    size = min(len(bands), len(others))
    same = (bands[:size] == others[:size]).all(axis=1) & (bands[:size, KIND] < Z)
    return int(np.append(same, False).argmin())


def _crossing(bands: Bands, end: int, branch: Sequence[int]) -> Numbers:
    """Return the qubits that carry information from the first part of a circuit to the rest.

    The first part is the gates `bands[:end]`. A qubit counts if a later gate may use it, and it is
    either in superposition (listed in `branch`) or may be written by the first part. Each row of
    the result is the start and stop of a range of such qubits.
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
