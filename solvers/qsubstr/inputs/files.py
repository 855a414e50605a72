"""This module reads input files into records, after telling their encoding and their format.

A *record* is one named sequence, such as an entry of a FASTA file. A file of plain text or of bytes
counts as one record. Throughout, `kind` is the name of a file format, and `note` is a function that
shows a message to the user.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from qsubstr.core.errors import Error, Note, choose
from qsubstr.core.sequences import Named, Text
from qsubstr.core.wording import visible
from qsubstr.inputs import escapes, file_names, formats, graphs, letters, parsers, stand_ins
from qsubstr.inputs.decoding import NotText, decode, names_itself
from qsubstr.inputs.raw import STDIN, is_compressed, label, read_bytes

FORMATS = ("auto", "text", "bytes", *parsers.TEXT, *parsers.BINARY)
_LISTED = 8  # the most files that a message names
_CIRCULAR = re.compile(r"^(?:LOCUS|ID )\s++\S++\s.*\bcircular\b", re.MULTILINE)
CIRCULAR_NOTE = "a circular record is read as a line, so a match across its origin is not seen."


@dataclass(frozen=True)
class File:
    """An input file that has been read: its path, its format and its named sequences (records).

    A file of plain text or of bytes has a single record.
    """

    path: str | Path
    kind: str  # the format that it was read as
    records: list[Named]
    circular: bool = False  # whether the file declares any of its sequences circular
    segments: Sequence[Named] = ()  # the pieces that a graph's records are made of

    @property
    def has_sequences(self) -> bool:
        """True if the file was read as biological sequences, and not as plain text or bytes."""
        return self.kind not in ("text", "bytes")


def read(path: str | Path, kind: str, encoding: str | None, note: Note) -> File:
    """Read one file in the format `kind`, and return it with all its named sequences.

    The format "auto" is detected from the content. Plain text or bytes give one sequence.
    `encoding` is None to have it detected, and `note` shows the user any remarks.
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
    choose("format", kind, FORMATS)
    if encoding and len(paths) > 1 and kind != "bytes":
        files = _read_in_encodings(paths, kind, encoding, note)
    else:
        files = [_read(path, kind, encoding, note) for path in paths]
    beside = any(file.has_sequences for file in files)
    guessed = kind == "auto"
    return [_fallen_back(f, beside, note) if guessed and f.kind == "text" else f for f in files]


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


def reworded(words: str, equals: str) -> str:
    """Rewrite `--format` and `--encoding` in the message `words`, for a user who has no flags.

    With `equals` as " = ", `--format text` becomes `format = "text"`, as in a benchmark suite's
    TOML file. With "=", it becomes the Python keyword `format="text"`.
    """
    words = re.sub(r"--format ([\w-]+)", rf'format{equals}"\1"', words)
    words = re.sub(r"--encoding ([\w-]*\d)", rf'encoding{equals}"\1"', words)
    return re.sub(r"--(format|encoding)\b", r"`\1`", words)


def _read_in_encodings(
    paths: Sequence[str | Path], kind: str, encoding: str, note: Note
) -> list[File]:
    """Read several files in the format `kind`, applying `encoding` to those that need it.

    If some files are clearly Unicode and others are not, `encoding` would garble the Unicode ones,
    so only the others get it. Otherwise all files get it.
    """
    contents = [read_bytes(path) for path in paths]
    spared = [names_itself(data) for data in contents]
    files = []
    for path, data, own in zip(paths, contents, spared, strict=True):
        if (own := own and not all(spared)) and not data.isascii():
            note(f"{label(path)} is valid Unicode, so it was not read as {encoding}.")
        files.append(_read(path, kind, None if own else encoding, note, data))
    return files


def _read(
    path: str | Path, kind: str, encoding: str | None, note: Note, data: bytes | None = None
) -> File:
    """Read, decode and parse one file, after detecting its format if `kind` is "auto".

    `data` is the file's content, if the caller has read it already. `note` shows the user any
    remarks.
    """
    content: Text = read_bytes(path, exact=kind == "bytes") if data is None else data
    name, whole = label(path), Path(path).name
    assert isinstance(content, bytes)
    found = (formats.of_bytes(content) if kind == "auto" else None) or kind
    if found in ("auto", "text", *parsers.TEXT):
        content = _decoded(content, path, kind, encoding, note)
        found = formats.of_text(content) if kind == "auto" else kind
        if kind != "text" and (found == "text" or kind != "auto"):
            stand_ins.refuse_stand_in(content, path, name)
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
    return _parsed(content, path, found, note)


def _decoded(data: bytes, path: str | Path, kind: str, encoding: str | None, note: Note) -> str:
    """Decode a file's bytes to text, or raise `Error` if they are an archive or other binary data.

    `kind` is the format that the user asked for, and "text" makes that check more lenient.
    `encoding` is None to have it detected.
    """
    name = label(path)
    stand_ins.refuse_container(data, name, as_text=kind == "text")
    try:
        return decode(data, name, encoding, note, strict=kind != "text")
    except NotText:
        if not is_compressed(path):
            raise
        raise Error(
            f"{name} is compressed, and what it holds is not text.\n"
            "Unpack it, and then use --format bytes to compare its bytes."
        ) from None


def _parsed(content: Text, path: str | Path, found: str, note: Note) -> File:
    """Parse a file's content in the sequence format `found`, such as "fasta", into a `File`.

    `note` tells the user of any sequence that has no letters.
    """
    name, segments = label(path), list[Named]()
    try:
        if isinstance(content, str) and found in graphs.KINDS:
            records, segments = graphs.parse_graph(content, found, name, note)
        else:
            records = parsers.parse(content, found, name, note)
    except Error:
        other = formats.of_text(content) if isinstance(content, str) else found
        if other in (found, "text"):
            raise
        raise Error(f"{name} is not {found}: it looks like {other}.\nLeave out --format.") from None
    if empty := [
        record for record in records if not record.text and not isinstance(record, parsers.Flawed)
    ]:
        if len(empty) == len(records):
            note(f"{name} has a header but no sequence. Use --format text if it is text.")
        else:
            more = f", nor have {len(empty) - 1:,} more" * (len(empty) > 1)
            note(f"{name}: the record {empty[0].name!r} has no letters{more}.")
    flat = content if found in ("genbank", "embl") and isinstance(content, str) else ""
    circular = "circular" in flat and bool(_CIRCULAR.search(flat))
    return File(path, found, records, circular, segments)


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
        why, way_out = "has no header", "Use --format fasta"
    elif file_names.promises_table(Path(file.path)):
        why, way_out = "is named like a table", "To solve each row, name it as a manifest's `table`"
    elif mostly or beside_sequences or file_names.promises_sequences(Path(file.path)):
        why = "is in no sequence format that qsubstr knows"
    else:
        if doubt := escapes.doubt(text[: letters.HEAD]):
            note(f"warning: {name} {doubt}")
        return file
    note(
        f"warning: {name} {why}, and was compared as text, in which case and spacing count. "
        f"{way_out}, or give --format text if you mean that."
    )
    return file
