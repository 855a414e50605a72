"""Logic of logarithmic depth, paid for in fresh ancillas. The oracle's mirror half clears them."""

from collections.abc import Sequence

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CSWAP, CX, X


def fan_out(builder: Builder, sources: Sequence[int], copies: Register) -> None:
    """Set every qubit of the clean `copies` to the parity of `sources`, by a doubling tree."""
    for source in sources:
        builder.gate(CX, source, copies[0])
    done = 1
    while done < len(copies):
        fresh = copies[done : 2 * done]
        builder.layer(CX, copies[: len(fresh)], fresh)
        done *= 2


def all_across(builder: Builder, planes: Planes) -> Register:
    """The AND of the planes, position by position. Depth log of their number."""
    queue = list(planes)
    while len(queue) > 1:
        both = builder.ancillas(len(queue[0]))
        builder.ands(queue.pop(0), queue.pop(0), both)
        queue.append(both)
    return queue[0]


def narrowed(builder: Builder, bits: Register, most: int) -> Register:
    """At most `most` qubits with the same AND as `bits`, by a tree."""
    while len(bits) > most:
        pairs = len(bits) // 2
        above = builder.ancillas(len(bits) - pairs)
        builder.ands(bits[0 : 2 * pairs : 2], bits[1::2], above[:pairs])
        builder.layer(CX, bits[2 * pairs :], above[pairs:])
        bits = above
    return bits


def all_of(builder: Builder, bits: Register) -> int:
    """The qubit that holds the AND of `bits`. Depth log of their number."""
    return narrowed(builder, bits, 1)[0]


def any_of(builder: Builder, bits: Register) -> int:
    """The qubit that holds the OR of `bits`, which are left negated."""
    if len(bits) == 1:
        return bits[0]
    builder.layer(X, bits)
    none = all_of(builder, bits)
    builder.gate(X, none)
    return none


def either(builder: Builder, flags: Sequence[int]) -> int:
    """`any_of` for evenly spaced qubits, the lowest first."""
    return any_of(builder, range(flags[0], flags[-1] + 1, flags[1] - flags[0] if flags[1:] else 1))


def agree(builder: Builder, text: Planes, other: Planes) -> None:
    """Turn each bit of `text` into "equals that of `other`", which is left negated."""
    for plane, against in zip(text, other, strict=True):
        builder.layer(X, against)
        builder.layer(CX, against, plane)


def unpadded(builder: Builder, text: Planes) -> Register:
    """Per symbol, whether it is text and not the end mark, whose code is all ones."""
    marked = all_across(builder, text)
    if len(text) == 1:
        marked = builder.ancillas(len(marked))
        builder.layer(CX, text[0], marked)
    builder.layer(X, marked)
    return marked


def widen(builder: Builder, bits: Register, reach: int) -> Register:
    """`bits[i] AND bits[i + reach]` for every i. Depth 2.

    Each qubit feeds two gates, so stripes of `reach` positions take turns.
    """
    wider = builder.ancillas(len(bits) - reach)
    for start in (0, reach):
        stripes = max(0, (len(wider) - start + reach) // (2 * reach))
        rest = start + 2 * reach * stripes
        for at, size, times in ((start, reach, stripes), (rest, len(wider) - rest, 1)):
            here, there = slice(at, at + size), slice(at + reach, at + reach + size)
            if size > 0 and times:
                builder.ands(bits[here], bits[there], wider[here], stripes=times, pitch=2 * reach)
    return wider


def select(builder: Builder, index: Register, bits: Register) -> int:
    """The qubit that holds `bits[index]`, or 0 past their end. Depth O(log N)."""
    table = builder.ancillas(1 << len(index))
    builder.layer(CX, bits, table[: len(bits)])
    for source in index:
        copies = builder.ancillas(len(table) // 2)
        fan_out(builder, [source], copies)
        builder.layer(CSWAP, copies, table[0::2], table[1::2])
        table = table[0::2]
    return table[0]


def cut(text: Planes, start: int, stop: int) -> Planes:
    """The symbols from `start` up to `stop`."""
    return tuple(plane[start:stop] for plane in text)


def backwards(text: Planes) -> Planes:
    """The same symbols, last first."""
    return tuple(plane[::-1] for plane in text)


def opposite(text: Planes, complement: bool) -> Planes:
    """The reversal, or the reverse complement, which also exchanges the two lowest planes."""
    return backwards((text[1], text[0], *text[2:]) if complement else text)
