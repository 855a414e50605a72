"""Ruling out palindromes with fewer comparisons than the text has centres.

The block scan (`block_scan.py`) may only ask a circuit whether two symbols are equal. The answer
for two symbols that mirror each other serves one centre. The *sieve* instead asks whether a symbol
equals the text's first one, which serves every centre nearby: if two mirrored symbols get different
answers, they differ. It asks only when the answers so far do not rule a centre out.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

# To rule out a longer palindrome it rules out one of this length, and so keeps few answers.
_LONGEST = 64
_POSITIONS = 10_000  # a sample of this size gives the mean to within a few percent


class _Window:
    """The sieve's answers for the next few symbols, and the centres that those answers rule out.

    A *place* counts from the window's start. A centre is named by the sum of two places that mirror
    each other around it.
    """

    def __init__(self) -> None:
        # Bit masks: the places whose symbol is the text's first one, and those where it is not.
        self.same = self.other = self.ruled_out = 0

    def learn(self, place: int, *, same: bool) -> None:
        """Note whether the symbol at `place` equals the text's first one."""
        self.ruled_out |= (self.other if same else self.same) << place
        self.same |= same << place
        self.other |= (not same) << place

    def best_place(self, centre: int) -> int | None:
        """Return the place to ask about next, or None if no answer is missing around `centre`.

        It is the place whose answer is expected to rule out the most centres from `centre` on.
        """
        known, left = self.same | self.other, ~self.ruled_out >> centre << centre

        def worth(place: int) -> float:
            # In DNA the answer is no three times in four. The present centre counts twice, and a
            # later place stays in the window for longer.
            by_no, by_yes = (each << place & left for each in (self.same, self.other))
            no, yes = (each.bit_count() + (each >> centre & 1) for each in (by_no, by_yes))
            return 3 * no + yes + 2 * place / centre

        places = (p for p in range(centre + 1) if 2 * p != centre and not known >> p & 1)
        return max(places, key=worth, default=None)

    def move_on(self) -> None:
        """Move the window by one symbol, and forget the answer that leaves it."""
        self.same, self.other, self.ruled_out = self.same >> 1, self.other >> 1, self.ruled_out >> 2


def find_by_sieve(text: Sequence[int], length: int) -> tuple[list[range], int]:
    """Return the palindromes of `length` or `length` + 1 symbols, and the number of comparisons.

    Each longer palindrome has one of those in its middle. Between two comparisons it remembers only
    its position, and what it has learnt about the next `length` + 1 symbols.
    """
    found, comparisons, window = [], 0, _Window()

    def equal(i: int, j: int) -> bool:
        nonlocal comparisons
        comparisons += 1
        return text[i] == text[j]

    def is_palindrome(start: int, last: int) -> bool:
        while not window.ruled_out >> last & 1:
            if (place := window.best_place(last)) is None:
                pairs = (k for k in range((last + 1) // 2) if window.other >> k & 1)
                return all(equal(start + k, start + last - k) for k in pairs)
            window.learn(place, same=equal(start + place, 0))
        return False

    for start in range(len(text)):
        for size in range(length, min(length + 1, len(text) - start) + 1):
            if is_palindrome(start, size - 1):
                found.append(range(start, start + size))
        window.move_on()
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
