"""Print what the construction `lookup` costs, how fast it simulates, and the estimated verdict.

The run on E. coli needs Debian's ragout-examples, and is skipped without it.
"""

import time
from collections.abc import Iterator
from statistics import fmean
from typing import Any

import qsubstr
from benchmarks.published.depth import SEEDS
from benchmarks.published.genomes import GENOMES, PAIRS
from benchmarks.published.measuring import SMALLEST, apart, dna, peak_gigabytes, table
from qsubstr.core.task import PROBLEMS
from qsubstr.core.wording import count, duration, rough
from qsubstr.costs import verdict
from qsubstr.costs.contenders import Favours
from qsubstr.report.analysis.verdict_table import verdict_table

FIGURES = "qubits", "depth", "gates", "toffolis", "queries"
FAVOURS = {
    "verdict": Favours(),
    "final step only": Favours(final_step=True),
    "and 1% error": Favours(final_step=True, error=0.01),
    "and ANDs": Favours(final_step=True, error=0.01, ands=True),
    "single answers alone": Favours(single_answers=True),
}
# The results that other rules could reverse, by problem, figure and rival, with the sizes to show.
CLOSE = {
    ("lcs", "depth", verdict.SAME_WIDTH): (2**32 - 1,),
    ("lps", "depth", verdict.SAME_WIDTH): (2**41 - 1,),
    ("lcs", "toffolis", verdict.SAME_WIDTH): (verdict.HUMAN, 2**36 - 1),
    ("lcs", "gates", verdict.SAME_WIDTH): (verdict.HUMAN,),
    ("lps", "toffolis", verdict.ANY_WIDTH): (verdict.HUMAN, 2**36 - 1),
}


def _costs(size: int) -> Iterator[list[str]]:
    """Yield table rows of the mean costs of runs on random DNA, and of estimates for genomes."""
    for problem in PROBLEMS:
        solve = getattr(qsubstr, problem)
        runs = [
            solve(*dna(problem, size, s), solver="bitslice", circuit="lookup", seed=s).quantum
            for s in SEEDS
        ]
        for word, total in (("mean", fmean), ("most", max)):
            figures = (total([getattr(run, name) for run in runs]) for name in FIGURES)
            yield [problem, count(size), f"{word} of {len(runs)} runs", *map(count, figures)]
        for bases in [size] if SMALLEST else [size, 4_641_652, verdict.HUMAN]:
            run = qsubstr.estimate(problem, bases, circuit="lookup").run
            yield [problem, count(bases), "estimated", *(count(getattr(run, f)) for f in FIGURES)]


def _timed(name: str, inputs: tuple[Any, ...], settings: dict[str, Any]) -> list[str]:
    """Solve one instance with `lookup`, and return a table row with its cost, time and memory."""
    solve: Any = qsubstr.lcs if inputs[1:] else qsubstr.lps
    qsubstr.solvers()[settings["solver"]].warm()
    start = time.perf_counter()
    found = solve(*inputs, circuit="lookup", seed=0, **settings)
    seconds = time.perf_counter() - start
    figures = found.length, solve(*inputs).length, *(getattr(found.quantum, f) for f in FIGURES[:3])
    return [name, *map(count, figures), duration(seconds), f"{peak_gigabytes():.1f} GB"]


def _simulations() -> Iterator[list[str]]:
    """Yield a table row for each timed run, which gets a process of its own."""
    ours, on_aer = {"solver": "bitslice"}, {"solver": "qiskit", "simulator": "aer-mps"}
    runs: list[Any] = [("LPS of random DNA, on Aer", dna("lps", 3 if SMALLEST else 127), on_aer)]
    if not SMALLEST:
        runs.append(("LCS of two mitochondria", qsubstr.dataset("mt-pair", "lcs").inputs, ours))
    if not SMALLEST and GENOMES.is_dir():
        (coli,) = qsubstr.read(GENOMES / f"{PAIRS[0][1]}.fasta.gz")
        runs.append(("LPS of E. coli", (coli.text,), ours))
    return (apart(_timed, *run) or [] for run in runs)


def _favoured() -> Iterator[list[str]]:
    """Yield a table row for each close result: its ratio under each way of counting."""
    for (problem, figure, rival), sizes in CLOSE.items():
        for size in verdict.SIZES[:1] if SMALLEST else sizes:
            bouts = (verdict.bout(problem, size, figure, rival, each) for each in FAVOURS.values())
            yield [problem, figure, rival, rough(size), *(f"{each.ratio:.3g}" for each in bouts)]


if __name__ == "__main__":
    headings = "problem", "bases", "figures", *FIGURES
    table("Whole runs of lookup+climb on random DNA", headings, _costs(15 if SMALLEST else 4095))
    headings = "run", "answer", "optimum", *FIGURES[:3], "time", "peak memory"
    table("Simulating lookup+climb", headings, _simulations())
    for name in list(PROBLEMS)[SMALLEST:]:
        found = qsubstr.crossover(name, seconds_per_symbol=1e-7 if SMALLEST else None)
        sizes = verdict.SIZES[:1] if SMALLEST else verdict.ALL_SIZES
        contests = verdict.contests(name, found.gate_time, found.seconds_per_symbol, sizes)
        shown = verdict_table(contests, found.gate_time)
        table(shown.title, shown.headings, shown.rows)
    columns = "problem", "figure", "classical rival", "bases", *FAVOURS
    table("Grover's search over its rival, under kinder rules", columns, _favoured())
