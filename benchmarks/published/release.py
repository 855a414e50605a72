"""Time whole LCS runs on random DNA, in the working tree and in release f2518d7.

Both use the same Python environment.
"""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.published.measuring import SMALLEST, table
from qsubstr.core.wording import duration

RELEASE = "f2518d7"
ROOT = Path(__file__).parents[2]
CASES = [  # solver, bases, seeds, and the noise of the working tree's runs: the release's have none
    ("qiskit-bitslice", 255, 3, 0.0),
    ("cirq-bitslice", 255, 3, 0.0),
    ("bitslice", 1023, 9, 3e-6),
    ("bitslice", 262_143, 1, 0.0),
]
_PROGRAM = """
import random, sys, time, qsubstr
solver, size, seeds = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
noise = float(sys.argv[4]) or None
x, y = ("".join(random.Random(n).choices("ACGT", k=size)) for n in (1, 2))
qsubstr.solvers()[solver].warm()
for seed in range(seeds):
    start = time.perf_counter()
    length = qsubstr.lcs(x, y, solver=solver, seed=seed, noise=noise).length
    print(time.perf_counter() - start)
    assert noise or length == qsubstr.lcs(x, y).length
"""


def _seconds(tree: Path, *case: object) -> float:
    """Return the median seconds of an LCS run with the version of qsubstr in the folder `tree`.

    `case` is the solver, the number of bases, the number of seeds and the noise.
    """
    command = [sys.executable, "-c", _PROGRAM, *map(str, case)]
    environment = os.environ | {"PYTHONPATH": str(tree / "solvers")}
    return median(map(float, subprocess.check_output(command, env=environment).split()))


def _rows(released: Path) -> Iterator[list[str]]:
    """Yield table rows that time the working tree against the release unpacked in `released`."""
    for solver, size, seeds, noise in [("bitslice", 15, 1, 0.0)] if SMALLEST else CASES:
        then = _seconds(released, solver, size, seeds, 0)
        now = _seconds(ROOT, solver, size, seeds, noise)
        name = solver + f", now with noise {noise:g}" * bool(noise)
        yield [name, f"{size:,}", str(seeds), duration(then), duration(now), f"{then / now:.2f}"]


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE, "solvers"], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        headings = "solver", "bases", "seeds", RELEASE, "now", "ratio"
        table("Median times", headings, _rows(Path(folder)))
