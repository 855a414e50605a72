"""This module generates synthetic inputs from a seed, in families such as random or periodic.

Its random numbers come from the hash SHAKE-256, so no library release can change the inputs. Each
family is a function that returns `inputs` texts (two for LCS, one for LPS) of `size` symbols, as
arrays of letter numbers below `alphabet`.
"""

import hashlib
import math
import string
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from qsubstr.core.task import PROBLEMS

Codes = NDArray[np.uint32]
Draw = Callable[[int, int], Codes]  # draw(count, below) gives `count` random integers under `below`
MAX_ALPHABET = 20_000
_FIRST_HAN = 0x4E00  # Chinese characters start here, enough of them for any large alphabet
_FIRST_WIDE = 0x10000  # and for `DISTINCT`, Unicode has no gap from here on
DISTINCT, MAX_DISTINCT = "distinct", 0x110000 - _FIRST_WIDE  # its name, and its largest size


def generate(family: str, problem: str, size: int, alphabet: int, seed: int) -> tuple[str, ...]:
    """Return the synthetic texts for one problem instance: two for LCS, or one for LPS.

    Each has `size` symbols from an alphabet of `alphabet` letters. `family` is a key of
    `GENERATORS`, such as "random". The same arguments always give the same texts.
    """
    draws = 0

    def draw(count: int, below: int) -> Codes:
        """Return the next `count` pseudo-random integers, each from 0 to `below` - 1."""
        nonlocal draws
        draws += 1
        stream = hashlib.shake_256(f"{family} {size} {alphabet} {seed} {draws}".encode())
        return np.frombuffer(stream.digest(4 * count), "<u4") % np.uint32(below)

    alphabet = size if family == DISTINCT else alphabet
    letters = {2: "01", 4: "ACGT"}.get(alphabet, string.ascii_lowercase)
    points = np.array([ord(letter) for letter in letters], "<u4")
    if alphabet > len(letters):
        first = _FIRST_HAN if alphabet <= MAX_ALPHABET else _FIRST_WIDE
        points = np.arange(first, first + alphabet, dtype="<u4")
    texts = GENERATORS[family](draw, PROBLEMS[problem], size, alphabet)
    return tuple(str(points[codes].data, "utf-32-le") for codes in texts)


def _random(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """Return texts in which each letter is drawn independently at random.

    There are `inputs` texts of `size` letters, each a number below `alphabet`. `draw(count, below)`
    supplies the random numbers.
    """
    return [draw(size, alphabet) for _ in range(inputs)]


def _planted(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """Return random texts that hold a planted match, a quarter as long as they are.

    The match is a common substring if there are two texts, and a palindrome if there is one. There
    are `inputs` texts of `size` letters, each a number below `alphabet`. `draw(count, below)`
    supplies the random numbers.
    """
    texts, motif = _random(draw, inputs, size, alphabet), draw(size // 4, alphabet)
    if inputs == 1:
        motif[len(motif) - len(motif) // 2 :] = motif[: len(motif) // 2][::-1]
    for text, start in zip(texts, draw(inputs, size - len(motif) + 1), strict=True):
        text[start : start + len(motif)] = motif
    return texts


def _periodic(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """Return texts that repeat one random word of about √size letters, each from its own offset.

    There are `inputs` texts of `size` letters, each a number below `alphabet`. `draw(count, below)`
    supplies the random numbers.
    """
    word = draw(max(2, round(size**0.5)), alphabet)
    return [np.resize(np.roll(word, offset), size) for offset in range(inputs)]


def _fibonacci(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """Return random substrings of the Fibonacci word, which has two letters and long repeats.

    There are `inputs` of them, each of `size` letters. `draw(count, below)` supplies the random
    starts, and `alphabet` is not used.
    """
    shorter, word = np.array([0], np.uint32), np.array([0, 1], np.uint32)
    while len(word) < 2 * size:
        shorter, word = word, np.concatenate([word, shorter])
    return [word[start : start + size] for start in draw(inputs, size + 1)]


def _equal(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """Return `inputs` texts that each repeat the letter number 0, `size` times."""
    return [np.zeros(size, np.uint32)] * inputs


def _disjoint(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """Return texts of `size` letters, numbered below `alphabet`, with the shortest possible match.

    For LCS (`inputs` is 2), each text draws from its own half of the alphabet, so they share no
    letter. For LPS, the one text cycles through the alphabet.
    """
    if inputs == 1:
        return [np.resize(np.arange(alphabet, dtype=np.uint32), size)]
    half = alphabet // 2
    return [draw(size, half), half + draw(size, alphabet - half)]


def _distinct(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """Return texts that each have all of `size` letters once, in a random order.

    Two texts share a substring of √size / 2 letters. That is about the hardest length for a quantum
    query algorithm to find.
    """

    def shuffled(codes: Codes) -> Codes:
        return codes[np.argsort(draw(len(codes), 2**32 - 1), kind="stable")]

    x, length = shuffled(np.arange(size, dtype=np.uint32)), math.isqrt(size) // 2
    if inputs == 1:
        return [x]
    start, place = draw(2, size - length + 1)
    rest = shuffled(np.delete(x, slice(start, start + length)))
    return [x, np.insert(rest, place, x[start : start + length])]


# The generators that take any alphabet. `DISTINCT` has as many letters as symbols.
FAMILIES = {
    "random": _random,
    "planted": _planted,
    "periodic": _periodic,
    "fibonacci": _fibonacci,
    "equal": _equal,
    "disjoint": _disjoint,
}
GENERATORS = FAMILIES | {DISTINCT: _distinct}
