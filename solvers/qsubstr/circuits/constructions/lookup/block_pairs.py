"""The LCS oracle of `lookup`: do a block of x and a block of y share d symbols in a row?

For blocks of h positions, the oracle fetches h + d - 1 symbols of y and 2h + d - 2 of x. It then
tries h shifts of one against the other, one after another on the same work qubits. Each takes about
8 Toffolis for every start, on DNA.
"""

from qsubstr.circuits.blueprint import Wiring
from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import CX, X
from qsubstr.circuits.operators.look_up import Blocks, look_up
from qsubstr.circuits.operators.tree_logic import all_across, any_of
from qsubstr.circuits.operators.windows import by_tokens
from qsubstr.circuits.questions import Pairs, Shape


def pairs(builder: Builder, index: Register, shape: Shape, question: Pairs) -> Wiring:
    """Add the LCS oracle's gates, which fetch a block of x and one of y, and compare them.

    `index` names the two blocks. The flag is set if a common substring of the asked length starts
    in them.
    """
    # The two inputs have different marks, so nothing outside them matches.
    size, length, bits = question.batch, question.length, shape.symbol_bits(marks=2)
    (of_x, of_y), (in_x, in_y), span = question.blocks, shape.sizes, size + length - 1
    low, high = of_y.bit_length() - 1, (of_x * of_y).bit_length() - 1
    # A block of x begins h - 1 symbols early, so one more block than for y can hold a start.
    count = min(of_x, (in_x + size - 2) // size + 1)
    blocks = Blocks(0, 1 - size, size, span + size - 1, count, question.padded[0])
    x = look_up(builder, index, slice(low, high), shape.sites // shape.size, blocks, bits)
    y = look_up(builder, index, slice(0, low), 1, Blocks(1, 0, size, span, -(-in_y // size)), bits)
    hits = builder.ancillas(size)
    with builder.block("SFC"):
        for plane in y.block:
            builder.layer(X, plane)
    with builder.sweep("SFC", size, 1, *x.block, hits), builder.borrowed():
        for one, other in zip(x.block, y.block, strict=True):
            builder.layer(CX, one[:span], other)
        hit = any_of(builder, by_tokens(builder, all_across(builder, y.block), length))
        compared = builder.since(0)
        builder.gate(CX, hit, hits[0])
        builder.undo(compared)
    with builder.block("SFC"):
        hit = any_of(builder, hits)
        (flag,) = all_across(builder, (range(hit, hit + 1), *x.present, *y.present))
    return Wiring(flag, (), tables=(x.table, y.table))
