"""Benchmarks of whole runs of a solver: expected cost, chance of failure and correctness.

The exact results come from the named solver's own circuit objects. One suite, `Estimated`, tracks
estimates instead.
"""

from dataclasses import asdict

import qsubstr

from .cases import (
    BITSLICE,
    NAMED_SIMULATORS,
    ON_SDK_SIMULATORS,
    READ_BACK,
    cases,
    classical,
    listed,
    methods,
    offered,
    settings_of,
    solving,
)
from .data import instances
from .declared import CIRCUITS
from .suite import Figures, _Suite, rounded, tracked, tracking_resources

_EVERY_SOLVER = [
    *cases(["random-2-7"], [*BITSLICE, *READ_BACK, ON_SDK_SIMULATORS[0]]),
    *cases(["random-2-7"], ON_SDK_SIMULATORS, ["lps"]),
    *cases(["random-2-3"], ON_SDK_SIMULATORS, ["lcs"]),
    *cases(["mt[:63]"], [*BITSLICE, *READ_BACK]),
]
_BOTH_STRANDS = cases(["pylori-inversion-4000"], [f"{BITSLICE[0]} strand=both"], ["lcs"])
_BATCHES = [f"bitslice {circuit}+climb batch={b}" for circuit, b in (("shallow", 4), ("lean", 16))]
_HERALDED = [f"qiskit-bitslice {circuit}+climb herald=true" for circuit in CIRCUITS]
_EVERY_METHOD = cases(["random-4-15"], methods(CIRCUITS))


def _on_genomes(datasets: list[str], lines: list[str]) -> list[str]:
    """Return benchmark cases for these datasets and solvers, with the settings that genomes need.

    LCS searches both strands, LPS looks for reverse-complement palindromes, and both mask the
    letter N.
    """
    return [
        *cases(datasets, [f"{line} strand=both mask=N" for line in lines], ["lcs"]),
        *cases(datasets, [f"{line} complement=true mask=N" for line in lines], ["lps"]),
    ]


# Many small instances reach the corners of the circuits, which one large instance does not.
_VARIED = [
    *cases(["varied-15"], methods(CIRCUITS, ["climb"])),
    *_on_genomes(["varied-15"], methods(CIRCUITS, ["bisect"])),
    *cases(["varied-15"], [f"{m} batch=4" for m in methods(["lean"])]),
    *cases(["varied-15"], ["bitslice lookup+climb batch=4"]),
    *_on_genomes(["varied-15"], [f"{BITSLICE[0]} batch=2"]),
    *cases(["varied-63"], methods(["lean"], ["climb"])),
]


@tracking_resources
class Costs(_Suite):
    """Measures the exact expected resources of a whole run, such as its depth and gates.

    Each is the mean over all random outcomes, except that qubits is the most that any run takes. On
    a dataset of several instances, each result is the sum over them.
    """

    params = listed(
        _EVERY_SOLVER,
        _EVERY_METHOD,
        _VARIED,
        cases(["random-4-255"], [*methods(["shallow", "lean"], ["climb"]), *_BATCHES]),
        cases(["random-4-255"], ["bitslice lookup+climb"], ["lps"]),
    )

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        cost = solving("expected_cost", case)
        costs = [vars(cost(case.split()[0], *inputs)) for inputs, _ in instances(case)]
        # An empty input needs no circuit, and so lacks a figure that only some circuits have.
        known = [name for name in costs[0] if any(each[name] is not None for each in costs)]
        return {name: rounded(sum(each[name] or 0 for each in costs)) for name in known}


class Odds(_Suite):
    """Measures the exact chance that a whole run fails to find a longest match.

    On a dataset of several instances it is the mean. Failure is tracked because asv takes larger as
    worse. The dashboard shows the chance of success.
    """

    params = listed(
        _EVERY_SOLVER,
        _EVERY_METHOD,
        _VARIED,
        cases(["random-4-255", "mt-255"], methods(["shallow"])),
        cases(["random-4-255"], ["bitslice lean+climb", *_BATCHES]),
        cases(["mt-4000"], BITSLICE, ["lcs"]),
        cases(["mt"], BITSLICE, ["lps"]),  # from this size on, some iteration counts are random
    )
    track_failure = tracked("failure", "probability")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        exact = solving("failure_probability", case)
        failures = [exact(case.split()[0], *inputs) for inputs, _ in instances(case)]
        return {"failure": rounded(sum(failures) / len(failures))}


class Answers(_Suite):
    """Measures by how many symbols real runs miss the correct length, which should be 0.

    The result is a sum over the dataset's instances. The error bound is set so that a correct
    quantum search misses at most once in 10¹² runs.
    """

    params = listed(
        cases(["varied-3"], ON_SDK_SIMULATORS),
        cases(["varied-3"], NAMED_SIMULATORS, ["lps"]),
        cases(["varied-3"], [f"{line} sampler=queue" for line in ON_SDK_SIMULATORS], ["lcs"]),
        cases(["varied-3"], [f"{line} herald=true" for line in READ_BACK], ["lcs"]),
        cases(["varied-3"], _HERALDED, ["lps"]),
        cases(["varied-15"], READ_BACK),
        cases(["exotic-15"], methods(CIRCUITS, ["bisect"])),
        cases(["varied-15"], [f"{BITSLICE[0]} strand=reverse"], ["lcs"]),
        cases(["varied-15"], [f"{BITSLICE[0]} noise=0.000000000001"]),
        [case for case in _VARIED if "+paper" not in case],
        cases(["mt"], BITSLICE),
        cases(["mt-255"], ["bitslice lookup+climb"]),
        _BOTH_STRANDS,
        classical("varied-40", "exotic-40", "varied-3000", "mt-4000"),
        classical("periodic-4-255", "fibonacci-2-255", "equal-2-255", "disjoint-4-255"),
        [f"{case} strand=both mask=N" for case in classical("varied-40") if "lcs" in case],
        [f"{case} complement=true mask=N" for case in classical("varied-40") if "lps" in case],
        cases(["genome-2000000", "unrelated-500000", "repeats-50000"], ["kmer"], ["lcs"]),
    )
    track_shortfall = tracked("shortfall", "symbols")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        solve = solving(case.split()[0], case, seed=0, error=1e-12)
        misses = (abs(optimum - solve(*inputs).length) for inputs, optimum in instances(case))
        return {"shortfall": sum(misses)}


class Estimated(_Suite):
    """Measures what `qsubstr.estimate` predicts for the cost of a run on a million bases.

    That size is beyond the reach of the exact expected costs.
    """

    params = listed(
        cases(["bases-1000000"], [f"estimate {circuit}+climb" for circuit in CIRCUITS]),
        cases(["bases-1000000"], ["estimate lean+bisect batch=16 length=1000"]),
        cases(["bases-1000000"], ["network", "network length=1000"]),
    )
    track_depth = tracked("depth", "layers")
    track_qubits = tracked("qubits", "qubits")
    track_gates = tracked("gates", "gates")
    track_oracle_calls = tracked("oracle_calls", "calls")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        (problem, dataset, *_), settings = case.split(), settings_of(case)
        if settings["solver"] == "estimate":
            del settings["solver"]
        estimate = offered(qsubstr, "estimate", **settings)
        return asdict(estimate(problem, int(dataset.partition("-")[2])).run)
