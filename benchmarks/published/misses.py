"""Print how often each search misses the longest match, in seeded runs and by exact probability."""

import sys
from collections.abc import Iterator
from itertools import product
from statistics import fmean
from typing import Any

import qsubstr
from benchmarks.published.measuring import SMALLEST, table
from qsubstr.inputs.generators import FAMILIES, generate
from qsubstr.stats.rate import Rate

ERROR = 0.01
SIZES = [15] if SMALLEST else [15, 63, 255]


def _tally(problem: str, search: str, instances: list[tuple[str, ...]], trials: int) -> list[str]:
    """Run a search `trials` times on each input, and return table cells on how often it missed.

    The cells are the sampled rate, and the mean and worst exact probability. Exit if a search
    breaks its error bound. A false match would raise `FalseMatch`, and also end the script.
    """
    solve, misses, exact = getattr(qsubstr, problem), 0, []
    method: dict[str, Any] = {"search": search} | ({} if search == "paper" else {"error": ERROR})
    for number, inputs in enumerate(instances):
        optimum = solve(*inputs).length
        exact.append(qsubstr.failure_probability(problem, *inputs, **method))
        for seed in range(number * trials, (number + 1) * trials):
            found = solve(*inputs, solver="bitslice", seed=seed, **method)
            misses += found.length != optimum
    rate = Rate(misses, trials * len(instances))
    if search != "paper" and (max(exact) > ERROR or rate.interval[0] > ERROR):
        sys.exit(f"error: {search} misses more often than {ERROR}.")
    return [str(rate), f"{fmean(exact):.4f}", f"{max(exact):.4f}"]


def _bounded() -> Iterator[list[str]]:
    """Yield table rows of miss rates for the searches with an error bound, on varied inputs."""
    for problem, search in product(("lcs", "lps"), ("bisect", "climb")):
        instances = [generate(f, problem, size, 4, 0) for f, size in product(FAMILIES, SIZES)]
        yield [problem, search, *_tally(problem, search, instances, 1 if SMALLEST else 60)]


def _paper() -> Iterator[list[str]]:
    """Yield table rows of miss rates for the paper's search, on random text of each size."""
    seeds = range(1 if SMALLEST else 20)
    for problem, size in product(("lcs", "lps"), SIZES):
        instances = [generate("random", problem, size, a, s) for a, s in product((2, 4, 26), seeds)]
        yield [problem, f"{size + 1}", *_tally(problem, "paper", instances, 5)]


if __name__ == "__main__":
    headings = "misses, sampled", "exact, mean", "exact, worst"
    table(f"All families at error {ERROR}", ("problem", "search", *headings), _bounded())
    table("The paper search on random text", ("problem", "N", *headings), _paper())
