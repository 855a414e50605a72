"""The state of a binary search on the match length: which lengths are yet to be decided."""

from dataclasses import dataclass, replace

from qsubstr.circuits.questions import Shape


@dataclass(frozen=True)
class Bracket:
    """The state of a binary search for the longest match.

    It holds the longest length found so far, and the longer lengths that are still possible.
    """

    # `open` has one range of lengths for LCS. For LPS it has the odd and the even lengths, which
    # are searched separately. A length counts as too long once its test has found nothing `tries`
    # times.

    best: int
    open: tuple[range, ...]
    tries: int = 1
    failed: int = 0  # how many tests of the present length have found nothing

    @staticmethod
    def whole(shape: Shape, tries: int = 1) -> "Bracket":
        """Return the starting state, in which every length that fits the inputs is possible.

        For palindromes, odd and even lengths are searched separately, since a palindrome of d
        symbols implies one of d - 2 but not one of d - 1.
        """
        stop = min(shape.sizes) + 1
        spans = [range(1, stop)] if shape.paired else [range(1, stop, 2), range(2, stop, 2)]
        return Bracket(0, tuple(filter(None, spans)), tries)

    @property
    def length(self) -> int | None:
        """The match length that the binary search tests next, or None if the search is over."""
        # It is the middle of the first range of undecided lengths, or the lower of its middle two.
        return self.open[0][self._middle] if self.open else None

    def after(self, found: int | None) -> "Bracket":
        """Return the binary search's next state, given the result of its latest test.

        `found` is the length of the match that the test found, or None if it found none.
        """
        if found is not None:
            spans = [span[len(range(span.start, found + 1, span.step)) :] for span in self.open]
            return Bracket(found, tuple(filter(None, spans)), self.tries)
        if self.failed + 1 < self.tries:
            return replace(self, failed=self.failed + 1)
        spans = [self.open[0][: self._middle], *self.open[1:]]
        return Bracket(self.best, tuple(filter(None, spans)), self.tries)

    def may_end_on(self, length: int) -> bool:
        """Return whether the search can still end with an answer of `length` symbols."""
        return length == self.best or any(length in span for span in self.open)

    @property
    def _middle(self) -> int:
        return (len(self.open[0]) - 1) // 2
