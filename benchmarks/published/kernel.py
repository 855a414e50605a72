"""Measure the simulator on one Grover iteration for inputs padded to 131,072 symbols.

The table gives the peak memory, the gain from a second thread, and the speed of the simulator's
inner loop (its kernel) beside a plain loop of bit operations. A *branch* is one basis state of the
superposition, so "gate·branches" counts gates applied to single basis states.
"""

from statistics import median

import numpy as np
from numpy.typing import NDArray

from benchmarks.published.measuring import SMALLEST, dna, fastest, peak_gigabytes, seconds, table
from qsubstr import Task
from qsubstr.circuits.grover.factory import CircuitFactory
from qsubstr.circuits.questions import Shifts
from qsubstr.core.wording import count, duration
from qsubstr.simulator import Simulator
from qsubstr.simulator.kernel import OBSERVED
from qsubstr.simulator.mirror import mirrored_half
from qsubstr.simulator.plan import plan
from qsubstr.simulator.walker import Walker
from qsubstr.system.jit import jit

SIZE = 2048 if SMALLEST else 131_072
PAIRS = 1 if SMALLEST else 9


@jit
def plain_loop(bitmaps: NDArray[np.uint64], repeats: int) -> None:
    """Repeat `t ^= a & b` on three cached rows of bits, as a ceiling for the simulator's speed.

    This is the work of a Toffoli gate. The rows are small enough for the first-level cache.
    """
    for repeat in range(repeats):
        t, a, b = bitmaps[repeat % 3], bitmaps[(repeat + 1) % 3], bitmaps[(repeat + 2) % 3]
        for word in range(len(t)):
            t[word] ^= a[word] & b[word]


def main() -> None:
    """Measure the simulator's memory and speed on one large circuit, and print them as a table."""
    oracle = CircuitFactory(Task("lcs", dna("lcs", SIZE - 1)), "shallow").oracle(Shifts(20))
    circuit, index = oracle.search(1), tuple(oracle.index)
    Simulator().run(circuit)
    memory = peak_gigabytes()
    calls = [[seconds(lambda: Simulator(n).run(circuit)) for n in (1, 2)] for _ in range(PAIRS)]  # noqa: B023
    one, two = (median(column) for column in zip(*calls, strict=True))

    work, half = circuit.prepare.from_zeros(circuit.qubits)[0], mirrored_half(oracle.call.bands)
    assert half is not None
    planned, executed = plan(half, index, len(work)), [0]

    def kernel() -> None:
        """Run only the simulator's inner loop, on one thread, and note how much work it did."""
        walker = Walker(planned, work, work)
        results = np.zeros((1 << planned.top, OBSERVED, planned.words), np.uint64)
        for visit in range(len(results)):
            walker.visit(visit, results)
        executed[0] = walker.steps << planned.lane_bits

    bitmaps, repeats = np.ones((3, 1024), np.uint64), 1_000_000
    alone, plain = fastest(kernel, lambda: plain_loop(bitmaps, repeats))
    rate, ceiling = executed[0] / alone, repeats * 64 * 1024 / plain
    figures = {
        "peak memory": f"{memory:.2f} GB",
        "the call, one thread and two": f"{duration(one)}, {duration(two)}: {one / two:.2f} times",
        "gate·branches a second that the call stands for": count(circuit.gates * SIZE / two),
        "gate·branches a second that the kernel executes, one thread": count(rate),
        "the same for a plain in-cache AND/XOR loop": count(ceiling),
        "the kernel's share": f"{rate / ceiling:.0%}",
    }
    title = f"N = {SIZE:,}: {circuit.qubits:,} qubits, {circuit.gates:,} gates"
    table(title, ("figure", "measured"), figures.items())


if __name__ == "__main__":
    main()
