"""AND, OR, copying and selection in logarithmic depth, as trees of gates on fresh work qubits.

The work qubits are left in use, and the oracle's uncomputing half clears them. `ladder_logic.py`
has similar operations with fewer qubits and more depth. A text is given as *planes*: one register
for each bit of a symbol.
"""

from collections.abc import Sequence

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CSWAP, CX, X


def fan_out(builder: Builder, sources: Sequence[int], copies: Register) -> None:
    """Add gates that copy the XOR of the qubits `sources` to all of `copies`, which start in |0>.

    Each step doubles the number of copies. With no `sources`, it spreads the value of `copies[0]`.
    """
    for source in sources:
        builder.gate(CX, source, copies[0])
    done = 1
    while done < len(copies):
        fresh = copies[done : 2 * done]
        builder.layer(CX, copies[: len(fresh)], fresh)
        done *= 2


def all_across(builder: Builder, planes: Planes) -> Register:
    """Add gates that AND these registers position by position, and return the result's register.

    Qubit i of the result is the AND of qubit i of every register in `planes`. The depth is
    logarithmic in the number of registers. A single register is returned as it is.
    """
    queue = list(planes)
    while len(queue) > 1:
        both = builder.ancillas(len(queue[0]))
        builder.ands(queue.pop(0), queue.pop(0), both)
        queue.append(both)
    return queue[0]


def narrowed(builder: Builder, bits: Register, most: int) -> Register:
    """Add gates that reduce the AND of the qubits `bits` to the AND of at most `most` qubits.

    Return those qubits. The gates form a tree, so their depth is logarithmic.
    """
    while len(bits) > most:
        pairs = len(bits) // 2
        above = builder.ancillas(len(bits) - pairs)
        builder.ands(bits[0 : 2 * pairs : 2], bits[1::2], above[:pairs])
        builder.layer(CX, bits[2 * pairs :], above[pairs:])
        bits = above
    return bits


def all_of(builder: Builder, bits: Register) -> int:
    """Add gates that compute the AND of `bits` in logarithmic depth, and return its qubit."""
    return narrowed(builder, bits, 1)[0]


def any_of(builder: Builder, bits: Register) -> int:
    """Add gates that compute the OR of `bits` in logarithmic depth, and return its qubit.

    If there are several bits, they are left negated.
    """
    if len(bits) == 1:
        return bits[0]
    builder.layer(X, bits)
    none = all_of(builder, bits)
    builder.gate(X, none)
    return none


def either(builder: Builder, flags: Sequence[int]) -> int:
    """Add gates that compute the OR of the qubits `flags`, and return the qubit that holds it."""
    # The qubits' numbers must rise in even steps. If there are several, they are left negated.
    return any_of(builder, range(flags[0], flags[-1] + 1, flags[1] - flags[0] if flags[1:] else 1))


def agree(builder: Builder, text: Planes, other: Planes) -> None:
    """Add gates that set each bit of `text` to 1 if it equals that of `other`, and to 0 if not.

    `other` is left negated.
    """
    for plane, against in zip(text, other, strict=True):
        builder.layer(X, against)
        builder.layer(CX, against, plane)


def unpadded(builder: Builder, text: Planes) -> Register:
    """Add gates that tell the real symbols of `text` from its padding.

    Return one qubit for each position, which is 1 for a real symbol.
    """
    # The padding code is all ones.
    marked = all_across(builder, text)
    if len(text) == 1:
        marked = builder.ancillas(len(marked))
        builder.layer(CX, text[0], marked)
    builder.layer(X, marked)
    return marked


def widen(builder: Builder, bits: Register, reach: int) -> Register:
    """Add gates that compute `bits[i] AND bits[i + reach]` for every i, and return the results."""
    # Each qubit feeds two gates, so groups of `reach` positions take turns, and the depth is 2.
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
    """Add gates that look up `bits[index]`, and return the qubit that holds it.

    An index past the end of `bits` gives 0. The depth is linear in the number of index qubits.
    """
    table = builder.ancillas(1 << len(index))
    builder.layer(CX, bits, table[: len(bits)])
    for source in index:
        copies = builder.ancillas(len(table) // 2)
        fan_out(builder, [source], copies)
        builder.layer(CSWAP, copies, table[0::2], table[1::2])
        table = table[0::2]
    return table[0]


def cut(text: Planes, start: int, stop: int) -> Planes:
    """Return the qubits of the text's symbols from `start` up to `stop`. This adds no gate."""
    return tuple(plane[start:stop] for plane in text)


def backwards(text: Planes) -> Planes:
    """Return the text's qubits with its symbols in reverse order. This adds no gate."""
    return tuple(plane[::-1] for plane in text)


def opposite(text: Planes, complement: bool) -> Planes:
    """Return the text's qubits reordered so that it reads backwards. This adds no gate.

    With `complement`, each DNA letter also reads as its complement.
    """
    # A complement only exchanges the two lowest bits of each symbol.
    return backwards((text[1], text[0], *text[2:]) if complement else text)
