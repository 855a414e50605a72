"""The `narrow` circuits: the index, x, a counter and three more qubits.

y is folded into x as X gates, after which a window matches where all its bits are 1. There is no
end mark: a qubit called `valid` follows from the index whether the window lies inside x.
"""

from dataclasses import replace

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.construction import Construction, Fold, Limits, Wiring
from qsubstr.circuits.control import one_by_one
from qsubstr.circuits.gates import CCX, CX, X
from qsubstr.circuits.logic import agree, cut, opposite
from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts, Starts
from qsubstr.circuits.rotation import rotation, turning
from qsubstr.circuits.serial import add, below, count_if, flip_at, flip_if


def build(
    builder: Builder, index: Register, shape: Shape, question: Question, fold: Fold
) -> Wiring:
    """The computing half of ψ, φ or ρ."""
    index, strand = index[: shape.index_bits], index[shape.index_bits :]
    # A gap in a palindrome is told by a top plane of its own, which only the mark sets.
    flagged = shape.gaps and not shape.paired
    bits = replace(shape, gaps=False).symbol_bits(0) + 1 if flagged else shape.symbol_bits(marks=0)
    # Symbol after symbol, so that the bits of a window are one stretch of qubits.
    text = builder.register("text_x", shape.size * bits)
    x = tuple(text[plane::bits] for plane in range(bits))
    spare, valid = builder.ancillas(2)
    if not isinstance(question, Starts):
        keep = question.length + 1 if isinstance(question, Palindromes) else None
        with builder.block("ROT"):
            one_by_one(
                builder, turning(strand, x, shape.sizes[0]) + rotation(index, x, keep), spare
            )
    if isinstance(question, Palindromes):
        flag = _palindromes(builder, index, x, shape, question, spare, valid)
    elif isinstance(question, Shifts):
        fold(x, 0)
        flag = _shifts(builder, index, text, shape, question, spare, valid)
    else:
        fold(x, question.shift)
        flag = _starts(builder, index, text, shape, question, spare, valid)
    return Wiring(flag, (x,), spare=spare)


def _shifts(
    builder: Builder,
    index: Register,
    text: Register,
    shape: Shape,
    question: Shifts,
    spare: int,
    valid: int,
) -> int:
    """SFC: count the matching windows one by one, while the index walks along x."""
    bits, starts = len(text) // shape.size, question.within(shape)
    inside = shape.sizes[0] - question.length + 1
    hit = builder.ancillas(1)[0]
    counter = builder.ancillas(len(starts).bit_length())
    window = text[starts.start * bits :][: question.length * bits]
    with builder.block("SFC"):
        add(builder, index, starts.start, spare)
        below(builder, index, inside, valid, spare)
    with builder.sweep("SFC", len(starts), text, bits):
        flip_if(builder, valid, window, hit, spare)
        count_if(builder, hit, counter, spare)
        flip_if(builder, valid, window, hit, spare)
        # The index holds (start in x) - inside: it wraps as the window leaves x, and the
        # window re-enters at start 0.
        add(builder, index, 1, spare, carry=valid)
        flip_at(builder, index, shape.size - inside, valid, spare)
    with builder.block("SFC"):
        flip_at(builder, counter, 0, hit, spare)
        builder.gate(X, hit)
    return hit


def _starts(
    builder: Builder,
    index: Register,
    text: Register,
    shape: Shape,
    question: Starts,
    spare: int,
    valid: int,
) -> int:
    """FPM: try each window in turn under the condition that the index names it."""
    bits, hit = len(text) // shape.size, builder.ancillas(1)[0]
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
    return hit


def _palindromes(
    builder: Builder,
    index: Register,
    x: Planes,
    shape: Shape,
    question: Palindromes,
    spare: int,
    valid: int,
) -> int:
    """Inverse match: compare each window's halves in place."""
    windows = question.windows(shape)
    flags = builder.ancillas(len(windows))
    complement = shape.pairs is not None
    steps = builder.ancillas(shape.gaps + complement)
    with builder.block("inverse match"):
        for window, flag in zip(windows, flags, strict=True):
            text, half = cut(x, window.start, window.stop), len(window) // 2
            mark = builder.mark()
            add(builder, index, (window.start - question.offset) % shape.size, spare)
            below(builder, index, shape.sizes[0] - len(window) + 1, valid, spare)
            allowed = valid
            if shape.gaps:
                builder.layer(X, text[-1])
                flip_if(builder, allowed, text[-1], steps[0], spare)
                allowed = steps[0]
            if complement and len(window) % 2:  # the middle symbol must be its own complement
                middle = cut(text, half, half + 1)
                agree(builder, middle[:1], middle[1:2])
                flip_if(builder, allowed, middle[0], steps[-1], spare)
                allowed = steps[-1]
            agree(builder, cut(text, 0, half), cut(opposite(text, complement), 0, half))
            compared = builder.since(mark)
            flip_if(builder, allowed, range(text[0][0], text[0][0] + half * len(x)), flag, spare)
            if len(flags) > 1:
                builder.undo(compared)
        if len(flags) == 1:
            return flags[0]
        builder.gate(CCX, *flags, valid)
        builder.ladder(CX, flags, valid)
    return valid


CONSTRUCTION = Construction(
    name="narrow",
    build=build,
    supports=("lcs", "lps", "strands", "complement", "gaps"),
    # These oracles are held almost gate by gate, where the others are held layer by layer.
    limits=Limits(
        bitslice=1 << 10, noisy_bitslice=1 << 8, sdk_object=1 << 6, aer=16, oracle_gates=25_000_000
    ),
    padded=False,
)
