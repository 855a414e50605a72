"""What the published benchmark scripts share: inputs, timing, child processes and tables."""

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
    """Return random DNA inputs of `size` bases: two strings for "lcs", or one for "lps"."""
    return generate("random", problem, size, 4, seed)


def satellites(copies: int, seed: int = 0) -> tuple[str, ...]:
    """Return two highly repetitive DNA strings, like the satellite arrays of a centromere.

    Each is `copies` copies of the same unit of 171 bases, with one base changed in each copy.
    """
    random = np.random.default_rng(seed)
    arrays = np.tile(random.integers(4, size=171), (2, copies, 1))
    changed = random.integers(171, size=(2, copies, 1)) == np.arange(171)
    bases = np.frombuffer(b"ACGT", np.uint8)[
        (arrays + changed * random.integers(1, 4, arrays.shape)) % 4
    ]
    return tuple(array.tobytes().decode() for array in bases)


def fastest(*works: Callable[[], object], repeats: int = 3) -> list[float]:
    """Time each function `repeats` times, and return the shortest time of each in seconds.

    The functions are called alternately, so that a busy spell of the machine slows them alike.
    """
    times = [[seconds(work) for work in works] for _ in range(repeats)]
    return [min(column) for column in zip(*times, strict=True)]


def seconds(work: Callable[[], object]) -> float:
    """Call `work` once, and return the seconds that it took."""
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def peak_gigabytes() -> float:
    """Return the most memory that this process has held so far, in gigabytes."""
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def apart(function: Callable[..., T], *arguments: Any, timeout: float | None = None) -> T | None:
    """Call `function` in a new process and return its result, or None after `timeout` seconds."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(function, arguments).get(timeout)
        except multiprocessing.TimeoutError:
            return None


def table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a titled Markdown table, showing each row as soon as it is computed."""
    print(f"\n{title}\n\n| {' | '.join(headings)} |\n|{'---|' * len(headings)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
