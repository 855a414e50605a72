"""Masks, records and strands in terms of plain strings.

A *gap* is a symbol that matches nothing: a masked letter, or the border between two records. Each
input's gaps become a symbol that occurs nowhere else, and x is the input that is turned round.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain, count, islice

from qsubstr.core.portions import concatenated, portions
from qsubstr.core.sequences import Text, borders, pieces
from qsubstr.core.solver import Match
from qsubstr.core.strands import translation
from qsubstr.core.task import Task


def has_gaps(task: Task) -> bool:
    """Whether an input has several records or a masked letter."""
    masked = bool(task.mask) and not task.letters.isdisjoint(task.mask)
    return masked or any(map(borders, task.inputs))


def is_plain(task: Task) -> bool:
    """Whether the inputs are to be compared just as they are."""
    return not task.turns and not has_gaps(task)


def plain_sizes(task: Task) -> tuple[int, ...]:
    """The lengths of `Spaced.common`, or of the one input."""
    first, *rest = task.sizes
    return (2 * first + 1 if task.strand == "both" else first, *rest)


def plain_strings(task: Task) -> tuple[Text, Text]:
    """For LCS, x with its strands and y. For LPS, x and the `Spaced.mirror` of it."""
    if is_plain(task):
        return task.inputs[0], task.inputs[-1]
    spaced = Spaced(task)
    return spaced.common() if task.problem == "lcs" else (spaced.texts[0], spaced.mirror())


class Spaced:
    """A task's inputs as `texts` of the same lengths, with `gaps[k]` for each gap of input k."""

    def __init__(self, task: Task) -> None:
        self._task, self._partners = task, task.complements
        free = (chr(n) for n in count(1) if chr(n) not in task.letters | self._partners.keys())
        *self.gaps, self._joint = islice(free, 3)

    @cached_property
    def texts(self) -> list[str]:
        """Each input with its gaps."""
        return [concatenated(self._portions(number)) for number in range(len(self._task.inputs))]

    def common(self) -> tuple[str, str]:
        """Two strings whose common substrings are the task's matches, on its strands."""
        task, forward, reverse = self._task, self._portions(0), self._portions(0, turned=True)
        both = chain(forward, self.gaps[0], reverse)
        x = concatenated({"forward": forward, "reverse": reverse, "both": both}[task.strand])
        # A masked letter of y is a gap as it stands, unless it is the complement of a letter of x.
        y = task.inputs[1]
        if isinstance(y, str) and not borders(y) and self._partners.keys().isdisjoint(task.mask):
            return x, y
        return x, concatenated(self._portions(1))

    def _portions(self, number: int, *, turned: bool = False) -> Iterator[str]:
        """That input with its gaps, or its reverse complement."""
        gap, records = self.gaps[number], pieces(self._task.inputs[number])
        changes = translation(
            (self._partners if turned else {}) | dict.fromkeys(self._task.mask, gap)
        )
        for at, record in enumerate(records[::-1] if turned else records):
            yield gap * (at > 0)
            for portion in portions(_as_str(record), backwards=turned):
                yield portion.translate(changes) if changes else portion

    def mirror(self) -> str:
        """For each symbol of x, the one that must stand opposite it in a palindrome."""
        return self.texts[0].translate(translation(self._partners | {self.gaps[0]: self.gaps[1]}))

    def interleaved(self) -> str:
        """Each symbol and its mirror between joints: its plain palindromes are the task's."""
        pairs = map("".join, zip(self.texts[0], self.mirror(), strict=True))
        return self._joint.join(["", *pairs, ""])


def from_strands(task: Task, match: Match, second: int) -> Match:
    """A match in terms of the inputs as given. With both strands, x's second starts at `second`."""
    at, *rest = match.positions
    if task.strand == "forward" or not match.length or (task.strand == "both" and at < second):
        return match if match.length else Match(0, (0,) * len(task.inputs), match.quantum)
    at -= second * (task.strand == "both")
    return replace(match, positions=(task.sizes[0] - at - match.length, *rest), strand="reverse")


def from_interleaved(match: Match) -> Match:
    """The symbols that a palindrome of `Spaced.interleaved` covers with both their cells."""
    first, stop = (match.positions[0] + 1) // 3, (match.positions[0] + match.length) // 3
    return replace(match, length=max(0, stop - first), positions=(first * (stop > first),))


def _as_str(text: str | bytes) -> str:
    return text.decode("latin-1") if isinstance(text, bytes) else text
