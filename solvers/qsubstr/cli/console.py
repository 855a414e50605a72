"""This module prints for the command line: results to standard output, all else to standard error.

No text is read as Rich markup, so brackets in a user's input appear as they are.
"""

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
    """Write text or bytes to standard output, and exit quietly if that is a closed pipe."""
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
    """Print tables or lines of text to standard output.

    Tables are fitted to the terminal's width, and get 200 columns in a pipe or a file.
    """
    console = Console(width=None if sys.stdout.isatty() else 200, **_PLAIN)  # type: ignore[arg-type]
    with console.capture() as captured:
        for thing in things:
            console.print(thing, soft_wrap=isinstance(thing, str) and not sys.stdout.isatty())
    write("".join(line.rstrip() + "\n" for line in captured.get().splitlines()))


def note(message: str) -> None:
    """Print a note on standard error, about something that does not stop the command."""
    errors.print(f"note: {visible(message)}")


def complain(message: str) -> None:
    """Print an error message on standard error. The caller decides whether to exit."""
    errors.print("error: " + "\n".join(map(visible, message.split("\n"))))


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], *, left: Sequence[int]) -> Table:
    """Return a table for `show`, right-aligned except in the columns numbered in `left`."""
    padding = (0, int(not sys.stdout.isatty() or errors.width >= 100), 0, 0)
    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=padding)
    for at, heading in enumerate(headings):
        # Words may wrap on a narrow terminal. Numbers do not.
        side: JustifyMethod = "left" if at in left else "right"
        result.add_column(heading, justify=side, overflow="fold", no_wrap=at not in left)
    for row in rows:
        result.add_row(*(Text(visible(cell)) for cell in row))
    return result
