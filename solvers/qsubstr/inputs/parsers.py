"""This module parses sequence file formats, such as FASTA and GenBank, into named sequences.

Biopython does much of the parsing, after we have tidied what editors and other programs leave in
such files. A *record* is one sequence with its title. Throughout, `kind` is the format's name, and
`name` is what messages call the file.
"""

import re
import struct
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from io import BytesIO, StringIO
from itertools import pairwise
from tempfile import TemporaryFile

from qsubstr.core.errors import Error, Note
from qsubstr.core.sequences import Named
from qsubstr.inputs import dialects, formats, letters, msf, nexus
from qsubstr.inputs.binary_counts import check_counts

Records = Iterable[tuple[str, str]]  # title and sequence

BINARY = ("twobit", "nib", "abi", "sff", "snapgene")
TEXT = (
    *("fasta", "fastq", "genbank", "embl", "swiss", "pir", "gff3", "clustal", "stockholm"),
    *("phylip", "nexus", "msf", "seqxml", "uniprot-xml", "ace", "phd", "gfa1", "gfa2", "ig", "tab"),
)
_MISSING_DATA = ("phylip", "nexus", "ig")  # these formats write an unknown letter as ?
# A name may end like a length, as insert_500bp does, and a length may touch its unit.
_LOCUS = (
    re.compile(r"LOCUS\s*+(?P<name>\S*?)\s*+(?<!\d)(?P<size>\d++)\s++(?:bp|aa|rc)(?!\S)"),
    re.compile(r"LOCUS\s*+(?P<name>\S++)\s++(?P<size>\d++)(?:bp|aa|rc)(?!\S)"),
)

# FASTG and unitig files are FASTA whose headers list each record's neighbours in a graph.
_GRAPH_NODE = re.compile(r">(EDGE_\d++_length_\S*;\s|\d++ LN:i:\d)")


@dataclass(frozen=True)
class Flawed(Named):
    """A named sequence that cannot be used, as when a stray digit stands among its letters.

    It is kept so that the file's other sequences can still be listed and picked. `fault` is the
    error message for a user who picks this one.
    """

    fault: str = ""


def parse(content: str | bytes, kind: str, name: str, note: Note) -> list[Named]:
    """Return the named sequences of a file in the format `kind`, in upper case without spacing.

    Raise `Error` if the file is damaged or holds none. `name` is what messages call the file.
    """
    notes: list[str] = []  # a note may be a warning, which would be ignored with Biopython's
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about annotations, which we do not use
            warnings.filterwarnings("error", "Premature end|Expected sequence length")
            found = list(_records(content, kind, name, notes.append))
    except (Error, MemoryError):
        raise
    except Exception as fault:  # the parsers raise a dozen kinds on a damaged file
        plain = "" if isinstance(fault, IndexError | struct.error) else str(fault)
        cause = " ".join(plain.split()).rstrip(".:") or "it is damaged or cut off"
        raise Error(
            f"{name} is not valid {kind}: {cause[:200]}.\nIf it is plain text, give --format text."
        ) from None
    if not found:
        raise Error(f"{name} holds no {kind} record.")
    also = "?" * (kind in _MISSING_DATA)
    records = [as_record(title, sequence, name, also) for title, sequence in found]
    for words in (*notes, *_words_among(found, records, name)):
        note(words)
    return records


def _words_among(found: Records, records: Sequence[Named], name: str) -> Iterator[str]:
    """Yield a warning for the first sequence that seems to contain prose, as from a web page.

    `found` has each sequence's title and raw text, and `records` has the same sequences after
    cleaning. `name` is what the warning calls the file.
    """
    for (_, sequence), record in zip(found, records, strict=True):
        if line := letters.words_among(sequence, str(record.text)):
            yield (
                f"warning: {name}: the line {line[:80]!r} looks like words, but was read as "
                f"letters of the record {record.name[:40]!r}. Remove it, or put ; before it."
            )
            return


def as_record(title: str, sequence: str, name: str, also: str = "") -> Named:
    """Return one sequence, in upper case without spacing, named by its title's first word.

    If a digit that is no position number stands among its letters, return a `Flawed` record, which
    holds the error message. `also` lists the extra characters that this file format allows. `name`
    is what messages call the file.
    """
    own = (title.split() or [""])[0]
    try:
        return Named(own, letters.tidy(sequence, title, name, also=also))
    except letters.StrayDigit as fault:
        return Flawed(own, "".join(sequence.replace("\ufeff", "").split()), str(fault))


