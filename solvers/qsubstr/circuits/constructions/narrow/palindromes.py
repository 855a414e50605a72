"""The palindrome oracle of `narrow`, the way to build the oracles that uses the fewest qubits.

It moves the substring to be tested (the *window*) to a fixed place, and compares its two halves
there. A palindrome reads the same backwards, so the window may arrive reversed. It can therefore be
moved by reversing parts of the string, which takes half as many swaps as rotating it.
"""

from dataclasses import replace

from qsubstr.circuits.blueprint import Terms, Wiring
from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CCX, CSWAP, CX, X
from qsubstr.circuits.operators.controlled_swaps import parity_of
from qsubstr.circuits.operators.ladder_logic import Qubits, conjoin, flip_if, in_line, within
from qsubstr.circuits.operators.tree_logic import agree, cut, opposite
from qsubstr.circuits.questions import Palindromes, Shape


def palindromes(builder: Builder, index: Register, shape: Shape, question: Palindromes) -> Wiring:
    """Add gates that test, on few qubits, whether the substring at `index` is a palindrome.

    They move the substring to a fixed place, and compare its two halves there.
    """
    # This is the palindrome oracle's computing half: ROT, and then the inverse match in place.

    # With gaps, each symbol has one more bit on top, which is set only for a gap.
    bits = replace(shape, gaps=False).symbol_bits(marks=0) + shape.gaps
    # One letter is a palindrome wherever two are, unless it must be its own complement.
    trivial = question.length == 1 and shape.pairs is None
    windows = question.windows(shape)[: 1 if trivial else 2]
    span = range(windows[-1].start, windows[-1].stop)  # the longer window, which holds the other
    # For each window, the indices at which it lies inside x. The shorter one's hold the other's.
    valid = [
        range(question.offset - w.start, question.offset + shape.sizes[0] - w.stop + 1)
        for w in windows
    ]
    # The span may then stick out of x by one symbol, at either end.
    before = windows[0].start - span.start
    text = builder.register("text_x", (len(valid[0]) + len(span) - 1) * bits)
    x = tuple(text[plane::bits] for plane in range(bits))
    with builder.block("ROT"):
        gathered = valid[0][:1] if trivial and not shape.gaps else valid[0]  # no symbol is read
        start = _gather(builder, index, x, gathered, len(span), upright=len(windows) > 1)
    (spare,) = builder.ancillas(1)
    parts = [cut(x, start + w.start - span.start, start + w.stop - span.start) for w in windows]
    with builder.block("inverse match"):
        if len(windows) == 1:
            line = _conditions(builder, index, parts[0], valid[0], shape, spare)
            return Wiring((conjoin(builder, *line, spare),), (x,), spare=spare, offset=before)
        (shorter,) = builder.ancillas(1)
        with builder.borrowed():
            mark = builder.mark()
            line = _conditions(builder, index, parts[0], valid[0], shape, spare)
            compared = builder.since(mark)
            flip_if(builder, *line, shorter, spare)
            builder.undo(compared)
        # The longer window counts only where the shorter is no palindrome, so their XOR is the OR.
        builder.gate(X, shorter)
        line = _conditions(builder, index, parts[1], valid[1], shape, spare, also=shorter)
        longer = conjoin(builder, *line, spare)
        builder.gate(X, shorter)
    terms: Terms = (shorter,), longer
    if shorter in longer:  # which was negated then: a AND NOT b is a XOR ab
        terms += (tuple(qubit for qubit in longer if qubit != shorter),)
    return Wiring(terms, (x,), spare=spare, offset=before)


def _gather(
    builder: Builder, index: Register, x: Planes, valid: range, length: int, *, upright: bool
) -> int:
    """Add controlled swaps that bring the substring chosen by `index` to a fixed position in `x`.

    Return that position. The substring may arrive backwards, unless `upright` is set.
    """
    # The substring is the `length` symbols from index - valid.start, for an index in `valid`. Each
    # bit of the index, from the top, splits the indices that are left in two. If both parts hold
    # valid ones, the smaller is reflected onto the larger. Other bits need no gates. A reflection
    # negates the lower bits, so the next one is controlled by the XOR of two bits.
    left, last, negated = valid, list[int](), False
    for place in reversed(range(len(index))):
        middle = left[-1] >> place << place
        if middle <= left.start:
            continue
        lower, upper = range(left.start, middle), range(middle, left.stop)
        left, moved = (lower, upper) if len(lower) >= len(upper) else (upper, lower)
        # The symbols of the moved windows, and where they go: `reach` either side of the axis.
        reach = range(middle - len(moved), middle + len(moved) + length - 1)
        part = cut(x, reach.start - valid.start, reach.stop - valid.start)
        kept = part if left is lower else tuple(plane[::-1] for plane in part)
        with parity_of(
            builder, [index[place], *last], negated=negated ^ (left is upper)
        ) as control:
            _reflect(builder, control, kept, len(moved))
        last, negated = [index[place]], left is upper
    start = left.start - valid.start
    if upright and last:
        with parity_of(builder, last, negated=negated) as control:
            _reflect(builder, control, cut(x, start, start + length), 0)
    return start


def _reflect(builder: Builder, control: int, text: Planes, dead: int) -> None:
    """Add the gates that reverse `text` if the qubit `control` is 1.

    To save gates, the last `dead` symbols of the result may be left wrong.
    """
    # Nothing may read those afterwards. That saves their swaps a CX each.
    for plane in text:
        half = len(plane) // 2
        near, far, dead = plane[:half], plane[::-1][:half], min(dead, half)
        builder.layer(CX, near[:dead], far[:dead])
        builder.ladder(CCX, control, far[:dead], near[:dead])
        builder.ladder(CSWAP, control, near[dead:], far[dead:])


def _conditions(
    builder: Builder,
    index: Register,
    window: Planes,
    valid: range,
    shape: Shape,
    spare: int,
    also: int | None = None,
) -> tuple[int, Qubits]:
    """Add gates that test whether the substring `window` is a palindrome.

    Return qubits that are all 1 if it is one and `index` lies in the range `valid`.
    """
    # That range keeps the substring inside x. The qubit `also`, if given, must be 1 too. The qubits
    # come as the first and the rest.
    few, complement = within(builder, index, valid, spare), shape.pairs is not None
    half, odd = divmod(len(window[0]), 2)
    if shape.gaps:
        builder.layer(X, window[-1])
        few += builder.ancillas(1)
        flip_if(builder, window[-1][0], window[-1][1:], few[-1], spare)
    if complement and odd:  # the middle symbol must be its own complement
        middle = cut(window, half, half + 1)
        agree(builder, middle[:1], middle[1:2])
        few += middle[0]
    agree(builder, cut(window, 0, half), cut(opposite(window, complement), 0, half))
    compared = range(window[0][0], window[0][0] + half * len(window))
    return in_line(builder, compared, few if also is None else [*few, also], spare)
