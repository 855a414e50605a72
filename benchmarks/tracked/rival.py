"""Benchmarks of `network`, the classical circuit that Grover's search is compared with."""

from .cases import cases, listed, solving
from .data import instances
from .declared import FIGURES
from .suite import Figures, _Suite, tracked, tracking_resources


@tracking_resources
class Network(_Suite):
    """Measures the circuit costs of the classical `network` solver, and whether it answers right.

    Each result is a sum over one run on each of the dataset's instances. A fixed seed makes it
    repeatable. `shortfall` is how many symbols the answers' lengths are off by, and should be 0.
    """

    params = listed(
        cases(["random-2-7", "varied-15", "varied-63", "random-4-1023"], ["network"]),
        cases(["exotic-15", "planted-4-255", "fibonacci-2-255", "equal-2-255"], ["network"]),
        cases(["varied-15"], ["network strand=both mask=N"], ["lcs"]),
        cases(["varied-15"], ["network complement=true mask=N"], ["lps"]),
    )
    track_shortfall = tracked("shortfall", "symbols")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        solve = solving(case.split()[0], case, seed=0)
        runs = [(solve(*inputs), optimum) for inputs, optimum in instances(case)]
        known = [name for name in FIGURES if getattr(runs[0][0].quantum, name, None) is not None]
        return {
            "shortfall": sum(abs(optimum - run.length) for run, optimum in runs),
            **{name: sum(getattr(run.quantum, name) for run, _ in runs) for name in known},
        }
