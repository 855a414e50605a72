"""The inner loops: Boolean steps on 512 branches at once, and the Hadamard transform."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from qsubstr.jit import jit
from qsubstr.simulator.schedule import Program

LANE_BITS = 9  # a row is one cache line
WORDS = 1 << (LANE_BITS - 6)

Words = NDArray[np.uint64]

# Row k holds bit k of the number of each branch within a block.
_LANES = np.packbits(
    np.arange(1 << LANE_BITS) >> np.arange(LANE_BITS)[:, None] & 1, axis=1, bitorder="little"
).view(np.uint64)


@intrinsic  # type: ignore[untyped-decorator]
def _step(_: Any, rows: Any, *operands: Any) -> Any:
    """rows[out] = t ^ (a & b), or t ^ (a & (b ^ t)) if t is odd, as whole vectors.

    Written in LLVM's vector type, because Numba cannot vectorise a loop whose rows may coincide.
    """

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        word = ir.IntType(64)
        vector = ir.VectorType(word, WORDS)
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        base = builder.bitcast(data, vector.as_pointer())

        def row(literal: Any) -> Any:
            return builder.gep(base, [builder.lshr(literal, word(1))])

        def odd(literal: Any) -> Any:
            mask = builder.neg(builder.and_(literal, word(1)))
            first = builder.insert_element(vector(None), mask, ir.IntType(32)(0))
            return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), WORDS)(None))

        t, a, b, out = (
            builder.zext(builder.extract_value(values[1], place), word) for place in range(4)
        )
        old, left, right = (builder.load(row(literal), align=8) for literal in (t, a, b))
        right = builder.xor(builder.xor(right, odd(b)), builder.and_(old, odd(t)))
        new = builder.xor(old, builder.and_(builder.xor(left, odd(a)), right))
        builder.store(new, row(out), align=8)

    return types.void(rows, types.StarArgTuple.from_types(operands)), generate


def fresh_rows(count: int) -> Words:
    """Memory for `count` rows, each on a cache line of its own."""
    memory = np.empty((count + 1) * WORDS, np.uint64)
    skip = -memory.ctypes.data % 64 // 8
    return memory[skip : skip + count * WORDS].reshape(count, WORDS)


@jit
def run_blocks(
    program: Program, rows: Words, branch_bits: int, first: int, stop: int, table: Words
) -> None:
    """Run visits `first` to `stop`, and write each output's bits to `table[output, block]`."""
    steps, levels = program.steps, max(0, branch_bits - LANE_BITS)
    rows[0] = 0
    for bit in range(min(branch_bits, LANE_BITS)):
        rows[1 + bit] = _LANES[bit]
    previous = 0
    for visit in range(first, stop):
        block = 0
        for level in range(levels):  # the visit's bits, reversed
            bit = visit >> (levels - 1 - level) & 1
            rows[1 + LANE_BITS + level] = np.uint64(-bit)
            block |= bit << level
        stale = 0
        if visit > first:
            stale = 1
            while not (block ^ previous) >> (stale - 1) & 1:
                stale += 1
        for at in range(np.uint64(program.starts[stale]), np.uint64(len(steps))):
            _step(rows, steps[at, 0], steps[at, 1], steps[at, 2], steps[at, 3])
        for place, literal in enumerate(program.outputs):
            for word in range(WORDS):
                table[place, block, word] = rows[literal >> 1, word] ^ np.uint64(-(literal & 1))
        previous = block


@jit
def hadamard(amplitudes: NDArray[np.float64], places: NDArray[np.int64]) -> NDArray[np.float64]:
    """The amplitudes after H on each of the branch bits in `places`."""
    result = amplitudes * 0.5 ** (len(places) / 2)
    for place in places:
        gap = 1 << place
        for start in range(0, len(result), 2 * gap):
            for low in range(np.uint64(start), np.uint64(start + gap)):
                high = low + np.uint64(gap)
                result[low], result[high] = result[low] + result[high], result[low] - result[high]
    return result
