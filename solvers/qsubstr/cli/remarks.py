"""This module warns of answers that may mislead, such as a match through unknown bases."""

from collections.abc import Iterator, Sequence

from qsubstr.api.solve import all_dropped
from qsubstr.core.task import Task
from qsubstr.inputs.files import Chosen
from qsubstr.inputs.letters import HEAD, LEAST_BARE, is_nucleotides
from qsubstr.suite.records import Record

_STREAK = 10  # so many of one sign in a row, such as N, are taken for unknown letters or a gap


def remarks(
    task: Task, inputs: Sequence[Chosen], records: Sequence[Record], *, strand_given: bool
) -> Iterator[str]:
    """Yield the warnings and hints to print after solving, such as that a match includes gaps.

    `records` are the solvers' results. `inputs` are the texts that came from files, and so is empty
    for literal strings. `strand_given` says that the user chose a DNA strand, and needs no hint
    about it.
    """
    for words in filter(None, (all_dropped(r.length, r.quantum) for r in records)):
        yield f"warning: {words}"
    matches = [record.substring or "" for record in records]
    if any("N" * _STREAK in match for match in matches):
        yield "warning: the match goes through a streak of N, or unknown bases. Use --mask N."
    aligned = any(each.file.has_sequences for each in inputs)
    if aligned and any("X" * _STREAK in match for match in matches):
        yield "warning: the match goes through a streak of X, or unknown residues. Use --mask X."
    for sign in "-.?~" if aligned else "-":
        if any(sign * (1 if aligned else _STREAK) in match for match in matches):
            yield f"warning: the match goes through the gap sign {sign!r}. Use --mask {sign!r}."
    if any(each.file.circular for each in inputs):
        yield "a circular record is read as a line, so a match across its origin is not seen."
    dna = bool(inputs) and all(map(_is_dna, inputs))
    if dna and {*map(_fourth_base, inputs)} == {"T", "U"}:
        yield "warning: one input has U and the other T, which do not match. Write both with T."
    if dna and not (task.turns or strand_given):
        if task.problem == "lcs":
            yield "only the forward strand was compared. --strand both adds the reverse complement."
        else:
            yield "this palindrome is a plain reversal. --complement finds a reverse complement."


def _fourth_base(chosen: Chosen) -> str:
    """Return which of T (for DNA) and U (for RNA) occur near the input's start.

    The result is "T", "U", "TU" or "".
    """
    sample = str(chosen.text[:HEAD]).upper()
    return "".join(base for base in "TU" if base in sample)


def _is_dna(chosen: Chosen) -> bool:
    """Return whether the input looks like DNA or RNA. Short plain text does not count."""
    long_enough = chosen.file.has_sequences or len(chosen.text) >= LEAST_BARE
    return isinstance(chosen.text, str) and long_enough and is_nucleotides(chosen.text)
