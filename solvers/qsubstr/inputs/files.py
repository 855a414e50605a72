"""This module reads input files, and picks from them the records that the user asked for.

A *record* is one named sequence, such as an entry of a FASTA file. A file of plain text or of bytes
counts as one record. Throughout, `kind` is the name of a file format, and `note` is a function that
shows a message to the user.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from qsubstr.core.errors import Error, Note, choose
from qsubstr.core.sequences import Joined, Named, Text
from qsubstr.core.task import PROBLEMS
from qsubstr.core.wording import visible
from qsubstr.inputs import formats, letters, parsers
from qsubstr.inputs.decoding import decode
from qsubstr.inputs.raw import STDIN, label, read_bytes

FORMATS = ("auto", "text", "bytes", *parsers.TEXT, *parsers.BINARY)
_LISTED = 8  # the most records or files that a message names
_CIRCULAR = re.compile(r"^(?:LOCUS|ID )\s+\S+\s.*\bcircular\b", re.MULTILINE)


@dataclass(frozen=True)
class File:
    """An input file that has been read: its path, its format and its named sequences (records).

    A file of plain text or of bytes has a single record.
    """

    path: str | Path
    kind: str  # the format that it was read as
    records: list[Named]
    circular: bool = False  # whether the file declares any of its sequences circular

    @property
    def has_sequences(self) -> bool:
        """True if the file was read as biological sequences, and not as plain text or bytes."""
        return self.kind not in ("text", "bytes")

    def pick(self, wanted: str | None, option: str = "--record") -> Named:
        """Return the record (named sequence) whose name, or else number from 1, is `wanted`.

        If `wanted` is None, return the file's only record. Unless exactly one record fits, raise an
        `Error` that lists the records and tells the user to choose with `option`.
        """
        records = self.records
        matches = [record for record in records if wanted in (None, record.name)]
        if not matches and wanted and wanted.isdecimal() and 1 <= int(wanted[:20]) <= len(records):
            return records[int(wanted) - 1]
        if len(matches) == 1:
            return matches[0]
        listing = ", ".join(
            f"{number} {visible(record.name or '(no name)', 30)} ({len(record):,})"
            for number, record in enumerate(records[:_LISTED], 1)
        ) + (", …" if len(records) > _LISTED else "")
        trouble = f"{len(matches) or 'no'} records" + (f" named {wanted!r}" if wanted else "")
        every = "" if wanted else "Use them all with --all-records, or "
        raise Error(
            f"{label(self.path)} holds {trouble}. {every}{'pick' if every else 'Pick'} one with "
            f"{option} NAME or NUMBER:\n{listing}"
        )


@dataclass(frozen=True)
class Chosen:
    """One text that a command is to solve, with its name and the file that it was taken from."""

    name: str
    text: Text
    file: File


def read(path: str | Path, kind: str, encoding: str | None, note: Note) -> File:
    """Read one file in the format `kind`, and return it with all its named sequences.

    The format "auto" is detected from the content. Plain text or bytes give one sequence.
    """
    return read_all([path], kind, encoding, note)[0]


def read_all(
    paths: Sequence[str | Path], kind: str, encoding: str | None, note: Note
) -> list[File]:
    """Read the files that are to be compared with each other, in the format `kind`.

    The format "auto" is detected for each file. If one of them is a sequence file, such as FASTA,
    then another that has only bases and no header is read as a sequence too.
    """
    if list(paths).count(STDIN) > 1:
        raise Error("standard input can be only one of the inputs.")
    files = [_read(path, kind, encoding, note) for path in paths]
    beside = any(file.has_sequences for file in files)
    guessed = kind == "auto"
    return [_fallen_back(f, beside, note) if guessed and f.kind == "text" else f for f in files]


def sound(records: Sequence[Named]) -> Sequence[Named]:
    """Return the records (named sequences) unchanged, or raise `Error` if one is flawed.

    A record is flawed if the parser found a stray digit among its letters.
    """
    for record in records:
        if isinstance(record, parsers.Flawed):
            raise Error(record.fault)
    return records


def read_as(files: Sequence[File]) -> str:
    """Return a phrase that tells each file's format, such as "a.fa, b.fa as fasta".

    Only the first few files of each format are named, and the rest are counted.
    """
    names: dict[str, list[str]] = {}
    for path, kind in {file.path: file.kind for file in files}.items():
        names.setdefault(kind, []).append(visible(Path(label(path)).name, 40))
    parts = (
        ", ".join(own[:_LISTED]) + f" and {len(own) - _LISTED:,} more" * (len(own) > _LISTED)
        for own in names.values()
    )
    return "; ".join(f"{part} as {kind}" for part, kind in zip(parts, names, strict=True))


def _read(path: str | Path, kind: str, encoding: str | None, note: Note) -> File:
    """Read, decode and parse one file, after detecting its format if `kind` is "auto"."""
    choose("format", kind, FORMATS)
    content: Text = read_bytes(path, exact=kind == "bytes")
    name, whole = label(path), Path(path).name
    assert isinstance(content, bytes)
    found = (formats.of_bytes(content) if kind == "auto" else None) or kind
    if found in ("auto", "text", *parsers.TEXT):
        content = decode(content, name, encoding, note, strict=kind != "text")
        found = formats.of_text(content) if kind == "auto" else kind
    elif encoding:
        note(f"the encoding had no effect: {name} was read as {found}, which is not text.")
    if kind == "bytes":
        return File(path, kind, [Named(whole, content)])
    if found not in FORMATS:
        raw = "text" if isinstance(content, str) else "bytes"
        raise Error(
            f"{name} is in the format {found}, which qsubstr does not read.\n"
            f"Convert it to FASTA, or compare the file itself with --format {raw}."
        )
    if isinstance(content, str) and found == "text":
        if not (text := content.rstrip("\n")):
            note(f"{name} is empty.")
        return File(path, found, [Named(whole, text)])
    try:
        records = parsers.parse(content, found, name, note)
    except Error:
        other = formats.of_text(content) if isinstance(content, str) else found
        if other in (found, "text"):
            raise
        raise Error(f"{name} is not {found}: it looks like {other}.\nLeave out --format.") from None
    if empty := [record for record in records if not record.text]:
        if len(empty) == len(records):
            note(f"{name} has a header but no sequence. Use --format text if it is text.")
        else:
            more = f", nor have {len(empty) - 1:,} more" * (len(empty) > 1)
            note(f"{name}: the record {empty[0].name!r} has no letters{more}.")
    flat = content if found in ("genbank", "embl") and isinstance(content, str) else ""
    return File(path, found, records, "circular" in flat and bool(_CIRCULAR.search(flat)))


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
            raise Error("with --all-records, lcs needs two files: each is one input.")
        return [Chosen(Path(f.path).name, Joined.of(sound(f.records)), f) for f in files]
    if len(wanted) > needed:
        raise Error(f"{problem} takes --record at most {'twice' if needed == 2 else 'once'}.")
    names: list[str | None] = list(wanted)
    if len(files) < needed:
        if len(files[0].records) == 1:
            raise Error("lcs needs two files, or one file with two records.")
        if len(files[0].records) == 2 and not wanted:
            return [Chosen(each.name, each.text, files[0]) for each in sound(files[0].records)]
        if len(wanted) == 1:
            raise Error("with one file, lcs needs --record twice: once for each sequence.")
        files = [*files, *files]
    if len(wanted) < len(files):
        # A single --record for two files applies to each file that has several records.
        several = any(len(file.records) > 1 for file in files)
        names = [
            wanted[0] if wanted and (len(f.records) > 1 or not several) else None for f in files
        ]
    picked = sound([file.pick(name) for file, name in zip(files, names, strict=True)])
    return [Chosen(each.name, each.text, file) for each, file in zip(picked, files, strict=True)]


def _fallen_back(file: File, beside_sequences: bool, note: Note) -> File:
    """Take a second look at a file that fits no known format, and so was read as plain text.

    If it has only bases and another input is a sequence file (`beside_sequences`), return it as a
    sequence. Otherwise return it unchanged, with a warning if it may be meant as a sequence: case
    and spacing count in plain text, so the answer would be silently wrong.
    """
    (record,), name = file.records, label(file.path)
    if not (text := str(record.text)):
        return file
    if beside_sequences and letters.is_bare_bases(text):
        bases = letters.tidy(text, record.name, name)
        return replace(file, kind="bare bases", records=[Named(record.name, bases)])
    mostly, way_out = letters.is_mostly_sequence(text), "Convert it to FASTA"
    if text.lstrip().startswith((">", "@")):
        why = "starts like a sequence file but is none"
    elif mostly and letters.is_bare_bases(text[: letters.HEAD]):
        why, way_out = "has no header", "Give --format fasta"
    elif mostly or beside_sequences:
        why = "is in no sequence format that qsubstr knows"
    else:
        return file
    note(
        f"warning: {name} {why}, and was compared as text, in which case and spacing count. "
        f"{way_out}, or --format text if you mean that."
    )
    return file
