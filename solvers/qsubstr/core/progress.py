"""Progress reports from a running solver, for a display such as the command's status line.

If nobody watches, a report costs next to nothing.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from qsubstr.core.wording import duration


@dataclass
class RunProgress:
    """The state of a running solver, which prints as one line of status.

    The search and the simulator write to it, and another thread may read it.
    """

    best: int = 0  # the length of the longest match so far
    asked: int = 0  # the length that the latest search is for
    oracles: int = 0  # how many lengths have been searched for
    share: float = 1.0  # of the basis states that the current gates have been simulated on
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
    """Send the progress reports of this thread's runs to `progress` during the `with` block."""
    token = _watched.set(progress)
    try:
        yield
    finally:
        _watched.reset(token)


def doing(activity: str) -> None:
    """Report that an activity begins which may take seconds, such as "loading cirq"."""
    if progress := _watched.get():
        progress.activity = activity


def started() -> None:
    """Report that a run begins, which clears the progress of the previous one."""
    relay(RunProgress())


def searching(best: int, asked: int) -> None:
    """Report that a search for a match of length `asked` begins, with `best` found so far."""
    if progress := _watched.get():
        progress.oracles += asked != progress.asked or not progress.oracles
        progress.best, progress.asked = best, asked


def simulated(done: int, chunks: int) -> None:
    """Report that the simulator has run its current gates on `done` of `chunks` sets of states."""
    if progress := _watched.get():
        progress.since = progress.since if done else time.monotonic()
        progress.share = done / chunks


def relay(progress: RunProgress) -> None:
    """Copy the progress of a run elsewhere, as in another process, to this thread's watcher.

    The watcher keeps its own `activity`.
    """
    if own := _watched.get():
        vars(own).update(vars(progress), activity=own.activity)
