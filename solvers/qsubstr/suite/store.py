"""This module reads and writes `results.jsonl`, the file of results in a benchmark's folder.

Each line is one `Record`. Only one benchmark at a time may append to the file, and it appends whole
lines, so an interrupted benchmark can be resumed.
"""

import json
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from io import FileIO
from pathlib import Path

from filelock import FileLock, Timeout
from pydantic import TypeAdapter

from qsubstr.core.errors import Error, Note
from qsubstr.core.settings import STORED
from qsubstr.core.wording import plural
from qsubstr.inputs.raw import label
from qsubstr.suite.records import SCHEMA, Record

RESULTS = "results.jsonl"
_SYNC_SECONDS = 0.5


def load(folder: Path, note: Note) -> dict[str, Record]:
    """Read a folder's `results.jsonl`, and return the latest record of each case by case id.

    `folder` may also be the file itself. Damaged lines are skipped with a note, and stay in the
    file.
    """
    path = folder if folder.is_file() else folder / RESULTS
    records, damaged = {}, []
    try:
        with path.open("rb") as file:
            for number, line in enumerate(file, 1):
                if record := _parse(line, path):
                    records[record.case] = record
                elif line.strip():
                    damaged.append(number)
    except (FileNotFoundError, NotADirectoryError):
        raise Error(f"{label(folder)} holds no {RESULTS}.\nRun qsubstr bench first.") from None
    if damaged:
        lines = plural(len(damaged), "line")
        note(f"{label(path)}: passed over {lines} with no whole record, from line {damaged[0]}.")
    return records


class Store:
    """A benchmark's results file, open for appending. `records` holds its results by case id."""

    def __init__(self, file: FileIO, records: dict[str, Record]) -> None:
        self._file, self.records = file, records
        self._synced = -_SYNC_SECONDS

    def add(self, record: Record) -> None:
        """Append the record to the results file, whole or not at all.

        It is then safe from a kill. Waiting for the disk can take longer than a short case, so the
        records of the last half second may still be lost to a power cut.
        """
        size, line = self._file.seek(0, os.SEEK_END), record.line().encode()
        try:
            while line:
                line = line[self._file.write(line) :]
            if time.monotonic() > self._synced + _SYNC_SECONDS:
                os.fsync(self._file.fileno())
                self._synced = time.monotonic()
        except OSError as fault:
            with suppress(OSError):
                self._file.truncate(size)
            raise Error(
                f"cannot write {label(str(self._file.name))}: {fault.strerror}.\n"
                "The earlier records are safe. Make room, and the same command goes on."
            ) from None
        self.records[record.case] = record


@contextmanager
def opened(folder: Path, note: Note) -> Iterator[Store]:
    """Open a results folder for writing, and keep other benchmarks out of it until the exit.

    The folder is created if need be, and a half-written last line of its results is repaired. Raise
    `Error` if it is locked already. The operating system frees the lock of a killed process.
    """
    lock = FileLock(folder / ".lock", timeout=0)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire()
    except Timeout:
        raise Error(
            f"another sweep is writing to {label(folder)}.\nWait for it, or give another --out."
        ) from None
    except OSError as fault:
        raise Error(f"cannot use {label(folder)}: {fault.strerror}.\nGive another --out.") from None
    try:
        with FileIO(folder / RESULTS, "a+") as file:
            _mend(folder / RESULTS, file)
            yield Store(file, load(folder, note))
            os.fsync(file.fileno())
    finally:
        lock.release()


def _mend(path: Path, file: FileIO) -> None:
    """Make the results file end in a whole line, by cutting a half-written record off its end.

    Any other unfinished last line is kept, and gets its line end.
    """
    last = b"\n"
    with path.open("rb") as lines:
        for line in lines:
            last = line
    if last.endswith(b"\n"):
        return
    start = b'{"schema"'
    if _parse(last, path) is None and (start.startswith(last[: len(start)]) or b"\0" in last):
        file.truncate(file.seek(0, os.SEEK_END) - len(last))
    else:  # a whole record, or text that is not ours to cut
        file.write(b"\n")


def _parse(line: bytes, path: Path) -> Record | None:
    """Return the benchmark result on one line of a results file, or None if it is damaged.

    Raise `Error` if the record is in the format of a later release.
    """
    try:
        fields = json.loads(line)
        if fields["schema"] > SCHEMA:
            raise Error(
                f"{label(path)} has records of schema {fields['schema']}, and this release reads "
                f"up to {SCHEMA}.\nUpgrade qsubstr."
            )
        settings = {name: fields[name] for name in STORED if fields.get(name) is not None}
        return _checker().validate_python(fields | {"settings": settings})
    except (ValueError, KeyError, TypeError, RecursionError):
        return None


@cache
def _checker() -> TypeAdapter[Record]:
    """Return the Pydantic validator that makes a `Record` from a dict. It is built only once."""
    return TypeAdapter(Record)
