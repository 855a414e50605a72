"""Running a stretch of gates on all branches, with the chunks shared among threads."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise
from threading import Event

import numpy as np

from qsubstr.circuits.gates import PITCH, Bands, gate_count, join, on_ranges, singles
from qsubstr.core import progress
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
    """The kernel's table after `bands`, with one column for each branch.

    `work` has the values of the other qubits. A branch is DIRTY if they do not end as `expected`.
    """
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
    edges = np.array([-1, *sorted(branch), qubits])
    starts, stops = edges[:-1] + 1, edges[1:]
    return on_ranges(CHECK, starts[starts < stops], stops[starts < stops])


def reads(observed: Sequence[int]) -> Bands:
    """The bands that copy those qubits to the table."""
    bands = singles(READ, np.array(observed, np.int64))
    bands[:, PITCH] = range(OBSERVED, OBSERVED + len(observed))
    return bands


def new_table(planned: Plan, chunks: int, observed: int) -> Words:
    """Room for the results of that many chunks: chunk × result × word."""
    return np.zeros((chunks, OBSERVED + observed, planned.words), np.uint64)


def unpacked(table: Words) -> Bits:
    """The results with one column for each lane of each chunk."""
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
    """Visit the chunks of `table`, and ask after each whether the walk `goes_on`.

    Python regains control after each chunk, so an interrupt need not wait for the rest.
    """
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
            progress.simulated(len(done), chunks)  # heard only from the calling thread

    progress.simulated(0, chunks)
    threads = min(threads, chunks)
    if threads > 1:
        gates = gate_count(planned.bands[-1])
        fitting = memory() // 2 // (_THREAD_BYTES * qubits)
        threads = min(threads, fitting, gates * chunks // _WORTH_A_THREAD)
    if threads < 2:
        visit_all(range(chunks))
        return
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
