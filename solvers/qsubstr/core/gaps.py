"""The rewriting of masks, records and DNA strands into plain strings that any solver can take.

A *gap* is a symbol that matches nothing: a masked letter, or the border between two records. Each
input's gaps become a symbol that occurs nowhere else. Where a reverse complement is needed, it is
taken of x, the first input.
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
    """Return whether an input has several records or a masked letter."""
    masked = bool(task.mask) and not task.letters.isdisjoint(task.mask)
    return masked or any(map(borders, task.inputs))


def is_plain(task: Task) -> bool:
    """Return whether the task's inputs can be compared just as they are.

    They can unless one has a masked letter or several records (named sequences), or the task asks
    for reverse complements.
    """
    return not task.turns and not has_gaps(task)


def plain_sizes(task: Task) -> tuple[int, ...]:
    """Return the length of each input, with the first doubled, plus 1, if both DNA strands count.

    That input is then joined with its reverse complement, with a separator between the two.
    """
    first, *rest = task.sizes
    return (2 * first + 1 if task.strand == "both" else first, *rest)


def plain_strings(task: Task) -> tuple[Text, Text]:
    """Return the two plain strings that a classical algorithm compares for this task.

    For LCS they are x, on the strands that the task asks for, and y. For LPS they are x and the
    string of the symbols that must stand opposite x's in a palindrome. In both, masked letters and
    the borders between records match nothing.
    """
    if is_plain(task):
        return task.inputs[0], task.inputs[-1]
    spaced = Spaced(task)
    return spaced.common() if task.problem == "lcs" else (spaced.texts[0], spaced.mirror())


class Spaced:
    """A task's inputs, with every masked letter and record border replaced by an unused symbol.

    Such a place is a gap, and matches nothing. `gaps[k]` is the symbol for the gaps of input k, and
    `texts` are the rewritten inputs, which keep their lengths.
    """

    def __init__(self, task: Task) -> None:
        self._task, self._partners = task, task.complements
        free = (chr(n) for n in count(1) if chr(n) not in task.letters | self._partners.keys())
        *self.gaps, self._joint = islice(free, 3)

    @cached_property
    def texts(self) -> list[str]:
        """The inputs with an unused symbol in place of each masked letter and record border."""
        return [concatenated(self._portions(number)) for number in range(len(self._task.inputs))]

    def common(self) -> tuple[str, str]:
        """Return two plain strings whose common substrings are exactly the LCS task's matches.

        The first is x, its reverse complement, or both with an unused symbol between them, as the
        setting `strand` asks. The second is y.
        """
        task, forward, reverse = self._task, self._portions(0), self._portions(0, turned=True)
        both = chain(forward, self.gaps[0], reverse)
        x = concatenated({"forward": forward, "reverse": reverse, "both": both}[task.strand])
        # y needs no copy if it is one record: its masked letters already match nothing in x,
        # unless one is the complement of a letter of x.
        y = task.inputs[1]
        if isinstance(y, str) and not borders(y) and self._partners.keys().isdisjoint(task.mask):
            return x, y
        return x, concatenated(self._portions(1))

    def _portions(self, number: int, *, turned: bool = False) -> Iterator[str]:
        """Yield input `number` in short pieces, with its masked letters and borders replaced.

        If `turned`, the pieces make up its reverse complement.
        """
        gap, records = self.gaps[number], pieces(self._task.inputs[number])
        changes = translation(
            (self._partners if turned else {}) | dict.fromkeys(self._task.mask, gap)
        )
        for at, record in enumerate(records[::-1] if turned else records):
            yield gap * (at > 0)
            for portion in portions(_as_str(record), backwards=turned):
                yield portion.translate(changes) if changes else portion

    def mirror(self) -> str:
        """Return the string that has, for each symbol of x, the one opposite it in a palindrome.

        That is the symbol itself or its complement. For a masked letter or a record border it is a
        symbol that x lacks.
        """
        return self.texts[0].translate(translation(self._partners | {self.gaps[0]: self.gaps[1]}))

    def interleaved(self) -> str:
        """Return one string whose ordinary palindromes stand for the LPS task's palindromes.

        Each symbol of x is followed by the one that must stand opposite it, and a separator stands
        before, between and after these pairs. `from_interleaved` converts a match back.
        """
        pairs = map("".join, zip(self.texts[0], self.mirror(), strict=True))
        return self._joint.join(["", *pairs, ""])


def from_strands(task: Task, match: Match, second: int) -> Match:
    """Convert a match on x's reverse complement to a position in x itself, and set its `strand`.

    If the task asks for both strands, the reverse complement's positions count from `second`. A
    match on the forward strand stays as it is, and an empty one gets the positions 0.
    """
    at, *rest = match.positions
    if task.strand == "forward" or not match.length or (task.strand == "both" and at < second):
        return match if match.length else Match(0, (0,) * len(task.inputs), match.quantum)
    at -= second * (task.strand == "both")
    return replace(match, positions=(task.sizes[0] - at - match.length, *rest), strand="reverse")


def from_interleaved(match: Match) -> Match:
    """Convert a palindrome of the string from `Spaced.interleaved` to a palindrome of x.

    That string has a pair of characters and a separator for each symbol of x. A symbol counts only
    if the palindrome covers its whole pair.
    """
    first, stop = (match.positions[0] + 1) // 3, (match.positions[0] + match.length) // 3
    return replace(match, length=max(0, stop - first), positions=(first * (stop > first),))


def _as_str(text: str | bytes) -> str:
    return text.decode("latin-1") if isinstance(text, bytes) else text
