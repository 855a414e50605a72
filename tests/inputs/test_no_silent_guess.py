"""A reader guesses aloud, refuses a stand-in, and gives advice that can be followed."""

import gzip
import io
import tarfile
import warnings
from pathlib import Path

import pytest

import qsubstr
from qsubstr.inputs import file_names
from qsubstr.inputs.generators import generate
from qsubstr.suite.planning import plan_suite
from reference import ROOT, lines

(BASES,) = generate("random", "lps", 120, 4, 0)
PROTEIN = "MSTNPKPQRKTKRNTNRRPQDVKFPGGGQIVGGVYLLPRRGPRLGV"
JAPANESE = "あしたは山の近くで花を見ます。"


@pytest.fixture
def read(tmp_path):
    """Return the texts of a file with this content, and all its warnings as one text."""

    def from_file(content, name="file", **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            texts = [record.text for record in qsubstr.read(tmp_path / name, **options)]
        assert {each.filename for each in caught} <= {__file__}
        return texts, " ".join(str(each.message) for each in caught)

    return from_file


def test_a_table_of_primers_with_a_blank_line(read):
    rows = [f"p{at}\t{BASES[at : at + 20]}\n" for at in range(60)]
    texts, said = read("".join([*rows[:45], "\n", *rows[45:]]))
    assert (texts, said) == ([BASES[at : at + 20] for at in range(60)], "")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((JAPANESE, each) for each in ("iso2022_jp", "euc_jp", "utf-32-le")),
        (f"② {JAPANESE}", "cp932"),
        ("내일은 산에 갑니다", "iso2022_kr"),
        ("明天我们去山上看花", "hz"),
        ("Öğleden sonra küçük çocuk ağacın altında şiir okudu.", "cp1254"),
        ("Wczoraj mała dziewczynka zgubiła żółtą książkę w środku łąki.", "cp1250"),
        ("Včera šťastná dívka přečetla tři knížky u řeky.", "cp1250"),
        ("Vakar mergaitė skaitė knygą prie ežero ir žiūrėjo į upę.", "cp1257"),
        ("Þórður fór út að hjóla í góða veðrinu.", "cp1252"),
        ("L'élève a été très déçu à la fête.", "mac_roman"),
    ],
)
def test_encodings_are_guessed_aloud(read, text, encoding):
    texts, said = read(text.encode(encoding))
    assert texts == [text]
    assert "was read as" in said


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("kış", "cp1254"),
        ("miłość", "cp1250"),
        ("да", "cp1251"),
        ("καλημέρα", "cp1253"),
        ("你好世界", "gb18030"),
        (JAPANESE, "utf-7"),
    ],
)
def test_a_doubtful_guess_names_the_right_encoding(read, text, encoding):
    texts, said = read(text.encode(encoding))
    assert texts == [text] or encoding in said
    assert read(text.encode(encoding), encoding=encoding) == ([text], "")


@pytest.mark.parametrize(
    "text", ["\x1b[1;31mred\x1b(B\x1b[m", "1+1=2, a+bcd", "~{~a~^, ~}", "5% off"]
)
def test_signs_that_only_resemble_escapes(read, text):
    assert read(text) == ([text], "")


def test_written_out_escapes_get_a_warning(read):
    assert "full of escapes" in read("=E3=81=82=E3=81=97=E3=81=9F")[1]


@pytest.mark.parametrize("content", [b"\x81\x8d\x8f\x90\x9d\xff" * 9, b"\1\2\xff\0" * 9 + b"\0"])
def test_a_failed_guess_offers_to_name_the_encoding(read, content):
    try:
        said = read(content)[1]
    except qsubstr.Error as fault:
        said = str(fault)
    assert "Give `encoding`" in said


def test_a_named_encoding_spares_a_unicode_file_beside_it(run, tmp_path):
    for encoding in ("cp1254", "utf-8"):
        (tmp_path / encoding).write_text("kış", encoding)
    done = run("lcs", "cp1254", "utf-8", "--encoding", "cp1254", "--solver", "suffix-tree")
    assert '"kış"' in done.stdout
    assert "utf-8 is valid Unicode" in done.stderr


def archive():
    with tarfile.open(fileobj=(file := io.BytesIO()), mode="w") as tar:
        tar.addfile(tarfile.TarInfo("a.fa"))
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        (
            "a.txt",
            f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 9\n",
            "Git LFS pointer",
        ),
        ("a.fa.gz", "/annex/objects/SHA256E-s9--00.fa.gz\n", "git-annex pointer"),
        ("a.fa", "../data/a.fa", "only the path"),
        ("a.fq.gz", "<!DOCTYPE html>\n<html>Not here</html>", "web page"),
        (
            "a.gb",
            '<?xml version="1.0"?>\n<Error><Code>AccessDenied</Code></Error>',
            "error message",
        ),
        ("a.fasta", "404: Not Found", "error message"),
        ("a.fa", '{"error":"too many requests"}', "error message"),
        ("a.tar.gz", gzip.compress(archive(), mtime=0), "tar archive.\nUnpack it"),
        ("a.gz", gzip.compress(gzip.compress(b">a\nAC", mtime=0), mtime=0), "compressed twice"),
        ("a.gz", gzip.compress(bytes(range(256)), mtime=0), "Unpack it, and then use"),
        ("a.7z", b"7z\xbc\xaf\x27\x1c\0\4", "7z archive"),
        ("a.zst", b"\x28\xb5\x2f\xfd\0", "zstd file"),
        ("a", f">a\n{PROTEIN[:11]}:{PROTEIN[11:18]}\n", "has ':' after 11"),
        ("a", f">a\n{PROTEIN}/{PROTEIN}|{PROTEIN}\n", "has '/' after 46"),
        ("a", f">a\n{PROTEIN.lower()}_\n", "has '_' after 46"),
        ("a", f"@a\n{BASES[:20]}:\n+\n{'I' * 21}\n", "has ':' after 20"),
        ("a", f"a\t{BASES}\nb\t{BASES}!\nc\t{BASES}\n", "has '!' after 120"),
        ("a", f">P1;a\nx\n{PROTEIN}:{PROTEIN}*\n", "has ':' after 46"),
    ],
    ids=range(18),
)
def test_what_is_refused(read, name, content, words):
    with pytest.raises(qsubstr.Error, match=words):
        read(content, name)


