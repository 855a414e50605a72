"""The requests that the `network` solver makes, each answered by one run of a classical circuit.

Every circuit compares two texts. For LCS they are the inputs x and y. For LPS they are x and its
*mirror*, which has for each symbol of x the one that must stand opposite it in a palindrome:
usually the same symbol, or else its DNA complement.

A *site* is a number that says which positions of the two texts are compared. For LCS, position i of
x is compared with position j of y where i - j equals the site. For LPS, i + j equals the site,
which is thus twice the palindrome's centre.
"""

import math
from dataclasses import dataclass

from qsubstr.circuits.questions import Shape

_SURPRISE = 32  # on random text, about one input in so many has a match that `Survey` cannot size
_SPARE_BITS = 4  # with so many extra bits, fingerprints collide in about one `Probe` in 16


@dataclass(frozen=True)
class Survey:
    """A request for the classical circuit that finds the longest match, up to a cap on its length.

    The circuit compares at most `steps` pairs of symbols for each candidate match.
    """

    # The answer is a length and an alignment of the two texts (a site). A palindrome takes a step
    # for each symbol of its right half. For LCS the length may be too great, since the comparison
    # runs on past the end of x, and reads a position that should match nothing as some letter.

    steps: int


@dataclass(frozen=True)
class Probe:
    """A request for the circuit that finds a match of `length` symbols or more by comparing hashes.

    The circuit never overlooks a match, but it can report a false one if two hashes collide.
    """

    # The hashes (fingerprints) have `bits` bits, and `seed` picks the hash function.

    length: int
    bits: int
    seed: int


@dataclass(frozen=True)
class Streak:
    """A request for the circuit that finds where two aligned texts first agree on `length` symbols.

    The circuit also reports how long that run of equal symbols is.
    """

    # `site` is the alignment: for LCS a start in x less a start in y, and for LPS the sum of two
    # positions that face each other.

    length: int
    site: int


NetworkQuestion = Survey | Probe | Streak


def survey(shape: Shape) -> Survey:
    """Return a request for the circuit that finds the longest match, up to a cap on its length.

    The cap follows from the inputs' sizes and their alphabet, so that few random inputs reach it.
    """
    steps = math.ceil(math.log(_SURPRISE * math.prod(shape.sizes), max(2, shape.alphabet)))
    if shape.paired:
        return Survey(min(steps, *shape.sizes))
    return Survey(min(steps + 1, (shape.sizes[0] + 1) // 2))


def probe(shape: Shape, length: int, collisions: int, seed: int) -> Probe:
    """Return a request for the circuit that finds a match of `length` symbols by comparing hashes.

    `collisions` counts the earlier tries that failed by a hash collision. Each makes the hashes
    longer.
    """
    # So no input can keep a run going. The hashes are long enough to collide seldom, but never
    # longer than the symbols that they stand for.
    windows = math.prod(size - length + 1 for size in shape.sizes) * (1 if shape.paired else 2)
    bits = max(windows.bit_length() + _SPARE_BITS, symbol_bits(shape)) + 2 * collisions
    spelt = symbol_bits(shape) * (length if shape.paired else length // 2 + 1)
    return Probe(length, min(bits, spelt), seed)


def symbol_bits(shape: Shape) -> int:
    """Return the number of bits that a symbol takes in the `network` solver's circuits.

    If the input has positions that must match nothing, such as masked letters, each of the two
    compared texts gets one more symbol code for those positions.
    """
    return max(1, (shape.alphabet + 2 * shape.gaps - 1).bit_length())


def facing(shape: Shape, site: int) -> tuple[range, range]:
    """Return two equally long ranges of positions, whose symbols are compared pair by pair.

    For LCS the ranges lie in the strings x and y, and `site` is a position in x minus its partner
    in y. For LPS they lead outwards from a palindrome's centre, one to the right and one to the
    left, and `site` is the sum of any two partners.
    """
    one, other = shape.sizes[0], shape.sizes[-1]
    if shape.paired:
        both = range(max(0, site), one), range(max(0, -site), other)
    else:
        both = range((site + 1) // 2, one), range(site // 2, -1, -1)
    size = min(map(len, both))
    return both[0][:size], both[1][:size]
