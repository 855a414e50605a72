"""Command-line code for the benchmark commands: the `--bench` option, and plain error exits."""

import argparse
import os
import re
import sys
from collections.abc import Callable
from typing import NoReturn

from benchmarks.common.catalogue import Key, selected
from benchmarks.common.commits import Refused


def parser_for(description: str | None) -> argparse.ArgumentParser:
    """Return an argument parser with the option `--bench`, which selects benchmarks by regex.

    The option defaults to the environment variable BENCH, or else to all benchmarks.
    """
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--bench", default=os.environ.get("BENCH") or ".", help="a regex")
    return parser


def chosen(pattern: str) -> list[Key]:
    """Return the (benchmark name, case) pairs that the user's regular expression selects.

    Raise `Refused` if the expression is invalid or selects nothing.
    """
    try:
        keys = selected(pattern)
    except re.error as fault:
        raise Refused(f"BENCH is no regular expression: {fault}.") from None
    if not keys:
        raise Refused(f"BENCH={pattern!r} selects no benchmark.")
    return keys


def exit_with(main: Callable[[], int]) -> NoReturn:
    """Run `main`, and exit with the status that it returns.

    If it raises `Refused`, print the message without a traceback and exit with 2. Ctrl-C exits with
    130.
    """
    try:
        sys.exit(main())
    except Refused as fault:
        print(f"error: {fault}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
