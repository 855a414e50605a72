"""The state of a binary search on the length."""

from dataclasses import dataclass, replace

from qsubstr.circuits.questions import Shape


@dataclass(frozen=True)
class Bracket:
    """The longest length found, and the longer ones still open, one range per binary search.

    A length counts as too long once its test has found nothing `tries` times.
    """

    best: int
    open: tuple[range, ...]
    tries: int = 1
    failed: int = 0  # of the tries at the present length

    @staticmethod
    def whole(shape: Shape, tries: int = 1) -> "Bracket":
        """All lengths. Palindromes shrink two symbols at a time, so odd and even go apart."""
        stop = min(shape.sizes) + 1
        spans = [range(1, stop)] if shape.paired else [range(1, stop, 2), range(2, stop, 2)]
        return Bracket(0, tuple(filter(None, spans)), tries)

    @property
    def length(self) -> int | None:
        """The midpoint of the first range, rounded up."""
        return self.open[0][self._middle] if self.open else None

    def after(self, found: int | None) -> "Bracket":
        if found is not None:
            spans = [span[len(range(span.start, found + 1, span.step)) :] for span in self.open]
            return Bracket(found, tuple(filter(None, spans)), self.tries)
        if self.failed + 1 < self.tries:
            return replace(self, failed=self.failed + 1)
        spans = [self.open[0][: self._middle], *self.open[1:]]
        return Bracket(self.best, tuple(filter(None, spans)), self.tries)

    def may_end_on(self, length: int) -> bool:
        return length == self.best or any(length in span for span in self.open)

    @property
    def _middle(self) -> int:
        return (len(self.open[0]) - 1) // 2
