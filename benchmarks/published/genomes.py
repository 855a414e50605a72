"""Check qsubstr's longest common substrings of whole bacterial genomes against MUMmer's.

It needs Debian's packages mummer and ragout-examples, and skips what is missing. QSUBSTR_GENOMES
names the folder of Ragout's examples, if that is elsewhere.
"""

import gzip
import os
import shutil
import string
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import qsubstr
from benchmarks.published.measuring import SMALLEST, table

GENOMES = Path(os.environ.get("QSUBSTR_GENOMES", "/usr/share/doc/ragout/examples"))
PAIRS = [
    ("E.Coli/references/DH1", "E.Coli/references/MG1655-K12"),
    ("H.Pylori/references/G27", "H.Pylori/references/SJM180"),
    ("S.Aureus/references/COL", "S.Aureus/references/N315"),
    ("V.Cholerae/references/O1_Inaba", "V.Cholerae/references/O1_biovar"),
    ("V.Cholerae/h1_contigs", "V.Cholerae/references/O395"),
]
_NOT_BASES = "".join(sorted(set(string.ascii_uppercase) - set("ACGT")))  # as `mummer -n` has it

Found = tuple[int, str, tuple[str | None, ...], tuple[int, ...]]  # length, strand, names, positions


def unpacked(name: str, folder: Path) -> Path:
    """Decompress the named example genome into `folder`, and return the FASTA file's path."""
    path = folder / f"{Path(name).name}.fa"
    path.write_bytes(gzip.decompress((GENOMES / f"{name}.fasta.gz").read_bytes()))
    return path


def _mummer(x: Path, y: Path, strand: str, least: int) -> Iterator[Found]:
    """Run MUMmer on two FASTA files, and yield its maximal matches of `least` bases or more.

    Positions are converted to qsubstr's convention: the match's leftmost base, counted from 0.
    """
    flags = {"forward": [], "reverse": ["-r", "-c"], "both": ["-b", "-c"]}[strand]
    command = ["mummer", "-maxmatch", "-n", "-F", *flags, "-l", str(least), str(x), str(y)]
    query, reverse = "", False
    for line in subprocess.run(
        command, capture_output=True, text=True, check=True
    ).stdout.splitlines():
        if line.startswith(">"):
            query, reverse = line.split()[1], line.endswith("Reverse")
        else:
            name, *numbers = line.split()
            in_x, in_y, length = map(int, numbers)
            positions = in_x - 1, in_y - (length if reverse else 1)
            yield length, "reverse" if reverse else "forward", (name, query), positions


def _beside_mummer(folder: Path) -> Iterator[list[str]]:
    """Yield a table row of match lengths for each pair of genomes, and exit if MUMmer disagrees."""
    for pair in PAIRS[1:2] if SMALLEST else PAIRS:
        paths = [unpacked(name, folder) for name in pair]
        x, y = map(qsubstr.read, paths)
        row = [" and ".join(path.stem for path in paths), f"{len(x):,} and {len(y):,}"]
        for strand in ("forward", "reverse", "both"):
            solve = partial(qsubstr.lcs, x, y, strand=strand, mask=_NOT_BASES)
            ours = [solve(solver=solver) for solver in ("kmer", "suffix-array")]
            theirs = list(_mummer(paths[0], paths[1], strand, ours[0].length // 2))
            longest = [match for match in theirs if match[0] == max(theirs)[0]]
            for r in ours:
                if (r.length, r.strand, r.records, r.positions) not in longest:
                    sys.exit(f"error: {r.solver} and MUMmer disagree on {row[0]}, {strand}.")
            row.append(f"{ours[0].length:,}")
        yield row


if __name__ == "__main__":
    if not GENOMES.is_dir():
        print(f"\nSkipped the whole genomes: {GENOMES} is missing. Install ragout-examples.")
    elif not shutil.which("mummer"):
        print("\nSkipped the check against MUMmer, which is not installed.")
    else:
        with TemporaryDirectory() as scratch:
            headings = "genomes", "records", "forward", "reverse", "both"
            table(
                "Lengths and positions agree with MUMmer's", headings, _beside_mummer(Path(scratch))
            )
