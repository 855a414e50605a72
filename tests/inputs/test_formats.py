"""A sequence file is read rightly or refused by its format's name, and prose stays text."""

import bz2
import gzip
import lzma
import struct
from collections import Counter
from io import BytesIO, StringIO

import pytest
from Bio import Align, SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from hypothesis import given, settings
from hypothesis import strategies as st

import qsubstr
from qsubstr.inputs import formats
from qsubstr.inputs.generators import generate
from reference import ROOT

FILES = ROOT / "tests" / "inputs" / "files"
TEXTS = generate("random", "lcs", 130, 4, 0)


def records():
    notes = {"molecule_type": "DNA"}
    qualities = {"phred_quality": [30] * 130}
    return [
        SeqRecord(
            Seq(text),
            name,
            name,
            "made up",
            annotations=dict(notes),
            letter_annotations=dict(qualities),
        )
        for name, text in zip(("first", "second"), TEXTS, strict=True)
    ]


def written(kind, count=2):
    file = BytesIO() if kind in ("nib", "xdna", "seqxml") else StringIO()
    SeqIO.write(records()[:count], file, kind)
    return file.getvalue()


@pytest.fixture
def read(tmp_path):
    def from_file(content, **options):
        (tmp_path / "file").write_bytes(content.encode() if isinstance(content, str) else content)
        return [(record.name, record.text) for record in qsubstr.read(tmp_path / "file", **options)]

    return from_file


@pytest.mark.parametrize(
    "kind",
    [
        *("fasta", "fasta-2line", "fastq", "fastq-illumina", "genbank", "embl", "imgt", "pir"),
        *("clustal", "stockholm", "phylip", "phylip-relaxed", "phylip-sequential", "nexus"),
        *("seqxml", "phd", "tab"),
    ],
)
def test_what_biopython_writes(read, kind):
    content, wanted = written(kind), list(zip(("first", "second"), TEXTS, strict=True))
    data = content if isinstance(content, bytes) else content.encode()
    for pack in (bytes, gzip.compress, bz2.compress, lzma.compress):
        assert read(pack(data)) == wanted
    assert read(data.decode().replace("\n", "\r\n").encode("utf-16")) == wanted


def test_binary_formats(read):
    assert [text for _, text in read(written("nib", 1))] == [TEXTS[0]]
    # 2bit: GATTNNCA, with two unknown bases from position 4.
    entry = struct.pack("<6I", 8, 1, 4, 2, 0, 0) + bytes([0b11100000, 0b00000110])
    index = b"\x04chr1" + struct.pack("<I", 25)
    data = struct.pack("<4I", 0x1A412743, 0, 1, 0) + index + entry
    assert read(data) == read(bz2.compress(data)) == [("chr1", "GATTNNCA")]


