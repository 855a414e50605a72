"""Time whole qsubstr solvers against direct calls of `suffix-trees` and `pydivsufsort`.

The table also shows how the time of `manacher` grows with a tenfold input.
"""

from collections.abc import Iterator

from pydivsufsort import divsufsort, kasai
from suffix_trees.STree import STree

import qsubstr
from benchmarks.published.measuring import SMALLEST, apart, dna, fastest, peak_gigabytes, table
from qsubstr.core.wording import duration

SIZE = 1000 if SMALLEST else 4_000_000
GENOMES = "mt-pair-255" if SMALLEST else "mt-pair"


def _row(ours: str, theirs: str, times: list[float]) -> list[str]:
    """Return a table row with the names of two timed things, their two times and the ratio."""
    return [ours, theirs, *map(duration, times), f"{times[0] / times[1]:.2f}"]


def _genomes() -> list[list[str]]:
    """Return table rows that time two solvers against the `suffix-trees` package on real DNA."""
    data = qsubstr.dataset(GENOMES, "lcs")
    qsubstr.solvers()["bitslice"].warm()

    def solve(solver: str) -> None:
        seed = 0 if solver == "bitslice" else None
        assert qsubstr.lcs(*data.inputs, solver=solver, seed=seed).length == data.expected

    simulated, tree, bare = fastest(
        lambda: solve("bitslice"),
        lambda: solve("suffix-tree"),
        lambda: STree([*data.inputs]).lcs(),
        repeats=9,
    )
    return [
        _row(f"bitslice, {GENOMES} ({peak_gigabytes():.2f} GB)", "suffix-trees", [simulated, bare]),
        _row(f"suffix-tree, {GENOMES}", "suffix-trees", [tree, bare]),
    ]


def _rows() -> Iterator[list[str]]:
    """Yield the table's rows, each with two times and their ratio."""
    yield from apart(_genomes) or []
    x, y = dna("lcs", SIZE)
    joined = bytearray(f"{x}\0{y}".encode())
    times = fastest(
        lambda: qsubstr.lcs(x, y, solver="suffix-array"),
        lambda: kasai(joined, divsufsort(joined)),
        repeats=5,
    )
    yield _row(f"suffix-array, 2 × {SIZE:,} bases", "pydivsufsort with LCP", times)
    qsubstr.solvers()["manacher"].warm()
    for name, text in (("bases", x), ("equal letters", "A" * SIZE)):
        tenth = text[: SIZE // 10]
        times = fastest(lambda: qsubstr.lps(text), lambda: qsubstr.lps(tenth))  # noqa: B023
        yield _row(f"manacher, {SIZE:,} {name}", "a tenth of them", times)


if __name__ == "__main__":
    table("Whole solvers", ("ours", "beside", "our time", "its time", "ratio"), _rows())
