"""Print each solver's time and memory on an input of a usual size, and on one ten times as long.

Reading the FASTA file is included.
"""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import qsubstr
from benchmarks.published.measuring import SMALLEST, apart, dna, seconds, table
from qsubstr.core.wording import duration
from qsubstr.suite.environment import PeakMemory

# Solver, problem, the usual size, and how its time should grow.
CASES = [
    ("manacher", "lps", 25_000_000, "n"),
    ("suffix-array", "lcs", 4_000_000, "n"),
    ("suffix-tree", "lcs", 40_000, "n"),
    ("dp", "lcs", 16_000, "n²"),
    ("bitslice", "lcs", 6_500, "n²"),
]


def _solve(solver: str, problem: str, path: str) -> tuple[float, int]:
    """Read a FASTA file and solve it. Return the seconds taken and the rise in peak memory."""

    def work() -> None:
        inputs = [record.text for record in qsubstr.read(path)]
        getattr(qsubstr, problem)(*inputs, solver=solver, seed=0 if solver == "bitslice" else None)

    qsubstr.solvers()[solver].warm()
    memory = PeakMemory()
    return seconds(work), memory.rise()


def _rows(path: Path) -> Iterator[list[str]]:
    """Yield a table row for each solver, using `path` as the scratch file for its inputs."""
    for solver, problem, usual, law in CASES:
        row = [solver, law]
        for size in (100,) * 2 if SMALLEST else (usual, 10 * usual):
            with path.open("w") as file:
                for text in dna(problem, size):
                    file.write(">random\n")
                    file.writelines(f"{text[at : at + 60]}\n" for at in range(0, size, 60))
            time, memory = apart(_solve, solver, problem, str(path)) or (0.0, 0)
            row += [f"{size:,}", duration(time), f"{memory / 1e6:,.0f} MB"]
        yield row


if __name__ == "__main__":
    with TemporaryDirectory() as folder:
        headings = "solver", "law", *("symbols", "time", "memory") * 2
        table("Tenfold inputs", headings, _rows(Path(folder, "input.fa")))
