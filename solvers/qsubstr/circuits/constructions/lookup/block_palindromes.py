"""The LPS oracle of `lookup`: does a block of x hold a palindrome of d symbols?

For a block of h positions, the oracle fetches about h + d symbols. It then tests one position after
another on the same work qubits. On DNA, each tested substring takes about 2d Toffolis.
"""

from qsubstr.circuits.blueprint import Wiring
from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CX, X
from qsubstr.circuits.operators.look_up import Blocks, look_up
from qsubstr.circuits.operators.tree_logic import (
    agree,
    all_across,
    all_of,
    any_of,
    cut,
    opposite,
    unpadded,
)
from qsubstr.circuits.questions import Palindromes, Shape


def palindromes(builder: Builder, index: Register, shape: Shape, question: Palindromes) -> Wiring:
    """Add the LPS oracle's gates, which fetch a block of x and test it for a palindrome.

    `index` names the block. The flag is set if one of its positions has a palindrome of the asked
    length.
    """
    size, windows = question.batch, question.windows(shape)
    span = max(window.stop for window in windows) + size - 1
    blocks = Blocks(0, -question.offset, size, span, -(-shape.sizes[0] // size))
    address = slice(0, shape.indices(question).bit_length() - 1)
    x = look_up(builder, index, address, 1, blocks, shape.symbol_bits(marks=1))
    # The mark may need a bit that no letter sets. That bit then tells the two apart by itself, and
    # need not be compared.
    letters = x.block[: shape.symbol_bits(marks=0)]
    with builder.block("inverse match"):
        if len(letters) < len(x.block):
            builder.layer(X, real := x.block[-1])
        else:
            real = unpadded(builder, x.block)
    hits = builder.ancillas(size * len(windows))
    with builder.sweep("inverse match", size, 1, *x.block, real, hits):
        for window, hit in zip(windows, hits[::size], strict=True):
            own, mark = slice(window.start, window.stop), builder.mark()
            with builder.borrowed():
                found = _palindrome(builder, tuple(p[own] for p in letters), real[own], shape)
            compared = builder.since(mark)
            builder.gate(CX, found, hit)
            builder.undo(compared)
    with builder.block("inverse match"):
        hit = any_of(builder, hits)
        (flag,) = all_across(builder, (range(hit, hit + 1), *x.present))
    return Wiring(flag, (), tables=(x.table,))


def _palindrome(builder: Builder, text: Planes, real: Register, shape: Shape) -> int:
    """Add gates that test whether `text` holds a palindrome, and return the answer's qubit.

    `real` is 1 at each position that holds a letter, and 0 at padding or a gap, which no palindrome
    may cover. The gates overwrite `text`.
    """
    half, complement = len(real) // 2, shape.pairs is not None
    # Without gaps, marks lie only outside the text, so it is enough to test the two ends. With
    # gaps, marks are compared like letters, so it is enough to test one half.
    tests = [real[: len(real) - half]] if shape.gaps else [*dict.fromkeys((real[:1], real[-1:]))]
    if half:
        agree(builder, cut(text, 0, half), cut(opposite(text, complement), 0, half))
        tests.append(all_across(builder, cut(text, 0, half)))
    if complement and len(real) % 2:  # the middle letter must be its own complement
        low, high = (plane[half : half + 1] for plane in text[:2])
        agree(builder, (low,), (high,))
        tests.append(low)
    passed = (all_of(builder, test) for test in tests)
    return all_across(builder, tuple(range(qubit, qubit + 1) for qubit in passed))[0]
