"""Print how the time to detect and read a file grows when the file gets ten times as long.

There is a row for each format, for a sound file and for the worst of its near misses: files that
almost have the format. Detection looks at the first 64 KB, so both steps of ten are shown.
"""

import gc
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.published.measuring import SMALLEST, table
from benchmarks.readers.samples import KINDS, read_sample, sample
from qsubstr import Error
from qsubstr.core.wording import duration

SIZES = (600, 1200, 2400) if SMALLEST else (6_000, 60_000, 600_000)  # bytes


def _inserted(data: bytes, share: float, new: bytes) -> bytes:
    """Insert bytes at the start of the line that lies this share of the way through the file."""
    at = data.rfind(b"\n", 0, int(share * len(data))) + 1
    return data[:at] + new + data[at:]


NEAR_MISSES: dict[str, Callable[[bytes], bytes]] = {
    "no first line": lambda data: data[data.find(b"\n") + 1 or 4 :],
    "cut off": lambda data: data[:-9],
    "words near the end": lambda data: _inserted(data, 0.9, b"\nand some words, too\n"),
    "blank lines above": lambda data: b"\n" * (len(data) // 2) + data[: len(data) // 2],
    "no line ends": lambda data: data.replace(b"\n", b" "),
}


def _times(kind: str, change: Callable[[bytes], bytes], folder: Path) -> list[float]:
    """Return the processor's seconds to read or refuse a sample file, at each of the `SIZES`.

    `kind` is its format. `change` alters its bytes before they are written into `folder`.
    """

    def read(path: Path) -> float:
        start = time.process_time()
        with suppress(Error):
            read_sample(path, kind)
        return time.process_time() - start

    paths, record = (
        [folder / str(size) for size in SIZES],
        len(sample(kind, 11)) - len(sample(kind, 10)),
    )
    for path, size in zip(paths, SIZES, strict=True):
        path.write_bytes(change(sample(kind, size // record)))
    timings = [[*map(read, paths)] for _ in range(1 if SMALLEST else 4)]
    return [min(each) for each in zip(*timings, strict=True)]


def _steps(times: list[float]) -> list[float]:
    """Return the ratio of each time to the one before it."""
    return [long / short for short, long in pairwise(times)]


def _rows(folder: Path) -> Iterator[list[str]]:
    """Yield a table row for each file format, on how its reading time grows with file size."""
    for kind in KINDS:
        sound = _times(kind, bytes, folder)
        misses = {name: _times(kind, change, folder) for name, change in NEAR_MISSES.items()}
        worst = max(misses, key=lambda name: max(_steps(misses[name])))
        own, missed = (
            [duration(t[-1]), *(f"{s:.1f}" for s in _steps(t))] for t in (sound, misses[worst])
        )
        yield [kind, *own, worst, *missed]


if __name__ == "__main__":
    gc.freeze()  # or the larger files would pay for walks through all that is imported
    with TemporaryDirectory() as scratch:
        figures = (f"time for {SIZES[-1]:,} B", *(f"{b:,} over {a:,}" for a, b in pairwise(SIZES)))
        headings = "format", *figures, "worst near miss", *figures
        table("Reading tenfold files", headings, _rows(Path(scratch)))
