"""The datasets of the asv suites, and the versions that follow from them."""

import hashlib
import os
import tomllib
from collections.abc import Iterable
from functools import cache
from itertools import product
from pathlib import Path

import qsubstr

PROBLEMS = ["lcs", "lps"]
CIRCUITS = ["paper", "shallow", "narrow"]
SEARCHES = ["paper", "bisect", "climb"]
NARROW_SIZE = 15  # the largest at which narrow circuits are tracked

Inputs = tuple[str | bytes, ...]


def sizes(*all_sizes: int) -> list[int]:
    """The sizes, or only the smallest if QSUBSTR_SMALLEST is set."""
    return list(all_sizes[:1] if os.environ.get("QSUBSTR_SMALLEST") else all_sizes)


def version(revision: int, families: Iterable[str], all_sizes: Iterable[int]) -> str:
    """A digest of today's datasets, so that a changed one starts a new graph.

    This replaces asv's digest of the code: raise `revision` when a benchmark changes meaning.
    """
    names = [f"{family}-{size}" for family, size in product(families, all_sizes)]
    return hashlib.sha256(repr((revision, [_today().get(n) for n in names])).encode()).hexdigest()


def load(family: str, size: int, problem: str) -> tuple[Inputs, int | None]:
    """Inputs and optimum. Skips if the commit under test lacks the dataset or has other data."""
    name = f"{family}-{size}"
    if name not in _today() or name not in qsubstr.datasets():
        raise NotImplementedError(f"no dataset {name}")
    dataset = qsubstr.dataset(name, problem)
    if not set(dataset.checksums) <= set(_today()[name]):
        raise NotImplementedError(f"{name} has changed since this commit")
    return dataset.inputs, dataset.expected


def fitting(problem: str, solver: str, circuit: str | None, inputs: Inputs) -> None:
    """Skip unless the solver takes this case. Else import and compile it, outside any timing."""
    chosen = qsubstr.solvers().get(solver)
    if chosen is None or problem not in chosen.problems:
        raise NotImplementedError(f"{solver} does not solve {problem}")
    if reason := chosen.refuse(qsubstr.Task(problem, inputs, circuit or chosen.circuit)):
        raise NotImplementedError(reason)
    if circuit == "narrow" and len(inputs[0]) > NARROW_SIZE:
        raise NotImplementedError("too slow to track")
    chosen.warm()


@cache
def _today() -> dict[str, list[str]]:
    """The checksums in this checkout, whichever commit is installed."""
    manifest = Path(__file__).parents[2] / "datasets" / "families.toml"
    tables = tomllib.loads(manifest.read_text(encoding="utf-8"))["data"]
    return {f"{t['generators']}-{t['alphabets']}-{t['sizes']}": t["sha256"] for t in tables}
