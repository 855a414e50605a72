"""Print the circuit costs of whole runs on random DNA, and compare them with the paper's method.

The tables cover each construction and batch size, the gain over `paper+bisect`, and the growth with
N, the power of two that the inputs are padded to.
"""

import math
from collections.abc import Iterator
from statistics import fmean
from typing import Any

import qsubstr
from benchmarks.published.measuring import SMALLEST, dna, table
from qsubstr.core.resources import CIRCUIT_FIGURES, OPTIONAL_FIGURES
from qsubstr.core.wording import count

SEEDS = range(1 if SMALLEST else 10)
EXACT_SEEDS = SEEDS[:3]
FIGURES = tuple(name for name in CIRCUIT_FIGURES if name not in OPTIONAL_FIGURES)
METHODS = {
    "lcs": [("shallow", 1), ("lean", 1), ("shallow", 4)],
    "lps": [("shallow", 1), ("lean", 1), ("lean", 16)],
}


def mean_run(problem: str, size: int, circuit: str, search: str) -> list[float]:
    """Return the mean of each resource in `FIGURES` over seeded runs on random DNA.

    The inputs have `size - 1` bases, so that they are padded to `size`.
    """
    settings: dict[str, Any] = {"circuit": circuit, "search": search}
    solve = getattr(qsubstr, problem)
    runs = [solve(*dna(problem, size - 1, s), solver="bitslice", seed=s, **settings) for s in SEEDS]
    return [fmean(getattr(run.quantum, figure) for run in runs) for figure in FIGURES]


def _expected(size: int) -> Iterator[list[str]]:
    """Yield table rows of the exact expected costs of each construction and batch size."""
    for problem, methods in METHODS.items():
        for circuit, batch in methods:
            inputs = (dna(problem, size - 1, seed) for seed in EXACT_SEEDS)
            costs = [
                qsubstr.expected_cost(problem, *x, circuit=circuit, batch=batch) for x in inputs
            ]
            means = (fmean(getattr(cost, figure) for cost in costs) for figure in FIGURES)
            yield [problem, circuit, str(batch), *map(count, means)]


def _versus(size: int) -> Iterator[list[str]]:
    """Yield table rows that compare our methods' mean circuit costs with the paper's method.

    Each cost comes with the factor by which it is below that of `paper+bisect`. The rows change the
    oracle construction alone, the search alone and then both, on the same inputs.
    """
    methods = [("paper", "bisect"), ("lean", "bisect"), ("paper", "climb"), ("lean", "climb")]
    for problem in ("lcs", "lps"):
        means = [mean_run(problem, size, *method) for method in methods]
        for method, ours in zip(methods, means, strict=True):
            pairs = zip(means[0], ours, strict=True)
            cells = (f"{count(own)} ({theirs / own:.3g})" for theirs, own in pairs)
            yield [problem, "+".join(method), *cells]


def _flatness() -> Iterator[list[str]]:
    """Yield table rows that test whether depth grows as √N log N and qubits as N.

    N is the padded input length. If they do, the scaled columns stay level.
    """
    for size in [64] if SMALLEST else [64, 256, 1024, 4096, 16_384]:
        row = [f"{size:,}"]
        for problem in ("lcs", "lps"):
            qubits, depth, gates, *_ = mean_run(problem, size, "lean", "climb")
            per = depth / math.sqrt(size) / math.log2(size)
            row += [f"{per:.0f}", f"{qubits / size:.1f}", count(gates)]
        yield row


if __name__ == "__main__":
    N = 16 if SMALLEST else 4096
    title = f"Exact expected costs of climb at N = {N:,}, means of {len(EXACT_SEEDS)} instances"
    table(title, ("problem", "circuit", "batch", *FIGURES), _expected(N))
    title = f"Means of {len(SEEDS)} runs at N = {N:,}, with paper+bisect's over each in brackets"
    table(title, ("problem", "method", *FIGURES), _versus(N))
    headings = [
        f"{p} {h}" for p in ("LCS", "LPS") for h in ("depth / √N log N", "qubits / N", "gates")
    ]
    table("lean+climb", ("N", *headings), _flatness())
