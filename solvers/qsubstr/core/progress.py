"""How far a run has got, for whoever watches it. With no watcher, a report costs nothing."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from qsubstr.core.wording import duration


@dataclass
class RunProgress:
    """The search and the simulator write to it, and another thread may read it."""

    best: int = 0
    asked: int = 0  # the length that the latest search is for
    oracles: int = 0  # how many lengths have been searched for
    share: float = 1.0  # of the branches that the gates under way have been run on
    since: float = 0.0  # when those gates began
    activity: str = ""  # what the wait is for, such as "loading cirq"

    def __str__(self) -> str:
        if not self.oracles:
            return ""
        words = f"best length {self.best:,}; oracle {self.oracles} asks for {self.asked:,}"
        spent, share = time.monotonic() - self.since, self.share
        if 0.02 < share < 1 and spent > 1:
            words += f": {share:.0%} of about {duration(spent / share)}"
        return words


_watched: ContextVar[RunProgress | None] = ContextVar("progress", default=None)


@contextmanager
def watching(progress: RunProgress) -> Iterator[None]:
    """Runs in this thread report to `progress`."""
    token = _watched.set(progress)
    try:
        yield
    finally:
        _watched.reset(token)


def doing(activity: str) -> None:
    """Something that may take seconds begins."""
    if progress := _watched.get():
        progress.activity = activity


def started() -> None:
    """A run begins."""
    relay(RunProgress())


def searching(best: int, asked: int) -> None:
    """A search for a match of `asked` symbols begins."""
    if progress := _watched.get():
        progress.oracles += asked != progress.asked or not progress.oracles
        progress.best, progress.asked = best, asked


def simulated(done: int, chunks: int) -> None:
    """Some gates have run on that many of the chunks of branches."""
    if progress := _watched.get():
        progress.since = progress.since if done else time.monotonic()
        progress.share = done / chunks


def relay(progress: RunProgress) -> None:
    """Pass on what a run in another process has reported."""
    if own := _watched.get():
        vars(own).update(vars(progress), activity=own.activity)
