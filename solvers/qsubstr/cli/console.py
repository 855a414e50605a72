"""The terminal: results on standard output, all else on standard error, and no text as markup."""

import os
import signal
import sys
from collections.abc import Sequence

from rich import box
from rich.console import Console, JustifyMethod, RenderableType
from rich.table import Table
from rich.text import Text

from qsubstr.core.wording import visible

_PLAIN = {"markup": False, "emoji": False, "highlight": False}
errors = Console(stderr=True, soft_wrap=True, **_PLAIN)  # type: ignore[arg-type]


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
    errors.print(f"note: {visible(message)}")


def complain(message: str) -> None:
    """Print an error."""
    errors.print("error: " + "\n".join(map(visible, message.split("\n"))))


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], *, left: Sequence[int]) -> Table:
    """A table whose columns are right-aligned, except those in `left`."""
    padding = (0, int(not sys.stdout.isatty() or errors.width >= 100), 0, 0)
    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=padding)
    for at, heading in enumerate(headings):
        # Words may wrap on a narrow terminal. Numbers do not.
        side: JustifyMethod = "left" if at in left else "right"
        result.add_column(heading, justify=side, overflow="fold", no_wrap=at not in left)
    for row in rows:
        result.add_row(*(Text(visible(cell)) for cell in row))
    return result