def _records(content: str | bytes, kind: str, name: str, note: Note) -> Records:
    """Return each sequence's title and untidied letters, using the parser for the format `kind`.

    `name` is what messages call the file, and `note` shows the user any remarks.
    """
    if isinstance(content, bytes):
        check_counts(content, kind)
        return _by_biopython(content, kind)
    if kind == "gff3":
        if not (section := re.search(r"^[^\S\n]*+(##FASTA\b|>)", content, re.MULTILINE)):
            raise Error(f"{name} is GFF3 with no FASTA section.\nGive the genome's own file.")
        content, kind = content[section.start() :], "fasta"
    if kind in ("fasta", "fastq"):
        text = _from_first_header(content, kind, name, note)
        if _GRAPH_NODE.match(text):
            note(
                f"warning: {name} lists the segments of a graph. A match that runs from one into "
                "the next is not seen."
            )
        return _fasta(text) if kind == "fasta" else _fastq(text)
    if kind in ("genbank", "embl", "swiss"):
        return _flat_file(content, kind, name)
    if kind == "phylip":
        return _phylip(content)
    if kind in ("nexus", "msf"):
        return nexus.sequences(content) if kind == "nexus" else msf.sequences(content)
    return _by_biopython(dialects.usual(content.lstrip() + "\n", kind), kind)


class _Finite(StringIO):
    """A text file that fails if it is read past its end again and again.

    Some of Biopython's parsers would otherwise wait for ever for the rest of a cut-off file.
    """

    past_end = 0

    def readline(self, size: int = -1, /) -> str:  # type: ignore[override]
        if not (line := super().readline(size)):
            self.past_end += 1
            if self.past_end > 100:
                raise ValueError("it is cut off")
        return line


def _by_biopython(content: str | bytes, kind: str) -> list[tuple[str, str]]:
    """Parse a file's content with Biopython, and return each sequence's id and letters.

    An entry that only refers to bases kept elsewhere gets no letters.
    """
    from Bio import SeqIO

    if isinstance(content, str) and kind.endswith("xml"):
        content = re.sub(r"\A<\?xml.*?\?>", "", content).encode()  # it is decoded already
    # The 2bit parser takes only a real file, and the ABI parser fails on one without a name.
    opener = _Finite if isinstance(content, str) else TemporaryFile if kind == "twobit" else BytesIO
    with opener() as file:
        file.write(content)  # type: ignore[arg-type]
        file.seek(0)
        return [
            (record.id.removeprefix("<unknown id>"), str(record.seq) if record.seq.defined else "")
            for record in SeqIO.parse(file, kind)
        ]


def _from_first_header(text: str, kind: str, name: str, note: Note) -> str:
    """Return FASTA or FASTQ text without whatever stands above its first header line.

    `note` tells the user if text other than comments is dropped. FASTA with no header is given one,
    and so becomes one sequence. Bases above the first header raise `Error`.
    """
    if not (first := formats.start_of(text, kind)):
        return f">sequence\n{text}" if kind == "fasta" else ""
    if title := letters.COMMENT.sub("", text[: first.start()]).strip():
        if len(title) >= 20 and letters.is_nucleotides(title):
            raise Error(f"{name} has bases above its first header.\nGive them a header.")
        if letters.is_mostly_sequence(title):
            note(
                f"warning: {name}: the text above the first header was left out, though it looks "
                "like a sequence. Give it a header if it is one."
            )
        else:
            note(f"{name}: the text above the first header was left out.")
    return text[first.start() :]


def _fasta(text: str) -> Iterator[tuple[str, str]]:
    """Yield the title and the letters of each sequence in FASTA text.

    The letters keep their spacing, which later tells a position number from a stray digit.
    Biopython's parser drops that, and takes longer to import than a bacterial genome takes to read.
    """
    signs = _places(">", text)
    indented = any(text[at - 1 : at] in (" ", "\t") for at in signs)
    if indented or not text.isascii() or ";" in text or "#" in text:
        # A byte-order mark is left inside where marked files were joined.
        trimmed = (line.lstrip("\ufeff").strip() for line in text.split("\n"))
        text = "\n".join(line for line in trimmed if not line.startswith((";", "#")))
        signs = _places(">", text)
    headers = [at for at in signs if text[at - 1 : at] in ("", "\n")]
    for start, stop in pairwise([*headers, len(text)]):
        end = text.find("\n", start, stop) + 1 or stop
        yield text[start + 1 : end].rstrip(), text[end:stop]


def _places(sign: str, text: str) -> list[int]:
    """Return every position at which `sign` occurs in the text."""
    places, at = [], -1
    while (at := text.find(sign, at + 1)) >= 0:
        places.append(at)
    return places


def _fastq(text: str) -> Records:
    """Return the title and the bases of each read in FASTQ text, without the quality scores."""
    from Bio.SeqIO.QualityIO import FastqGeneralIterator

    def tidy() -> Iterator[str]:
        """Yield the lines without comments and stray spacing, so that Biopython accepts them."""
        # `owed` counts the quality scores still to come. They may begin with # or ; too, so a
        # line among them is never a comment.
        owed, in_bases = 0, False
        for line in filter(None, map(str.strip, text.split("\n"))):
            packed = "".join(line.split())
            if (in_bases or owed <= 0) and line.startswith((";", "#")):
                continue
            if in_bases:
                in_bases = not line.startswith("+")
                owed += len(packed) * in_bases
                # An empty read gets its blank lines back.
                yield packed if in_bases else "+" if owed else "\n+\n"
            elif owed > 0:
                owed -= len(packed)
                yield packed
            else:
                owed, in_bases = 0, True
                yield line

    return [read[:2] for read in FastqGeneralIterator(StringIO("\n".join(tidy()) + "\n"))]


