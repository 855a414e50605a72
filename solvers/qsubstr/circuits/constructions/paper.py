"""The `paper` circuits: its registers and operators, with d and a measured j held in qubits."""

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.construction import Construction, Fold, Limits, Wiring
from qsubstr.circuits.control import in_turn
from qsubstr.circuits.gates import CCX, CSWAP, CX, X
from qsubstr.circuits.logic import (
    agree,
    all_across,
    any_of,
    backwards,
    cut,
    either,
    fan_out,
    opposite,
    unpadded,
    widen,
)
from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts
from qsubstr.circuits.rotation import copies_for, rotate_by_bits, turning


def build(
    builder: Builder, index: Register, shape: Shape, question: Question, fold: Fold
) -> Wiring:
    """The computing half of ψ, φ or ρ (sections 4.1 and 5 of the paper)."""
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
            for _, swaps in turning(strand, x, shape.sizes[0]):
                in_turn(builder, strand, [swaps], copies[: copies_for(x)])
            rotate_by_bits(builder, index, x, copies)
        name, starts = "SFC", question.starts or range(shape.size)
    else:
        shift = builder.register("shift", len(index))
        constants.append((shift, question.shift))
        copies = builder.ancillas(copies_for(x + y) + 1)
        with builder.block("ROT"):
            rotate_by_bits(builder, shift, x, copies)
        with builder.block("ROT"):
            rotate_by_bits(builder, index, x + y, copies)
        name, starts = "FPM", range(1)
    with builder.block(name):
        agree(builder, x, y)
        flag = has_window(builder, all_across(builder, x), length, starts, copies)
    return Wiring(flag, (x, y), tuple(constants))


def has_window(
    builder: Builder, match: Register, length: Register, starts: range, copies: Register
) -> int:
    """The qubit that says whether `match` has `length` consecutive ones from one of `starts`.

    This is SFC when all starts count and FPM when only 0 does. At step k, `match[i]` covers 2^k
    positions, and `ends[i]` says that the part of `length` below 2^k is matched up to i. If bit k
    is set, the ends move aside and come back 2^k further on where they match. Depth O(log² N).
    """
    ends = builder.ancillas(len(match) + 1)
    low, high = starts.start, starts.stop
    builder.layer(X, ends[low:high])
    for place, control in enumerate(length):
        reach = 1 << place
        if place:
            match = widen(builder, match, reach // 2)
        aside = builder.ancillas(high - low)
        mark = builder.mark()
        fan_out(builder, [control], copies[: len(aside)])
        fanned = builder.since(mark)
        builder.layer(CSWAP, copies[: len(aside)], ends[low:high], aside)
        builder.undo(fanned)
        onward = match[low:high]
        builder.layer(CCX, aside[: len(onward)], onward, ends[low + reach :][: len(onward)])
        high = min(high + reach, len(ends))
    return any_of(builder, ends[low:high])


def inverse_match(
    builder: Builder,
    text: Planes,
    inset: int,
    length: Register,
    copies: Register,
    complement: bool = False,
) -> int:
    """The qubit that says whether `length` symbols from `inset` are a palindrome free of padding.

    A reversed copy, rotated right by `length`, begins with the window's reversal; FPM compares
    the two. Depth O(log² N).
    """
    mirror = builder.text("work", len(text[0]), len(text))
    for plane, copy in zip(backwards(opposite(text, complement)), mirror, strict=True):
        builder.layer(CX, plane[:inset][::-1], copy[:inset])
        builder.layer(CX, plane[inset:][::-1], copy[inset:])
    window = cut(text, inset, len(text[0]))
    real = unpadded(builder, window)
    rotate_by_bits(builder, length, backwards(mirror), copies)
    mirror = cut(mirror, 0, len(real))
    for plane, copy in zip(window, mirror, strict=True):
        builder.layer(CX, plane, copy)
        builder.layer(X, copy)
    return has_window(builder, all_across(builder, (*mirror, real)), length, range(1), copies)


def _palindromes(
    builder: Builder, index: Register, x: Planes, windows: list[range], complement: bool
) -> Wiring:
    lengths = [builder.register("d", len(index)) for _ in windows]
    copies = [builder.ancillas(copies_for(x)) for _ in windows]
    with builder.block("ROT"):
        rotate_by_bits(builder, index, x, copies[0])
    with builder.block("inverse match"):
        flags = [
            inverse_match(builder, x, window.start, length, own, complement)
            for window, length, own in zip(windows, lengths, copies, strict=True)
        ]
        flag = either(builder, flags)
    return Wiring(flag, (x,), tuple(zip(lengths, map(len, windows), strict=True)))


CONSTRUCTION = Construction(
    name="paper",
    build=build,
    supports=("lcs", "lps", "centres", "strands", "complement", "gaps"),
    limits=Limits(
        bitslice=1 << 17, noisy_bitslice=1 << 12, sdk_object=1 << 9, aer=8, oracle_gates=250_000_000
    ),
    length_in_qubits=True,
)
