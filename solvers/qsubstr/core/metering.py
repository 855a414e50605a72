"""What a solver says about the time of its own run: its threads, and any fixed cost.

A benchmark reads both into the run's record. If none is listening, telling costs nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass


@dataclass
class Meter:
    """What the solver has said so far about one run."""

    threads: int = 1  # the most that it had at once
    fixed_seconds: float = 0.0  # spent on work that is the same for every input


_current: ContextVar[Meter | None] = ContextVar("meter", default=None)


@contextmanager
def metered() -> Iterator[Meter]:
    """Yield a meter that hears from the solver which runs inside the `with` block."""
    token = _current.set(meter := Meter())
    try:
        yield meter
    finally:
        _current.reset(token)


def had_threads(threads: int) -> None:
    """Tell the meter that a part of the run has that many threads."""
    if meter := _current.get():
        meter.threads = max(meter.threads, threads)


def spent_fixed(seconds: float) -> None:
    """Tell the meter of time that went into work which does not depend on the input."""
    if meter := _current.get():
        meter.fixed_seconds += seconds
