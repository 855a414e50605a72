"""This package is the `qsubstr` command line.

This file imports nothing slow, so that Ctrl-C is handled from the start.
"""

import os
import signal
import sys
from contextlib import suppress
from typing import NoReturn

_LOW_CAP = 4 << 30  # bytes


def main() -> None:
    """Run the `qsubstr` command with this process's arguments, and exit.

    The exit status is 0 on success, 1 if a solver proved faulty, and 2 for bad input or usage.
    """
    _spare_memory()
    try:
        from qsubstr.cli.app import run

        run()
    except KeyboardInterrupt:
        interrupted()


def _spare_memory() -> None:
    """Limit NumPy's library OpenBLAS to one thread if the process may use under 4 GiB of memory.

    OpenBLAS aborts the process if it cannot allocate the buffers of its threads.
    """
    if sys.platform != "win32":
        import resource

        if 0 < resource.getrlimit(resource.RLIMIT_AS)[0] < _LOW_CAP:
            os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def interrupted() -> NoReturn:
    """Print "interrupted" and end the process at once, with the exit status of Ctrl-C."""
    with suppress(OSError):
        print("interrupted", file=sys.stderr, flush=True)
    os._exit(128 + signal.SIGINT)  # a compiled loop may still be running in a thread