def _flat_file(text: str, kind: str, name: str) -> Records:
    """Yield the name and the letters of each sequence in GenBank, EMBL or Swiss-Prot text.

    `kind` says which of these formats it is, and `name` is what messages call the file. Annotations
    are skipped. They are most of such a file, and the place where programs depart from the format.
    """
    opening, kept = ("LOCUS", "ACCESSION|VERSION") if kind == "genbank" else ("ID ", "AC|SV")
    # A wrapped annotation may start with the same word, but is indented further than a record.
    first = re.search(rf"(?m)^([^\S\n]*){opening}", text)
    indent = len(first[1]) + 4 if first else 0
    for entry in re.split(rf"(?m)^[^\S\n]{{0,{indent}}}(?={opening})", text)[1:]:
        header = entry.partition("\n")[0].rstrip()
        parts = re.split(r"(?m)^(ORIGIN.*|SQ .*)$", entry, maxsplit=1)
        body = parts[2].partition("//")[0] if len(parts) > 1 else ""
        if not re.search(r"(?m)^[^\S\n]*+//", parts[-1]):
            raise ValueError(f"the record {header[:60]!r} is cut off")
        lines = re.findall(rf"(?m)^(?:{kept}) +\S.*", parts[0])
        named = _genbank_name if kind == "genbank" else _embl_name
        body = letters.COMMENT.sub("", body)
        try:
            bases = letters.without_numbers(body, header, name)
        except letters.StrayDigit:  # `as_record` finds it again, and marks this record alone
            yield named(header, lines, ""), body
        else:
            yield named(header, lines, bases), bases


def _genbank_name(locus: str, lines: list[str], bases: str) -> str:
    """Return a GenBank entry's versioned accession, else its accession, else its LOCUS name.

    Biopython names entries in the same way. `lines` are the ACCESSION and VERSION lines. Assemblers
    let a long name run into the length on the `locus` line, so the number of `bases` is used to
    split them. Raise `ValueError` if the length does not fit.
    """
    found, size = _LOCUS[0].match(locus) or _LOCUS[1].match(locus), str(len(bases))
    name = found["name"] if found else "".join(locus.removeprefix("LOCUS").split()[:1])
    if found and bases:
        if not found["size"].endswith(size):
            raise ValueError(f"the LOCUS line {locus[:70]!r} does not fit its {size} letters")
        name += found["size"].removesuffix(size)
    given = {line.split()[0]: line.split()[1].strip(".") for line in reversed(lines)}
    return given.get("VERSION") or given.get("ACCESSION") or name


def _embl_name(header: str, lines: list[str], bases: str) -> str:
    """Return an EMBL or Swiss-Prot entry's accession, with any version, else its ID line's name.

    `lines` are the AC and SV lines. Raise `ValueError` if the length on the ID line (`header`) is
    not that of `bases`.
    """
    size = re.search(r"(?<!\d)(\d++) (BP|AA)\b", header, re.IGNORECASE)
    if size and bases and int(size[1]) != len(bases):
        raise ValueError(f"the ID line {header[:70]!r} does not fit its {len(bases)} letters")
    given = {line.split()[0]: line.split()[1].strip(";") for line in reversed(lines)}
    version = re.search(r"; SV (\d+);", header)
    name = given.get("SV") or given.get("AC") or header.split()[1].strip(";")
    return name + (f".{version[1]}" if version else "")


def _phylip(text: str) -> Records:
    """Return the name and the letters of each sequence in a PHYLIP alignment.

    The format has three dialects, and a file does not say which it uses. So each is tried, and
    `ValueError` is raised if none fits, or if those that fit disagree on the letters.
    """
    header, _, rest = text.strip().partition("\n")
    count, size = map(int, header.split()[:2])
    # In an interleaved file, each of the first lines starts with a name.
    interleaved = not any(line[:1].isspace() for line in rest.strip().split("\n")[:count])
    readings = []
    for dialect in (*("phylip-relaxed", "phylip") * interleaved, "phylip-sequential"):
        try:
            found = _by_biopython(f"{count} {size}\n{rest.lstrip(chr(10))}\n", dialect)
        except (ValueError, AssertionError):
            continue
        if all(len(sequence) == size for _, sequence in found[:count]):
            readings.append(found)
    if len({tuple(sequence for _, sequence in found) for found in readings}) != 1:
        raise ValueError(
            "its dialects disagree on the letters"
            if readings
            else f"it has no {count} sequences of {size} letters, written out without dots"
        )
    return readings[0]
