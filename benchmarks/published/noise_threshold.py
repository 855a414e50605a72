"""Test the predicted noise threshold on inputs longer than those that it was fitted to.

The threshold is the gate error rate at which half of all runs find a longest match. So about half
of the runs that this script makes at that rate should succeed.
"""

import qsubstr
from benchmarks.published.measuring import SMALLEST, dna, table
from qsubstr.stats.rate import Rate

SIZE, RUNS = (15, 2) if SMALLEST else (4095, 20)


def _row(problem: str) -> list[str]:
    """Make noisy runs at the predicted threshold error rate, and return their success as a row."""
    noise, successes = qsubstr.estimate(problem, SIZE).noise_threshold, 0
    for seed in range(RUNS):
        inputs = dna(problem, SIZE, seed)
        rate = qsubstr.sample_success(problem, *inputs, trials=1, noise=noise, seed=seed)
        successes += rate.successes
    return [problem, f"{noise:.1e}", str(Rate(successes, RUNS))]


if __name__ == "__main__":
    headings = "problem", "predicted threshold", "optimal"
    table(f"Random DNA of {SIZE:,} bases", headings, map(_row, ("lcs", "lps")))
