"""Running reversible gates on all basis states of a superposition, on several threads.

A *branch* is one value of the qubits in superposition. Branches are simulated a *chunk* of 1,024 or
2,048 at a time, and a *lane* is a branch's place in its chunk. The results go to a *table*, which
has these rows of one bit per branch:

    SIGN           whether the gates negate the branch's amplitude
    DIRTY          whether some work qubit ends with an unexpected value
    OBSERVED + k   the final value of the k-th qubit that was asked for
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise
from threading import Event

import numpy as np

from qsubstr.circuits.gates import PITCH, Bands, gate_count, join, on_ranges, singles
from qsubstr.core import metering, progress
from qsubstr.simulator.basis import Bits
from qsubstr.simulator.kernel import CHECK, OBSERVED, READ, Words
from qsubstr.simulator.plan import Plan, plan
from qsubstr.simulator.walker import Walker
from qsubstr.system.memory import memory

_WORTH_A_THREAD = 2_000_000  # gates × chunks; below this, a thread costs more than it saves
_THREAD_BYTES = 50  # for each qubit, as measured on `shallow` circuits


def evaluate(
    bands: Bands,
    work: Bits,
    branch: Sequence[int],
    threads: int,
    *,
    observed: Sequence[int] = (),
    expected: Bits | None = None,
) -> Bits:
    """Simulate reversible gates on every basis state of a superposition.

    Return a table of bits with a column for each basis state. It says whether the sign flips, and
    how the `observed` qubits end.
    """
    # The `branch` qubits take every value, and `work` has the starting values of the others. In the
    # result, row SIGN is 1 where the gates negate the amplitude. Row DIRTY is 1 where the work
    # qubits do not end as `expected`, if that is given. The `observed` qubits have the rows from
    # OBSERVED on.
    checks = [] if expected is None else [_checks(branch, len(work))]
    planned = plan(join([bands, *checks, reads(observed)]), branch, len(work))
    table = new_table(planned, 1 << planned.top, len(observed))
    walker = partial(Walker, planned, work, work if expected is None else expected)
    walk(planned, walker, table, len(work), threads)
    bits = unpacked(table)[:, : 1 << len(branch)]
    if not planned.top:
        return bits
    # With one axis for each branch qubit, the highest first, a transposition renumbers them.
    theirs = planned.qubits[planned.lane_bits :] + planned.qubits[: planned.lane_bits][::-1]
    axes = [1 + theirs.index(qubit) for qubit in reversed(branch)]
    return bits.reshape(-1, *[2] * len(branch)).transpose(0, *axes).reshape(bits.shape)


def _checks(branch: Sequence[int], qubits: int) -> Bands:
    """Return instructions that make the simulator check the value of every work qubit."""
    # The work qubits are all of the circuit's `qubits` but those in `branch`. Each is compared with
    # its expected value.
    edges = np.array([-1, *sorted(branch), qubits])
    starts, stops = edges[:-1] + 1, edges[1:]
    return on_ranges(CHECK, starts[starts < stops], stops[starts < stops])


def reads(observed: Sequence[int]) -> Bands:
    """Return instructions that make the simulator report the values of the `observed` qubits."""
    # A READ instruction's PITCH names the row of the table that its qubit is copied to.
    bands = singles(READ, np.array(observed, np.int64))
    bands[:, PITCH] = range(OBSERVED, OBSERVED + len(observed))
    return bands


def new_table(planned: Plan, chunks: int, observed: int) -> Words:
    """Return an array of zeros in which the simulator records its results for each basis state."""
    # The results are one bit each: SIGN, DIRTY, and the final value of each of `observed` qubits.
    # The array is indexed by chunk, then by result, then by 64-bit word.
    return np.zeros((chunks, OBSERVED + observed, planned.words), np.uint64)


def unpacked(table: Words) -> Bits:
    """Unpack the simulator's results from 64-bit words into single bits.

    The array returned has a row for each kind of result, and a column for each basis state.
    """
    # The columns come chunk after chunk.
    packed = table.transpose(1, 0, 2).reshape(table.shape[1], -1).view(np.uint8)
    return np.unpackbits(packed, axis=1, bitorder="little")


def walk(
    planned: Plan,
    new_walker: Callable[[], Walker],
    table: Words,
    qubits: int,
    threads: int,
    goes_on: Callable[[Walker, int], bool] = lambda walker, chunk: True,
) -> None:
    """Simulate gates on all basis states of a superposition, dividing the work among threads.

    The results are written to `table`.
    """
    # Up to `threads` threads divide the chunks among them, and `new_walker` makes a simulator for
    # each. Fewer start if there is little work, or if so many `qubits` would fill half the memory.
    #
    # After each chunk, `goes_on(walker, chunk)` is called, and all threads stop if it returns
    # False. Python regains control then too, so an interrupt need not wait for the rest.
    chunks, done, stop = len(table), list[int](), Event()

    def visit_all(visits: range) -> None:
        walker = new_walker()
        for visit in visits:
            if stop.is_set():
                return
            walker.visit(visit, table)
            if not goes_on(walker, visit):
                stop.set()
            done.append(visit)
            progress.simulated(len(done), chunks)  # only the calling thread's reports are shown

    progress.simulated(0, chunks)
    threads = min(threads, chunks)
    if threads > 1:
        gates = gate_count(planned.bands[-1])
        fitting = memory() // 2 // (_THREAD_BYTES * qubits)
        threads = min(threads, fitting, gates * chunks // _WORTH_A_THREAD)
    if threads < 2:
        visit_all(range(chunks))
        return
    metering.had_threads(threads)
    first, *others = pairwise(chunks * thread // threads for thread in range(threads + 1))
    with ThreadPoolExecutor(threads - 1) as pool:
        try:
            jobs = [pool.submit(visit_all, range(*edges)) for edges in others]
            visit_all(range(*first))
            for job in jobs:
                job.result()
        finally:
            stop.set()
    progress.simulated(chunks, chunks)
