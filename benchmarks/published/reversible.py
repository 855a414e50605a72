"""Time qsubstr's simulator against kickmix, a simulator of reversible circuits, on one oracle.

Each works out, on one thread, which indices an oracle flips the sign of. Both get the
oracle's computing half and the Z on its flag qubit, with the input already in the qubits. Parsing
is not timed for kickmix. All of bitslice's planning is.
"""

import sys
import time
from itertools import starmap

import numpy as np

import qsubstr
from benchmarks.published.measuring import SMALLEST, dna, seconds, table
from qsubstr.circuits.gates import ARITY, CSWAP, NAMES, Bands, expand
from qsubstr.circuits.grover.factory import CircuitFactory
from qsubstr.core.dependencies import import_extra
from qsubstr.core.wording import duration
from qsubstr.search.readout import reaching
from qsubstr.simulator.basis import Bits
from qsubstr.simulator.effect import effect
from qsubstr.simulator.mirror import mirrored_half

# The problem, the construction and N of each oracle.
ORACLES = [
    *(("lcs", "shallow", size) for size in (1024, 4096, 16_384)),
    *(("lcs", "lookup", size) for size in (1024, 4096, 16_384)),
    *(("lps", "lookup", size) for size in (4096, 65_536, 1_048_576)),
][:: 9 if SMALLEST else 1]
BATCHES = 256, 512, 1024, 2048, 4096  # shots at a time. kickmix gets its best.
REPEATS = 2 if SMALLEST else 9


class Kickmix:
    """An oracle's gates translated for the kickmix simulator, ready to be timed.

    `bands` holds the gates in qsubstr's compact form, `work` the qubits' initial bits, and `index`
    the qubits of the index register. kickmix has no controlled swap, so each becomes two CX around
    a CCX.
    """

    def __init__(self, bands: Bands, work: Bits, index: range) -> None:
        self._package = import_extra("kickmix", "peers", "this comparison")
        lines = []
        for kind, *qubits in expand(bands).tolist():
            a, b, c = names = [f"q{qubit}" for qubit in qubits]
            if kind == CSWAP:
                lines += [f"CX {c} {b}", f"CCX {a} {b} {c}", f"CX {c} {b}"]
            else:
                lines.append(" ".join([NAMES[kind].upper(), *names[: ARITY[kind]]]))
        self._gates = self._package.Circuit("\n".join(lines))
        self._load = self._package.Circuit("\n".join(f"X q{q}" for q in np.flatnonzero(work)))
        self._index = index

    def signs(self, batch: int) -> tuple[float, Bits]:
        """Run the gates on every value of the index register, `batch` values at a time.

        Return the seconds that the gates took, and for each value whether its sign flipped.
        """
        simulator, spent, flips = self._package.Simulator(batch_size=batch), 0.0, []
        for first in range(0, 1 << len(self._index), batch):
            simulator.clear_for_shot()
            simulator.do(self._load)
            for place, qubit in enumerate(self._index):
                bits = np.arange(first, first + batch) >> place & 1 == 1
                simulator.write_across_shots(self._package.q(qubit), bits)
            start = time.perf_counter()
            simulator.do(self._gates)
            spent += time.perf_counter() - start
            flips.append(simulator.read_phase_flipped_across_shots())
        return spent, np.concatenate(flips)


def _row(problem: str, circuit: str, size: int) -> list[str]:
    """Time both simulators on an oracle for inputs padded to `size`, and return a table row.

    Exit if they disagree on any sign.
    """
    inputs = dna(problem, size - 1)
    oracles = CircuitFactory(qsubstr.Task(problem, inputs), circuit)
    oracle = oracles.oracle(reaching(oracles.shape, getattr(qsubstr, problem)(*inputs).length))
    batches = [batch for batch in BATCHES if batch <= 1 << len(oracle.index)]
    search, gates = oracle.search(1), oracle.call.bands
    work, _ = search.prepare.from_zeros(search.qubits)
    half = mirrored_half(gates)
    assert half is not None
    peer, marked = Kickmix(half, work, oracle.index), effect(gates, work, oracle.index, 1).signs < 0
    theirs, ours = dict.fromkeys(batches, np.inf), np.inf
    for _ in range(REPEATS):
        for batch in batches:
            spent, flips = peer.signs(batch)
            if not marked.any() or (flips != marked).any():
                sys.exit(f"error: kickmix and bitslice disagree at N = {size}.")
            theirs[batch] = min(theirs[batch], spent)
        ours = min(ours, *(seconds(lambda: effect(gates, work, oracle.index, 1)) for _ in batches))
    batch = min(theirs, key=theirs.__getitem__)
    times = duration(theirs[batch]), duration(ours), f"{theirs[batch] / ours:.1f}"
    return [problem, circuit, f"{size:,}", f"{len(work):,}", f"{batch:,}", *times]


if __name__ == "__main__":
    headings = (
        "problem",
        "circuit",
        "N",
        "qubits",
        "its best batch",
        "its time",
        "bitslice's",
        "ratio",
    )
    table("One oracle beside kickmix; the signs agree", headings, starmap(_row, ORACLES))
