"""Time and peak memory. For a quantum solver the time is that of simulating it."""

from functools import partial

import qsubstr

from . import shared

SOLVERS = [
    *("suffix-tree", "dp", "suffix-array", "manacher"),
    *("bitslice", "qiskit", "cirq", "qiskit-bitslice", "cirq-bitslice"),
]


class _Timed:
    # One call per sample, since `setup` must run before each, and few samples, since it is slow.
    number, repeat, rounds, warmup_time, timeout = 1, (1, 3, 3.0), 1, 0.0, 300


class Solvers(_Timed):
    """Every solver with its default circuit."""

    param_names = ("problem", "solver", "dataset", "size")
    params = (shared.PROBLEMS, SOLVERS, ["random-2", "random-4"], shared.sizes(7, 63, 4095))
    version = shared.version(1, params[2], (7, 63, 4095))

    def setup(self, problem: str, solver: str, dataset: str, size: int) -> None:
        inputs, _ = shared.load(dataset, size, problem)
        shared.fitting(problem, solver, None, inputs)
        self.solve = partial(getattr(qsubstr, problem), *inputs, solver=solver, seed=0)

    def time_solve(self, *_: object) -> None:
        self.solve()

    def peakmem_solve(self, *_: object) -> None:
        self.solve()


class Searches(_Timed):
    """Every circuit with every search, on `bitslice`."""

    param_names = ("problem", "circuit", "search", "dataset", "size")
    params = (
        shared.PROBLEMS,
        shared.CIRCUITS,
        shared.SEARCHES,
        ["random-4"],
        shared.sizes(15, 1023),
    )
    version = shared.version(1, params[3], (15, 1023))

    def setup(self, problem: str, circuit: str, search: str, dataset: str, size: int) -> None:
        inputs, _ = shared.load(dataset, size, problem)
        shared.fitting(problem, "bitslice", circuit, inputs)
        settings = {"solver": "bitslice", "circuit": circuit, "search": search, "seed": 0}
        self.solve = partial(getattr(qsubstr, problem), *inputs, **settings)

    def time_solve(self, *_: object) -> None:
        self.solve()


class Stages(_Timed):
    """One search circuit: building it, lowering it to each SDK, and simulating it."""

    param_names = ("stage", "problem", "circuit", "dataset", "size")
    params = (
        ["build", "to_qiskit", "to_cirq", "simulate"],
        shared.PROBLEMS,
        shared.CIRCUITS,
        ["random-4"],
        shared.sizes(15, 255),
    )
    version = shared.version(1, params[3], (15, 255))

    def setup(self, stage: str, problem: str, circuit: str, dataset: str, size: int) -> None:
        inputs, optimum = shared.load(dataset, size, problem)
        shared.fitting(problem, "bitslice", circuit, inputs)
        settings = {"length": optimum, "iterations": 1, "circuit": circuit}
        self.stage = build = partial(qsubstr.search_circuit, problem, *inputs, **settings)  # type: ignore[arg-type]
        if stage != "build":
            method = "probabilities" if stage == "simulate" else stage
            getattr(qsubstr.search_circuit("lps", "aa", length=1), method)()  # imports the SDK
            self.stage = getattr(build(), method)

    def time_stage(self, *_: object) -> None:
        self.stage()
