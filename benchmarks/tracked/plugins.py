"""Benchmarks of the oracle constructions and compilers that installed plug-ins register.

Each suite exists only if at least one plug-in of its kind is installed.
"""

from importlib.metadata import entry_points
from importlib.util import find_spec
from typing import Any

import qsubstr

from .cases import cases, listed
from .chips import chip
from .circuits import iteration
from .data import only
from .suite import Figures, _Suite, rounded, tracked, tracking_resources

_GROUPS = {kind: entry_points(group=f"qsubstr.{kind}") for kind in ("constructions", "compilers")}


def _lines(kind: str, line: str) -> list[str]:
    """Return the solver-and-settings part of a benchmark case for each installed plug-in.

    `kind` is the kind of plug-in, and `line` is a template whose `{}` takes the plug-in's name.
    """
    return [line.format(name) for name in sorted(_GROUPS[kind].names)]


def _loaded(kind: str, name: str) -> Any:
    """Load the named plug-in, or skip the case if the commit under test accepts no plug-ins."""
    if not hasattr(qsubstr, "verify"):
        raise NotImplementedError(f"this commit takes no {kind} of other packages")
    return _GROUPS[kind][name].load()


if _GROUPS["constructions"]:

    @tracking_resources
    class Oracles(_Suite):
        """Measures the exact expected cost and failure probability of runs with a plug-in's oracle.

        The oracle is first checked against brute force, and a wrong one fails its cases.
        """

        params = listed(
            cases(["random-2-7", "random-4-15"], _lines("constructions", "bitslice {}+bisect"))
        )
        track_failure = tracked("failure", "probability")

        def setup_cache(self) -> Figures:
            return self.compute()

        def measure(self, case: str) -> dict[str, float]:
            problem, _, solver, method = case.split()
            circuit = _loaded("constructions", method.partition("+")[0])
            if problem not in circuit.problems:
                raise NotImplementedError(f"it has no oracle for {problem}")
            qsubstr.verify(circuit, up_to=7)
            asked = problem, *only(case).inputs
            settings = {"solver": solver, "circuit": circuit, "search": "bisect"}
            figures = vars(qsubstr.expected_cost(*asked, **settings))
            figures["failure"] = qsubstr.failure_probability(*asked, **settings)
            return {name: rounded(value) for name, value in figures.items() if value is not None}


if _GROUPS["compilers"]:

    class Compilers(_Suite):
        """Measures the two-qubit gates and the chance of failure of a plug-in compiler's output.

        The circuit is one Grover iteration of the `narrow` construction, on the noisy chip that
        `chips.OnChip` uses.
        """

        params = listed(cases(["random-2-3"], _lines("compilers", "{} narrow")))
        track_two_qubit_gates = tracked("two_qubit_gates", "gates", margin=1.2)
        track_failure = tracked("failure", "probability", margin=1.1)

        def setup_cache(self) -> Figures:
            return self.compute()

        def measure(self, case: str) -> dict[str, float]:
            name, built = case.split()[2], iteration(case)
            compiler = _loaded("compilers", name)
            if name == "pytket" and not find_spec("pytket"):
                raise NotImplementedError("the tket extra is not installed")
            cost = built.on_device(chip(), compiler=compiler)
            marked = built.success_on(chip(), compiler=compiler).marked
            return {"two_qubit_gates": cost.two_qubit_gates, "failure": rounded(1 - marked)}
