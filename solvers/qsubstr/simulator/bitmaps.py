"""Bitwise operations on long bit arrays, as vector instructions for the simulator's inner loops.

A *bitmap* holds a qubit's value in each of the 1,024 or 2,048 basis states that are simulated
together. A *literal* names one: it is 2 × the bitmap's number, plus 1 if the bitmap is to be read
negated. The instructions are written in LLVM's own language, because Numba cannot vectorise a loop
whose input and output may be the same bitmap.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic
from numpy.typing import NDArray

Bitmaps = NDArray[np.void]  # their width is part of their type, so each width is compiled apart

_I32, _I64 = ir.IntType(32), ir.IntType(64)


def empty_bitmaps(count: int, words: int) -> Bitmaps:
    """Allocate `count` uninitialised bit arrays, of `words` 64-bit words each."""
    # The first starts on a cache line. Pages that are never touched take no memory.
    memory = np.empty(count * words + 8, np.uint64)
    skip = -memory.ctypes.data % 64 // 8
    return memory[skip : skip + count * words].view([("words", np.uint64, words)])


@intrinsic  # type: ignore[untyped-decorator]
def conjoin(_: Any, bitmaps: Any, *literals: Any) -> Any:
    """Compute the bitwise AND of two bit arrays, and return whether any bit of it is 1."""
    # `conjoin(bitmaps, a, b, out)` sets out = a & b. Each operand is a literal: 2 × a place in
    # `bitmaps`, plus 1 for an input that is to be negated.

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        (a, b), (out,) = _operands(context, builder, signature, values, 2)
        return _stored(builder, builder.and_(a, b), out)

    return types.boolean(bitmaps, types.StarArgTuple.from_types(literals)), generate


@intrinsic  # type: ignore[untyped-decorator]
def toggle(_: Any, bitmaps: Any, *literals: Any) -> Any:
    """Apply a Toffoli gate bit by bit to bit arrays, and return whether the result has a 1."""
    # `toggle(bitmaps, a, b, t, out)` sets out = t ^ (a & b). The operands are literals.

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        (a, b, t), (out,) = _operands(context, builder, signature, values, 3)
        return _stored(builder, builder.xor(t, builder.and_(a, b)), out)

    return types.boolean(bitmaps, types.StarArgTuple.from_types(literals)), generate


@intrinsic  # type: ignore[untyped-decorator]
def exchange(_: Any, bitmaps: Any, *literals: Any) -> Any:
    """Apply a controlled swap to bit arrays: swap the bits of two wherever a third has a 1."""
    # `exchange(bitmaps, control, a, b, new_a, new_b)` reads the first three operands and writes the
    # last two. The operands are literals.

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        (control, *old), new = _operands(context, builder, signature, values, 3)
        moved = builder.and_(control, builder.xor(*old))
        for bits, out in zip(old, new, strict=True):
            builder.store(builder.xor(bits, moved), out, align=8)

    return types.void(bitmaps, types.StarArgTuple.from_types(literals)), generate


@intrinsic  # type: ignore[untyped-decorator]
def prefetch(_: Any, bitmaps: Any, *literals: Any) -> Any:
    """Ask the processor to start loading some bit arrays into its cache, ahead of their use."""
    # The call is `prefetch(bitmaps, a, b, ...)`. The operands are literals.

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        byte = ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [byte, _I32, _I32, _I32])
        fetch = get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for bitmap in _operands(context, builder, signature, values, 0)[1]:
            for line in range(0, signature.args[0].dtype.size, 64):
                address = builder.gep(builder.bitcast(bitmap, byte), [_I64(line)])
                builder.call(fetch, [address, _I32(0), _I32(3), _I32(1)])  # read, keep, data

    return types.void(bitmaps, types.StarArgTuple.from_types(literals)), generate


def _stored(builder: Any, bits: Any, out: Any) -> Any:
    """Generate machine code that stores a bit array at `out` and tests whether it contains a 1."""
    # The result is the LLVM value that holds the outcome of the test.
    builder.store(bits, out, align=8)
    kind, name = ir.FunctionType(_I64, [bits.type]), f"llvm.vector.reduce.or.v{bits.type.count}i64"
    union = builder.call(get_or_insert_function(builder.module, kind, name), [bits])
    return builder.icmp_unsigned("!=", union, _I64(0))


def _operands(
    context: Any, builder: Any, signature: Any, values: Any, sources: int
) -> tuple[list[Any], list[Any]]:
    """Generate machine code that loads the inputs of an operation on bit arrays.

    Return the loaded inputs, and pointers to where the outputs go.
    """
    # The first `sources` operands are inputs, and are negated if their literal is odd.
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    bitmap = ir.VectorType(_I64, signature.args[0].dtype.size // 8)
    base, found = builder.bitcast(data, bitmap.as_pointer()), []
    for place in range(len(signature.args[1])):
        literal = builder.zext(builder.extract_value(values[1], place), _I64)
        operand = builder.gep(base, [builder.lshr(literal, _I64(1))])
        if place < sources:
            mask = builder.neg(builder.and_(literal, _I64(1)))
            first = builder.insert_element(bitmap(None), mask, _I32(0))
            everywhere = builder.shuffle_vector(
                first, first, ir.VectorType(_I32, bitmap.count)(None)
            )
            operand = builder.xor(builder.load(operand, align=8), everywhere)
        found.append(operand)
    return found[:sources], found[sources:]
