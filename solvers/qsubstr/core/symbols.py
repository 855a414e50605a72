"""The conversion of text to NumPy arrays of numbers, for the solvers that compute on arrays."""

import ctypes
import sys
from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from qsubstr.core.portions import PORTION

Symbols = NDArray[np.unsignedinteger]


def symbols(text: str | bytes) -> Symbols:
    """Return a read-only array of the bytes or code points of `text`, one byte each if they fit."""
    if isinstance(text, bytes):
        return np.frombuffer(text, np.uint8)
    if len(text) > PORTION and text.isascii() and sys.implementation.name == "cpython":
        return np.asarray(_Borrowed(text))
    try:
        return np.frombuffer(text.encode("latin-1"), np.uint8)
    except UnicodeEncodeError:
        return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


class _Borrowed:
    """A view that lets NumPy read an ASCII string's own memory, so that a genome is not copied.

    `PyUnicode_AsUTF8` gives a buffer that lives as long as the string, and the array keeps both
    alive.
    """

    def __init__(self, text: str) -> None:
        signature = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object)
        address = signature(("PyUnicode_AsUTF8", ctypes.pythonapi))(text)
        self._text, read_only = text, True
        self.__array_interface__ = {
            "version": 3,
            "shape": (len(text),),
            "typestr": "|u1",
            "data": (address, read_only),
        }


def letters_of(texts: Iterable[str | bytes]) -> frozenset[str]:
    """Return the set of characters that occur in any of the texts. Bytes are read as Latin-1."""
    narrow, wide = b"", set[int]()
    for text in texts:
        array = symbols(text)
        if array.itemsize > 1:
            wide.update(np.flatnonzero(occurring([array])).tolist())
            continue
        # Deleting the known letters is the fastest way to see that a portion has no other.
        for start, stop in pairwise([0, 256, *range(PORTION, len(array) + PORTION, PORTION)]):
            narrow += bytes(set(array[start:stop].tobytes().translate(None, narrow)))
    return frozenset(map(chr, {*narrow, *wide}))


def occurring(arrays: Sequence[Symbols]) -> NDArray[np.bool_]:
    """Return a Boolean array whose item n says whether any of the arrays holds the number n."""
    seen = np.zeros(max(int(array.max(initial=0)) for array in arrays) + 1, bool)
    for array in arrays:
        seen[array] = True
    return seen


def numbered(texts: Sequence[str | bytes]) -> tuple[tuple[Symbols, ...], int]:
    """Number the symbols that occur 0, 1, 2 and so on in sorted order, and rewrite the texts so.

    Return one array for each text, and the number of different symbols. The arrays' type has room
    for one more number, such as a separator.
    """
    arrays = [symbols(text) for text in texts]
    seen = occurring(arrays)
    alphabet = int(seen.sum())
    number = (seen.cumsum() - seen).astype(np.min_scalar_type(alphabet))
    return tuple(number[array] for array in arrays), alphabet
