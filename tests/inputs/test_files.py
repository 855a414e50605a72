import gzip
import unicodedata

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import qsubstr
from qsubstr.inputs import raw
from qsubstr.inputs.files import FORMATS, read, read_all
from qsubstr.inputs.picking import inputs_for, sound

TEXT = "Le garçon a mangé à Noël, près de l’église.\nÜber die Straße läuft ein Bär."
BASES = "GATTACAGGCTTAACCGGTTAGCATCGATCGGATCCAAGT"
GENBANK = f"""LOCUS       one                       40 bp    DNA     linear   UNK 01-JAN-1980
DEFINITION  a test.
ACCESSION   one
VERSION     one.1
FEATURES             Location/Qualifiers
ORIGIN
        1 {" ".join(BASES[at : at + 10].lower() for at in range(0, 40, 10))}
//
"""


@pytest.fixture
def saved(tmp_path):
    def save(content, name="input"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return str(path)

    return save


def texts(path, kind="auto", encoding=None):
    notes = []
    return [record.text for record in read(path, kind, encoding, notes.append).records], notes


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
def test_text_as_people_save_it(saved, encoding, ending):
    for last in ("", ending, ending * 2):
        found, notes = texts(saved((TEXT.replace("\n", ending) + last).encode(encoding)))
        assert found == [TEXT]
        assert bool(notes) == (encoding in ("utf-16-le", "utf-16-be", "cp1252"))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("café", "cp1252"),
        ("Съешь же ещё этих мягких французских булок, да выпей чаю. Это простой текст.", "cp1251"),
        ("これは日本語の文章です。今日はとても良い天気なので、公園へ散歩に行きます。", "shift_jis"),
    ],
)
def test_legacy_code_pages_are_guessed_aloud(saved, text, encoding):
    found, (note,) = texts(saved(text.encode(encoding)))
    assert found == [text]
    assert "--encoding" in note


def test_a_named_encoding_wins(saved):
    assert texts(saved("żółć".encode("cp1250")), encoding="cp1250") == (["żółć"], [])
    for encoding, words in (("utf-8", "not valid utf-8 at byte 0"), ("hex", "unknown encoding")):
        with pytest.raises(qsubstr.Error, match=words):
            texts(saved(b"\xff\x41"), encoding=encoding)


def test_decomposed_text_and_exact_bytes(saved):
    assert texts(saved(unicodedata.normalize("NFD", TEXT)))[0] == [TEXT]
    for data in (b"\xef\xbb\xbf>a\r\n\0\n", gzip.compress(b"abc")):
        assert texts(saved(data), "bytes")[0] == [data]


