"""This module runs one benchmark case in this process: it times a solver and checks its answer."""

import gc
import time
from collections.abc import Callable
from functools import cache, lru_cache
from statistics import median
from typing import Any

from qsubstr.core import progress
from qsubstr.core.dependencies import load_failure
from qsubstr.core.errors import Error, FalseMatch
from qsubstr.core.external_simulator import plugged_in
from qsubstr.core.metering import Meter, metered
from qsubstr.core.task import Task
from qsubstr.core.traced import Traced
from qsubstr.dispatch import admission, registry, solving
from qsubstr.suite.case import Case
from qsubstr.suite.chip_runs import with_chips
from qsubstr.suite.environment import PeakMemory
from qsubstr.suite.misses import why_missed
from qsubstr.suite.odds import with_odds
from qsubstr.suite.record_parts import Spread
from qsubstr.suite.records import Record
from qsubstr.suite.threshold_search import with_threshold

# The time allowed for an exact success probability, in seconds as `search/exact/prices.py`
# estimates them.
PATIENCE = 16.0
SHORT = 0.3  # seconds: a case that takes less is timed several times
_LEAST_RUNS, _MOST_RUNS = 3, 9

_cached_optimum = lru_cache(maxsize=2)(solving.optimum)  # cases of one instance come together


def measure(
    case: Case,
    *,
    judged: bool = True,
    repeated: bool = True,
    patience: float = PATIENCE,
    timing: Callable[[bool], object] = lambda on: None,
    sampling: Callable[[], object] = lambda: None,
    ended: Callable[[Traced], object] = lambda result: None,
    not_loaded: Callable[[Error], object] = lambda failure: None,
) -> Record:
    """Run one solver on one input, time it, check its answer, and return the result as a record.

    A solver that refuses or fails gives a record too. If `judged`, an answer that is not known
    beforehand is checked by another exact solver. If `repeated`, a short run is timed several
    times. `patience` is about how many seconds an exact success probability may take to compute.

    The rest are callbacks. `timing` gets True when the work that counts against the case's limits
    starts, and False when it ends. `sampling` is called when the runs that find a noise threshold
    start. `ended` gets the run's result, or its `FalseMatch` error, because those hold the list of
    circuits that ran and a record does not. `not_loaded` gets the error if a package fails to load.
    """
    try:
        solver, task = registry.find(case.solver, case.dataset.problem), case.task
        admission.admit(solver, task)
    except Error as refusal:
        return case.record("skipped", reason=str(refusal).replace("\n", " "))
    try:
        progress.doing(f"loading {solver.name}")
        _warm(solver.name, task.simulator)
        progress.doing(f"running {solver.name}")
        timing(True)
        memory, start = PeakMemory(), time.perf_counter()
        try:
            with metered() as meter:
                result = solving.run(solver, task)
        finally:
            spent: dict[str, Any] = {
                "seconds": time.perf_counter() - start,
                "peak_memory": memory.rise(),
            }
            timing(False)
        ended(result)
        runs = [(spent["seconds"], meter)]
        if repeated and spent["seconds"] < SHORT:
            # A table's many rows give the spread that further repeats would.
            most = _LEAST_RUNS if case.is_row else _MOST_RUNS
            _repeat(lambda: solving.run(solver, task), runs, most, timing)
        plug_in = registry.traits(solver.name).plug_in or bool(plugged_in(task.simulator))
        spent |= _timing_fields(runs, plug_in=plug_in)
        progress.doing(f"checking the answer of {solver.name}")
        expected, checked_by = case.dataset.expected, "manifest"
        if expected is None:
            expected, checked_by = _reference(case) if judged else (None, "")
        text = result.substring
        record = case.record(
            "ok" if expected in (None, result.length) else "wrong",
            reason=why_missed(result, task, expected or 0, patience),
            length=result.length,
            positions=list(result.positions),
            match_strand=result.strand if task.problem == "lcs" else None,
            records=list(result.records) if result.records else None,
            substring=text.decode("latin-1") if isinstance(text, bytes) else text,
            expected=expected,
            checked_by=checked_by or None,
            quantum=result.quantum,
            alphabet=task.alphabet if result.quantum else None,
            **spent,
        )
        progress.doing(f"finding the success probability of {solver.name}")
        record = with_chips(with_odds(record, case, patience), case)
        if case.count_at:
            from qsubstr.suite.larger_sizes import with_counts  # the estimates are slow to import

            record = with_counts(record, case)
        if case.threshold:
            sampling()
        return with_threshold(record, case)
    except FalseMatch as lie:
        ended(lie)
        reason = str(lie).replace("\n", " ")
        return case.record("wrong" if case.settings.noise else "error", reason=reason, **spent)
    except Exception as fault:  # a solver's own failure is a result, and the sweep goes on
        if failure := load_failure(fault):
            not_loaded(failure)
        usual = "ran out of memory." if isinstance(fault, MemoryError) else None
        reason = str(failure or usual or f"{type(fault).__name__}: {fault}")
        return case.record("error", reason=reason.replace("\n", " "))


def _repeat(
    run: Callable[[], object],
    runs: list[tuple[float, Meter]],
    most: int,
    timing: Callable[[bool], object],
) -> None:
    """Call a short solver `run` several more times, and append each timing to `runs`.

    A timing is the seconds with a `Meter`, which holds the threads used and the fixed part of the
    time. `runs` ends up with at most `most` timings, all with the same seed. `timing` is called
    with True at each start, so that each repeat gets the full time limit.
    """
    while len(runs) < _LEAST_RUNS or (len(runs) < most and sum(t for t, _ in runs) < SHORT):
        timing(True)
        with metered() as meter:
            start = time.perf_counter()
            run()
            runs.append((time.perf_counter() - start, meter))
    timing(False)


def _timing_fields(runs: list[tuple[float, Meter]], *, plug_in: bool) -> dict[str, Any]:
    """Summarise repeated timings of one run as the time fields of a benchmark result.

    They are the median, the range, the part that does not depend on the input, and the number of
    threads. That number is None if the solver or simulator is a `plug_in`, since it is not known.
    """
    times = [seconds for seconds, _ in runs]
    without_fixed = median(seconds - meter.fixed_seconds for seconds, meter in runs)
    return {
        "seconds": median(times),
        "spread": Spread(len(times), min(times), max(times)) if len(times) > 1 else None,
        "fixed_seconds": median(times) - without_fixed or None,
        "threads": None if plug_in else max(meter.threads for _, meter in runs),
    }


@cache
def _warm(name: str, simulator: str | None) -> None:
    """Have the named solver do its importing and compiling, once, so that neither gets timed."""
    registry.solvers()[name].warm()
    if simulator:
        registry.solvers()[name].solve(Task("lps", ("ab",), seed=0, error=0.1, simulator=simulator))
    gc.freeze()  # or a later case would pay for the collector's walks through an SDK's objects


def _reference(case: Case) -> tuple[int | None, str]:
    """Return the longest match's length according to a second, exact solver, and its name.

    The solver that is expected to be quickest is used, not counting its time to import. Return
    (None, "") if no other exact solver accepts the input.
    """
    task = case.task.bare()
    empty = Task(task.problem, ("",) * len(task.inputs))
    others = [
        solver
        for solver in registry.exact_solvers(task.problem)
        if solver.name != case.solver and not solver.refuse(task)
    ]
    if not others:
        return None, ""
    name = min(others, key=lambda solver: solver.seconds(task) - solver.seconds(empty)).name
    return _cached_optimum(task, name), name
