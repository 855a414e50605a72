"""The simulator's inner loops, which apply gates to many branches of the state at once.

A *branch* is one value of the qubits in superposition, and a *chunk* is the 1,024 or 2,048 branches
that are simulated together. Gates come as *bands*: rows that each describe many evenly spaced
gates.

A *bitmap* has one bit for each branch of the chunk. A qubit does not own one. It holds a *literal*,
which is 2 × the number of a bitmap, plus 1 if the bitmap is to be read negated. Bitmap 0 is all
zeros, so:

    literal 0: the constant 0        literal 6: bitmap 3
    literal 1: the constant 1        literal 7: NOT bitmap 3

A gate whose result is already some literal computes no bitmap. With p for any literal:

    X                       p becomes p ^ 1
    CX onto a constant c    the target becomes p ^ c, and so shares the control's bitmap
    CX onto p or NOT p      the target becomes the constant 0 or 1
    CCX, a control is 0     nothing happens
    CCX, a control is 1     a CX from the other control
    CSWAP under 0 or 1      nothing, or the two literals change places
    CSWAP of 0 and 1        they become the control and its negation

Any other gate computes a bitmap. If an AND or XOR comes out as zeros, its qubit gets the constant 0
in place of it, and the gates that read that qubit are then among the cases above.

In the loops below, `held` has each qubit's literal, `spare` is the number of free bitmaps, and
`frozen` is the first literal whose bitmap may be freed: see `Pool`.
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
    Bands,
    X,
)
from qsubstr.simulator.basis import Bits
from qsubstr.simulator.bitmaps import Bitmaps, conjoin, exchange, prefetch, toggle
from qsubstr.system.jit import inner

# Kinds of bands that are instructions to the kernel, and not gates:
#   CHECK notes the branches in which qubits differ from their expected bits.
#   READ copies a qubit to the table, as the result that its PITCH names.
#   FETCH starts qubits off with the literals that the lower levels left.
#   DROP gives up the bitmaps of qubits that no gate needs again.
#   KEEP leaves the literals of qubits in place, to be read when the chunk is done.
CHECK, READ, FETCH, DROP, KEEP = range(CZ + 1, CZ + 6)
SIGN, DIRTY, OBSERVED = range(3)  # the results in a chunk's table
FROZEN, USED, SPARE, STEPS = range(4)  # the entries of `Pool.counts`

_AHEAD = 8  # gates between asking for a bitmap and using it
_PAGE = 256  # bitmaps that swaps take at a time

Words = NDArray[np.uint64]
Literals = NDArray[np.int32]


class Pool(NamedTuple):
    """The memory in which one thread of the simulator keeps the values of qubits.

    It holds bit arrays, each with a qubit's value in many basis states. It also tracks which arrays
    are free for reuse.
    """

    # Qubits with equal values may share a bitmap, and are its *holders*. Gates run in successive
    # groups, the *levels* of `levels.py`.
    #
    # The first `counts[FROZEN]` bitmaps are *frozen*: earlier levels made them. They never change
    # and are never freed, so nobody counts their holders. Those from there up to `counts[USED]`
    # belong to the level under way, and `others` counts each one's holders beyond the first.
    #
    # The first `counts[SPARE]` entries of `free` name the bitmaps that have lost their last holder,
    # each by twice its number. The latest is reused first, since it is the likeliest to be in
    # cache. `counts[STEPS]` is the number of bitmaps computed so far.

    bitmaps: Bitmaps
    others: Literals
    free: Literals
    counts: NDArray[np.int64]


@inner
def execute(
    bands: Bands, pool: Pool, held: Literals, below: Literals, expected: Bits, table: Words
) -> int:
    """Apply an array of gates to many basis states at once. This is the simulator's main loop.

    Return how many rows of the array ran, which is all of them unless `pool` runs out of room.
    """
    # `held` has each qubit's literal, and is updated in place. Some bands are instructions: FETCH
    # copies literals from `below` into `held`, CHECK compares qubits with `expected`, and READ
    # outputs them. Signs, failed comparisons and the output qubits are written to `table`.
    for done in range(len(bands)):
        band = bands[done]
        kind, gates = band[KIND], band[COUNT] * band[STRIPES]
        if CX <= kind <= CSWAP and pool.counts[USED] + 2 * gates + _PAGE > len(pool.bitmaps):
            return done
        if kind in (CX, CCX):
            quick = _ands(band, pool, held) if kind == CCX else _copies(band, pool, held)
            if quick < gates:
                _toggles(band, pool, held, quick)
        elif kind == CSWAP:
            if not _constant_swaps(band, held):
                _swaps(band, pool, held)
        elif kind == X:
            for stripe in range(band[STRIPES]):
                first, step = uint64(band[FIRST + 2] + stripe * band[PITCH]), uint64(band[STEP + 2])
                for at in range(uint64(gates // band[STRIPES])):
                    held[first + at * step] ^= 1
        elif kind == FETCH:
            for at in range(uint64(band[FIRST]), uint64(band[FIRST] + gates)):
                held[at] = below[at]
        elif kind == DROP:
            _drop(band, pool, held)
        elif kind != KEEP:
            _results(band, pool.bitmaps, held, expected, table)
    return len(bands)


@inner
def _ands(band: Bands, pool: Pool, held: Literals) -> int:
    """Apply a series of Toffoli gates by a fast loop that only handles targets in |0>.

    Stop at the first gate with any other target, and return how many gates were applied.
    """
    # Most Toffolis just write an AND onto a qubit that is 0 in every branch. This loop does that
    # faster than the general one in `_toggles`.
    bitmaps, others, free, counts = pool
    count, stripes, pitch = band[COUNT], band[STRIPES], band[PITCH]
    a, b, c = band[FIRST], band[FIRST + 1], band[FIRST + 2]
    da, db, dc = band[STEP], band[STEP + 1], band[STEP + 2]
    if count == 1:
        count, stripes, da, db, dc = stripes, 1, pitch, pitch, pitch
    frozen, spare, steps = 2 * counts[FROZEN], _reserved(pool, counts[SPARE], count * stripes), 0
    # Frozen bitmaps are too many for the cache, so they are prefetched. They are also negated at
    # random, so a test for negation would be mispredicted, and is skipped.
    far = 1 < min(held[a], held[b]) < frozen and stripes == 1
    for stripe in range(stripes):
        i, j, k = a + stripe * pitch, b + stripe * pitch, c + stripe * pitch
        for left in range(count, 0, -1):
            if held[uint64(k)]:
                counts[SPARE], counts[STEPS] = spare, counts[STEPS] + steps
                return int(stripe * count + count - left)
            p, q = held[uint64(i)], held[uint64(j)]
            if p > 1 and q > 1:
                # Neither control is a constant. The new bitmap is kept only if it has a set bit.
                # The second call tells the compiler that neither literal is negated.
                bitmap, steps = free[uint64(spare - 1)], steps + 1
                if far and left > _AHEAD:
                    prefetch(bitmaps, held[uint64(i + _AHEAD * da)], held[uint64(j + _AHEAD * db)])
                if (
                    conjoin(bitmaps, p, q, bitmap)
                    if far | (p | q) & 1
                    else conjoin(bitmaps, p & ~1, q & ~1, bitmap)
                ):
                    held[uint64(k)], spare = bitmap, spare - 1
            elif p and q:
                # One control is the constant 1, so the AND is the other control, p + q - 1.
                held[uint64(k)] = p + q - 1
                if p + q > frozen:
                    others[uint64((p + q - 1) >> 1)] += 1
            i, j, k = i + da, j + db, k + dc
    counts[SPARE] = spare
    counts[STEPS] += steps
    return int(count * stripes)


@inner
def _toggles(band: Bands, pool: Pool, held: Literals, done: int) -> None:
    """Apply a series of CX or Toffoli gates to many basis states at once.

    The first `done` gates are skipped, since a faster loop has applied them already.
    """
    # This is the general loop, which handles any values of the controls and targets.
    bitmaps, others, free, counts = pool
    frozen, spare, steps = 2 * counts[FROZEN], counts[SPARE], 0
    da, db, dc, toffoli = band[STEP], band[STEP + 1], band[STEP + 2], band[KIND] == CCX
    for stripe in range(done // band[COUNT], band[STRIPES]):
        base = stripe * band[PITCH]
        a, b, c = band[FIRST] + base, band[FIRST + 1] + base, band[FIRST + 2] + base
        for at in range(max(0, done - stripe * band[COUNT]), band[COUNT]):
            one, other = held[uint64(a + at * da)], held[uint64(b + at * db)] if toffoli else 1
            if one and other:
                p, q, target = max(one, other), min(one, other), uint64(c + at * dc)
                r = held[target]
                if q == 1 and (p < 2 or r < 2 or p ^ r < 2):
                    # A CX from p, where p or the target is a constant, or both are the same
                    # bitmap. The XOR of the literals is then the literal of the XOR. A constant
                    # target becomes one more holder of p's bitmap, and any other stops being one.
                    held[target] = p ^ r
                    if p >= frozen:
                        others[uint64(p >> 1)] += 1 if r < 2 else -1
                else:
                    # The target's negation stays in its literal, and its bitmap is replaced.
                    spare, steps = _reserved(pool, _freed(pool, frozen, r, spare), 1), steps + 1
                    held[target] = r & 1
                    if toggle(bitmaps, p, q, r & ~1, free[uint64(spare - 1)]):
                        spare -= 1
                        held[target] |= free[uint64(spare)]
    counts[SPARE] = spare
    counts[STEPS] += steps


@inner
def _constant_swaps(band: Bands, held: Literals) -> bool:
    """Apply controlled swaps by a shortcut, if their controls are all |0> or all |1>.

    Return whether the shortcut could be used.
    """
    # No bitmap need be computed then. The controls must also be consecutive qubits that lie apart
    # from the swapped ones.
    if not band[STRIPES] == band[STEP] == 1:
        return False
    control, same = held[band[FIRST]], True
    for at in range(uint64(band[FIRST]), uint64(band[FIRST] + band[COUNT])):
        same &= held[at] == control
    if not same or control > 1 or not (_apart(band, 0, 1) and _apart(band, 0, 2)):
        return False
    b, c = band[FIRST + 1], band[FIRST + 2]
    db, dc = band[STEP + 1], band[STEP + 2]
    for _ in range(band[COUNT] * control):
        held[uint64(b)], held[uint64(c)] = held[uint64(c)], held[uint64(b)]
        b, c = b + db, c + dc
    return True


@inner
def _apart(band: Bands, one: int, other: int) -> bool:
    """Return whether two operands of a series of gates lie in qubit ranges that do not overlap.

    `band` describes the gates, and must be a single evenly spaced series with no repeats. `one` and
    `other` choose the operands: 0, 1 or 2 for each gate's first, second or third qubit.
    """
    a, b = band[FIRST + one], band[FIRST + other]
    last_a, last_b = (
        a + (band[COUNT] - 1) * band[STEP + one],
        b + (band[COUNT] - 1) * band[STEP + other],
    )
    return bool(max(a, last_a) < min(b, last_b) or max(b, last_b) < min(a, last_a))


@inner
def _swaps(band: Bands, pool: Pool, held: Literals) -> None:
    """Apply a series of controlled swaps to many basis states at once."""
    # This is the general loop, which handles any qubit values. If no other qubit shares the bitmaps
    # of the two swapped qubits, they are overwritten in place.
    bitmaps, others, free, counts = pool
    frozen, spare, steps = 2 * counts[FROZEN], counts[SPARE], 0
    da, db, dc = band[STEP], band[STEP + 1], band[STEP + 2]
    for stripe in range(band[STRIPES]):
        base = stripe * band[PITCH]
        a, b, c = band[FIRST] + base, band[FIRST + 1] + base, band[FIRST + 2] + base
        for left in range(band[COUNT], 0, -1):
            control = held[uint64(a)]
            if control:
                q, r = held[uint64(b)], held[uint64(c)]
                if control == 1 or q == r:
                    held[uint64(b)], held[uint64(c)] = r, q
                elif q | r == 1:
                    # One is 0 and the other 1, so each ends as the control or its negation.
                    held[uint64(b)], held[uint64(c)] = control ^ q, control ^ r
                    if control >= frozen:
                        others[uint64(control >> 1)] += 2
                elif min(q, r) >= frozen and not (
                    (q | r) & 1 | others[uint64(q >> 1)] | others[uint64(r >> 1)]
                ):
                    # Neither is frozen, negated or shared, so they are overwritten in place.
                    if left > _AHEAD:
                        prefetch(
                            bitmaps, held[uint64(b + _AHEAD * db)], held[uint64(c + _AHEAD * dc)]
                        )
                    exchange(bitmaps, control, q & ~1, r & ~1, q, r)
                    steps += 2
                else:
                    # Other qubits may still need the old bitmaps, so the results get two new ones.
                    spare = _freed(pool, frozen, q, _freed(pool, frozen, r, spare))
                    if spare < 2:
                        spare = _reserved(pool, spare, _PAGE)
                    spare, steps = spare - 2, steps + 2
                    exchange(bitmaps, control, q, r, free[uint64(spare + 1)], free[uint64(spare)])
                    held[uint64(b)], held[uint64(c)] = free[uint64(spare + 1)], free[uint64(spare)]
            a, b, c = a + da, b + db, c + dc
    counts[SPARE] = spare
    counts[STEPS] += steps


@inner
def _drop(band: Bands, pool: Pool, held: Literals) -> None:
    """Free the memory that holds the values of a range of qubits, once no later gate needs them."""
    frozen, spare = 2 * pool.counts[FROZEN], pool.counts[SPARE]
    for at in range(uint64(band[FIRST]), uint64(band[FIRST] + band[COUNT])):
        spare = _freed(pool, frozen, held[at], spare)
    pool.counts[SPARE] = spare


@inner
def _results(band: Bands, bitmaps: Bitmaps, held: Literals, expected: Bits, table: Words) -> None:
    """Record an output of the simulation in `table`, with one bit for each basis state.

    The output is a sign flip, a qubit's value, or whether a work qubit ended with a wrong value.
    """
    # The table has a bit for each branch. Z and CZ gates flip bits of its SIGN row, and a READ
    # instruction copies a qubit to a row of its own. A CHECK instruction sets bits of the DIRTY row
    # wherever a qubit differs from its value in `expected`.
    if band[KIND] == CHECK:
        for qubit in range(uint64(band[FIRST]), uint64(band[FIRST] + band[COUNT])):
            differs = held[qubit] ^ expected[qubit]
            if differs:
                for word in range(table.shape[1]):
                    table[DIRTY, word] |= _word(bitmaps, differs, word)
        return
    result = band[PITCH] if band[KIND] == READ else SIGN
    for stripe in range(band[STRIPES]):
        for at in range(band[COUNT]):
            # A gate on one qubit repeats it, and p AND p is p.
            p = held[band[FIRST] + stripe * band[PITCH] + at * band[STEP]]
            q = held[band[FIRST + 1] + stripe * band[PITCH] + at * band[STEP + 1]]
            for word in range(table.shape[1]):
                table[result, word] ^= _word(bitmaps, p, word) & _word(bitmaps, q, word)


@inner
def _copies(band: Bands, pool: Pool, held: Literals) -> int:
    """Apply CX gates by a shortcut, if all they do is copy one register to another.

    Return how many gates were applied, which is all of them or none.
    """
    # Controls and targets must be separate ranges of consecutive qubits. Each target must be a
    # constant. So must each control, unless its bitmap is frozen: that is never freed, and so can
    # be shared without counting.
    source, target, count = uint64(band[FIRST]), uint64(band[FIRST + 2]), uint64(band[COUNT])
    if not (band[STRIPES] == band[STEP] == band[STEP + 2] == 1 and _apart(band, 0, 2)):
        return 0
    sources = targets = np.int32(0)
    for at in range(count):
        sources, targets = max(sources, held[source + at]), max(targets, held[target + at])
    if sources >= 2 * pool.counts[FROZEN] or targets > 1:
        return 0
    for at in range(count):
        held[target + at] ^= held[source + at]
    return int(band[COUNT])


@inner
def _freed(pool: Pool, frozen: int, literal: int, spare: int) -> int:
    """Release one qubit's hold on a bit array, and free the array if no other qubit shares it.

    Return how many arrays are free afterwards.
    """
    # The bitmap is number `literal // 2`, and keeps its bits until it is reused. Literals below
    # `frozen` are never freed. `spare` is the number of free bitmaps before the call.
    if literal < frozen:
        return spare
    if pool.others[uint64(literal >> 1)]:
        pool.others[uint64(literal >> 1)] -= 1
        return spare
    pool.free[uint64(spare)] = literal & ~1
    return spare + 1


@inner
def _reserved(pool: Pool, spare: int, least: int) -> int:
    """Make sure that at least `least` bit arrays in `pool` are free to store qubit values.

    `spare` arrays are free before the call, and any more come from the pool's unused end. Return
    how many are free afterwards.
    """
    used = pool.counts[USED]
    for at in range(least - spare):
        # A swap takes two bitmaps. Those of each side then lie in order, which is fastest.
        bitmap = used + (at >> 1) + (at & 1) * (least - spare + 1 >> 1)
        pool.free[uint64(least - 1 - at)], pool.others[uint64(bitmap)] = 2 * bitmap, 0
    pool.counts[USED] += max(0, least - spare)
    return max(spare, least)


@inner
def _word(bitmaps: Bitmaps, literal: int, word: int) -> uint64:
    """Return a qubit's values in 64 basis states, packed into one integer."""
    # That is word number `word` of bitmap `literal // 2`, negated if `literal` is odd.
    return uint64(bitmaps[literal >> 1]["words"][word] ^ uint64(-(literal & 1)))
