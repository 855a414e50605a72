"""For each i, whether `match[i : i + length]` is all ones. Both ways have depth O(log d)."""

from collections.abc import Callable

from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import CCX, CSWAP, X
from qsubstr.circuits.operators.tree_logic import (
    any_of,
    fan_out,
    widen,
)

FindWindows = Callable[[Builder, Register, int], Register]  # `by_doubling` or `by_halving`
_SHORT = 16  # up to here, doubling takes no more ancillas than halving


def by_doubling(builder: Builder, match: Register, length: int) -> Register:
    """Two windows make one of up to twice the length. Depth 2 log d, on N log d ancillas."""
    covered = 1
    while covered < length:
        reach = min(covered, length - covered)
        match = widen(builder, match, reach)
        covered += reach
    return match


def by_halving(builder: Builder, match: Register, length: int) -> Register:
    """A window of odd length is a window of aligned pairs, with one more bit at either end.

    The pairs are a problem of half the size, so all levels together take at most 5 N ancillas.
    """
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
