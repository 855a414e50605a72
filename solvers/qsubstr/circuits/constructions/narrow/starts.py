"""The verification oracle of `narrow`, the way to build the oracles that uses the fewest qubits.

Given a shift of one input string against the other, this oracle marks the positions at which a
common substring of the wanted length starts.
"""

from qsubstr.circuits.blueprint import Fold, Wiring
from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import X
from qsubstr.circuits.operators.ladder_logic import add, flip_if
from qsubstr.circuits.questions import Shape, Starts


def starts(builder: Builder, index: Register, shape: Shape, question: Starts, fold: Fold) -> Wiring:
    """Add gates that test, on few qubits, whether a common substring starts at position `index`.

    `question` gives the substring's length, and how far the string x is shifted against y.
    """
    # This is the verification oracle's computing half. This form of FPM rotates nothing. It tests
    # each start in turn, under the condition that the index equals that start.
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
        inside = range(max(0, -shift), min(in_y, in_x - shift))
        if not inside:
            continue
        window = text[(inside.start + shift) * bits :][: question.length * bits]
        with builder.block("FPM"):
            add(builder, index, inside.start - walked, spare)
        with builder.sweep("FPM", len(inside), bits, text):
            flip_if(builder, index[0], index[1:], valid, spare)
            flip_if(builder, valid, window, hit, spare)
            add(builder, index, 1, spare, carry=valid)  # the carry clears `valid` again
        walked = inside.stop
    return Wiring(hit, (x,), spare=spare)
