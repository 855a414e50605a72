"""Collecting what a running solver reports about its timing: its threads, and any fixed cost.

A benchmark stores both with the run's result. Outside a benchmark, the reports are ignored.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class Meter:
    """The thread count and the input-independent time that a solver has reported for one run."""

    threads: int = 1  # the most that it had at once
    fixed_seconds: float = 0.0  # spent on work that is the same for every input


_current: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def metered() -> Iterator[Meter]:
    """Yield a `Meter` in which the solver that runs inside the `with` block notes two things.

    They are how many threads it uses, and how long it spends on work that no input changes.
    """
    token = _current.set(meter := Meter())
    try:
        yield meter
    finally:
        _current.reset(token)


def had_threads(threads: int) -> None:
    """Report that the running solver uses this many threads, so that a benchmark can record it."""
    if meter := _current.get():
        meter.threads = max(meter.threads, threads)


def spent_fixed(seconds: float) -> None:
    """Report time that the running solver spent on work which does not depend on the input.

    A benchmark stores the sum with the run's result. Outside a benchmark this does nothing.
    """
    if meter := _current.get():
        meter.fixed_seconds += seconds
