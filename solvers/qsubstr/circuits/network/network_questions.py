"""What the network's circuits are asked. Each question is one circuit, and one measurement.

They all see two texts: x and y for LCS, and for LPS x and its *mirror*, which has for each symbol
the one that must stand opposite it. A *site* is where the two are laid side by side: for LCS a
start in x less one in y, and for LPS the sum of the two positions that face each other.
"""

import math
from dataclasses import dataclass

from qsubstr.circuits.questions import Shape

_SURPRISE = 32  # on random text, about one input in so many has a match that `Survey` cannot size
_SPARE_BITS = 4  # a fingerprint with so many misleads about one `Probe` in 16


@dataclass(frozen=True)
class Survey:
    """Which site has the longest match, if each counts only up to `steps` symbols?

    A palindrome takes a step for each symbol of its right half. For LCS the answer may be too
    long, since a key runs on past the end of x and reads a gap as some letter.
    """

    steps: int


@dataclass(frozen=True)
class Probe:
    """Which site has a match of `length` symbols or more, by fingerprints of so many `bits`?

    "None" is always true. A site may be false, if two fingerprints collide.
    """

    length: int
    bits: int
    seed: int


@dataclass(frozen=True)
class Streak:
    """On this site, where do the texts first agree on `length` symbols, and for how long?"""

    length: int
    site: int


NetworkQuestion = Survey | Probe | Streak


def survey(shape: Shape) -> Survey:
    """With enough steps for nearly all random inputs of that shape."""
    steps = math.ceil(math.log(_SURPRISE * math.prod(shape.sizes), max(2, shape.alphabet)))
    if shape.paired:
        return Survey(min(steps, *shape.sizes))
    return Survey(min(steps + 1, (shape.sizes[0] + 1) // 2))


def probe(shape: Shape, length: int, collisions: int, seed: int) -> Probe:
    """Each collision so far lengthens the fingerprints, so that no input can keep a run going."""
    windows = math.prod(size - length + 1 for size in shape.sizes) * (1 if shape.paired else 2)
    bits = max(windows.bit_length() + _SPARE_BITS, symbol_bits(shape)) + 2 * collisions
    spelt = symbol_bits(shape) * (length if shape.paired else length // 2 + 1)
    return Probe(length, min(bits, spelt), seed)


def symbol_bits(shape: Shape) -> int:
    """Enough for the letters, and if there are gaps for a mark in each text."""
    return max(1, (shape.alphabet + 2 * shape.gaps - 1).bit_length())


def facing(shape: Shape, site: int) -> tuple[range, range]:
    """The positions of the two texts that a site lays side by side. For LPS they go outwards."""
    one, other = shape.sizes[0], shape.sizes[-1]
    if shape.paired:
        both = range(max(0, site), one), range(max(0, -site), other)
    else:
        both = range((site + 1) // 2, one), range(site // 2, -1, -1)
    size = min(map(len, both))
    return both[0][:size], both[1][:size]
