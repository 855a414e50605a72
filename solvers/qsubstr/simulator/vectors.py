"""Two instructions on whole rows, in LLVM's terms. Numba cannot vectorise rows that may coincide.

Numba's cache does not notice a change to this file: delete `__pycache__` after one.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic

LANE_BITS = 10  # a row holds 2^10 branches: two cache lines
WORDS = 1 << (LANE_BITS - 6)

_I32, _I64 = ir.IntType(32), ir.IntType(64)
_ROW = ir.VectorType(_I64, WORDS)


@intrinsic  # type: ignore[untyped-decorator]
def step(_: Any, rows: Any, *literals: Any) -> Any:
    """step(rows, t, a, b, out): out = t ^ (a & b), or t ^ (a & (b ^ t)) if t is odd."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        def odd(literal: Any) -> Any:
            mask = builder.neg(builder.and_(literal, _I64(1)))
            first = builder.insert_element(_ROW(None), mask, _I32(0))
            return builder.shuffle_vector(first, first, ir.VectorType(_I32, WORDS)(None))

        (t, a, b, _), (*sources, out) = _operands(context, builder, signature, values)
        old, left, right = (builder.load(row, align=8) for row in sources)
        right = builder.xor(builder.xor(right, odd(b)), builder.and_(old, odd(t)))
        new = builder.xor(old, builder.and_(builder.xor(left, odd(a)), right))
        builder.store(new, out, align=8)

    return types.void(rows, types.StarArgTuple.from_types(literals)), generate


@intrinsic  # type: ignore[untyped-decorator]
def prefetch(_: Any, rows: Any, *literals: Any) -> Any:
    """prefetch(rows, literal, ...): start to bring those rows into the cache."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> None:
        byte = ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [byte, _I32, _I32, _I32])
        fetch = get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        for row in _operands(context, builder, signature, values)[1]:
            for line in range(0, 8 * WORDS, 64):
                address = builder.gep(builder.bitcast(row, byte), [_I64(line)])
                builder.call(fetch, [address, _I32(0), _I32(3), _I32(1)])  # read, keep, data

    return types.void(rows, types.StarArgTuple.from_types(literals)), generate


def _operands(
    context: Any, builder: Any, signature: Any, values: Any
) -> tuple[list[Any], list[Any]]:
    """The literals, and a pointer to the row of each."""
    data = context.make_array(signature.args[0])(context, builder, values[0]).data
    base = builder.bitcast(data, _ROW.as_pointer())
    places = range(len(signature.args[1]))
    literals = [builder.zext(builder.extract_value(values[1], place), _I64) for place in places]
    return literals, [builder.gep(base, [builder.lshr(literal, _I64(1))]) for literal in literals]
