"""This module generates sample files in each format and encoding that qsubstr reads."""

import json
import random
import struct
from collections.abc import Callable
from pathlib import Path

from qsubstr.inputs import files, picking
from qsubstr.inputs.table_instances import read_table

Records = list[tuple[str, str]]  # a name and 60 bases
TABLES = ("csv", "tsv", "jsonl")
# The text of each encoding's sample.
_SENTENCES = {
    "utf-8": "Naïve readers café-hop between λόγος and слово.\n",
    "utf-16": "Naïve readers café-hop between λόγος and слово.\n",
    "cp1254": "Bugün öğretmen bahçede şarkı söyledi.\n",
    "cp1251": "Сегодня утром мы долго гуляли по старому городу.\n",
    "cp932": "きょうは川の近くで本を読みました。\n",
    "iso2022_jp": "きょうは川の近くで本を読みました。\n",
}


def sample(kind: str, count: int) -> bytes:
    """Return the bytes of a made-up file in the format or text encoding `kind`.

    It has `count` sequences of 60 bases, joined into one if the format holds only one. For an
    encoding, it has `count` copies of a sentence.
    """
    if kind in _SENTENCES:
        return (_SENTENCES[kind] * count).encode(kind)
    draw = random.Random(0)
    records = [(f"s{at}", "".join(draw.choices("ACGT", k=60))) for at in range(count)]
    content = _WRITERS[kind](records)
    return content if isinstance(content, bytes) else content.encode()


def read_sample(path: Path, kind: str, *, detect: bool = True) -> int:
    """Read a file of the format or encoding `kind` with qsubstr, and return its number of symbols.

    If `detect` is False, the reader is told a sequence file's format and need not detect it.
    """
    if kind in TABLES:
        rows = read_table(path, ["left"], id_column="id", expected_column="answer", note=id)
        return sum(len(row.texts[0]) for row in rows)
    named = kind if kind in files.FORMATS and not detect else "auto"
    return sum(map(len, picking.sound(files.read(path, named, None, id).records)))


def _each(form: str, top: str = "", end: str = "") -> Callable[[Records], str]:
    """Return a function that writes (name, bases) records as the text of a file.

    The text is the header `top`, then the template `form` filled in for each record, then `end`.
    """
    return lambda records: (
        top.format(count=len(records)) + "".join(form.format(*each) for each in records) + end
    )


def _msf(records: Records) -> str:
    """Return these (name, bases) records as an alignment in GCG's MSF format."""
    names = _each(" Name: {0} Len: 60 Check: 0 Weight: 1.00\n")(records)
    rows = _each("{0} {1:.50}\n", end="\n")(records)
    rows += _each("{0} {1}\n")([(name, bases[50:]) for name, bases in records])
    return f"!!NA_MULTIPLE_ALIGNMENT 1.0\n\n x MSF: 60 Type: N Check: 0 ..\n\n{names}\n//\n\n{rows}"


def _phd(records: Records) -> str:
    """Return these (name, bases) records as base calls in Phred's PHD format."""
    calls = [(name, "".join(f"{base} 9 1\n" for base in bases)) for name, bases in records]
    form = "BEGIN_SEQUENCE {0}\n\nBEGIN_COMMENT\nEND_COMMENT\n\nBEGIN_DNA\n{1}END_DNA\n\n"
    return _each(form + "END_SEQUENCE\n")(calls)


def _gfa1(records: Records) -> str:
    """Return these (name, bases) records as a GFA 1 assembly graph that links them in order."""
    links = "".join(f"L\ts{at}\t+\ts{at + 1}\t+\t0M\n" for at in range(len(records) - 1))
    path = ",".join(f"{name}+" for name, _ in records)
    top = _each("S\t{0}\t{1}\n", "H\tVN:Z:1.1\n")(records)
    return f"{top}{links}P\tp\t{path}\t*\nW\tx\t1\tc\t0\t60\t<s0\n"


def _gfa2(records: Records) -> str:
    """Return these (name, bases) records as a GFA 2 assembly graph that links them in order."""
    edges = (f"E\te{at}\ts{at}+\ts{at + 1}+\t60$\t60$\t0\t0\t*\n" for at in range(len(records) - 1))
    top = _each("S\t{0}\t60\t{1}\n", "H\tVN:Z:2.0\n")(records)
    return f"{top}{''.join(edges)}O\tp\t{' '.join(f'{name}+' for name, _ in records)}\n"


def _twobit(records: Records) -> bytes:
    """Return a UCSC 2bit file with these records' names, each with the same 60 bases."""
    entry = struct.pack("<4I", 60, 0, 0, 0) + b"\x1b" * 15
    start = 16 + sum(len(name) + 5 for name, _ in records)
    index = (
        bytes([len(name)]) + name.encode() + struct.pack("<I", start + at * len(entry))
        for at, (name, _) in enumerate(records)
    )
    return (
        struct.pack("<4I", 0x1A412743, 0, len(records), 0) + b"".join(index) + entry * len(records)
    )


