"""This module picks from input files the records (named sequences) that the user asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from qsubstr.core.errors import Error
from qsubstr.core.sequences import Joined, Named, Text
from qsubstr.core.task import PROBLEMS
from qsubstr.core.wording import visible
from qsubstr.inputs import parsers, record_names
from qsubstr.inputs.files import File
from qsubstr.inputs.raw import label

_LISTED = 8  # the most records that a message names


@dataclass(frozen=True)
class Chosen:
    """One text that a command is to solve, with its name and the file that it was taken from."""

    name: str
    text: Text
    file: File


def inputs_for(
    problem: str, files: Sequence[File], wanted: Sequence[str], *, all_records: bool = False
) -> list[Chosen]:
    """Pick the texts to solve from the files that a command was given: two for LCS, one for LPS.

    `wanted` holds the values of `--record`, each the name or number of a sequence in a file. With
    `all_records`, all sequences of a file are joined into one input. Raise `Error` if the choice is
    ambiguous or impossible.
    """
    needed = PROBLEMS[problem]
    if all_records:
        if wanted:
            raise Error("give --record or --all-records, not both.")
        if len(files) < needed:
            raise Error(
                "with --all-records, lcs needs two files: each is one input.\n"
                "To compare two records of one file, give --record twice in its place."
            )
        return [Chosen(Path(f.path).name, Joined.of(sound(f.records)), f) for f in files]
    if len(wanted) > needed:
        raise Error(f"{problem} takes --record at most {'twice' if needed == 2 else 'once'}.")
    names: list[str | None] = list(wanted)
    if len(files) < needed:
        if len(files[0].records) == 1:
            raise Error("lcs needs two files, or one file with two records.")
        if len(files[0].records) == 2 and not wanted:
            return [Chosen(each.name, each.text, files[0]) for each in sound(files[0].records)]
        if len(wanted) < needed:
            raise Error(
                f"{label(files[0].path)} holds {len(files[0].records):,} records. With one file, "
                f"lcs needs --record twice, once for each sequence:\n{_listing(files[0])}"
            )
        files = [*files, *files]
    if len(wanted) < len(files):
        # A single --record for two files applies to each file that has several records.
        several = any(len(file.records) > 1 for file in files)
        names = [
            wanted[0] if wanted and (len(f.records) > 1 or not several) else None for f in files
        ]
    picked = sound([pick(file, name) for file, name in zip(files, names, strict=True)])
    return [Chosen(each.name, each.text, file) for each, file in zip(picked, files, strict=True)]


def pick(file: File, wanted: str | None, option: str = "--record") -> Named:
    """Return the record (named sequence) of a file whose name, or else number from 1, is `wanted`.

    A name may be shortened, as `record_names.fitting` describes, or be that of a segment in a
    sequence graph. If `wanted` is None, return the file's only record. Unless exactly one record
    fits, raise an `Error` that lists the records and tells the user to choose with `option`.
    """
    records = file.records
    matches = [record for record in records if wanted in (None, record.name)]
    if wanted and not matches:
        numbered = wanted.isdecimal() and len(wanted) < 20 and 1 <= int(wanted) <= len(records)
        matches = (
            [segment for segment in file.segments if segment.name == wanted]
            or ([records[int(wanted) - 1]] if numbered else [])
            or [records[at] for at in record_names.fitting(wanted, [r.name for r in records])]
        )
    if len(matches) == 1:
        return matches[0]
    trouble = f"{len(matches) or 'no'} records" + (f" named {wanted!r}" if wanted else "")
    every = "" if wanted else "Use them all with --all-records, or "
    raise Error(
        f"{label(file.path)} holds {trouble}. {every}{'pick' if every else 'Pick'} one with "
        f"{option} NAME or NUMBER:\n{_listing(file)}"
    )


def sound(records: Sequence[Named]) -> Sequence[Named]:
    """Return the records (named sequences) unchanged, or raise `Error` if one is flawed.

    A record is flawed if the parser found a stray digit among its letters.
    """
    for record in records:
        if isinstance(record, parsers.Flawed):
            raise Error(record.fault)
    return records


def _listing(file: File) -> str:
    """List a file's first sequences for an error message, each with its number, name and length."""
    return ", ".join(
        f"{number} {visible(record.name or '(no name)', 30)} ({len(record):,})"
        for number, record in enumerate(file.records[:_LISTED], 1)
    ) + (", …" if len(file.records) > _LISTED else "")
