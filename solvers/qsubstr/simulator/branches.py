"""Running a stretch of gates on all branches, with the chunks shared among threads."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from threading import Event

import numpy as np

from qsubstr.circuits.gates import COUNT, PITCH, STRIPES, Bands, join, on_ranges, singles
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
    ending = [] if expected is None else [_checks(branch, len(work))]
    if observed:
        ending.append(singles(READ, observed))
        ending[-1][:, PITCH] = range(OBSERVED, OBSERVED + len(observed))
    planned = plan(join([bands, *ending]), branch, len(work))
    table = np.zeros((1 << planned.top, OBSERVED + len(observed), planned.words), np.uint64)
    _fill(table, planned, work, work if expected is None else expected, threads)
    packed = table.transpose(1, 0, 2).reshape(table.shape[1], -1).view(np.uint8)
    bits = np.unpackbits(packed, axis=1, count=1 << len(branch), bitorder="little")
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


def _fill(table: Words, planned: Plan, work: Bits, expected: Bits, threads: int) -> None:
    """Python regains control after each chunk, so an interrupt need not wait for the rest."""
    chunks, done, stop = len(table), list[int](), Event()

    def walk(visits: range) -> None:
        walker = Walker(planned, work, expected)
        for visit in visits:
            if stop.is_set():
                return
            walker.visit(visit, table)
            done.append(visit)
            progress.simulated(len(done), chunks)  # heard only from the calling thread

    progress.simulated(0, chunks)
    threads = min(threads, chunks)
    if threads > 1:
        gates = int(planned.bands[-1][:, COUNT] @ planned.bands[-1][:, STRIPES])
        fitting = memory() // 2 // (_THREAD_BYTES * len(work))
        threads = min(threads, fitting, gates * chunks // _WORTH_A_THREAD)
    if threads < 2:
        walk(range(chunks))
        return
    first, *others = pairwise(chunks * thread // threads for thread in range(threads + 1))
    with ThreadPoolExecutor(threads - 1) as pool:
        try:
            jobs = [pool.submit(walk, range(*edges)) for edges in others]
            walk(range(*first))
            for job in jobs:
                job.result()
        finally:
            stop.set()
    progress.simulated(chunks, chunks)
