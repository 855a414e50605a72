"""The `qsubstr` command. Nothing slow is imported before Ctrl-C is handled."""

import os
import signal
import sys
from contextlib import suppress
from typing import NoReturn


def main() -> None:
    """Run the command. Exit status: 0 done, 1 a solver broke, 2 bad input or usage."""
    try:
        from qsubstr.cli.app import run

        run()
    except KeyboardInterrupt:
        interrupted()


def interrupted() -> NoReturn:
    """End at once, with the status of Ctrl-C."""
    with suppress(OSError):
        print("interrupted", file=sys.stderr, flush=True)
    os._exit(128 + signal.SIGINT)  # a compiled loop may still be running in a thread
