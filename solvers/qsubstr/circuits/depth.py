"""Exact as-soon-as-possible depth, gate by gate."""

from weakref import WeakKeyDictionary

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from qsubstr.circuits.gates import (
    COUNT,
    FIRST,
    PITCH,
    SPAN,
    STEP,
    STRIPES,
    Bands,
    Chain,
    Circuit,
    inverse,
)
from qsubstr.system.jit import inner

Front = NDArray[np.signedinteger]


class _Paths:
    """Per qubit, the longest path from it to the end of 0, 1, 2, ... repetitions of a body.

    Once one more repetition lengthens all paths by the same `period`, so does each later one.
    """

    def __init__(self, body: Bands, qubits: int) -> None:
        self._backwards = inverse(body)
        self._tails: list[Front] = [_zeros(qubits, body)]
        self._period: int | None = None
        self._prepare: Chain | None = None  # the latest, with the paths that end it
        self._front = self._tails[0]

    def longest(self, prepare: Chain, repeats: int) -> int:
        """The depth of `prepare` and that many repetitions."""
        tails = self._tails
        if prepare is not self._prepare:
            bits, bands = prepare.from_zeros(len(tails[0]))
            self._prepare, self._front = prepare, bits + _zeros(1, bands)
            _advance(self._front, bands)
        while self._period is None and len(tails) <= repeats:
            tail = tails[-1].copy()
            _advance(tail, self._backwards)
            if len(tails) > 1 and (growth := _even_growth(tails[-1], tail)):
                self._period = growth
            else:
                tails.append(tail)
        known = min(repeats, len(tails) - 1)
        through, beside = _joined(self._front, tails[known])
        return max(through + (repeats - known) * (self._period or 0), beside)


_paths: WeakKeyDictionary[Chain, _Paths] = WeakKeyDictionary()


def depth(circuit: Circuit) -> int:
    """The longest chain of gates that share qubits, measurements apart."""
    if circuit.body not in _paths:
        _paths[circuit.body] = _Paths(circuit.body.bands, circuit.qubits)
    return _paths[circuit.body].longest(circuit.prepare, circuit.repeats)


def _zeros(qubits: int, bands: Bands) -> Front:
    """Wide enough for the paths through many repetitions of `bands`. Narrow numbers are faster."""
    return np.zeros(qubits, np.int32 if bands[:, SPAN].sum() < 1 << 24 else np.int64)


@inner
def _advance(front: Front, bands: Bands) -> None:
    for at in range(len(bands)):
        da, db, dc = (
            uint64(bands[at, STEP]),
            uint64(bands[at, STEP + 1]),
            uint64(bands[at, STEP + 2]),
        )
        count, pitch = uint64(bands[at, COUNT]), uint64(bands[at, PITCH])
        a, b, c = (
            uint64(bands[at, FIRST]),
            uint64(bands[at, FIRST + 1]),
            uint64(bands[at, FIRST + 2]),
        )
        # A repeated operand would keep the loop from compiling to vector instructions.
        operands = 3 if b != c or db != dc else 2 if a != c or da != dc else 1
        for _ in range(bands[at, STRIPES]):
            if operands == 1:
                for i in range(count):
                    front[c + i * dc] += 1
            elif operands == 2:
                for i in range(count):
                    p, r = a + i * da, c + i * dc
                    front[p] = front[r] = max(front[p], front[r]) + 1
            else:
                for i in range(count):
                    p, q, r = a + i * da, b + i * db, c + i * dc
                    front[p] = front[q] = front[r] = max(front[p], front[q], front[r]) + 1
            a, b, c = a + pitch, b + pitch, c + pitch


@inner
def _even_growth(before: Front, after: Front) -> int:
    """By how much every path has grown, or 0 if they differ in that."""
    growth = 0
    for at in range(len(after)):
        if after[at]:
            if growth and after[at] - before[at] != growth:
                return 0
            growth = after[at] - before[at]
    return growth


@inner
def _joined(front: Front, tail: Front) -> tuple[int, int]:
    """The longest path that goes on into `tail`, and the longest of `front` alone."""
    through = beside = 0
    for at in range(len(front)):
        through = max(through, front[at] + tail[at] if tail[at] else 0)
        beside = max(beside, front[at])
    return through, beside
