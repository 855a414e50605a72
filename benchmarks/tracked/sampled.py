"""Benchmarks whose results are statistics of many real runs.

The seeds are fixed, so the same code gives the same results. But code that uses its randomness
differently draws another sample, so each benchmark has a tolerance. A failure rate is judged by
Fisher's exact test, which raises a false alarm with a chance below 1e-6. The margin of the mean
gate count is 7.5 standard errors. The deviation in `Bills` never passed its limit in three million
samples of 200 runs, drawn from 2,000 runs a case.
"""

import math
from statistics import fmean, stdev

from .cases import BITSLICE, cases, listed, solving
from .data import only
from .declared import FIGURES
from .suite import Figures, _Suite, rounded, tracked

RUNS = 200
_LEAST_ERROR = 0.005  # of the mean
_SUMMED = {name for name, figure in FIGURES.items() if figure.total == "sum"}


class Bills(_Suite):
    """Measures how far the mean costs and misses of real runs lie from their exact predictions.

    The result is the largest such gap, in standard errors. The predictions share the searches'
    definitions with real runs, but not the code that samples, retries and adds up resources, so
    this checks that code. A large `error` setting makes misses common.
    """

    params = listed(
        cases(["random-4-15"], [BITSLICE[0], "bitslice lean+paper"], ["lcs"]),
        cases(["random-4-15"], ["bitslice lean+bisect batch=2", "bitslice lookup+climb"], ["lps"]),
    )
    track_deviation = tracked("deviation", "standard errors", limit=7.0)

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        problem, (inputs, optimum) = case.split()[0], only(case)
        expected = solving("expected_cost", case, error=0.5)(problem, *inputs)
        failure = solving("failure_probability", case, error=0.5)(problem, *inputs)
        solve = solving(problem, case, error=0.5)
        results = [solve(*inputs, seed=seed) for seed in range(RUNS)]
        misses = sum(result.length != optimum for result in results)
        # The 1 keeps a few misses from counting where hardly any are expected.
        distances = [abs(misses - RUNS * failure) / math.sqrt(RUNS * failure * (1 - failure) + 1)]
        for name in (name for name in _SUMMED if getattr(expected, name, None) is not None):
            values = [getattr(result.quantum, name) for result in results]
            # A sample that lacks the rare expensive runs understates its own error.
            error = math.hypot(stdev(values) / math.sqrt(RUNS), _LEAST_ERROR * fmean(values))
            distances.append(abs(fmean(values) - getattr(expected, name)) / (error or 1))
        return {"deviation": rounded(max(distances))}


class Noisy(_Suite):
    """Measures the share of noisy runs that miss the longest match, and their mean gate count.

    The gate count includes all retries.
    """

    params = listed(cases(["random-4-15"], [f"{BITSLICE[0]} noise=0.002 herald=true"], ["lcs"]))
    track_failure = tracked("failure", "sampled rate", trials=RUNS)
    track_gates = tracked("gates", "gates, a sampled mean", margin=1.3)

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        solve, (inputs, optimum) = solving(case.split()[0], case, error=0.1), only(case)
        results = [solve(*inputs, seed=seed) for seed in range(RUNS)]
        return {
            "failure": fmean(result.length != optimum for result in results),
            "gates": fmean(result.quantum.gates for result in results),
        }
