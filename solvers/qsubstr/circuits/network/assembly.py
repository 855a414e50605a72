"""Build the classical circuits of the `network` solver, and decode their output.

`network_questions.py` describes the three kinds of circuit. Here, a *key* is the bit string by
which a substring is sorted or compared, and a *slot* is the place that holds one key. A *site* says
how the two compared texts are lined up. The *mirror* of a text has, for each symbol, the one that
must stand opposite it in a palindrome.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from qsubstr.circuits import loading
from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CX, Chain, GateCircuit, X
from qsubstr.circuits.network.agreement import Facing, agreement
from qsubstr.circuits.network.keys import fingerprint, spell
from qsubstr.circuits.network.layers import merge_exchange
from qsubstr.circuits.network.network_questions import (
    NetworkQuestion,
    Probe,
    Streak,
    Survey,
    facing,
    symbol_bits,
)
from qsubstr.circuits.network.sorting import add_comparators, smallest, write_slot
from qsubstr.circuits.operators.tree_logic import agree, all_across, backwards, cut, widen
from qsubstr.circuits.operators.windows import by_halving
from qsubstr.circuits.questions import Shape

_STEP_BITS = 2  # of a fingerprint, that are compared in one step


class Answer(NamedTuple):
    """The decoded output of a circuit: the length of the match that it found, and where it is.

    A length of 0 means that there is no match.
    """

    # `where` is the alignment of the two texts (the site) that has the match. For a `Streak`, which
    # is given the alignment, it is the match's start within the aligned symbols.

    length: int
    where: int = 0


@dataclass(frozen=True)
class Network:
    """A classical circuit that looks for a match, with a function that decodes its output."""

    circuit: GateCircuit
    read: Callable[[int], Answer]


class _Built(NamedTuple):
    """A description of a circuit's registers: where the inputs go, and how to read the output."""

    texts: Sequence[Planes]
    fields: Sequence[Register]  # the parts of the register `out`
    meaning: Callable[..., Answer]  # takes the value of each field


def network(
    shape: Shape, question: NetworkQuestion, codes: Sequence[loading.Codes] | None = None
) -> Network:
    """Build a classical circuit that looks for a match, with the function that decodes its output.

    `question` says which circuit it is. `codes` are the two texts as numbers, and may be left out
    if the gates are only to be counted.
    """
    # Without them the loading is the worst case.
    builder = Builder()
    if isinstance(question, Streak):
        sides = facing(shape, question.site)
        built = _streak(builder, len(sides[0]), symbol_bits(shape), question.length)
        codes = codes and [
            own[np.arange(side.start, side.stop, side.step)]
            for own, side in zip(codes, sides, strict=True)
        ]
    elif isinstance(question, Survey):
        built = (_survey_lcs if shape.paired else _survey_lps)(builder, shape, question.steps)
    else:
        built = (_probe_lcs if shape.paired else _probe_lps)(builder, shape, question)
    load = loading.load(built.texts, codes, shape, padded=False, shift=0)
    blocks = (load, *(block for block in builder.blocks if block.gates))
    out, (_, fields, meaning) = builder.registers["out"], built
    registers = {name: register for name, register in builder.registers.items() if register}

    def read(value: int) -> Answer:
        return meaning(*((value >> f.start - out.start) % (1 << len(f)) for f in fields))

    return Network(GateCircuit(registers, Chain(blocks), Chain(), 0, tuple(out)), read)


def _survey_lcs(builder: Builder, shape: Shape, steps: int) -> _Built:
    """Add gates that find the longest common substring, counting only up to `steps` symbols.

    They sort all suffixes of x and y by their first `steps` symbols, and compare neighbours.
    """
    bits, (size, _) = symbol_bits(replace(shape, gaps=False)), shape.sizes
    text = builder.text("text", sum(shape.sizes), bits)
    fields = _out(builder, steps + 1, *shape.sizes)
    keys = text + builder.text("work", sum(shape.sizes), (steps - 1) * bits)
    with builder.block("keys"):
        spell(builder, keys, bits)
    _closest_pair(builder, keys, bits, size, fields)
    texts = cut(text, 0, size), cut(text, size, len(text[0]))
    return _Built(texts, fields, lambda length, i, j: Answer(length, i - j))


