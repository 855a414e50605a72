"""Encode the input strings as numbers, and write them into qubits.

Apart from `table_gates.py`, no other module in `circuits/` sees the strings' symbols. A letter's
number is its *code*. Where a circuit must complement DNA, the codes are chosen so that exchanging
the two lowest bits does it: two complementary letters end in 01 and 10, and a letter that is its
own complement in 00 or 11.

A *gap* is a position that must match nothing: a masked letter, or the border between two records of
a file. A *mark* is a code that no letter has, used for padding and for gaps. The mark of the first
input, x, is all ones.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.builder import Builder, Planes
from qsubstr.circuits.gates import Block, Load, X, singles
from qsubstr.circuits.questions import Shape
from qsubstr.core.gaps import Spaced, has_gaps, is_plain, plain_sizes, plain_strings
from qsubstr.core.symbols import symbols
from qsubstr.core.task import Task

Codes = NDArray[np.int64]
GAP = -1  # stands for the input's mark, whose code depends on the number of bits in a symbol


def input_shape(task: Task) -> Shape:
    """Return the lengths, alphabet size and options of the task's inputs, but no contents."""
    complemented, codes = _complemented(task), _codes(task)
    pairs = sum(code & 3 == 1 for code in codes.values()) if complemented else None
    return Shape(task.sizes, len(codes), gaps=has_gaps(task), pairs=pairs)


def encode(task: Task) -> list[Codes]:
    """Return each input string as an array of numbers, one for each symbol.

    A position that must match nothing, such as a masked letter, gets the number `GAP`. If only the
    reverse DNA strand is searched, the first input is replaced by its reverse complement.
    """
    texts: Sequence[str | bytes] = task.inputs
    if not is_plain(task):
        spaced = Spaced(task)
        texts = spaced.common() if task.strand == "reverse" else spaced.texts
    return _encoded(texts, _codes(task))


def as_two_texts(task: Task) -> tuple[Shape, list[Codes]]:
    """Prepare a task for the classical circuits, as two strings of numbers to be compared.

    Return the strings' sizes and the strings themselves.
    """
    # For LCS they are x, with each strand that is searched, and y. For LPS they are x and its
    # mirror, which has for each symbol the one that must stand opposite it in a palindrome. Any
    # complement is already applied, so the letters are simply numbered in order.
    codes = {letter: number for number, letter in enumerate(_letters(task))}
    gaps = has_gaps(task) or task.strand == "both"  # a gap stands between the strands
    return Shape(plain_sizes(task), len(codes), gaps=gaps), _encoded(plain_strings(task), codes)


def _encoded(texts: Sequence[str | bytes], codes: dict[str, int]) -> list[Codes]:
    """Return each text with its letters replaced by their `codes`, and any other by `GAP`."""
    arrays = [symbols(text) for text in texts]
    table = np.full(1 + max([0, *map(ord, codes), *(int(a.max(initial=0)) for a in arrays)]), GAP)
    table[[ord(letter) for letter in codes]] = list(codes.values())
    return [table[array] for array in arrays]


def complement(codes: Codes) -> Codes:
    """Return the complement of each DNA letter, where the letters are encoded as numbers."""
    # Each code's two lowest bits are exchanged, as `rot.strand_layer` does. `GAP` stays `GAP`.
    return codes ^ 3 * ((codes ^ codes >> 1) & 1)


def load(
    texts: Sequence[Planes],
    codes: Sequence[Codes] | None,
    shape: Shape,
    *,
    padded: bool,
    shift: int,
) -> Block:
    """Return the X gates that write the encoded input strings `codes` into the registers `texts`.

    The first string is written rotated left by `shift`.
    """
    # If `padded`, the rest of a register is filled with a code that no letter has. Without `codes`
    # this is the worst case for counting, in which every bit is set.
    if codes is None:
        return everywhere("load", [plane for text in texts for plane in text])
    ones = np.zeros(max(plane.stop for text in texts for plane in text), np.bool_)
    for number, (text, own) in enumerate(zip(texts, codes, strict=False)):
        # A check is loaded anew for each index, so this works on the narrowest numbers that fit.
        filled = np.empty(len(text[0]), np.min_scalar_type(-(1 << len(text))))
        filled[: len(own)] = _marked(own, shape, number) if shape.gaps else own
        filled[len(own) :] = mark(shape, number) if padded else 0
        turn = shift % len(filled) if number == 0 and len(filled) else 0
        filled = np.concatenate([filled[turn:], filled[:turn]])
        for place, plane in enumerate(text):
            ones[plane.start : plane.stop : plane.step] = filled & 1 << place
    return Load(ones)


def fold(x: Planes, shift: int, shape: Shape, y: Codes | None) -> Block:
    """Return X gates that compare the string in the qubits `x` with the classical string `y`.

    Afterwards, the qubits of x[i + shift] are all 1 exactly if that symbol equalled y[i].
    """
    # Without `y` this is the worst case for counting, with a gate for every bit of y.
    if y is None:
        return everywhere("fold y", [range(x[0].start, x[0].start + shape.sizes[1] * len(x))])
    positions = (np.arange(len(y)) + shift) % len(x[0])
    return Block("fold y", singles(X, _set_bits(x, positions, ~_marked(y, shape, 1))), loads=True)


def _complemented(task: Task) -> bool:
    """Return whether the task's circuits need gates that turn DNA letters into complements."""
    return task.strand == "both" or task.complement


def _letters(task: Task) -> list[str]:
    """Return the letters that need a code, sorted: the unmasked ones and their complements."""
    return sorted(task.letters.difference(task.mask) | task.complements.keys())


def _codes(task: Task) -> dict[str, int]:
    """Return the number that encodes each letter.

    If the task needs DNA complements, the numbers are chosen so that exchanging the two lowest bits
    of a letter's number gives that of its complement.
    """
    letters = _letters(task)
    if not _complemented(task):
        return {letter: number for number, letter in enumerate(letters)}
    partners = task.complements
    pairs = [(a, partners[a]) for a in letters if a < partners[a]]
    codes = {
        a: 4 * number + 1 + side for number, pair in enumerate(pairs) for side, a in enumerate(pair)
    }
    alone = [letter for letter in letters if partners[letter] == letter]
    return codes | {letter: 2 * number + number % 2 for number, letter in enumerate(alone)}


def mark(shape: Shape, number: int) -> int:
    """Return the code that pads input `number` (0 for x, 1 for y) and equals no letter.

    It is negative, so that it fits any number of bits: in two's complement, -1 is all ones.
    """
    return GAP ^ number * (1 if shape.pairs is None else 3)


def _marked(codes: Codes, shape: Shape, number: int) -> Codes:
    """Return the encoded string with each `GAP` replaced by a code that no letter has.

    `GAP` stands for a position that must match nothing, such as a masked letter. The code put in
    its place is the one that pads input `number` (0 for x, 1 for y).
    """
    return np.where(codes == GAP, mark(shape, number), codes)


def _set_bits(text: Planes, positions: Codes, symbols: Codes) -> Codes:
    """Return the qubits of `text` that hold a 1 when `symbols` are written at `positions`."""
    return np.concatenate(
        [
            plane.start + plane.step * positions[symbols >> place & 1 == 1]
            for place, plane in enumerate(text)
        ]
    )


def everywhere(name: str, registers: Sequence[range]) -> Block:
    """Return an X gate on every qubit of these registers, as a group of gates called `name`.

    That is the most gates that writing an input can take, so it stands in for the input when gates
    are only counted.
    """
    builder = Builder()
    for register in registers:
        builder.layer(X, register)
    return Block(name, builder.since(0), loads=True)
