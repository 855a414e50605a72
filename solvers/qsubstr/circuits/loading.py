"""Writing the input into qubits. No other module of `circuits` sees a symbol."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.builder import Builder, Planes
from qsubstr.circuits.gates import Block, X, singles

Codes = NDArray[np.int64]


def load(texts: Sequence[Planes], codes: Sequence[Codes] | None, padded: bool) -> Block:
    """One layer of X gates that writes each input into its register.

    If `padded`, the rest of x holds the highest code, and the rest of y the one below. Without
    `codes` this is the worst case, in which every bit is set.
    """
    if codes is None:
        return _everywhere("load", [plane for text in texts for plane in text])
    ones = []
    for number, (text, symbols) in enumerate(zip(texts, codes, strict=False)):
        filled = np.full(len(text[0]), (1 << len(text)) - 1 - number if padded else 0)
        filled[: len(symbols)] = symbols
        ones.append(_set_bits(text, np.arange(len(filled)), filled))
    return Block("load", singles(X, np.concatenate(ones)), loads=True)


def fold(x: Planes, shift: int, size: int, y: Codes | None) -> Block:
    """X gates that turn x[i + shift] into all ones where it equals y[i], for i below `size`."""
    if y is None:
        return _everywhere("fold y", [range(x[0].start, x[0].start + size * len(x))])
    positions = (np.arange(size) + shift) % len(x[0])
    return Block("fold y", singles(X, _set_bits(x, positions, ~y)), loads=True)


def _set_bits(text: Planes, positions: Codes, symbols: Codes) -> Codes:
    return np.concatenate(
        [
            plane.start + plane.step * positions[symbols >> place & 1 == 1]
            for place, plane in enumerate(text)
        ]
    )


def _everywhere(name: str, registers: Sequence[range]) -> Block:
    builder = Builder()
    for register in registers:
        builder.layer(X, register)
    return Block(name, builder.since(0), loads=True)
