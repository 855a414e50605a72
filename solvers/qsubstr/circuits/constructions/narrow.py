"""The `narrow` circuits: the index, x and a few more qubits, with the fewest two-qubit gates.

y is folded into x as X gates, and there is no end mark. `serial_shifts.py` has ψ, and
`serial_palindromes.py` has ρ.
"""

from dataclasses import replace

from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.construction import Construction, Fold, Limits, Wiring
from qsubstr.circuits.gates import X
from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts, Starts
from qsubstr.circuits.serial import add, flip_if
from qsubstr.circuits.serial_palindromes import palindromes
from qsubstr.circuits.serial_shifts import shifts


def build(
    builder: Builder, index: Register, shape: Shape, question: Question, fold: Fold
) -> Wiring:
    """The computing half of ψ, φ or ρ."""
    if isinstance(question, Palindromes):
        wiring = palindromes(builder, index, shape, question)
    elif isinstance(question, Shifts):
        wiring = shifts(builder, index, shape, question, fold)
    else:
        wiring = _starts(builder, index, shape, question, fold)
    if len(index) > 2 or wiring.spare is None:
        return wiring
    # The diffuser of two qubits needs no spare one, and on a chip each qubit counts.
    builder.drop_if_idle(wiring.spare)
    return replace(wiring, spare=None)


def _starts(
    builder: Builder, index: Register, shape: Shape, question: Starts, fold: Fold
) -> Wiring:
    """FPM: try each window in turn under the condition that the index names it."""
    bits = shape.symbol_bits(marks=0)
    text = builder.register("text_x", shape.size * bits)  # symbol after symbol
    x = tuple(text[plane::bits] for plane in range(bits))
    valid, hit, spare = builder.ancillas(3)
    fold(x, question.shift)
    in_x, in_y = (size - question.length + 1 for size in shape.sizes)
    with builder.block("FPM"):
        builder.layer(X, index)  # ~index + i is all ones where index = i
    walked = 0
    for shift in (question.shift, question.shift - shape.size):  # before x wraps, and after
        starts = range(max(0, -shift), min(in_y, in_x - shift))
        if not starts:
            continue
        window = text[(starts.start + shift) * bits :][: question.length * bits]
        with builder.block("FPM"):
            add(builder, index, starts.start - walked, spare)
        with builder.sweep("FPM", len(starts), text, bits):
            flip_if(builder, index[0], index[1:], valid, spare)
            flip_if(builder, valid, window, hit, spare)
            add(builder, index, 1, spare, carry=valid)  # the carry clears `valid` again
        walked = starts.stop
    return Wiring(hit, (x,), spare=spare)


CONSTRUCTION = Construction(
    name="narrow",
    build=build,
    supports=("lcs", "lps", "centres", "strands", "complement", "gaps"),
    # These oracles are held almost gate by gate, where the others are held layer by layer.
    limits=Limits(
        bitslice=1 << 10,
        noisy_bitslice=1 << 8,
        sdk_object=1 << 6,
        aer=16,
        aer_lps=32,
        oracle_gates=25_000_000,
    ),
    padded=False,
)
