"""Records (named sequences, as in a FASTA file), and the joining of several into one input."""

import sys
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any

from qsubstr.core.errors import Error

Text = str | bytes
# What the public functions take: text, a bytearray, a `Named`, Biopython's `Seq` or `SeqRecord`,
# or several records. Biopython has no types to name here.
Input = Any


@dataclass(frozen=True)
class Named:
    """One record of a file: a sequence with its name. Its `len` is that of the sequence.

    A file without records, such as plain text, is read as one record that is named after the file.

    Attributes:
        name: The record's identifier, such as the first word of a FASTA header.
        text: The sequence, as a str or as bytes.
    """

    name: str
    text: Text = field(repr=False)

    def __len__(self) -> int:
        return len(self.text)


class Joined(str):
    """A string that holds several records, with a line end between them that no match may cross.

    It remembers the records' `names` and `starts`.
    """

    __slots__ = ("names", "starts")
    names: tuple[str, ...]
    starts: tuple[int, ...]  # where each record starts, and where one more would

    @staticmethod
    def of(records: Sequence[Named]) -> Text:
        """Join records of text into one input. A lone record of bytes gives its bytes."""
        texts = [record.text for record in records if isinstance(record.text, str)]
        if len(texts) < len(records):
            if len(records) > 1:
                raise Error("several records as one input must be text, not bytes.")
            return records[0].text
        joined = Joined("\n".join(texts))
        joined.names = tuple(record.name for record in records)
        joined.starts = tuple(accumulate((len(text) + 1 for text in texts), initial=0))
        return joined

    def __eq__(self, other: object) -> bool:
        return borders(self) == borders(other) and super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = str.__hash__


def borders(text: object) -> tuple[int, ...]:
    """Return the start of each record (named sequence) after the first, in a joined input.

    An input that was not joined from several records gives an empty tuple.
    """
    return text.starts[1:-1] if isinstance(text, Joined) else ()


def pieces(text: Text) -> Sequence[Text]:
    """Split an input into the text of each of its records. Plain text is one piece."""
    if not isinstance(text, Joined) or not borders(text):
        return [text]
    return [text[start : stop - 1] for start, stop in pairwise(text.starts)]


def place(text: Text, at: int) -> tuple[str | None, int, int]:
    """Return the record that holds position `at`: its name, the position in it, and its length.

    Plain text counts as one record whose name is None.
    """
    if not isinstance(text, Joined):
        return None, at, len(text)
    number = bisect_right(text.starts, at) - 1
    start, stop = text.starts[number : number + 2]
    return text.names[number], at - start, stop - 1 - start


def as_text(value: Input) -> Any:
    """Convert an input that a user gave, such as a record or a list of them, to str or bytes.

    A list that is empty or holds anything but records raises `Error`. A value of an unknown type is
    returned as it is, for `Task` to refuse.
    """
    if isinstance(value, str | bytes):
        return value
    if isinstance(value, bytearray | memoryview):
        return bytes(value)
    if record := _as_record(value):
        return Joined.of(record)
    if _from_biopython(value, "Bio.Seq", "Seq", "MutableSeq"):
        return _letters(value)
    if not isinstance(value, Iterable) or isinstance(value, Mapping):
        return value
    records = []
    for each in value:
        if not (record := _as_record(each)):
            raise Error(
                f"a list as an input must hold records, not a {type(each).__name__}.\n"
                "Use qsubstr.read, or Biopython's SeqRecord."
            )
        records += record
    if not records:
        raise Error("an input is a list of no records.")
    return Joined.of(records)


def _as_record(value: object) -> list[Named]:
    """Return a `Named` or a Biopython `SeqRecord` as a list of one record, and else []."""
    if _from_biopython(value, "Bio.SeqRecord", "SeqRecord"):
        record: Any = value
        return [Named(str(record.id), _letters(record.seq))]
    return [value] if isinstance(value, Named) else []


def _from_biopython(value: object, module: str, *classes: str) -> bool:
    """Return whether `value` is of one of these Biopython classes, without importing Biopython.

    Whoever has such a value has imported the module already.
    """
    loaded = sys.modules.get(module)
    return loaded is not None and isinstance(value, tuple(getattr(loaded, c) for c in classes))


def _letters(sequence: Any) -> str:
    """Return the letters of a Biopython sequence, or raise an `Error` if they are undefined."""
    if sequence is None or not sequence.defined:
        raise Error("a Biopython sequence has a length but no letters, so it cannot be compared.")
    return str(sequence)
