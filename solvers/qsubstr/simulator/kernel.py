"""The inner loops: gates on all the branches of one block at once.

Each qubit holds a literal. Row 0 is all zeros, so the literals 0 and 1 are the constants. A gate
whose result is already some literal touches no row: a copy, a swap under a constant control, an AND
with a constant. An AND or XOR that comes out as zeros becomes the constant.
"""

from typing import NamedTuple

import numpy as np
from numpy import uint64
from numpy.typing import NDArray

from qsubstr.circuits.gates import (
    CCX,
    COUNT,
    CSWAP,
    CX,
    CZ,
    FIRST,
    KIND,
    PITCH,
    STEP,
    STRIPES,
    Runs,
    X,
)
from qsubstr.simulator.basis import Bits
from qsubstr.simulator.vectors import Rows, conjoin, exchange, prefetch, toggle
from qsubstr.system.jit import inner

# Kinds of runs that are no gates. CHECK notes where qubits differ from their expected bits. READ
# copies a qubit to the table, as the result that its PITCH names. FETCH starts qubits off with the
# literals that the lower levels left. DROP gives up the rows of qubits that no gate needs again.
CHECK, READ, FETCH, DROP = range(CZ + 1, CZ + 5)
SIGN, DIRTY, OBSERVED = range(3)  # the rows of a block's table
FROZEN, USED, SPARE, STEPS = range(4)  # the entries of `Pool.counts`

_AHEAD = 8  # gates between asking for a row and using it
_PAGE = 256  # rows that swaps take at a time

Words = NDArray[np.uint64]
Literals = NDArray[np.int32]


class Pool(NamedTuple):
    """The rows. The first FROZEN belong to lower levels and never change, and USED are taken.

    `others` counts a later row's holders beyond the first. A row with no holder is among the first
    SPARE of `free`, whose last is the likeliest to be in cache. STEPS counts the rows computed.
    """

    rows: Rows
    others: Literals
    free: Literals
    counts: NDArray[np.int64]


