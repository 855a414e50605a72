"""Writing the input into qubits. No other module of `circuits` sees a symbol.

Where a circuit needs the complement, it is the exchange of a symbol's two lowest bits: a pair of
letters ends in 01 and 10, and a letter that is its own complement in 00 or 11. A *mark* is a code
that no letter has, for padding and for gaps. That of x is all ones.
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
GAP = -1  # stands for the input's mark, whose code depends on the number of planes


def shape_of(task: Task) -> Shape:
    """All that the constructions get to know of the task's inputs."""
    complemented, codes = _complemented(task), _codes(task)
    pairs = sum(code & 3 == 1 for code in codes.values()) if complemented else None
    return Shape(task.sizes, len(codes), gaps=has_gaps(task), pairs=pairs, batch=int(task.batch))


def encode(task: Task) -> list[Codes]:
    """The code of each symbol of each input. For the reverse strand alone, x is turned round."""
    texts: Sequence[str | bytes] = task.inputs
    if not is_plain(task):
        spaced = Spaced(task)
        texts = spaced.common() if task.strand == "reverse" else spaced.texts
    return _encoded(texts, _codes(task))


def as_two_texts(task: Task) -> tuple[Shape, list[Codes]]:
    """For the network: x with its strands and y, or x and its mirror. No code is a complement."""
    codes = {letter: number for number, letter in enumerate(_letters(task))}
    gaps = has_gaps(task) or task.strand == "both"  # a gap stands between the strands
    return Shape(plain_sizes(task), len(codes), gaps=gaps), _encoded(plain_strings(task), codes)


def _encoded(texts: Sequence[str | bytes], codes: dict[str, int]) -> list[Codes]:
    arrays = [symbols(text) for text in texts]
    table = np.full(1 + max([0, *map(ord, codes), *(int(a.max(initial=0)) for a in arrays)]), GAP)
    table[[ord(letter) for letter in codes]] = list(codes.values())
    return [table[array] for array in arrays]


def reverse_complement(codes: Codes) -> Codes:
    """What the strand's layer of swaps makes of x. A gap stays one."""
    return (codes ^ 3 * ((codes ^ codes >> 1) & 1))[::-1]


def load(
    texts: Sequence[Planes],
    codes: Sequence[Codes] | None,
    shape: Shape,
    *,
    padded: bool,
    shift: int,
) -> Block:
    """One layer of X gates that writes each input into its register, x rotated left by `shift`.

    If `padded`, the rest of a register holds its mark. Without `codes` this is the worst case, in
    which every bit is set.
    """
    if codes is None:
        return _everywhere("load", [plane for text in texts for plane in text])
    ones = np.zeros(max(plane.stop for text in texts for plane in text), np.bool_)
    for number, (text, own) in enumerate(zip(texts, codes, strict=False)):
        # A check is loaded anew for each index, so this works on the narrowest numbers that fit.
        filled = np.empty(len(text[0]), np.min_scalar_type(-(1 << len(text))))
        filled[: len(own)] = _marked(own, shape, number) if shape.gaps else own
        filled[len(own) :] = _mark(shape, number) if padded else 0
        turn = shift % len(filled) if number == 0 and len(filled) else 0
        filled = np.concatenate([filled[turn:], filled[:turn]])
        for place, plane in enumerate(text):
            ones[plane.start : plane.stop : plane.step] = filled & 1 << place
    return Load(ones)


def fold(x: Planes, shift: int, shape: Shape, y: Codes | None) -> Block:
    """X gates that turn x[i + shift] into all ones where it equals y[i], for each i of y."""
    if y is None:
        return _everywhere("fold y", [range(x[0].start, x[0].start + shape.sizes[1] * len(x))])
    positions = (np.arange(len(y)) + shift) % len(x[0])
    return Block("fold y", singles(X, _set_bits(x, positions, ~_marked(y, shape, 1))), loads=True)


def _complemented(task: Task) -> bool:
    return task.strand == "both" or task.complement


def _letters(task: Task) -> list[str]:
    return sorted(task.letters.difference(task.mask) | task.complements.keys())


def _codes(task: Task) -> dict[str, int]:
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


def _mark(shape: Shape, number: int) -> int:
    """The mark of input `number`. In two's complement, -1 is all ones."""
    return GAP ^ number * (1 if shape.pairs is None else 3)


def _marked(codes: Codes, shape: Shape, number: int) -> Codes:
    """With the mark of input `number` for each gap."""
    return np.where(codes == GAP, _mark(shape, number), codes)


def _set_bits(text: Planes, positions: Codes, symbols: Codes) -> Codes:
    return np.concatenate(
        [
            plane.start + plane.step * positions[symbols >> place & 1 == 1]
            for place, plane in enumerate(text)
        ]
    )


def _everywhere(name: str, registers: Sequence[range]) -> Block:
    builder = Builder()
    for register in registers:
        builder.layer(X, register)
    return Block(name, builder.since(0), loads=True)
