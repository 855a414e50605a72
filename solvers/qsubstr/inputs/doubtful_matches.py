"""This module warns of matches that may mislead, such as one through unknown bases."""

from collections.abc import Iterator, Sequence

from qsubstr.core.sequences import Text
from qsubstr.inputs.letters import HEAD

_STREAK = 10  # so many of one sign in a row, such as N, are taken for unknown letters or a gap


def doubts(matches: Sequence[str], *, sequences: bool) -> Iterator[str]:
    """Yield a warning for each kind of placeholder that occurs in the matched substrings.

    A placeholder is a run of N or X, which stand for unknown letters, or an alignment's gap sign,
    such as `-`. `sequences` says that the inputs are biological sequences. Only then does X count,
    and a single gap sign is enough.
    """
    if any("N" * _STREAK in match for match in matches):
        yield "the match goes through a streak of N, or unknown bases. Use --mask N."
    if sequences and any("X" * _STREAK in match for match in matches):
        yield "the match goes through a streak of X, or unknown residues. Use --mask X."
    for sign in "-.?~" if sequences else "-":
        if any(sign * (1 if sequences else _STREAK) in match for match in matches):
            yield f"the match goes through the gap sign {sign!r}. Use --mask {sign!r}."


def mixed_bases(nucleotides: Sequence[Text]) -> Iterator[str]:
    """Yield a warning if one input has DNA's T near its start, and the other RNA's U."""
    starts = [str(text[:HEAD]).upper() for text in nucleotides]
    if {"".join(base for base in "TU" if base in start) for start in starts} == {"T", "U"}:
        yield "one input has U and the other T, which do not match. Write both with T."
