"""Find runs of d consecutive ones (*windows*) in a register of N qubits.

The operators that compare two strings (`sfc.py` and `fpm.py`) first set qubit `match[i]` to 1 where
the strings agree at position i. A run of ones in `match` is then a common substring.

`by_doubling` and `by_halving` choose their gates for one fixed d, give an answer for each start,
and have depth O(log d). `by_tokens` takes fewer Toffolis and depth O(d), and gives one answer for
up to d starts. `has_window` reads d from a register, as the paper's operators do.
"""

from collections.abc import Callable

from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import CCX, CSWAP, CX, X
from qsubstr.circuits.operators.tree_logic import (
    all_of,
    any_of,
    fan_out,
    widen,
)

FindWindows = Callable[[Builder, Register, int], Register]  # `by_doubling` or `by_halving`
_SHORT = 16  # up to here, doubling takes no more work qubits than halving


def by_doubling(builder: Builder, match: Register, length: int) -> Register:
    """Add gates that find runs of ones: qubit i of the result is the AND of match[i : i + length].

    Each step joins two runs into one of up to twice the length. That takes depth 2 log(length), and
    log(length) work qubits for each qubit of `match`.
    """
    covered = 1
    while covered < length:
        reach = min(covered, length - covered)
        match = widen(builder, match, reach)
        covered += reach
    return match


def by_halving(builder: Builder, match: Register, length: int) -> Register:
    """Add gates that find the runs of `length` ones in the register `match`, on few work qubits.

    Qubit i of the returned register is the AND of match[i : i + length].
    """
    # This takes fewer work qubits than `by_doubling`. A run of odd length is a run of aligned
    # pairs, with one more bit at one end or the other. The pairs are a problem of half the size, so
    # the whole recursion takes at most 5 work qubits for each qubit of `match`.
    if length <= _SHORT:
        return by_doubling(builder, match, length)
    half = (length - 1) // 2
    pairs = builder.ancillas(len(match) // 2)
    builder.ands(match[0::2][: len(pairs)], match[1::2], pairs)
    inner = by_halving(builder, pairs, half)
    odd = builder.ancillas(len(match) - 2 * half)
    evens, odds = odd[0::2], odd[1::2]
    builder.ands(inner[: len(evens)], match[2 * half :: 2], evens)
    builder.ands(match[1::2][: len(odds)], inner[1:][: len(odds)], odds)
    return odd if length % 2 else widen(builder, odd, 1)


def by_tokens(builder: Builder, match: Register, length: int) -> Register:
    """Add gates that look for runs of `length` ones in `match`, with two Toffolis for each start.

    Return some qubits, of which at least one is 1 exactly if there is such a run.
    """
    # The starts are taken in groups of m <= `length`, so that all runs of a group overlap in some
    # middle bits. If those are ones, a *token* (a single 1) is put on the first of m work qubits.
    # It moves one place on for each 1 to the left of the middle, and so stops at the number of
    # those. The rest of the way takes one 1 on the right for each place. So it reaches the last
    # qubit exactly if the two sides together have m - 1 ones.
    tokens = builder.ancillas(len(match) - length + 1)
    whole, odd = divmod(len(tokens), length)
    for start, size, groups in ((0, odd, min(1, odd)), (odd, length, whole)):
        if not groups:
            continue
        own = tokens[start : start + size]
        left, right = match[start:][: size - 1], match[start + length :][: size - 1]
        middle = all_of(builder, match[start + size - 1 : start + length])
        builder.ladder(CX, middle, own[0], stripes=groups, pitch=length)
        builder.ladder(CSWAP, left[::-1], own[:-1], own[1:], stripes=groups, pitch=length)
        builder.ladder(CCX, right[::-1], own[:-1], own[1:], stripes=groups, pitch=length)
    return tokens[(odd or length) - 1 :: length]


def has_window(
    builder: Builder, match: Register, length: Register, starts: range, copies: Register
) -> int:
    """Add gates that test whether the register `match` has a long enough run of ones.

    The run must begin at one of `starts`, and the register `length` holds the required length.
    Return the qubit that holds the answer.
    """
    # `copies` are work qubits in |0>, for copying a control. This is SFC when all starts count, and
    # FPM when only 0 does. The depth is O(log² N) for N qubits in `match`. Let d be the length. At
    # step k, `match[i]` covers 2^k positions, and `ends[i]` says that the part of d below 2^k is
    # matched up to i. If bit k of d is set, the ends move aside and come back 2^k further on where
    # they match.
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
