"""Seeded families of inputs. The stream is SHAKE-256, so no library release can change them."""

import hashlib
import string
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from qsubstr.core.task import PROBLEMS

Codes = NDArray[np.uint32]
Draw = Callable[[int, int], Codes]  # draw(how many, below what)
MAX_ALPHABET = 20_000
_FIRST_HAN = 0x4E00  # a long stretch of printable letters


def generate(family: str, problem: str, size: int, alphabet: int, seed: int) -> tuple[str, ...]:
    """The inputs of one instance, each of `size` symbols out of `alphabet` letters."""
    draws = 0

    def draw(count: int, below: int) -> Codes:
        nonlocal draws
        draws += 1
        stream = hashlib.shake_256(f"{family} {size} {alphabet} {seed} {draws}".encode())
        return np.frombuffer(stream.digest(4 * count), "<u4") % np.uint32(below)

    letters = {2: "01", 4: "ACGT"}.get(alphabet, string.ascii_lowercase)
    points = np.array([ord(letter) for letter in letters], "<u4")
    if alphabet > len(letters):
        points = np.arange(_FIRST_HAN, _FIRST_HAN + alphabet, dtype="<u4")
    texts = FAMILIES[family](draw, PROBLEMS[problem], size, alphabet)
    return tuple(str(points[codes].data, "utf-32-le") for codes in texts)


def _random(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    return [draw(size, alphabet) for _ in range(inputs)]


def _planted(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """Random text with a shared stretch, or a palindrome, of a quarter of its length."""
    texts, motif = _random(draw, inputs, size, alphabet), draw(size // 4, alphabet)
    if inputs == 1:
        motif[len(motif) - len(motif) // 2 :] = motif[: len(motif) // 2][::-1]
    for text, start in zip(texts, draw(inputs, size - len(motif) + 1), strict=True):
        text[start : start + len(motif)] = motif
    return texts


def _periodic(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """One random word of about √size symbols, repeated, from a different offset in each input."""
    word = draw(max(2, round(size**0.5)), alphabet)
    return [np.resize(np.roll(word, offset), size) for offset in range(inputs)]


def _fibonacci(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """Windows of the Fibonacci word, which has two letters and many long repeats."""
    shorter, word = np.array([0], np.uint32), np.array([0, 1], np.uint32)
    while len(word) < 2 * size:
        shorter, word = word, np.concatenate([word, shorter])
    return [word[start : start + size] for start in draw(inputs, size + 1)]


def _equal(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    return [np.zeros(size, np.uint32)] * inputs


def _disjoint(draw: Draw, inputs: int, size: int, alphabet: int) -> list[Codes]:
    """Half of the alphabet in each input. For LPS the letters in turn, so no palindrome grows."""
    if inputs == 1:
        return [np.resize(np.arange(alphabet, dtype=np.uint32), size)]
    half = alphabet // 2
    return [draw(size, half), half + draw(size, alphabet - half)]


FAMILIES = {
    "random": _random,
    "planted": _planted,
    "periodic": _periodic,
    "fibonacci": _fibonacci,
    "equal": _equal,
    "disjoint": _disjoint,
}