def _abi(records: Records) -> bytes:
    """Return an ABI sequencer trace file that holds all these records' bases as one read."""
    bases = _each("{1}")(records).encode()
    tags = (b"PBAS", 128), (b"PCON", 128 + len(bases))
    entries = (struct.pack(">4sI2H4I", t, 2, 2, 1, len(bases), len(bases), at, 0) for t, at in tags)
    top = struct.pack(
        ">4sH4sI2H3I", b"ABIF", 101, b"tdir", 1, 1023, 28, 2, 56, 128 + 2 * len(bases)
    )
    return top.ljust(128, b"\0") + bases + b"\x1e" * len(bases) + b"".join(entries)


def _sff(records: Records) -> bytes:
    """Return these (name, bases) records as reads in the Standard Flowgram Format (SFF)."""
    top = struct.pack(">4sIQIIHHHB", b".sff", 1, 0, 0, len(records), 40, 4, 4, 1) + b"TACGTCAG\0"
    reads = (
        struct.pack(">2HI4H", 24, 8, 60, 0, 0, 0, 0)
        + (name.ljust(8, "x").encode() + bytes(8) + b"\1" * 60 + bases.encode() + bytes(64))
        for name, bases in records
    )
    return top + b"".join(reads)


def _snapgene(records: Records) -> bytes:
    """Return a SnapGene file that holds all these records' bases as one sequence."""
    bases = _each("{1}")(records).encode()
    top = struct.pack(">BI8sHHH", 9, 14, b"SnapGene", 1, 1, 1)
    return top + struct.pack(">BIB", 0, len(bases) + 1, 0) + bases


_WRITERS: dict[str, Callable[[Records], str | bytes]] = {
    "fasta": _each(">{0} made up\n{1}\n"),
    "fastq": _each("@{0}\n{1}\n+\n" + "I" * 60 + "\n"),
    "genbank": _each("LOCUS       {0} 60 bp DNA linear\nVERSION     {0}.1\nORIGIN\n  1 {1}\n//\n"),
    "embl": _each("ID   {0}; SV 1; 60 BP.\nXX\nAC   {0};\nSQ   Sequence 60 BP;\n  {1} 60\n//\n"),
    "swiss": _each("ID   {0} Reviewed; 60 AA.\nAC   {0};\nSQ   SEQUENCE 60 AA;\n  {1}\n//\n"),
    "pir": _each(">DL;{0}\nmade up\n{1}*\nC; a comment\n"),
    "gff3": _each(">{0}\n{1}\n", "##gff-version 3\ns0\t.\tgene\t1\t9\t.\t+\t.\tID=g\n##FASTA\n"),
    "clustal": _each("{0:10} {1}\n", "CLUSTAL W multiple sequence alignment\n\n\n"),
    "stockholm": _each("{0} {1}\n", "# STOCKHOLM 1.0\n", "//\n"),
    "phylip": _each("{0:10}{1}\n", " {count} 60\n"),
    "nexus": _each(
        "{0} {1}\n",
        "#NEXUS\nbegin data;\ndimensions ntax={count} nchar=60;\nformat datatype=dna;\n"
        "[a comment] charlabels 'a b';\nmatrix\n",
        ";\nend;\n",
    ),
    "msf": _msf,
    "seqxml": _each(
        '<entry id="{0}"><DNAseq>{1}</DNAseq></entry>\n',
        '<?xml version="1.0"?>\n<!-- made up -->\n<seqXML seqXMLversion="0.4">\n',
        "</seqXML>\n",
    ),
    "uniprot-xml": _each(
        '<entry><accession>{0}</accession><sequence length="60">{1}</sequence></entry>\n',
        '<?xml version="1.0"?>\n<uniprot xmlns="http://uniprot.org/uniprot">\n',
        "</uniprot>\n",
    ),
    "ace": _each(
        "CO {0} 60 0 0 U\n{1}\n\nBQ\n"
        + " 9" * 60
        + "\n\nAF r U 1\nBS 1 60 r\n\nRD r 60 0 0\n{1}\n\nQA 1 60 1 60\nDS \n\n",
        "AS {count} {count}\n\n",
    ),
    "phd": _phd,
    "gfa1": _gfa1,
    "gfa2": _gfa2,
    "ig": _each("; a comment\n{0}\n{1}1\n"),
    "tab": _each("{0}\t{1}\n"),
    "twobit": _twobit,
    "nib": lambda records: (
        struct.pack("<2I", 0x6BE93D3A, 60 * len(records)) + b"\x12" * 30 * len(records)
    ),
    "abi": _abi,
    "sff": _sff,
    "snapgene": _snapgene,
    "csv": _each('{0},"{1}",5\n', "A title\n\nid,left,answer\n"),
    "tsv": _each("{0}\t{1}\t5\n", "id\tleft\tanswer\n"),
    "jsonl": lambda records: "".join(
        json.dumps({"id": name, "left": bases, "answer": 5}) + "\n" for name, bases in records
    ),
}
KINDS = (*_WRITERS, *_SENTENCES)
