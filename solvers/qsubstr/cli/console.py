"""The terminal: results on standard output, all else on standard error, and no text as markup."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console, JustifyMethod, RenderableType
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from qsubstr.core.progress import RunProgress, watching
from qsubstr.core.wording import visible

NOTE_EVERY = 30.0  # seconds

_PLAIN = {"markup": False, "emoji": False, "highlight": False}
_errors = Console(stderr=True, soft_wrap=True, **_PLAIN)  # type: ignore[arg-type]


def write(data: str | bytes) -> None:
    """Write to standard output. If its reader has gone, end quietly, as other commands do."""
    try:
        if isinstance(data, bytes):
            sys.stdout.buffer.write(data)
        else:
            sys.stdout.write(data)
        sys.stdout.flush()
    except OSError as fault:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # for Python's last flush
        if isinstance(fault, BrokenPipeError):
            sys.exit(128 + getattr(signal, "SIGPIPE", 13))
        raise


def show(*things: RenderableType) -> None:
    """Print tables or lines. A pipe or a file has no width to squeeze them into."""
    console = Console(width=None if sys.stdout.isatty() else 200, **_PLAIN)  # type: ignore[arg-type]
    with console.capture() as captured:
        for thing in things:
            console.print(thing, soft_wrap=isinstance(thing, str) and not sys.stdout.isatty())
    write("".join(line.rstrip() + "\n" for line in captured.get().splitlines()))


def note(message: str) -> None:
    """Tell the user of something that did not stop the command."""
    _errors.print(f"note: {visible(message)}")


def complain(message: str) -> None:
    """Print an error."""
    _errors.print("error: " + "\n".join(map(visible, message.split("\n"))))


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], *, left: Sequence[int]) -> Table:
    """A table whose columns are right-aligned, except those in `left`."""
    padding = (0, int(not sys.stdout.isatty() or _errors.width >= 100), 0, 0)
    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=padding)
    for at, heading in enumerate(headings):
        # Words may wrap on a narrow terminal. Numbers do not.
        side: JustifyMethod = "left" if at in left else "right"
        result.add_column(heading, justify=side, overflow="fold", no_wrap=at not in left)
    for row in rows:
        result.add_row(*(Text(visible(cell)) for cell in row))
    return result


@contextmanager
def progress(what: str, total: int) -> Iterator[Callable[[], object]]:
    """A bar on a terminal, which vanishes at the end. Yields the function that advances it.

    Beside it stands how far a quantum solver has got. A log gets that as a note now and then.
    """
    run, over = RunProgress(), threading.Event()
    bar = Progress(
        TextColumn(what, markup=False),
        BarColumn(bar_width=10),
        *[MofNCompleteColumn()] * (total > 1),
        TimeElapsedColumn(),
        TextColumn("{task.fields[run]}", markup=False),
        console=_errors,
        transient=True,
        refresh_per_second=4,
        redirect_stdout=False,
        disable=not _errors.is_terminal,
    )

    def log() -> None:
        while not over.wait(NOTE_EVERY):
            if words := str(run):
                note(words)

    def advance() -> None:
        run.oracles = 0
        bar.advance(task)

    if bar.disable:
        threading.Thread(target=log, daemon=True).start()
    try:
        with bar, watching(run):
            task = bar.add_task(what, total=total if total > 1 else None, run=run)
            yield advance
    finally:
        over.set()
