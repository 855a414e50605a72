"""Time the `kmer` solver against `e-mem` on genomes, and `suffix-array` on generated inputs.

It needs Debian's packages e-mem, time, ragout-examples and smalt-examples, and skips what is
missing. QSUBSTR_HUMAN names hs37chrXtrunc.fa.gz of smalt-examples, if that is elsewhere.
"""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import qsubstr
from benchmarks.published.genomes import GENOMES, PAIRS, unpacked
from benchmarks.published.measuring import SMALLEST, fastest, satellites, table
from qsubstr.adapters.classical.kmer import by_sampling
from qsubstr.core.wording import duration
from qsubstr.inputs.generators import FAMILIES, generate

HUMAN = Path(os.environ.get("QSUBSTR_HUMAN", "/usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz"))
SIZE, COPIES = (2000, 20) if SMALLEST else (4_000_000, 6000)


def _measured(command: Sequence[object], folder: Path) -> tuple[float, float, str]:
    """Run a command in `folder`, and return its seconds, its peak megabytes and its output.

    Linux counts the size of the process that starts a command towards that command's peak. So GNU
    time, which is small, starts it.
    """
    peak = folder / "peak"
    timed = ["time", "--format=%M", f"--output={peak}", *map(str, command)]
    start = time.perf_counter()
    output = subprocess.run(timed, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout
    return time.perf_counter() - start, int(peak.read_text()) * 1024 / 1e6, output


def _longest_of_e_mem(output: str) -> int:
    """Return the length of the longest match that the program `e-mem` lists in its output."""
    return max(int(line.split()[-1]) for line in output.splitlines() if line[:1] not in ">")


def _commands(paths: list[Path], repeats: int) -> list[str]:
    """Time the `qsubstr` and `e-mem` commands on two FASTA files, and return the table's cells.

    e-mem must be given a minimum match length. Several are tried, the answer's own among them, and
    its best time counts. Exit if the two commands disagree.
    """
    found = qsubstr.lcs(*map(qsubstr.read, paths), solver="kmer", strand="both", mask="N")
    ours = [sys.executable, "-m", "qsubstr", "lcs", *paths, "--solver=kmer", "--strand=both"]
    least = sorted({min(found.length, each) for each in (500, 5000, 50_000, found.length)})
    commands = [[*ours, "--mask=N"], *(["e-mem", "-n", "-b", "-l", each, *paths] for each in least)]
    samples = [[_measured(each, paths[0].parent) for each in commands] for _ in range(repeats)]
    (seconds, memory, output), *others = (min(column) for column in zip(*samples, strict=True))
    its_seconds, its_memory, its_output = min(others)
    if _longest_of_e_mem(its_output) != found.length or f"{found.length:,}" not in output:
        sys.exit(f"error: kmer and e-mem disagree on {paths[0].name}.")
    times = duration(seconds), duration(its_seconds), f"{seconds / its_seconds:.2f}"
    return [f"{found.length:,}", *times, f"{memory:,.0f} MB", f"{its_memory:,.0f} MB"]


def _halves(folder: Path) -> list[Path]:
    """Write each half of the human X chromosome sample as a FASTA file, and return the paths."""
    text, paths = str(qsubstr.read(HUMAN)[0].text), [folder / "first.fa", folder / "second.fa"]
    for path, half in zip(paths, (text[: len(text) // 2], text[len(text) // 2 :]), strict=True):
        lines = (half[at : at + 60] for at in range(0, len(half), 60))
        path.write_text("\n".join([f">{path.stem}", *lines, ""]))
    return paths


def _genomes(folder: Path) -> Iterator[list[str]]:
    """Yield a table row that compares `kmer` with `e-mem` for each installed pair of genomes."""
    for pair in PAIRS[:3] if GENOMES.is_dir() else ():
        paths = [unpacked(name, folder) for name in pair]
        yield [" and ".join(path.stem for path in paths), *_commands(paths, 5)]
    if HUMAN.is_file():
        yield ["two halves of hs37chrXtrunc", *_commands(_halves(folder), 2)]
    else:
        print(f"Skipped the human pair: {HUMAN} is missing. Install smalt-examples.")


def _instances() -> Iterator[tuple[str, Sequence[str]]]:
    """Yield the name and the two strings of each input that `kmer` and `suffix-array` race on."""
    for family, alphabet in [*product(FAMILIES, [4]), *product(["random", "periodic"], [2, 26])]:
        yield f"{family}-{alphabet}-{SIZE}", generate(family, "lcs", SIZE, alphabet, 0)
    for seed in range(3):
        yield f"satellites, {COPIES:,} copies, seed {seed}", satellites(COPIES, seed)
    if GENOMES.is_dir() and not SMALLEST:
        records = (qsubstr.read(GENOMES / f"{name}.fasta.gz")[0] for name in PAIRS[0])
        yield "E. coli, forward", [str(record.text) for record in records]


def _solving() -> Iterator[list[str]]:
    """Yield a table row that times `kmer` against `suffix-array` for each input.

    The last cell says whether `kmer` gave up its own method and handed the input over.
    """
    for name, (x, y) in _instances():
        solvers = [partial(qsubstr.lcs, x, y, solver=each) for each in ("kmer", "suffix-array")]
        if solvers[0]().length != solvers[1]().length:
            sys.exit(f"error: kmer and suffix-array disagree on {name}.")
        ours, theirs = fastest(*solvers, repeats=2)
        handed = "no" if by_sampling(x, y) else "yes"
        yield [name, duration(ours), duration(theirs), f"{ours / theirs:.2f}", handed]


if __name__ == "__main__":
    if SMALLEST or not all(map(shutil.which, ("e-mem", "time"))):
        print("\nSkipped the whole commands, which need e-mem, GNU time and the full sizes.")
    else:
        with TemporaryDirectory() as scratch:
            headings = "genomes", "answer", "kmer", "e-mem", "ratio", "our memory", "its memory"
            table("Whole commands, both strands, N masked", headings, _genomes(Path(scratch)))
    table("Solving", ("input", "kmer", "suffix-array", "ratio", "handed over"), _solving())
