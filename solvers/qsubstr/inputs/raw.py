"""This module reads the bytes of a file or of standard input, and decompresses them if needed.

It refuses a file with too many symbols before loading it.
"""

import bz2
import gzip
import lzma
import re
import sys
import zlib
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any

from qsubstr.core.errors import Error, TooLarge
from qsubstr.core.task import MAX_SYMBOLS
from qsubstr.core.wording import visible

STDIN = "-"
_CHUNK = 1 << 22
_IN_MEMORY = 1 << 26
# Bytes that need not start a symbol: line ends, UTF-8's later bytes, and UTF-16's zeros.
_UNCOUNTED = b"\0\r\n" + bytes(range(0x80, 0xC0))
_PACKED: dict[bytes, tuple[str, Callable[[IO[bytes]], Any]]] = {
    rb"\x1f\x8b": ("gzip", lambda file: gzip.GzipFile(fileobj=file)),
    rb"BZh[1-9](1AY&SY|\x17rE8P)": ("bzip2", bz2.BZ2File),
    rb"\xfd7zXZ\0": ("xz", lzma.LZMAFile),
}


def label(path: str | Path) -> str:
    """Return a file's name for messages: its path made printable, or "standard input" for `-`."""
    return "standard input" if path == STDIN else visible(str(path))


def is_compressed(path: str | Path) -> bool:
    """Return whether a regular file is stored with gzip, bzip2 or xz."""
    if path == STDIN or not Path(path).is_file():
        return False
    with open(path, "rb") as file:
        start = file.read(10)
    return any(re.match(magic, start) for magic in _PACKED)


def read_bytes(path: str | Path, *, exact: bool = False) -> bytes:
    """Return the content of a file, or of standard input for `-`, decompressed if it needs that.

    gzip, bzip2 and xz are decompressed, unless `exact` asks for the bytes as they are stored. A
    large file is measured before it is loaded, so one past the size limit raises `TooLarge` without
    taking much memory.
    """
    packing = None
    try:
        with _seekable(path) as stored:
            start, content = b"" if exact else stored.read(10), stored
            stored.seek(0)
            for magic, (kind, unpack) in _PACKED.items():
                if re.match(magic, start):
                    packing, content = kind, unpack(stored)
            small = min(_IN_MEMORY, MAX_SYMBOLS)
            if len(first := content.read(small + 1)) <= small:
                return first
            del first
            content.seek(0)
            deque(_chunks(content, path, exact), maxlen=0)
            content.seek(0)
            return content.read()
    except FileNotFoundError:
        raise Error(f"{label(path)}: no such file.") from None
    except IsADirectoryError:
        raise Error(f"{label(path)} is a folder.\nName a file in it.") from None
    except (OSError, ValueError, EOFError, zlib.error, lzma.LZMAError) as fault:
        if packing and not getattr(fault, "errno", None):
            damage = f"{label(path)} is a damaged or cut-off {packing} file.\nCopy it again."
            raise Error(damage) from None
        cause = getattr(fault, "strerror", None) or fault
        raise Error(f"cannot read {label(path)}: {cause}.") from None


@contextmanager
def _seekable(path: str | Path) -> Iterator[IO[bytes]]:
    """Open a file so that it can be read more than once, by copying standard input or a pipe."""
    with ExitStack() as stack:
        if path == STDIN and sys.stdin is None:
            raise Error("standard input is closed.")
        file = sys.stdin.buffer if path == STDIN else stack.enter_context(open(path, "rb"))
        if path == STDIN or not file.seekable():
            copy = stack.enter_context(SpooledTemporaryFile(_IN_MEMORY))
            for chunk in _chunks(file, path, exact=False):
                copy.write(chunk)
            copy.seek(0)
            file = copy
        yield file


def _chunks(file: IO[bytes], path: str | Path, exact: bool) -> Iterator[bytes]:
    """Yield the file's bytes piece by piece, and raise `TooLarge` once it has too many symbols.

    With `exact`, every byte counts as a symbol. Otherwise the count is a lower bound that holds in
    any encoding. `path` names the file in the error.
    """
    size = symbols = 0
    while chunk := file.read(_CHUNK):
        size += len(chunk)
        symbols += len(chunk if exact else chunk.translate(None, _UNCOUNTED))
        if max(symbols, size / 4) > MAX_SYMBOLS:
            raise TooLarge(
                f"{label(path)} holds more than {MAX_SYMBOLS:,} symbols, the limit for one file.\n"
                "Cut out the part that you need."
            )
        yield chunk
