"""This module reads the log beside each of asv's result files, using only the standard library.

`journal.py` describes that log, the *journal*.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any


def journal_lines(path: Path) -> Iterator[tuple[bytes, dict[str, Any]]]:
    """Yield each line of a JSON Lines log with its parsed entry, or nothing if there is no file.

    A line that a killed job left incomplete is skipped, so its measurement is made again.
    """
    for line in path.read_bytes().splitlines() if path.exists() else ():
        with suppress(ValueError):
            yield line, json.loads(line)
