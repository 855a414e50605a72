"""Counts and probabilities. Each is the same on every run and every machine."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import product
from typing import Any

import qsubstr

from . import shared

Figures = dict[tuple[Any, ...], dict[str, float]]
NOISY_TRIALS = 60


def _tracked(figure: str, unit: str) -> Callable[..., float]:
    def track(self: object, figures: Figures, *params: object) -> float:
        return figures[params][figure]

    track.__name__ = f"track_{figure}"
    track.unit = unit  # type: ignore[attr-defined]
    return track


def _compute(params: Sequence[Sequence[Any]], measure: Callable[..., dict[str, float]]) -> Figures:
    figures = {}
    for combination in product(*params):
        with suppress(NotImplementedError):
            figures[combination] = measure(*combination)
    return figures


class _Cached:
    """All combinations are computed once, in `setup_cache`."""

    timeout = 600

    def setup(self, figures: Figures, *params: object) -> None:
        if params not in figures:
            raise NotImplementedError("does not fit")


class _Counted(_Cached):
    track_depth = _tracked("depth", "layers")
    track_qubits = _tracked("qubits", "qubits")
    track_gates = _tracked("gates", "gates")
    track_toffolis = _tracked("toffolis", "Toffolis")


class Iteration(_Counted):
    """A search circuit of one Grover iteration, at the optimal length."""

    param_names = ("problem", "circuit", "dataset", "size")
    params = (shared.PROBLEMS, shared.CIRCUITS, ["random-4"], shared.sizes(15, 255, 4095))
    version = shared.version(1, params[2], (15, 255, 4095))

    def setup_cache(self) -> Figures:
        def measure(problem: str, circuit: str, dataset: str, size: int) -> dict[str, float]:
            inputs, optimum = shared.load(dataset, size, problem)
            shared.fitting(problem, "bitslice", circuit, inputs)
            built = qsubstr.search_circuit(
                problem, *inputs, length=optimum or 1, iterations=1, circuit=circuit
            )
            return {name: getattr(built, name) for name in ("depth", "qubits", "gates", "toffolis")}

        return _compute(self.params, measure)


class Run(_Counted):
    """A whole run with seed 0, and the exact odds of any run."""

    param_names = ("problem", "circuit", "search", "dataset", "size")
    params = (
        shared.PROBLEMS,
        shared.CIRCUITS,
        shared.SEARCHES,
        ["random-4", "planted-4"],
        shared.sizes(15, 255),
    )
    version = shared.version(1, params[3], (15, 255))

    track_oracle_calls = _tracked("oracle_calls", "calls")
    track_success = _tracked("success", "probability")
    track_failure = _tracked("failure", "probability")

    def setup_cache(self) -> Figures:
        def measure(problem: str, circuit: str, search: str, dataset: str, size: int) -> Any:
            inputs, _ = shared.load(dataset, size, problem)
            shared.fitting(problem, "bitslice", circuit, inputs)
            settings: Any = {"circuit": circuit, "search": search}
            result = getattr(qsubstr, problem)(*inputs, solver="bitslice", seed=0, **settings)
            # To nine digits, since the last few differ between processors.
            failure = float(f"{qsubstr.failure_probability(problem, *inputs, **settings):.8e}")
            failure = round(failure, 24)
            return {**vars(result.quantum), "failure": failure, "success": 1 - failure}

        return _compute(self.params, measure)


class Noise(_Cached):
    """Seeded runs of the narrow circuits under each SDK's noise model."""

    param_names = ("problem", "solver", "noise", "dataset", "size")
    params = (["lps"], ["qiskit", "cirq"], [0.001], ["random-2"], [3])
    version = shared.version(1, params[3], params[4])

    track_success = _tracked("success", "sampled rate")
    track_failure = _tracked("failure", "sampled rate")

    def setup_cache(self) -> Figures:
        def measure(problem: str, solver: str, noise: float, dataset: str, size: int) -> Any:
            inputs, _ = shared.load(dataset, size, problem)
            rate = qsubstr.sample_success(
                problem, *inputs, solver=solver, noise=noise, error=0.1, trials=NOISY_TRIALS, seed=0
            ).rate
            return {"success": rate, "failure": 1 - rate}

        return _compute(self.params, measure)
