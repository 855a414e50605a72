"""This module shows what a slow command is doing, as a progress bar or as occasional notes."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager

from qsubstr.cli.console import errors, note
from qsubstr.core.progress import RunProgress, watching
from qsubstr.core.wording import visible

SILENCE = 1.5  # seconds, after which a wait is explained
NOTE_EVERY = 30.0  # seconds between two notes of how far the work has got

_POLL = 0.1


class Wait:
    """The progress of a slow piece of work, which a background thread shows to the user."""

    def __init__(self, what: str) -> None:
        self.run = RunProgress(activity=what)
        self.done = 0
        self.news = ""  # an early result, to be shown while the rest of the work goes on

    def advance(self) -> None:
        """Count one more part of the work as done, and clear the last solver's progress."""
        self.run.oracles, self.done = 0, self.done + 1

    def progress(self, total: int | None) -> str:
        """Say how many of the `total` parts are done, and how far a quantum solver has got."""
        if not total or total == 1:
            return str(self.run)
        current = f"; in the current run, {words}" if (words := str(self.run)) else ""
        return f"{self.done:,} of {total:,} done{current}"

    def __str__(self) -> str:
        return visible(self.run.activity)


@contextmanager
def waiting(what: str, total: int | None = None) -> Iterator[Wait]:
    """Show the user what is going on while the `with` block runs, unless it ends quickly.

    `what` describes the work, and code in the block may update that with `progress.doing`. If
    `total` gives its number of parts, a terminal gets a progress bar, and the block must not write
    to standard output. Otherwise notes go to standard error.
    """
    wait, over = Wait(what), threading.Event()
    watcher = threading.Thread(target=_watch, args=(wait, total, over), daemon=True)
    watcher.start()
    try:
        with watching(wait.run):
            yield wait
    finally:
        over.set()
        watcher.join()


def _watch(wait: Wait, total: int | None, over: threading.Event) -> None:
    """Keep the progress bar or the notes up to date until `over` is set. It runs in a thread."""
    if over.wait(3 * _POLL):
        return
    with ExitStack() as stack:
        redraw = _bar(wait, total, stack) if total and errors.is_terminal else None
        spoke = reported = time.monotonic() - 3 * _POLL
        told, news_told = "", False
        while not over.wait(_POLL):
            now, activity = time.monotonic(), str(wait)
            if wait.news and not news_told and (told or now - spoke > SILENCE):
                note(wait.news)
                news_told = True
            if redraw:
                redraw()
            elif now - spoke > SILENCE and activity != told:
                note(f"{activity} …")
                spoke, told = now, activity
            elif now - reported > NOTE_EVERY and (words := wait.progress(total)):
                note(words)
                reported = now


def _bar(wait: Wait, total: int, stack: ExitStack) -> Callable[[], None]:
    """Show a progress bar until `stack` closes, and return the function that redraws it.

    The text beside the bar says how far a quantum solver has got.
    """
    from rich import progress

    bar = progress.Progress(
        progress.TextColumn("{task.fields[wait]}", markup=False),
        progress.BarColumn(bar_width=10),
        *[progress.MofNCompleteColumn()] * (total > 1),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[wait].run}", markup=False),
        console=errors,
        transient=True,
        auto_refresh=False,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    task = bar.add_task("", total=total if total > 1 else None, wait=wait)
    stack.enter_context(bar)
    return lambda: bar.update(task, completed=wait.done, refresh=True)
