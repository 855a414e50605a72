"""Damage sample files at random, and report any that crash a reader or take it too long.

Each damaged file must give records or qsubstr's own error. Many have one short piece repeated
thousands of times, since that is what makes a pattern or a parser take more than linear time.
"""

import argparse
import gc
import random
import signal
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NoReturn

from benchmarks.readers.samples import KINDS, read_sample, sample
from qsubstr import Error

# Words and signs that some reader looks for, and the starts of formats that are only refused.
_WORDS = (
    *(bytes([code]) for code in b"\n\n\n  \t\t,;|\"'[]{}<>@#+-*.=~\\\0\x1b\xe9019AaNnE"),
    *b"\r\n|\n\n| \n|//\n|-->|<!--|ACGTACGTAC|acgtacgtac |MKVLWHEQRS|some words |99999999999".split(
        b"|"
    ),
    *b"LOCUS  |ID   | bp| AA.|SQ   |ORIGIN|begin |charlabels |multiple alignment|fasta".split(b"|"),
    *b">q\n1 2\n|a x=1\n|Query  |# |data_x\n|track x\n|chain 1 |1\t|> 1:2-3 +|s1+|>s1".split(b"|"),
    *b"\xcc\x81\xcc\xa3|\x1b$B|~{|+AGE|=C3|\xef\xbb\xbf|\xff\xfe|PK\x03\x04|%PDF-1".split(b"|"),
)
_LONG = 60_000  # bytes, which is nearly all that detection looks at
_HANG = 10.0  # seconds of processor time
_NOTICED = 0.03  # seconds, from which a reading is repeated on shorter files


class _Hung(BaseException):
    """The exception that interrupts a file reader that takes too long.

    It derives from `BaseException`, so that no reader's own error handling catches it.
    """


@dataclass(frozen=True)
class Damaged:
    """A damaged sample file: a `start`, then a `piece` that is repeated, then an `end`."""

    kind: str
    start: bytes
    piece: bytes
    end: bytes
    detect: bool  # whether its format is detected, or named

    def content(self, size: int) -> bytes:
        """Return the damaged file's bytes: `start`, about `size` bytes of `piece`, and `end`."""
        # With a multiple of four, the end lies alike in UTF-16 and UTF-32 at every size.
        return self.start + self.piece * (size // max(1, len(self.piece)) // 4 * 4) + self.end


def damaged(seed: int) -> Iterator[Damaged]:
    """Yield randomly damaged sample files without end, cycling through the file formats."""
    draw = random.Random(seed)
    samples = [sample(kind, 3) for kind in KINDS]
    for number in count():
        data = samples[number % len(KINDS)]
        for _ in range(draw.choice([0, 1, 1, 2, 5])):
            data = _edited(data, draw, draw.choice(samples))
        at = draw.choice(
            [0, draw.randint(0, min(40, len(data))), *[draw.randint(0, len(data))] * 3]
        )
        if draw.random() < 0.5:
            at = data.rfind(b"\n", 0, at) + 1
        line = data[at : data.find(b"\n", at) + 1]
        words = b"".join(draw.choices(_WORDS, k=draw.randint(1, 3)))
        piece = draw.choice([b"", b"", line, data[at : at + draw.randint(1, 30)], words, words])
        end = draw.choice([data[at:], data[at:], b"", draw.choice(_WORDS) + data[at:]])
        yield Damaged(KINDS[number % len(KINDS)], data[:at], piece, end, draw.random() < 0.7)


def _edited(data: bytes, draw: random.Random, other: bytes) -> bytes:
    """Replace a few bytes by nothing, a random byte, a word, or a part of the `other` file."""
    at, start = draw.randint(0, len(data)), draw.randrange(len(other))
    new = draw.choice([b"", draw.randbytes(1), draw.choice(_WORDS), other[start : start + 60]])
    return data[:at] + new + data[at + draw.choice([0, len(new), draw.randint(1, 40)]) :]


def attempt(file: Damaged, path: Path, size: int = _LONG) -> tuple[str, float]:
    """Read a damaged file from `path`, and return the outcome and the processor's seconds.

    The outcome is "read", "refused", "hung", or a description of an exception that is not ours.
    """

    def interrupt(*_: object) -> NoReturn:
        raise _Hung

    path.write_bytes(file.content(size))
    # While the timer runs, the clock of the whole process ticks only every few milliseconds.
    before, start = signal.signal(signal.SIGVTALRM, interrupt), time.thread_time()
    signal.setitimer(signal.ITIMER_VIRTUAL, _HANG)
    gc.disable()  # its pauses would pass for a reader's own time
    try:
        read_sample(path, file.kind, detect=file.detect)
        outcome = "read"
    except Error:
        outcome = "refused"
    except _Hung:
        outcome = "hung"
    except Exception as fault:
        outcome = f"raised {fault!r:.200}"
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
        seconds = time.thread_time() - start
        gc.enable()
    return outcome, seconds


def _judged(file: Damaged, path: Path) -> str:
    """Read a damaged file, and return the outcome, such as "read", "refused" or "hung".

    The outcome is "slow" if the reading took too long for the file's size, and "superlinear" if its
    time grows much faster than that size.
    """
    outcome, seconds = attempt(file, path)
    if seconds < _NOTICED or outcome not in ("read", "refused"):
        return outcome
    if min(seconds, attempt(file, path)[1]) > 0.5 + 2e-5 * len(file.content(_LONG)):
        return "slow"
    # Four times the size takes 4 times the time if that is linear, and 16 times if it is quadratic.
    # Both halves of that must be steep, since a longer file may take another way through a reader.
    for repeats in (1, 4):
        sizes = _LONG // 4, _LONG // 2, _LONG
        short, middle, long = (
            min(attempt(file, path, size)[1] for _ in range(repeats)) for size in sizes
        )
        if long < (6 if repeats == 1 else 8) * short or min(long / middle, middle / short) < 2:
            return outcome
    return "superlinear"


def main() -> int:
    """Fuzz the readers for some time, print each fault, and return 1 if there was one, else 0."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=600)
    arguments = parser.parse_args()
    tally, deadline = Counter[str](), time.monotonic() + arguments.seconds
    with TemporaryDirectory() as folder:
        for file in damaged(arguments.seed):
            if time.monotonic() > deadline:
                break
            outcome = _judged(file, Path(folder, "file"))
            tally[outcome if outcome in ("read", "refused") else "faults"] += 1
            if outcome not in ("read", "refused"):
                print(f"{outcome}: {file}", flush=True)
    print(f"{tally['read']:,} were read, {tally['refused']:,} refused, {tally['faults']:,} faults.")
    return int(bool(tally["faults"]))


if __name__ == "__main__":
    sys.exit(main())