@inner
def execute(
    runs: Runs, pool: Pool, held: Literals, below: Literals, expected: Bits, table: Words
) -> int:
    """Apply `runs` to the literals in `held`. Returns how many, which is fewer if rows run out."""
    for done in range(len(runs)):
        run = runs[done]
        kind, gates = run[KIND], run[COUNT] * run[STRIPES]
        if CX <= kind <= CSWAP and pool.counts[USED] + 2 * gates + _PAGE > len(pool.rows):
            return done
        if kind in (CX, CCX):
            quick = _ands(run, pool, held) if kind == CCX else _copies(run, pool, held)
            if quick < gates:
                _toggles(run, pool, held, quick)
        elif kind == CSWAP:
            if not _constant_swaps(run, held):
                _swaps(run, pool, held)
        elif kind == X:
            for stripe in range(run[STRIPES]):
                first, step = uint64(run[FIRST + 2] + stripe * run[PITCH]), uint64(run[STEP + 2])
                for at in range(uint64(gates // run[STRIPES])):
                    held[first + at * step] ^= 1
        elif kind == FETCH:
            for at in range(uint64(run[FIRST]), uint64(run[FIRST] + gates)):
                held[at] = below[at]
        elif kind == DROP:
            _drop(run, pool, held)
        else:
            _results(run, pool.rows, held, expected, table)
    return len(runs)


@inner
def _ands(run: Runs, pool: Pool, held: Literals) -> int:
    """CCX gates in a tighter loop, while their targets are 0, as most are. Returns how many."""
    rows, others, free, counts = pool
    count, stripes, pitch = run[COUNT], run[STRIPES], run[PITCH]
    a, b, c = run[FIRST], run[FIRST + 1], run[FIRST + 2]
    da, db, dc = run[STEP], run[STEP + 1], run[STEP + 2]
    if count == 1:
        count, stripes, da, db, dc = stripes, 1, pitch, pitch, pitch
    frozen, spare, steps = 2 * counts[FROZEN], _reserved(pool, counts[SPARE], count * stripes), 0
    # Frozen rows are too many for the cache. They are also negated at random, so a test for that
    # would be mispredicted.
    far = 1 < min(held[a], held[b]) < frozen and stripes == 1
    for stripe in range(stripes):
        i, j, k = a + stripe * pitch, b + stripe * pitch, c + stripe * pitch
        for left in range(count, 0, -1):
            if held[uint64(k)]:
                counts[SPARE], counts[STEPS] = spare, counts[STEPS] + steps
                return int(stripe * count + count - left)
            p, q = held[uint64(i)], held[uint64(j)]
            if p > 1 and q > 1:
                row, steps = free[uint64(spare - 1)], steps + 1
                if far and left > _AHEAD:
                    prefetch(rows, held[uint64(i + _AHEAD * da)], held[uint64(j + _AHEAD * db)])
                if (
                    conjoin(rows, p, q, row)
                    if far | (p | q) & 1
                    else conjoin(rows, p & ~1, q & ~1, row)
                ):
                    held[uint64(k)], spare = row, spare - 1
            elif p and q:
                held[uint64(k)] = p + q - 1
                if p + q > frozen:
                    others[uint64((p + q - 1) >> 1)] += 1
            i, j, k = i + da, j + db, k + dc
    counts[SPARE] = spare
    counts[STEPS] += steps
    return int(count * stripes)


@inner
def _toggles(run: Runs, pool: Pool, held: Literals, done: int) -> None:
    """CX or CCX gates in general, but for the first `done`."""
    rows, others, free, counts = pool
    frozen, spare, steps = 2 * counts[FROZEN], counts[SPARE], 0
    da, db, dc, toffoli = run[STEP], run[STEP + 1], run[STEP + 2], run[KIND] == CCX
    for stripe in range(done // run[COUNT], run[STRIPES]):
        base = stripe * run[PITCH]
        a, b, c = run[FIRST] + base, run[FIRST + 1] + base, run[FIRST + 2] + base
        for at in range(max(0, done - stripe * run[COUNT]), run[COUNT]):
            one, other = held[uint64(a + at * da)], held[uint64(b + at * db)] if toffoli else 1
            if one and other:
                p, q, target = max(one, other), min(one, other), uint64(c + at * dc)
                r = held[target]
                if q == 1 and (p < 2 or r < 2 or p ^ r < 2):
                    held[target] = p ^ r
                    if p >= frozen:
                        others[uint64(p >> 1)] += 1 if r < 2 else -1
                else:
                    spare, steps = _reserved(pool, _freed(pool, frozen, r, spare), 1), steps + 1
                    held[target] = r & 1
                    if toggle(rows, p, q, r & ~1, free[uint64(spare - 1)]):
                        spare -= 1
                        held[target] |= free[uint64(spare)]
    counts[SPARE] = spare
    counts[STEPS] += steps


@inner
def _constant_swaps(run: Runs, held: Literals) -> bool:
    """Apply a stretch of controlled swaps, if all their controls are the same constant."""
    if not run[STRIPES] == run[STEP] == 1:
        return False
    control, same = held[run[FIRST]], True
    for at in range(uint64(run[FIRST]), uint64(run[FIRST] + run[COUNT])):
        same &= held[at] == control
    if not same or control > 1 or not (_apart(run, 0, 1) and _apart(run, 0, 2)):
        return False
    b, c = run[FIRST + 1], run[FIRST + 2]
    db, dc = run[STEP + 1], run[STEP + 2]
    for _ in range(run[COUNT] * control):
        held[uint64(b)], held[uint64(c)] = held[uint64(c)], held[uint64(b)]
        b, c = b + db, c + dc
    return True


@inner
def _apart(run: Runs, one: int, other: int) -> bool:
    """Whether the stretches of two operands of a single stripe lie wholly beside each other."""
    a, b = run[FIRST + one], run[FIRST + other]
    last_a, last_b = (
        a + (run[COUNT] - 1) * run[STEP + one],
        b + (run[COUNT] - 1) * run[STEP + other],
    )
    return bool(max(a, last_a) < min(b, last_b) or max(b, last_b) < min(a, last_a))


@inner
def _swaps(run: Runs, pool: Pool, held: Literals) -> None:
    """Controlled swaps in general. Two rows that have no other holder are exchanged in place."""
    rows, others, free, counts = pool
    frozen, spare, steps = 2 * counts[FROZEN], counts[SPARE], 0
    da, db, dc = run[STEP], run[STEP + 1], run[STEP + 2]
    for stripe in range(run[STRIPES]):
        base = stripe * run[PITCH]
        a, b, c = run[FIRST] + base, run[FIRST + 1] + base, run[FIRST + 2] + base
        for left in range(run[COUNT], 0, -1):
            control = held[uint64(a)]
            if control:
                q, r = held[uint64(b)], held[uint64(c)]
                if control == 1 or q == r:
                    held[uint64(b)], held[uint64(c)] = r, q
                elif q | r == 1:
                    held[uint64(b)], held[uint64(c)] = control ^ q, control ^ r
                    if control >= frozen:
                        others[uint64(control >> 1)] += 2
                elif min(q, r) >= frozen and not (
                    (q | r) & 1 | others[uint64(q >> 1)] | others[uint64(r >> 1)]
                ):
                    if left > _AHEAD:
                        prefetch(rows, held[uint64(b + _AHEAD * db)], held[uint64(c + _AHEAD * dc)])
                    exchange(rows, control, q & ~1, r & ~1, q, r)
                    steps += 2
                else:
                    spare = _freed(pool, frozen, q, _freed(pool, frozen, r, spare))
                    if spare < 2:
                        spare = _reserved(pool, spare, _PAGE)
                    spare, steps = spare - 2, steps + 2
                    exchange(rows, control, q, r, free[uint64(spare + 1)], free[uint64(spare)])
                    held[uint64(b)], held[uint64(c)] = free[uint64(spare + 1)], free[uint64(spare)]
            a, b, c = a + da, b + db, c + dc
    counts[SPARE] = spare
    counts[STEPS] += steps


@inner
def _drop(run: Runs, pool: Pool, held: Literals) -> None:
    frozen, spare = 2 * pool.counts[FROZEN], pool.counts[SPARE]
    for at in range(uint64(run[FIRST]), uint64(run[FIRST] + run[COUNT])):
        spare = _freed(pool, frozen, held[at], spare)
    pool.counts[SPARE] = spare


@inner
def _results(run: Runs, rows: Rows, held: Literals, expected: Bits, table: Words) -> None:
    """The runs that write to the table: Z, CZ, READ and CHECK."""
    if run[KIND] == CHECK:
        for qubit in range(uint64(run[FIRST]), uint64(run[FIRST] + run[COUNT])):
            differs = held[qubit] ^ expected[qubit]
            if differs:
                for word in range(table.shape[1]):
                    table[DIRTY, word] |= _word(rows, differs, word)
        return
    result = run[PITCH] if run[KIND] == READ else SIGN
    for stripe in range(run[STRIPES]):
        for at in range(run[COUNT]):
            # A gate on one qubit repeats it, and p AND p is p.
            p = held[run[FIRST] + stripe * run[PITCH] + at * run[STEP]]
            q = held[run[FIRST + 1] + stripe * run[PITCH] + at * run[STEP + 1]]
            for word in range(table.shape[1]):
                table[result, word] ^= _word(rows, p, word) & _word(rows, q, word)


@inner
def _copies(run: Runs, pool: Pool, held: Literals) -> int:
    """CX gates as one vector loop, if all copy frozen rows onto constants. Returns how many."""
    source, target, count = uint64(run[FIRST]), uint64(run[FIRST + 2]), uint64(run[COUNT])
    if not (run[STRIPES] == run[STEP] == run[STEP + 2] == 1 and _apart(run, 0, 2)):
        return 0
    sources = targets = np.int32(0)
    for at in range(count):
        sources, targets = max(sources, held[source + at]), max(targets, held[target + at])
    if sources >= 2 * pool.counts[FROZEN] or targets > 1:
        return 0
    for at in range(count):
        held[target + at] ^= held[source + at]
    return int(run[COUNT])


@inner
def _freed(pool: Pool, frozen: int, literal: int, spare: int) -> int:
    """The spare rows once one qubit less holds `literal`. A row's bits stay until it is taken."""
    if literal < frozen:
        return spare
    if pool.others[uint64(literal >> 1)]:
        pool.others[uint64(literal >> 1)] -= 1
        return spare
    pool.free[uint64(spare)] = literal & ~1
    return spare + 1


@inner
def _reserved(pool: Pool, spare: int, least: int) -> int:
    """The `spare` rows, once new ones have made them up to `least`."""
    used = pool.counts[USED]
    for at in range(least - spare):
        # A swap takes two rows. Those of each side then lie in order, which memory serves fastest.
        row = used + (at >> 1) + (at & 1) * (least - spare + 1 >> 1)
        pool.free[uint64(least - 1 - at)], pool.others[uint64(row)] = 2 * row, 0
    pool.counts[USED] += max(0, least - spare)
    return max(spare, least)


@inner
def _word(rows: Rows, literal: int, word: int) -> uint64:
    return uint64(rows[literal >> 1]["words"][word] ^ uint64(-(literal & 1)))
