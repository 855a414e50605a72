"""Benchmarks that count a solver's work, which shows a lost saving more surely than a time does."""

import qsubstr

from .cases import cases, listed, solving
from .data import only
from .inside import inner, watching
from .suite import Figures, _Suite, tracked


class Simulation(_Suite):
    """Counts the work of our simulator in one run, on an input so long that lengths share work.

    `oracles` is how often it took gates through all basis states of a superposition. `gate_states`
    is the sum of the gates that it applied, each times the basis states that it was applied to. The
    search `bisect` asks for the same lengths with any seed, and the margin allows for the rest.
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
    """Counts the passes of the solver `kmer` over its inputs, each for one length of a match.

    The counts are for the inputs as they are, and with the second cut to a hundredth.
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
