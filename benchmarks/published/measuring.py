"""Timing, child processes and Markdown tables."""

import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

import numpy as np

from qsubstr.inputs.generators import generate

T = TypeVar("T")
SMALLEST = bool(os.environ.get("QSUBSTR_SMALLEST"))  # a quick check that the script still runs


def dna(problem: str, size: int, seed: int = 0) -> tuple[str, ...]:
    """Random bases."""
    return generate("random", problem, size, 4, seed)


def satellites(copies: int, seed: int = 0) -> tuple[str, ...]:
    """Two arrays of one unit of 171 bases, as in a centromere. Each copy has one base changed."""
    random = np.random.default_rng(seed)
    arrays = np.tile(random.integers(4, size=171), (2, copies, 1))
    changed = random.integers(171, size=(2, copies, 1)) == np.arange(171)
    bases = np.frombuffer(b"ACGT", np.uint8)[
        (arrays + changed * random.integers(1, 4, arrays.shape)) % 4
    ]
    return tuple(array.tobytes().decode() for array in bases)


def fastest(*works: Callable[[], object], repeats: int = 3) -> list[float]:
    """The least seconds of each. They take turns, so that a busy spell slows them alike."""
    times = [[seconds(work) for work in works] for _ in range(repeats)]
    return [min(column) for column in zip(*times, strict=True)]


def seconds(work: Callable[[], object]) -> float:
    """The time of one call."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def peak_gigabytes() -> float:
    """The most memory that this process has held."""
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def apart(function: Callable[..., T], *arguments: Any, timeout: float | None = None) -> T | None:
    """Call `function` in a new process. None if it takes longer than `timeout`."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(function, arguments).get(timeout)
        except multiprocessing.TimeoutError:
            return None


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print the rows as they come."""
    print(f"\n{title}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
