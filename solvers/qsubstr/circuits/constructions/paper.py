"""The `paper` construction: the oracles built with the paper's own registers and operators.

The inputs are the strings x and y, and d is the length of the wanted match. The search oracle
rotates x by the index (ROT), and tests whether x and y then agree on d positions in a row (SFC).
The verification oracle rotates x by the shift j that the search measured, rotates both strings by
the index, and compares their first d symbols (FPM). The palindrome oracle rotates x, and tests
whether its first d symbols are a palindrome (the inverse match). The operators are the `paper_`
functions of `rot.py`, `sfc.py`, `fpm.py` and `inverse_match.py` in `operators/`.

As in the paper, d and j are held in qubits. For binary inputs padded to N symbols, an oracle has
depth O(log² N) on O(N log N) qubits.
"""

from qsubstr.circuits.blueprint import Blueprint, Fold, Limits, Wiring
from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.operators.controlled_swaps import in_turn
from qsubstr.circuits.operators.fpm import paper_fpm
from qsubstr.circuits.operators.inverse_match import paper_inverse_match
from qsubstr.circuits.operators.rot import copies_for, paper_rot, strand_layer
from qsubstr.circuits.operators.sfc import paper_sfc
from qsubstr.circuits.operators.tree_logic import (
    either,
)
from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts, Starts


def build(
    builder: Builder, index: Register, shape: Shape, question: Question, fold: Fold
) -> Wiring:
    """Add the gates that compute whether an oracle marks `index`, as the paper lays them out.

    `question` says which oracle it is. The caller adds the gates that uncompute.
    """
    # They follow section 4.1 of the paper for LCS, and section 5 for LPS.
    index, strand = index[: shape.index_bits], index[shape.index_bits :]
    bits = shape.symbol_bits(marks=len(shape.sizes))
    x = builder.text("text_x", shape.size, bits)
    if isinstance(question, Palindromes):
        return _palindromes(builder, index, x, question.windows(shape), shape.pairs is not None)
    y = builder.text("text_y", shape.size, bits)
    length = builder.register("d", len(index))
    constants = [(length, question.length)]
    if isinstance(question, Shifts):
        copies = builder.ancillas(max(copies_for(x), shape.size + 1))
        with builder.block("ROT"):
            for _, swaps in strand_layer(strand, x, shape.sizes[0]):
                in_turn(builder, strand, [swaps], copies[: copies_for(x)])
            paper_rot(builder, index, x, copies)
        flag = paper_sfc(builder, x, y, length, question.starts or range(shape.size), copies)
    else:
        assert isinstance(question, Starts)
        shift = builder.register("shift", len(index))
        constants.append((shift, question.shift))
        copies = builder.ancillas(copies_for(x + y) + 1)
        with builder.block("ROT"):
            paper_rot(builder, shift, x, copies)
        with builder.block("ROT"):
            paper_rot(builder, index, x + y, copies)
        flag = paper_fpm(builder, x, y, length, copies)
    return Wiring(flag, (x, y), tuple(constants))


def _palindromes(
    builder: Builder, index: Register, x: Planes, windows: list[range], complement: bool
) -> Wiring:
    """Add gates that test whether the string `x` has a palindrome at the position in `index`.

    They rotate that position to the front of the string, and test the symbols there.
    """
    # This is the palindrome oracle's computing half. Each of the one or two substrings in `windows`
    # gets an inverse match and a length register of its own. The answer is their OR.
    lengths = [builder.register("d", len(index)) for _ in windows]
    copies = [builder.ancillas(copies_for(x)) for _ in windows]
    with builder.block("ROT"):
        paper_rot(builder, index, x, copies[0])
    with builder.block("inverse match"):
        flags = [
            paper_inverse_match(builder, x, window.start, length, own, complement)
            for window, length, own in zip(windows, lengths, copies, strict=True)
        ]
        flag = either(builder, flags)
    return Wiring(flag, (x,), tuple(zip(lengths, map(len, windows), strict=True)))


CONSTRUCTION = Blueprint(
    name="paper",
    build=build,
    supports=("lcs", "lps", "centres", "strands", "complement", "gaps"),
    limits=Limits(
        bitslice=1 << 17, noisy_bitslice=1 << 12, sdk_object=1 << 9, aer=8, oracle_gates=250_000_000
    ),
    length_in_qubits=True,
)
