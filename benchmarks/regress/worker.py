"""The child process that runs benchmarks for the regression check, on one version of qsubstr.

`side.Side` sends it one line of JSON for each request, and gets one back. It calls a benchmark as
asv does: `setup_cache` once, and `setup` and `teardown` around each call.
"""

import gc
import json
import math
import os
import re
import resource
import signal
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from itertools import count
from pathlib import Path
from typing import Any

from benchmarks.common.catalogue import benchmarks

_SAMPLE = 0.04  # seconds of calls that make one sample
_MOST_CALLS = 50


def figure(name: str, case: str) -> float:
    """Run one case of a benchmark that is not timed, and return its result.

    That is the return value of a `track_` benchmark, or the peak bytes of a `peakmem_` one.
    """
    with _prepared(name, case, count()) as call:
        value = call()
    if isinstance(value, float) and math.isnan(value):
        raise NotImplementedError  # asv skips such a case too
    return _peak() if benchmarks()[name].kind == "peakmem" else float(value)


def seconds(name: str, case: str, seed: int) -> float:
    """Return the mean seconds of a few calls of a timed benchmark, with seeds from `seed` up."""
    times, seeds = list[float](), count(seed)
    while sum(times) < _SAMPLE and len(times) < _MOST_CALLS:
        with _prepared(name, case, seeds) as call:
            if not times:
                gc.collect()
                gc.freeze()  # or this case would pay for walks through an SDK's objects
            start = time.perf_counter()
            call()
            times.append(time.perf_counter() - start)
    return sum(times) / len(times)


@contextmanager
def _prepared(name: str, case: str, seeds: Iterator[int]) -> Iterator[Callable[[], Any]]:
    """Provide a function that calls the benchmark once, with its setup and teardown around it."""
    benchmark = benchmarks()[name]
    arguments = benchmark.cases[case]
    owner = benchmark.suite() if benchmark.suite else sys.modules[benchmark.function.__module__]
    vars(owner)["seeds"] = seeds
    if hasattr(owner, "compute"):  # one of our suites, which can leave its other cases out
        arguments = _computed(benchmark.suite, case), *arguments
    elif (
        hasattr(owner, "setup_cache") and (cached := _cached(benchmark.suite or owner)) is not None
    ):
        arguments = cached, *arguments
    getattr(owner, "setup", lambda *_: None)(*arguments)
    yield lambda: getattr(owner, name.rpartition(".")[2])(*arguments)
    getattr(owner, "teardown", lambda *_: None)(*arguments)


@lru_cache(maxsize=1)
def _computed(suite: Any, case: str) -> object:
    """Return a suite's results for one case, cached because its benchmarks all read from them."""
    return suite().compute([case])


@cache
def _cached(owner: Any) -> object:
    """Call the `setup_cache` of a benchmark class or module once, and return its result."""
    return (owner() if isinstance(owner, type) else owner).setup_cache()


def _peak() -> float:
    """Return this process's peak memory in bytes.

    On Linux it is read from /proc, since `ru_maxrss` would start at the parent process's peak.
    """
    status = Path("/proc/self/status")
    found = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return float(
        1024 * int(found[1]) if found else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    )


def main() -> None:
    """Answer benchmark requests from standard input, one JSON line each, until it closes.

    An answer is a number, an error message, or null if the case is skipped.
    """
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    channel = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # what a solver prints must not get among the answers
    benchmarks()
    print('"ready"', file=channel, flush=True)
    for line in sys.stdin:
        name, case, seed = json.loads(line)
        answer: float | str | None = None
        try:
            answer = figure(name, case) if seed is None else seconds(name, case, seed)
        except NotImplementedError:
            pass
        except Exception as fault:
            answer = f"{type(fault).__name__}: {fault}".removeprefix("RuntimeError: ")
        print(json.dumps(answer), file=channel, flush=True)


if __name__ == "__main__":
    main()
