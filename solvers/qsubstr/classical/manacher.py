"""Manacher's algorithm: a centre inside a known palindrome starts from its mirror's radius."""

import numpy as np

from qsubstr.jit import jit
from qsubstr.symbols import Symbols, symbols
from qsubstr.task import Match, Text


def lps(x: Text) -> Match:
    """The longer of the longest odd and the longest even palindrome. Linear time."""
    text = symbols(x)
    length, start = max(_longest(text, 1), _longest(text, 0))
    return Match(length, (start,))


@jit
def _longest(x: Symbols, middle: int) -> tuple[int, int]:
    """Length and start of the longest x[i - r : i + middle + r] that is a palindrome."""
    radii = np.empty(len(x), np.int32)
    best = start = centre = reach = 0
    for i in range(len(x)):
        radius = min(int(radii[2 * centre - i]), reach - i) if i < reach else 0
        most = min(i, len(x) - i - middle)
        while radius < most and x[i - radius - 1] == x[i + middle + radius]:
            radius += 1
        radii[i] = radius
        if i + radius > reach:
            centre, reach = i, i + radius
        if 2 * radius + middle > best:
            best, start = 2 * radius + middle, i - radius
    return best, start