@settings(max_examples=150)
@given(
    bases=st.text("ACGTN", min_size=1, max_size=200),
    width=st.integers(1, 80),
    fastq=st.booleans(),
    case=st.sampled_from([str.upper, str.lower]),
    top=st.sampled_from(["", "\n\n", "; a comment\n", "# exported\n", "My sequences, May\n\n"]),
    gap=st.sampled_from(["\n", "\r\n", "\n\n", " \n", "\t\n  "]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    pack=st.sampled_from([bytes, gzip.compress]),
)
def test_sequence_files_as_people_save_them(
    tmp_path_factory, bases, width, fastq, case, top, gap, encoding, pack
):
    def wrapped(text):
        return [text[at : at + width] for at in range(0, len(text), width)]

    lines = ["@one GATTACA" if fastq else ">one GATTACA", "; note", *wrapped(case(bases))]
    if fastq:
        lines += ["+", *wrapped(("#;@>+I" * 40)[: len(bases)])]
    path = tmp_path_factory.getbasetemp() / "sequence"
    path.write_bytes(pack((top + gap.join(lines)).encode(encoding)))
    assert [(r.name, r.text) for r in read(path, "auto", None, print).records] == [("one", bases)]


def test_genbank(saved):
    assert texts(saved(GENBANK))[0] == [BASES]
    assert texts(saved("A title\n" + GENBANK.replace("\n", "\r\n\r\n") * 2))[0] == [BASES] * 2
    with pytest.raises(qsubstr.Error, match="not valid genbank"):
        texts(saved(GENBANK[:-20]))


@pytest.mark.parametrize(
    "text",
    [
        "> Did it work?\nYes, it did.",
        "Dear all\n> a quote\nthis is my reply",
        "@home today\nsee you\n+ one more",
        "LOCUS of control",
    ],
)
def test_prose_that_resembles_a_sequence_file_stays_text(saved, text):
    assert texts(saved(text))[0] == [text]


def test_proteins_and_bare_bases(saved):
    assert texts(saved(">p\nmkvlw\nHEQ*\n"))[0] == ["MKVLWHEQ*"]
    bare = saved(f"{BASES.lower()}\n{BASES}\n")
    assert "--format fasta" in texts(bare)[1][0]
    assert texts(bare, "fasta")[0] == [BASES * 2]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (gzip.compress(b"ACGT" * 999, mtime=0)[:-9], "cut-off gzip"),
        (bytes(range(256)) * 4, "--format bytes"),
        (b"\xfd7zXZ\0abc", "xz file"),
        (TEXT.encode() + b"\xe9.", "not valid utf-8 at byte"),
        (f">a\n{BASES}?{BASES}", "has '\\?' after 40 letters"),
        (f"{BASES}\n>a\n{BASES}", "above its first header"),
        (f"@a\n{BASES}\n+\nIII", "not valid fastq"),
        (">sample\nACGTAC!!GT\n", "has '!' after 6 letters"),
        (">a\nACGT>b\nGGGG\n", "has '>' after 4 letters"),
    ],
    ids=range(9),
)
def test_bad_files(saved, content, words):
    with pytest.raises(qsubstr.Error, match=words):
        texts(saved(content))


def test_any_bytes_are_read_or_refused(tmp_path):
    path, outcomes = tmp_path / "anything", set()
    starts = [b"", b">", b"@a\nAC\n+", b"\x1f\x8b", b"\xff\xfe", GENBANK.encode()[:150]]

    @settings(max_examples=300)
    @given(
        st.sampled_from(starts),
        st.binary(max_size=60) | st.text(">@+;AC \n/", max_size=60).map(str.encode),
        st.sampled_from(["auto", *FORMATS]),
    )
    @example(b">", b"a\nAC", "auto")
    def attempt(start, rest, kind):
        path.write_bytes(start + rest)
        try:
            file = read(path, kind, None, print)
            records = sound(file.records)
        except qsubstr.Error:
            outcomes.add("refused")
            return
        outcomes.add("sequences" if file.has_sequences else "text")
        assert records
        if file.has_sequences:
            assert not any(set(record.text) & set(">@ \n") for record in records)

    attempt()
    assert outcomes == {"refused", "sequences", "text"}


def test_records_are_picked_and_never_joined(saved):
    def picked(problem, paths, *wanted):
        return [
            each.text for each in inputs_for(problem, read_all(paths, "auto", None, print), wanted)
        ]

    one, two = saved(">z\nTT", "1"), saved(">a\nAA\n>b\nCC", "2")
    three = saved(">a\nAA\n>b\nCC\n>b\nGG", "3")
    assert picked("lcs", [two]) == ["AA", "CC"]
    assert picked("lcs", [three], "3", "a") == ["GG", "AA"]
    assert picked("lcs", [one, two], "b") == ["TT", "CC"]
    for arguments, words in (
        (("lps", [two]), r"2 records.*--all-records(.|\n)*1 a \(2\), 2 b \(2\)"),
        (("lcs", [three]), "3 records"),
        (("lcs", [one]), "two files"),
        (("lps", [three], "b"), "2 records named 'b'"),
        (("lps", [one], "y"), "no records named 'y'"),
    ):
        with pytest.raises(qsubstr.Error, match=words):
            picked(*arguments)


def test_the_limit_counts_symbols_after_gzip(saved, monkeypatch):
    monkeypatch.setattr(raw, "MAX_SYMBOLS", 1000)
    assert texts(saved(gzip.compress("é".encode() * 1000)))[0] == ["é" * 1000]
    with pytest.raises(qsubstr.TooLarge, match="more than 1,000 symbols"):
        texts(saved(gzip.compress(b"A" * 1001)))