@pytest.mark.parametrize(
    ("content", "wanted"),
    [
        ("H\tVN:Z:1.0\nS\tutg1\tGATTACA\nL\tutg1\t+\tutg1\t-\t0M\n", [("utg1", "GATTACA")]),
        ("; a comment\nname\nGATTACA\nGATT1\n", [("name", "GATTACAGATT")]),
        ("@a\n\n+\n\n@b\nACGT\n+\nIIII\n@c\n\n+\n", [("a", ""), ("b", "ACGT"), ("c", "")]),
        ("LOCUS       plasmid\nORIGIN\n  1 gattaca\n//\n", [("plasmid", "GATTACA")]),
        ("LOCUS\tp1\t7 bp\nORIGIN\n1 gattaca\n//\n", [("p1", "GATTACA")]),
        (
            "LOCUS  NODE_1_cov_3.17 bp  DNA\nORIGIN\n1 gattaca\n//\n",
            [("NODE_1_cov_3.1", "GATTACA")],
        ),
        (
            "LOCUS  a  900 bp  DNA\nCONTIG  join(X:1..900)\n//\nLOCUS  b  2 bp\nORIGIN\n1 ac\n//\n",
            [("a", ""), ("b", "AC")],
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:.*(no letters|without paths)")
def test_irregular_files(read, content, wanted):
    assert read(content) == wanted


def aligned(kind):
    first, second = records()
    first.seq = second.seq
    file = StringIO()
    Align.write([Align.Alignment([first, second])], file, kind)
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (lambda: written("qual"), "format QUAL"),
        (lambda: written("xdna", 1), "format DNA Strider"),
        (lambda: written("maf"), "format MAF"),
        (lambda: written("mauve"), "format Mauve"),
        (lambda: aligned("sam"), "format SAM"),
        (lambda: aligned("psl"), "format PSL"),
        (lambda: aligned("bed"), "format BED"),
        (lambda: aligned("chain"), "format UCSC chain"),
        (lambda: gzip.compress(b"BAM\x01" + bytes(9)), "format BAM"),
        (lambda: "SEQRES   1 A    3  MET ALA GLY\nEND\n", "format PDB"),
        (lambda: "data_1ABC\n#\n_entry.id 1ABC\n", "format mmCIF"),
        (lambda: "##gff-version 3\nc\t.\tgene\t1\t9\t.\t+\t.\tID=g\n", "no FASTA section"),
        (lambda: written("embl")[:-90], "not valid embl: .*cut off"),
        (lambda: written("genbank").replace("130 bp", "131 bp"), "the LOCUS line"),
        (lambda: written("clustal")[:-40], "not valid clustal"),
        (lambda: bz2.compress(b"ACGT" * 99)[:-9], "cut-off bzip2"),
    ],
)
def test_the_rest_is_refused_by_name(read, content, words):
    with pytest.raises(qsubstr.Error, match=words):
        read(content())


def test_a_refused_format_is_compared_as_text_when_asked(read):
    assert read(written("maf"), format="text")[0][1] == written("maf").rstrip("\n")


@pytest.mark.parametrize(
    "text",
    [
        "CLUSTAL is a program\n\nthat aligns sequences.",
        "ID   card lost\nplease call",
        "LOCUS of control\nDEFINITIONS vary",
        "2 3\nwent to market",
        "10 20\nHello world",
        "name\tcity\nAlice\tParis\n",
        "AS 1 2 said",
        "; semicolons\nstart\nthese lines",
        "#nexus of ideas",
        "data_set one\nis ready",
        "1\t2\t3\n4\t5\t6\n",
        *((ROOT / name).read_text() for name in ("README.md", "LICENSE", "docs/inputs.md")),
    ],
    ids=lambda text: text[:12],
)
def test_prose_stays_text(text):
    assert formats.of_text(text) == "text"


@pytest.mark.filterwarnings("ignore")
def test_a_damaged_file_is_read_or_refused(tmp_path):
    """A refusal names the file, and what is read has no letter that the file lacks."""
    path, refusals, readings = tmp_path / "cut-short", [], []

    @settings(max_examples=300)
    @given(st.sampled_from(sorted(FILES.iterdir())), st.floats(0, 1), st.floats(0, 0.3))
    def attempt(file, start, length):
        text = file.read_text()
        text = text[: int(start * len(text))] + text[int((start + length) * len(text)) :]
        path.write_text(text)
        try:
            found = qsubstr.read(path)
        except qsubstr.Error as refusal:
            refusals.append(str(refusal))
            return
        assert found
        assert Counter("".join(record.text for record in found).upper()) <= Counter(text.upper())
        readings.append(found)

    attempt()
    assert min(len(refusals), len(readings)) >= 10
    assert [refusal for refusal in refusals if path.name not in refusal] == []


NEXUS = "#NEXUS\n[a [nested] comment; 5'] begin data;\ndimensions ntax=3 nchar=6;\nformat {};\n"


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        *(
            ("nexus", NEXUS.format(f"datatype=dna gap=- {form}") + f"matrix\n{rows}\n;\nend;\n")
            for form, rows in (
                ("interleave", "a ACG\nb AC-\nc TT?\n\na T[4]TA\nb TTA\nc CCC"),
                ("matchchar=.", "a ACGTTA\n'b' ..-.C.\na TT\n  (AG)TTA"),
                ("interleave=no", "a\nACG TTA\nb acgtta\nc\tACGTTA"),
            )
        ),
        (
            "msf",
            "PileUp\n\n MSF: 4 Type: N Check: 1 ..\n\n Name: a oo Len: 4 Check: 1 Weight: 1\n"
            " Name: b Len: 3 Check: 1 Weight: 1\n\n//\n\n  1  4\na A.~T\nb ACG\n\n",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::Bio.BiopythonParserWarning")
def test_our_parsers_agree_with_biopython(read, kind, content):
    theirs = [(each.id, str(each.seq).upper()) for each in SeqIO.parse(StringIO(content), kind)]
    assert read(content) == theirs
    with pytest.raises(qsubstr.Error, match=f"not valid {kind}"):
        read(content[: content.rindex("A")])


def test_a_choice_of_amino_acids_is_no_nucleotide_code(read):
    rows = "".join(f"{name} M(AG)(DN)KLV\n" for name in "abc")
    assert read(NEXUS.format("datatype=protein") + f"matrix\n{rows};\nend;")[0] == ("a", "MXBKLV")
