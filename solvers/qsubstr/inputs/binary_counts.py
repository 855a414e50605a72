"""This module checks the counts in a binary sequence file against the file's size.

Biopython trusts them, so one damaged count would make it loop for hours or ask for gigabytes.
"""

import struct


def check_counts(data: bytes, kind: str) -> None:
    """Raise `ValueError` or `struct.error` if a 2bit or ABI file claims more than it can hold.

    `data` is the file's content, and `kind` is its format. Only "twobit" and "abi" are checked.
    """
    if kind == "twobit":
        _check_twobit(data)
    elif kind == "abi":
        size, count, _, start = struct.unpack_from(">H3I", data, 16)
        if size != 28 or start + size * count > len(data):
            raise ValueError("its directory lies past its end")


def _check_twobit(data: bytes) -> None:
    """Raise `ValueError` if the sequences that a 2bit file declares need more bytes than it has."""
    order = "<" if data.startswith(b"\x43") else ">"
    version, count = struct.unpack_from(f"{order}2I", data, 4)
    offset, at, needed = struct.Struct(order + ("Q" if version else "I")), 16, 0
    for _ in range(count):
        at += 1 + data[at]  # a name, after its length
        (start,), at = offset.unpack_from(data, at), at + offset.size
        bases, unknown = struct.unpack_from(f"{order}2I", data, start)
        (masked,) = struct.unpack_from(f"{order}I", data, start + 8 + 8 * unknown)
        if (needed := needed + 16 + 8 * (unknown + masked) + bases // 4) > len(data):
            raise ValueError("its sequences are longer than the file")
