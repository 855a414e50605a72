"""Count a circuit's exact depth, with each gate run as soon as its qubits are free.

A *path* is a sequence of gates in which each shares a qubit with the next, and the depth is the
length of the longest. A *front* gives, for each qubit, the length of the longest path that ends on
it so far. A *tail* gives that of the longest path from the qubit to the circuit's end.
"""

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
    GateCircuit,
    inverse,
)
from qsubstr.system.jit import inner

Front = NDArray[np.signedinteger]


class _Paths:
    """A cache of the depths of circuits that repeat the same gates, as Grover's search does."""

    # For each qubit it keeps the longest path of gates from there to the end of 1, 2, ...
    # repetitions. Once one more repetition lengthens all paths by the same amount (the period), so
    # does each later one, and no more need be counted.

    def __init__(self, body: Bands, qubits: int) -> None:
        self._backwards = inverse(body)
        self._tails: list[Front] = []  # for 1, 2, ... repetitions
        self._qubits, self._period = qubits, 0
        self._prepare: Chain | None = None  # the latest one, whose paths `_front` holds
        self._front = _zeros(0, body)
        self._ends: dict[int, tuple[int, int]] = {}  # `_joined` of `_front` and each tail

    def longest(self, prepare: Chain, repeats: int) -> int:
        """Return the depth of a circuit that runs `prepare` once and its loop `repeats` times."""
        if prepare is not self._prepare:
            # A short preparation reaches few qubits. With no body it is the whole circuit.
            reaches = (block.reach for block in prepare.blocks)
            width = max(reaches, default=0) if len(self._backwards) else self._qubits
            bits, bands = prepare.from_zeros(width)
            self._prepare, self._ends = prepare, {}
            self._front = bits.astype(_zeros(0, bands).dtype)
            _advance(self._front, bands)
        known = self._extended(repeats)
        if known not in self._ends:
            self._ends[known] = _joined(
                self._front, self._tails[known - 1] if known else self._front[:0]
            )
        through, beside = self._ends[known]
        return max(through + (repeats - known) * self._period, beside)

    def _extended(self, repeats: int) -> int:
        """Count and cache the depth of up to `repeats` passes through the circuit's loop.

        Return how many passes are cached. Counting stops early once each further pass is known to
        add the same depth.
        """
        tails = self._tails
        while not self._period and len(tails) < repeats:
            tail = tails[-1].copy() if tails else _zeros(self._qubits, self._backwards)
            _advance(tail, self._backwards)
            self._period = _even_growth(tails[-1], tail) if tails else 0
            if not self._period:
                tails.append(tail)
        return min(repeats, len(tails))


_paths: WeakKeyDictionary[Chain, _Paths] = WeakKeyDictionary()


def depth(circuit: GateCircuit) -> int:
    """Return the circuit's depth: its longest sequence of gates that must wait for one another.

    Measurements do not count.
    """
    if circuit.body not in _paths:
        _paths[circuit.body] = _Paths(circuit.body.bands, circuit.qubits)
    return _paths[circuit.body].longest(circuit.prepare, circuit.repeats)


def _zeros(qubits: int, bands: Bands) -> Front:
    """Return an array of zeros, one for each qubit, in which to count a circuit's depth."""
    # The counters must hold the depth of many repetitions of `bands`. They have 32 bits where that
    # is enough, because narrow numbers are faster.
    return np.zeros(qubits, np.int32 if bands[:, SPAN].sum() < 1 << 24 else np.int64)


@inner
def _advance(front: Front, bands: Bands) -> None:
    """Update `front`, the depth reached so far on each qubit, for the gates in `bands`."""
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
        stripes = bands[at, STRIPES]
        if count == 1:  # one long loop is faster than many of one gate
            count, stripes, da, db, dc = uint64(stripes), 1, pitch, pitch, pitch
        # A repeated operand would keep the loop from compiling to vector instructions.
        operands = 3 if b != c or db != dc else 2 if a != c or da != dc else 1
        for _ in range(stripes):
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
    """Return by how much every qubit's depth has grown, or 0 if they grew by different amounts.

    Qubits whose depth is still 0 are left out.
    """
    growth = 0
    for at in range(len(after)):
        if after[at]:
            if growth and after[at] - before[at] != growth:
                return 0
            growth = after[at] - before[at]
    return growth


@inner
def _joined(front: Front, tail: Front) -> tuple[int, int]:
    """Combine the depths of two consecutive parts of a circuit, given qubit by qubit.

    Return two numbers, of which the larger is the depth of the whole circuit.
    """
    # They are the lengths of the longest path of gates that ends in the second part, and of the
    # longest within the first. For each qubit, `front` has the longest path that ends on it in the
    # first part, and `tail` the longest that starts on it in the second. Either array may be the
    # shorter, and counts as 0 beyond its end.
    both = min(len(front), len(tail))
    through = beside = 0
    for at in range(uint64(both)):
        through = max(through, front[at] + tail[at] if tail[at] else 0)
    for at in range(uint64(both), uint64(len(tail))):
        through = max(through, tail[at])
    for at in range(len(front)):
        beside = max(beside, front[at])
    return int(through), int(beside)
