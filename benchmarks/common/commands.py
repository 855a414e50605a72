"""What the tracker's commands share: the option BENCH, and errors with no traceback."""

import argparse
import os
import re
import sys
from collections.abc import Callable
from typing import NoReturn

from benchmarks.common.catalogue import Key, selected
from benchmarks.common.commits import Refused


def parser_for(description: str | None) -> argparse.ArgumentParser:
    """A parser that has `--bench`."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--bench", default=os.environ.get("BENCH") or ".", help="a regex")
    return parser


def chosen(pattern: str) -> list[Key]:
    """What BENCH selects, which must be something."""
    try:
        keys = selected(pattern)
    except re.error as fault:
        raise Refused(f"BENCH is no regular expression: {fault}.") from None
    if not keys:
        raise Refused(f"BENCH={pattern!r} selects no benchmark.")
    return keys


def exit_with(main: Callable[[], int]) -> NoReturn:
    """Exit with the command's status, or with 2 if it was refused."""
    try:
        sys.exit(main())
    except Refused as fault:
        print(f"error: {fault}", file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
