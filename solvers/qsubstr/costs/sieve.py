"""Ruling out palindromes with fewer comparisons than the text has centres.

The block scan (`block_scan.py`) may only ask a circuit whether two symbols are equal. The answer
for two symbols that mirror each other serves one centre. The *sieve* instead asks whether a symbol
equals the text's first one, which serves every centre nearby: if two mirrored symbols get different
answers, they differ. It asks only when the answers so far do not rule a centre out.
"""

from collections.abc import Sequence
from functools import cache
from itertools import product

import numpy as np

# To rule out a longer palindrome it rules out one of this length, and so keeps few answers.
_LONGEST = 64
_POSITIONS = 10_000  # a sample of this size gives the mean to within a few percent


def find_by_sieve(text: Sequence[int], length: int) -> tuple[list[range], int]:
    """Return the palindromes of `length` or `length` + 1 symbols, and the number of comparisons.

    Each longer palindrome has one of those in its middle. Between two comparisons it remembers only
    its position, and the answers for the next `length` + 1 symbols.
    """
    found, comparisons, answers = [], 0, dict[int, bool]()

    def equal(i: int, j: int) -> bool:
        nonlocal comparisons
        comparisons += 1
        return text[i] == text[j]

    def answer(at: int) -> bool:
        if at not in answers:
            answers[at] = equal(at, 0)
        return answers[at]

    def turn(pair: tuple[int, int]) -> tuple[int, int]:
        """Rank first the pairs with most answers, and among those the likeliest to differ."""
        known = [answers[at] for at in pair if at in answers]
        return -len(known), -sum(known)

    for start, size in product(range(len(text)), (length, length + 1)):
        answers.pop(start - 1, None)
        if start + size > len(text):
            continue
        pairs = sorted(((start + k, start + size - 1 - k) for k in range(size // 2)), key=turn)
        passes = all(answer(i) == answer(j) for i, j in pairs)
        if passes and all(answers[i] or equal(i, j) for i, j in pairs):
            found.append(range(start, start + size))
    return found, comparisons


def comparisons_with_sieve(alphabet: int, length: int) -> float:
    """Return how many comparisons `find_by_sieve` makes for each position of a random text.

    The result is the mean of a seeded sample.
    """
    return _sampled(alphabet, min(length, _LONGEST))


@cache
def _sampled(alphabet: int, length: int) -> float:
    text = np.random.default_rng(0).integers(alphabet, size=_POSITIONS + length).tolist()
    return find_by_sieve(text, length)[1] / _POSITIONS