def test_a_page_is_text_under_its_own_name_or_on_request(read):
    page = "<html>Not here</html>"
    assert read(page, "a.html") == read(page, "a.fa", format="text") == ([page], "")
    assert "no sequence format" in read("Dear all, see below.", "a.fa")[1]
    assert "manifest's `table`" in read("a,b\nx,y", "a.csv")[1]


@pytest.mark.parametrize("words", ["Retrieved from the archive", "bad data", "END", "Unpublished"])
@pytest.mark.parametrize("form", [">a\n{0}\n{1}\n", ">z\nACGT\n>a\n{0}\n{1}\n{0}\n"])
def test_words_among_bases_are_named(read, form, words):
    assert f"the line {words!r} looks like words" in read(form.format(BASES, words))[1]


def test_words_below_a_protein_are_named(read):
    assert "'Made by hand' looks like words" in read(f">a\n{PROTEIN}\nMade by hand\n")[1]


@pytest.mark.parametrize(
    "body",
    [
        " ".join(PROTEIN[at : at + 10].lower() for at in range(0, 46, 10)),
        " ".join(BASES[at : at + 3].lower() for at in range(0, 120, 3)),
        f"{BASES}I{BASES}RYKM",
        "-" * 200 + PROTEIN,
        f"1 {BASES.lower()} 120 \n{BASES}",
    ],
)
def test_spaced_letters_are_no_words(read, body):
    assert read(f">a\n{body}\n")[1] == ""


def test_python_gives_the_commands_warnings(read, tmp_path):
    texts, said = read(f"{PROTEIN}\n>second\nMKVLW\n")
    assert texts == ["MKVLW"]
    assert "above the first header was left out" in said
    assert "across its origin" in read("LOCUS  p  4 bp DNA circular\nORIGIN\n1 acgt\n//\n")[1]
    (tmp_path / "n.fa").write_text(f">a\n{'N' * 12}T\n>b\n{'N' * 12}U\n")
    with pytest.warns(UserWarning, match="N|U") as caught:
        qsubstr.lcs(*qsubstr.read(tmp_path / "n.fa"), solver="suffix-tree")
    first, second = (str(each.message) for each in caught)
    assert 'Use mask="N"' in first
    assert "U and the other T" in second


def test_the_advice_for_one_file_of_three_records_works(run, tmp_path):
    (tmp_path / "f").write_text(">a\nAAC\n>b\nTTT\n>c\nGAC\n")
    for more in ([], ["--all-records"], ["--record", "a"]):
        advice = run("lcs", "f", *more, status=2).stderr
        assert "--record twice" in advice
        assert more or "--all-records" not in advice
    assert '"AC"' in run("lcs", "f", "--record", "a", "--record", "c", "--solver", "dp").stdout


def test_a_record_may_be_named_in_short(run, tmp_path):
    names = "AB000001.2", "gi|77|ref|XY_5.1|", "CD1.1", "CD1.2"
    (tmp_path / "f").write_text("".join(f">{name} words\nACGT\n" for name in names))
    command = "lps", "f", "--solver", "suffix-tree", "--json", "--record"
    for wanted, meant in (("AB000001", 0), (">ab000001.2 words", 0), ("XY_5", 1)):
        assert lines(run(*command, wanted).stdout)[0]["instance"] == names[meant]
    assert "2 records named 'CD1'" in run(*command, "CD1", status=2).stderr
    assert "no records named" in run(*command, "AB000001.3", status=2).stderr
    (tmp_path / "m.toml").write_text('[[data]]\nfiles = "f"\npairs = [["AB000001", "XY_5"]]')
    assert next(iter(plan_suite(tmp_path / "m.toml", print))).dataset.name == " vs ".join(names[:2])


def test_shouted_prose_is_no_sequence(read):
    shouted = (
        "THE MANUFACTURER DISCLAIMS RESPONSIBILITY FOR ANY CONSEQUENTIAL INTERRUPTION OF WORK\n"
    )
    for text in (shouted * 3, (ROOT / "LICENSE").read_text()):
        assert read(text)[1] == ""
    assert "Convert it to FASTA" in read(f"it is from a virus: {PROTEIN}")[1]


@pytest.mark.parametrize(
    ("name", "stem"),
    [
        ("LGPL-2.1", "LGPL-2.1"),
        ("E.coli", "E.coli"),
        ("v1.2-rc.gz", "v1.2-rc"),
        ("K.12.FA.gz", "K.12"),
    ],
)
def test_only_known_endings_are_cut(tmp_path, name, stem):
    assert file_names.stem(Path(name)) == stem
    for each in (name, "other.txt"):
        (tmp_path / each).write_text("abba")
    for asked in (stem, Path(name.removesuffix(".gz")).stem):  # the second as released
        text = f'[[data]]\nfiles = ["{name}", "other.txt"]\npairs = [["{asked}", "other"]]'
        (tmp_path / "m.toml").write_text(text)
        assert next(iter(plan_suite(tmp_path / "m.toml", print))).dataset.name == f"{stem} vs other"
