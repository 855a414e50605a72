"""Benchmarks of the emulated solver `le-gall-seddighin`, which counts queries and has no gates.

Its queries follow from a formula, which no gates can confirm. So they are pinned: a move either way
needs an entry in `benchmarks/accepted.toml`.
"""

from itertools import product
from statistics import fmean

import numpy as np

from .cases import cases, listed, solving
from .data import instances, only
from .inside import inner
from .suite import Figures, _Suite, rounded, tracked

SOLVER = ("le-gall-seddighin",)
RUNS = 300


class Queries(_Suite):
    """Measures the queries of emulated runs, and by how many symbols their answers are off.

    Each result is a sum over one run on each of the dataset's instances. `shortfall` should be 0.
    """

    params = listed(
        cases(["random-2-7", "varied-15", "nearly-periodic-60", "mt-4000"], SOLVER),
        cases(["distinct-60"], SOLVER, ["lcs"]),
        cases(["varied-15"], [f"{SOLVER[0]} strand=both mask=N"], ["lcs"]),
        cases(["varied-15"], [f"{SOLVER[0]} complement=true mask=N"], ["lps"]),
    )
    track_queries = tracked("queries", "symbols", better="neither")
    track_shortfall = tracked("shortfall", "symbols")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        solve = solving(case.split()[0], case, seed=0, error=1e-12)
        runs = [(solve(*inputs), optimum) for inputs, optimum in instances(case)]
        return {
            "queries": sum(run.quantum.queries for run, _ in runs),
            "shortfall": sum(abs(optimum - run.length) for run, optimum in runs),
        }


class Prices(_Suite):
    """Measures the estimated queries of a run on long inputs, and their cost at each price."""

    params = listed(
        cases(["bases-1000000"], SOLVER),
        cases(["bases-1000000"], [f"{SOLVER[0]} alphabet=1000000 length=500"], ["lcs"]),
    )
    track_queries = tracked("queries", "symbols", better="neither")
    track_memory_depth = tracked("memory_depth", "steps", better="neither")
    track_look_up_depth = tracked("look_up_depth", "layers", better="neither")
    track_look_up_gates = tracked("look_up_gates", "gates", better="neither")
    track_look_up_toffolis = tracked("look_up_toffolis", "Toffolis", better="neither")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        problem, dataset, *_ = case.split()
        found = solving("estimate", case)(problem, int(dataset.partition("-")[2]))
        _, memory, look_up = found.prices
        figures = {f"look_up_{n}": getattr(look_up, n) for n in ("depth", "gates", "toffolis")}
        return figures | {"queries": found.run.queries, "memory_depth": memory.depth}


class Laws(_Suite):
    """Measures the laws that outcomes are drawn from, and how often seeded runs then miss.

    `search` and `walk` are sums of exact chances over a grid of sizes. `misses` is the share of
    runs that miss, with an `error` so large that some do.
    """

    params = listed(cases(["random-4-15"], SOLVER))
    track_search = tracked("search", "sum of chances", better="neither")
    track_walk = tracked("walk", "sum of chances", better="neither")
    track_misses = tracked("misses", "sampled rate", trials=RUNS)

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        solve, (inputs, optimum) = solving(case.split()[0], case, error=0.99), only(case)
        search = inner("qsubstr.emulation.fixed_point.FixedPoint")
        walk = inner("qsubstr.emulation.walk.Walk")
        grid = product((1, 5, 300), (0.3, 1e-3), (0, 0.001, 0.2, 1))
        kinds, in_y = np.array([0, 0, 0, 1, 1]), np.array([0, 1, 1, 0, 1], np.bool_)
        return {
            "search": rounded(sum(search(n, miss).failure(share) for n, miss, share in grid)),
            "walk": round(sum(walk(n).marked_share(kinds, in_y) for n in (5, 40, 10**5)), 7),
            "misses": fmean(solve(*inputs, seed=seed).length < optimum for seed in range(RUNS)),
        }