def _probe_lcs(builder: Builder, shape: Shape, question: Probe) -> _Built:
    """Add gates that look for a common substring of `question.length` symbols.

    They hash every substring of that length in the two inputs, sort the hashes, and look for two
    equal ones that come from different inputs.
    """
    texts = _texts(builder, shape.sizes, symbol_bits(shape))
    in_x, in_y = (size - question.length + 1 for size in shape.sizes)
    steps = -(-question.bits // _STEP_BITS)
    fields = _out(builder, steps + 1, in_x, in_y)
    keys = builder.text("work", in_x + in_y, question.bits)
    with builder.block("fingerprints"), builder.borrowed():
        for text, own in zip(
            texts, (cut(keys, 0, in_x), cut(keys, in_x, in_x + in_y)), strict=True
        ):
            fingerprint(builder, text, question.length, own, question.seed)
    _closest_pair(builder, keys, _STEP_BITS, in_x, fields)
    return _Built(texts, fields, lambda n, i, j: Answer(question.length * (n == steps), i - j))


def _closest_pair(
    builder: Builder, keys: Planes, bits: int, in_x: int, fields: Sequence[Register]
) -> None:
    """Add gates that find the two bit strings, one from each input, with the longest common prefix.

    They sort all the strings in `keys`, and compare neighbours. The registers `fields` receive the
    prefix's length and the two strings' positions.
    """
    # Each key stands for a substring, and the first `in_x` keys are those of x. The length is in
    # steps of `bits` bits, and the position in x comes before that in y.
    slots, (out_steps, out_x, out_y) = len(keys[0]), fields
    from_y = builder.ancillas(slots)
    with builder.block("sides"):
        builder.layer(X, from_y[in_x:])
    exchanges = add_comparators(builder, "sort", merge_exchange(slots), keys, (from_y,))
    with builder.block("neighbours"):
        mixed = builder.ancillas(slots - 1)
        builder.layer(CX, from_y[:-1], mixed)
        builder.layer(CX, from_y[1:], mixed)
        parts = (keys[at : at + bits] for at in range(0, len(keys), bits))
        steps = [[Facing(0, cut(part, 0, slots - 1), cut(part, 1, slots))] for part in parts]
        shared = agreement(builder, slots - 1, steps, mixed)
    winner = _largest(builder, shared, out_steps)
    with builder.block("pair"):
        marks = builder.ancillas(slots)
        builder.layer(CX, winner, marks[:-1])
        builder.layer(CX, winner, marks[1:])
    exchanges.trace_back(builder, marks)
    with builder.block("read-out"):
        write_slot(builder, marks[:in_x], out_x)
        write_slot(builder, marks[in_x:], out_y)


def _survey_lps(builder: Builder, shape: Shape, steps: int) -> _Built:
    """Add gates that find the longest palindrome, looking up to `steps` symbols from each centre.

    All centres are tested at once.
    """
    # For n symbols, number c is the centre on symbol c, and number n + c the one between that
    # symbol and the next.
    (size,) = shape.sizes
    x, mirror = _texts(builder, (size, size), symbol_bits(shape))
    out_rank, out_slot = fields = _out(builder, 2 * (steps + 1), 2 * size - 1)

    def at(step: int, even: int) -> Facing:
        """Return the symbols that lie `step` places out from each centre, on its two sides.

        `even` is 1 for the centres between two symbols, and 0 for those on a symbol.
        """
        apart = 2 * step + even
        return Facing(even * size + step, cut(x, apart, size), cut(mirror, 0, size - apart))

    with builder.block("arms"):
        facings = [[at(s, even) for even in (0, 1) if 2 * s + even < size] for s in range(steps)]
        arms = agreement(builder, 2 * size - 1, facings)
        even = builder.ancillas(2 * size - 1)
        builder.layer(X, even[size:])
    winner = _largest(builder, (*arms, even), out_rank)
    with builder.block("read-out"):
        write_slot(builder, winner, out_slot)
    # Arms of h symbols and the parity make the number 2h + even, which is the length plus one.
    return _Built(
        (x, mirror),
        fields,
        lambda rank, slot: Answer(max(0, rank - 1), 2 * (slot % size) + slot // size),
    )


def _probe_lps(builder: Builder, shape: Shape, question: Probe) -> _Built:
    """Add gates that look for a palindrome of `question.length` symbols or more.

    A longer palindrome contains one of exactly that length or one more. So for each substring of
    those two lengths, the gates compare the hash of one half with that of the other half reversed.
    """
    (size,), length = shape.sizes, question.length
    x, mirror = _texts(builder, (size, size), symbol_bits(shape))
    first, slots = size - length + 1, 2 * (size - length) + 1
    out_found, out_slot = fields = _out(builder, 2, slots)
    keys = builder.text("work", slots, question.bits)
    with builder.block("fingerprints"):
        for whole, own in ((length, cut(keys, 0, first)), (length + 1, cut(keys, first, slots))):
            half = (whole + 1) // 2
            with builder.borrowed():
                for text, into in ((x, own), (backwards(mirror), backwards(own))):
                    if own[0]:
                        halves = cut(text, 0, size - whole + half)
                        fingerprint(builder, halves, half, into, question.seed)
    with builder.block("arms"):
        for plane in keys:
            builder.layer(X, plane)
        equal = all_across(builder, keys)
    winner = _largest(builder, (equal,), out_found)
    with builder.block("read-out"):
        write_slot(builder, winner, out_slot)

    def meaning(found: int, slot: int) -> Answer:
        longer, start = divmod(slot, first)
        return Answer(length * found, 2 * start + length + longer - 1)

    return _Built((x, mirror), fields, meaning)


def _streak(builder: Builder, size: int, bits: int, length: int) -> _Built:
    """Add gates that find the first run of `length` or more positions at which two texts agree.

    Each text has `size` symbols of `bits` bits.
    """
    # The gates output where the run's first and last substrings of `length` symbols start, which
    # gives the run's start and its whole length.
    x, y = _texts(builder, (size, size), bits)
    out_found, out_first, out_last = fields = _out(builder, 2, *[size - length + 1] * 2)
    with builder.block("windows"):
        agree(builder, x, y)
        windows = by_halving(builder, all_across(builder, x), length)
        followed, lasts = widen(builder, windows, 1), builder.ancillas(len(windows))
        builder.layer(CX, windows, lasts)
        builder.layer(CX, followed, lasts[:-1])
    for plane, found, out in ((windows, out_found, out_first), (lasts, range(0), out_last)):
        winner = _largest(builder, (plane,), found)
        with builder.block("read-out"):
            write_slot(builder, winner, out)
    return _Built((x, y), fields, lambda found, i, last: Answer(found * (last - i + length), i))


def _largest(builder: Builder, keys: Planes, out: Register) -> Register:
    """Add gates that write the largest of the numbers `keys` to the register `out`.

    Return a register with a single 1, at that number's position. The gates overwrite `keys`.
    """
    # This is `smallest` on the negated keys. Among keys of one bit, the first 1 wins.
    with builder.block("negate"):
        for register in (*keys, out):
            builder.layer(X, register)
    return smallest(builder, keys, out)


def _texts(builder: Builder, sizes: Sequence[int], bits: int) -> tuple[Planes, Planes]:
    """Allocate the registers `text_x` and `text_y` for two strings, and return them.

    `sizes` has the two strings' lengths, and each symbol takes `bits` bits.
    """
    return builder.text("text_x", sizes[0], bits), builder.text("text_y", sizes[1], bits)


def _out(builder: Builder, *values: int) -> list[Register]:
    """Allocate the measured register `out`, and return its parts, one for each number to output.

    Each argument says how many different values one of those numbers can take.
    """
    return [builder.register("out", (count - 1).bit_length()) for count in values]
