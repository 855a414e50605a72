"""Benchmarks that count a solver's operations, which reveal a slowdown more reliably than times."""

import qsubstr

from .cases import cases, listed, solving
from .data import only
from .inside import inner, watching
from .suite import Figures, _Suite, tracked


class Simulation(_Suite):
    """Counts the work that qsubstr's own simulator does in one LCS run on a long input.

    The input is long enough for the simulator to reuse work between the match lengths that it
    tests. `oracles` is how often it ran gates on all basis states of a superposition. `gate_states`
    sums, over the gates that it applied, the number of basis states that each was applied to. The
    search `bisect` tests the same lengths with any seed, and a margin allows for the remaining
    randomness.
    """

    params = listed(cases(["mt"], ["bitslice shallow+bisect"], ["lcs"]))
    track_oracles = tracked("oracles", "oracles", margin=1.1)
    track_gate_states = tracked("gate_states", "gates × basis states", margin=1.1)

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        gate_count = inner("qsubstr.circuits.gates.gate_count")
        with watching(
            "qsubstr.simulator.branches.walk",
            lambda _, plan, walker, table, *more: (
                gate_count(plan.bands[-1]) * len(table) << plan.lane_bits
            ),
        ) as walks:
            solving("lcs", case, seed=0)(*only(case).inputs)
        return {"oracles": len(walks), "gate_states": sum(walks)}


class Sampling(_Suite):
    """Counts how many passes the classical solver `kmer` makes over its two inputs.

    Each pass tests one match length. One count is for the inputs as they are, and one with the
    second input cut to a hundredth of its length.
    """

    params = listed(cases(["unrelated-500000", "repeats-50000"], ["kmer"], ["lcs"]))
    track_passes = tracked("passes", "passes")
    track_passes_unequal = tracked("passes_unequal", "passes")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        (x, y), found = only(case).inputs, dict[str, float]()
        one_pass = "qsubstr.adapters.classical.kmer._Search.try_threshold"
        for name, second in (("passes", y), ("passes_unequal", y[: len(y) // 100])):
            with watching(one_pass, lambda *_: 1) as passes:
                qsubstr.lcs(x, second, solver="kmer")
            found[name] = len(passes)
        return found
