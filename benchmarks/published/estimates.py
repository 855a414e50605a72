"""Check `qsubstr.estimate` against measured runs, and print its estimates for large DNA inputs."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, product
from statistics import fmean

import qsubstr
from benchmarks.published.depth import FIGURES, mean_run
from benchmarks.published.measuring import SMALLEST, dna, table
from qsubstr.circuits.questions import Shape
from qsubstr.core.task import PROBLEMS
from qsubstr.core.wording import count
from qsubstr.costs import rivals

METHODS = [
    ("shallow", "climb"),
    ("lean", "climb"),
    ("lookup", "climb"),
    ("shallow", "bisect"),
    ("paper", "bisect"),
    ("paper", "paper"),
]


def _rows(size: int) -> Iterator[list[str]]:
    """Yield table rows of estimated cost divided by mean measured cost, for each quantum method."""
    for problem, (circuit, search) in product(("lcs", "lps"), METHODS):
        run = qsubstr.estimate(problem, size - 1, circuit=circuit, search=search).run
        pairs = zip(FIGURES, mean_run(problem, size, circuit, search), strict=True)
        yield [problem, f"{circuit}+{search}", *(f"{getattr(run, f) / m:.2f}" for f, m in pairs)]


def _network(size: int) -> Iterator[list[str]]:
    """Yield table rows of estimated over mean measured cost, for the `network` solver."""
    for problem in PROBLEMS:
        run, solve = (
            qsubstr.estimate(problem, size - 1, solver="network").run,
            getattr(qsubstr, problem),
        )
        costs = [
            solve(*dna(problem, size - 1, s), solver="network", seed=s).quantum for s in range(10)
        ]
        ratios = (getattr(run, f) / fmean(getattr(cost, f) for cost in costs) for f in FIGURES[:4])
        yield [problem, "network", *(f"{ratio:.2f}" for ratio in ratios), ""]


def _frontiers() -> Iterator[list[str]]:
    """Yield table rows of estimated costs, for Grover's search and for classical circuits.

    Grover's search appears twice: on its fewest qubits, and on about as many as the classical
    `network` solver takes. Each time, classical circuits with a similar number of qubits follow it.
    """
    large = [(12, None), (24, None), (24, 1000), (32, None)]
    for problem, (power, length) in product(PROBLEMS, [(8, None)] if SMALLEST else large):
        estimate = partial(qsubstr.estimate, problem, 2**power - 1, length=length)
        shape, whole = Shape((2**power - 1,) * PROBLEMS[problem], 4), estimate(solver="network")
        narrowest = wide = estimate(circuit="lean").run
        batch = parts = 1
        while wide.qubits * 2**0.5 < whole.run.qubits and batch < min(4096, shape.size):
            wide = estimate(circuit="lean", batch=(batch := 2 * batch)).run
        while rivals.network_in_parts(shape, whole.length, parts).qubits > narrowest.qubits:
            parts *= 2
        for method, cost in (
            ("Grover", narrowest),
            ("scan", rivals.scan(shape, whole.length)),
            (f"network in {parts} parts", rivals.network_in_parts(shape, whole.length, parts)),
            (f"Grover, batch {batch:,}", wide),
            ("network", whole.run),
        ):
            figures = whole.length, cost.qubits, cost.depth, cost.toffolis
            yield [problem, f"2^{power}", method, *map(count, figures)]


if __name__ == "__main__":
    N = 16 if SMALLEST else 1024
    rows = chain(_rows(N), _network(N))
    table(f"Estimated over measured, N = {N:,}", ("problem", "method", *FIGURES), rows)
    headings = "problem", "N", "method", "match", "qubits", "depth", "Toffolis"
    table("The frontier on DNA, estimated", headings, _frontiers())
