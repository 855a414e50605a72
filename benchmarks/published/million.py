"""Simulate whole quantum LCS runs on two genomes of H. pylori, and print their cost and time.

Each argument is a number of bases to take from the start of each genome. No argument, or 0, takes
the whole genomes. It uses the `bitslice` solver, and needs Debian's ragout-examples.
"""

import sys
import time

import qsubstr
from benchmarks.published.genomes import GENOMES, PAIRS
from benchmarks.published.measuring import apart, peak_gigabytes, table
from qsubstr.cli.waiting import waiting
from qsubstr.core.wording import count, duration


def _row(size: int) -> list[str]:
    """Solve LCS on the first `size` bases of both genomes (all if 0), and return a table row."""
    x, y = (qsubstr.read(GENOMES / f"{name}.fasta.gz")[0].text[: size or None] for name in PAIRS[1])
    qsubstr.solvers()["bitslice"].warm()
    start = time.perf_counter()
    with waiting("solving", 1):
        found = qsubstr.lcs(x, y, solver="bitslice", seed=0)
    seconds, cost, optimum = time.perf_counter() - start, found.quantum, qsubstr.lcs(x, y).length
    assert cost is not None
    figures = map(count, (found.length, optimum, cost.qubits, cost.depth, cost.gates))
    return [f"{len(x):,} and {len(y):,}", *figures, duration(seconds), f"{peak_gigabytes():.1f} GB"]


if __name__ == "__main__":
    if not GENOMES.is_dir():
        sys.exit(f"error: {GENOMES} is missing. Install ragout-examples, or set QSUBSTR_GENOMES.")
    sizes = [int(word) for word in sys.argv[1:]] or [0]
    headings = "bases", "answer", "optimum", "qubits", "depth", "gates", "time", "peak memory"
    table("H. pylori G27 and SJM180", headings, (apart(_row, size) or [] for size in sizes))
