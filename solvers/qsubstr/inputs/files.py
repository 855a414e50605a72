"""A file as the records that it holds, and picking the ones that the user means."""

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
_LISTED = 8
_CIRCULAR = re.compile(r"^(?:LOCUS|ID )\s+\S+\s.*\bcircular\b", re.MULTILINE)


@dataclass(frozen=True)
class File:
    """What a file holds. Text and bytes are one record."""

    path: str | Path
    kind: str
    records: list[Named]
    circular: bool = False  # whether it says so of any record

    @property
    def has_sequences(self) -> bool:
        """Whether it is in a sequence or alignment format."""
        return self.kind not in ("text", "bytes")

    def pick(self, wanted: str | None, option: str = "--record") -> Named:
        """The record with that name, or else that number from 1. Without one, the only record."""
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
    """One input of a command."""

    name: str
    text: Text
    file: File


def read(path: str | Path, kind: str, encoding: str | None, note: Note) -> File:
    """Every record of a sequence file, or the whole of any other."""
    return read_all([path], kind, encoding, note)[0]


def read_all(
    paths: Sequence[str | Path], kind: str, encoding: str | None, note: Note
) -> list[File]:
    """Files that are to be compared. A sequence file among them tells what the others may be."""
    if list(paths).count(STDIN) > 1:
        raise Error("standard input can be only one of the inputs.")
    files = [_read(path, kind, encoding, note) for path in paths]
    beside = any(file.has_sequences for file in files)
    guessed = kind == "auto"
    return [_fallen_back(f, beside, note) if guessed and f.kind == "text" else f for f in files]


def sound(records: Sequence[Named]) -> Sequence[Named]:
    """The same records, if all can be compared."""
    for record in records:
        if isinstance(record, parsers.Flawed):
            raise Error(record.fault)
    return records


def read_as(files: Sequence[File]) -> str:
    """What each file was read as, in a sentence. Of many files, only the first are named."""
    names: dict[str, list[str]] = {}
    for path, kind in {file.path: file.kind for file in files}.items():
        names.setdefault(kind, []).append(visible(Path(label(path)).name, 40))
    parts = (
        ", ".join(own[:_LISTED]) + f" and {len(own) - _LISTED:,} more" * (len(own) > _LISTED)
        for own in names.values()
    )
    return "; ".join(f"{part} as {kind}" for part, kind in zip(parts, names, strict=True))


def _read(path: str | Path, kind: str, encoding: str | None, note: Note) -> File:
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
    """The inputs that a command's files, `--record` and `--all-records` name."""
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
        # One --record for two files serves each that has a choice to make.
        several = any(len(file.records) > 1 for file in files)
        names = [
            wanted[0] if wanted and (len(f.records) > 1 or not several) else None for f in files
        ]
    picked = sound([file.pick(name) for file, name in zip(files, names, strict=True)])
    return [Chosen(each.name, each.text, file) for each, file in zip(picked, files, strict=True)]


def _fallen_back(file: File, beside_sequences: bool, note: Note) -> File:
    """The net under all formats: a file of no known one is never silently taken for a sequence."""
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
