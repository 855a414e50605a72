"""Exact figures of whole runs. Each comes from the named solver's own circuit objects."""

import qsubstr

from . import shared
from .shared import BITSLICE, CIRCUITS, ON_SDK_SIMULATORS, READ_BACK, Figures, cases, methods

_EVERY_SOLVER = [
    *cases(["random-2-7"], [*BITSLICE, *ON_SDK_SIMULATORS, *READ_BACK]),
    *cases(["mt[:63]"], [*BITSLICE, *READ_BACK]),
]
BOTH_STRANDS = cases(["pylori-inversion-4000"], [f"{BITSLICE[0]} strand=both"], ["lcs"])
_GENOME_SETTINGS = [
    *cases(["mt[:63]"], [f"{BITSLICE[0]} strand=both mask=G"], ["lcs"]),
    *cases(["mt[:63]"], [f"{BITSLICE[0]} complement=true mask=G"], ["lps"]),
]
BATCHES = [f"bitslice {circuit}+climb batch={b}" for circuit, b in (("shallow", 4), ("lean", 16))]
_EVERY_METHOD = cases(["random-4-15", "planted-4-15"], methods(CIRCUITS))
_BOTH_STRANDS = {"pylori-inversion-4000": 155}  # the optimum, by MUMmer
CLASSICAL = {
    "lcs": ("suffix-tree", "dp", "suffix-array", "kmer"),
    "lps": ("suffix-tree", "dp", "manacher"),
}


def classical(*datasets: str) -> list[str]:
    """Each classical solver on the problems that it solves."""
    return [case for p, solvers in CLASSICAL.items() for case in cases(datasets, solvers, [p])]


class Costs(shared._Suite):
    """The mean cost of a run over all seeds, and the most qubits that one takes."""

    params = shared.listed(
        _EVERY_SOLVER,
        _EVERY_METHOD,
        _GENOME_SETTINGS,
        cases(["random-4-255", "mt-255"], methods(["shallow", "lean"], ["climb"])),
        cases(["random-4-255"], ["bitslice paper+climb", *BATCHES]),
    )
    track_depth = shared.tracked("depth", "layers")
    track_qubits = shared.tracked("qubits", "qubits")
    track_gates = shared.tracked("gates", "gates")
    track_toffolis = shared.tracked("toffolis", "Toffolis")
    track_oracle_calls = shared.tracked("oracle_calls", "calls")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        problem, inputs, _, words = shared.parse(case)
        cost = shared.offered(qsubstr, "expected_cost", **shared.settings_of(words))
        return {name: shared.rounded(v) for name, v in vars(cost(problem, *inputs)).items()}


class Odds(shared._Suite):
    """The exact chance of an optimal answer, and of none."""

    params = shared.listed(
        _EVERY_SOLVER,
        _EVERY_METHOD,
        _GENOME_SETTINGS,
        cases(["random-4-255", "planted-4-255", "mt-255"], methods(["paper", "shallow"])),
        cases(["random-4-255"], ["bitslice lean+climb", *BATCHES]),
        cases(["mt-4000"], BITSLICE),
        BOTH_STRANDS,
    )
    track_success = shared.tracked("success", "probability")
    track_failure = shared.tracked("failure", "probability")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        problem, inputs, _, words = shared.parse(case)
        exact = shared.offered(qsubstr, "failure_probability", **shared.settings_of(words))
        failure = shared.rounded(exact(problem, *inputs))
        return {"failure": failure, "success": 1 - failure}


class Answers(shared._Suite):
    """How far an answer's length is from the optimum. A sound search misses once in 10¹² runs."""

    params = shared.listed(
        _EVERY_SOLVER,
        cases(["mt-4000"], BITSLICE),
        BOTH_STRANDS,
        classical("random-2-7", "random-2-15", "random-26-63", "mt-255", "mt-4000"),
        classical("planted-4-255", "periodic-4-255", "fibonacci-2-255", "equal-2-255"),
        classical("disjoint-4-255"),
        cases(["pylori-inversion-4000"], [f"{s} strand=both" for s in CLASSICAL["lcs"]], ["lcs"]),
    )
    track_shortfall = shared.tracked("shortfall", "symbols")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        problem, inputs, optimum, words = shared.parse(case)
        solve = shared.offered(qsubstr, problem, **shared.settings_of(words))
        if "strand=both" in words:
            optimum = _BOTH_STRANDS[case.split()[1]]
        return {"shortfall": abs(optimum - solve(*inputs, seed=0, error=1e-12).length)}


class Noisy(shared._Suite):
    """Sampled rates under each solver's noise. They depend on the seed, so they never gate."""

    params = shared.listed(
        cases(["random-2-3"], [f"{line} noise=0.001" for line in ON_SDK_SIMULATORS], ["lps"]),
        cases(["random-4-255"], [f"{BITSLICE[0]} noise=0.00002 herald=true"], ["lcs"]),
    )
    trials = 60
    track_success = shared.tracked("success", "sampled rate")
    track_failure = shared.tracked("failure", "sampled rate")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        problem, inputs, _, words = shared.parse(case)
        sample = shared.offered(qsubstr, "sample_success", **shared.settings_of(words))
        rate = sample(problem, *inputs, error=0.1, trials=self.trials, seed=0).rate
        return {"success": rate, "failure": 1 - rate}
