"""Reading the lines of a journal (see `journal.py`), with the standard library alone."""

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any


def journal_lines(path: Path) -> Iterator[tuple[bytes, dict[str, Any]]]:
    """Yield each line of a journal with its parsed entry, or nothing if the file does not exist.

    A line that a killed job left incomplete is skipped, so its measurement is made again.
    """
    for line in path.read_bytes().splitlines() if path.exists() else ():
        with suppress(ValueError):
            yield line, json.loads(line)
