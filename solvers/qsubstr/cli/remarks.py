"""This module gathers the warnings and hints that `lcs` and `lps` print below their table."""

from collections.abc import Iterator, Sequence

from qsubstr.api.solve import all_dropped
from qsubstr.core.task import Task
from qsubstr.inputs.doubtful_matches import doubts, mixed_bases
from qsubstr.inputs.files import CIRCULAR_NOTE
from qsubstr.inputs.letters import LEAST_BARE, is_nucleotides
from qsubstr.inputs.picking import Chosen
from qsubstr.suite.records import Record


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
    sequences = any(each.file.has_sequences for each in inputs)
    dna = bool(inputs) and all(map(_is_dna, inputs))
    for words in (*doubts(matches, sequences=sequences), *mixed_bases(task.inputs * dna)):
        yield f"warning: {words}"
    if any(each.file.circular for each in inputs):
        yield CIRCULAR_NOTE
    if dna and not (task.turns or strand_given):
        if task.problem == "lcs":
            yield "only the forward strand was compared. --strand both adds the reverse complement."
        else:
            yield "this palindrome is a plain reversal. --complement finds a reverse complement."


def _is_dna(chosen: Chosen) -> bool:
    """Return whether the input looks like DNA or RNA. Short plain text does not count."""
    long_enough = chosen.file.has_sequences or len(chosen.text) >= LEAST_BARE
    return isinstance(chosen.text, str) and long_enough and is_nucleotides(chosen.text)
