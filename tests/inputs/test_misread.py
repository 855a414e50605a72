"""No file is silently misread."""

from pathlib import Path

import pytest

import qsubstr
from qsubstr.cli.remarks import remarks
from qsubstr.core.settings import Settings
from qsubstr.inputs.dataset import Dataset
from qsubstr.inputs.files import read_all
from qsubstr.inputs.picking import inputs_for
from qsubstr.suite.case import Case
from qsubstr.suite.measure import measure
from reference import lines

HERE = Path(__file__).parent / "misread"
BASES = "GATTACAGGCTTAACCGTAGCATCGGATCCTA"


def compared(*files, problem="lcs", records=()):
    """As the command does it: the record, and all that it would say."""
    said = []
    read = read_all([HERE / name for name in files], "auto", None, said.append)
    chosen = inputs_for(problem, read, records, all_records=len(files) > 1)
    data = Dataset("files", problem, tuple(each.text for each in chosen))
    case = Case(dataset=data, solver="suffix-tree", settings=Settings())
    record = measure(case, judged=False, repeated=False)
    return record, " ".join([*said, *remarks(case.task, chosen, [record], strand_given=True)])


@pytest.mark.parametrize(
    "name",
    [
        *("locus-c-src.gb", "locus-insert_500bp.gb", "wrapped-locus.gb", "clustal-blocks.aln"),
        *("commented.pir", "untitled.msf", "tilde.fa", "bare.txt"),
    ],
)
def test_it_is_read(name):
    record, said = compared(name, "ref.fa")
    assert (record.substring, record.positions[0], said) == (BASES, 0, "")


def test_nexus_with_labels():
    assert compared("labels.nex")[0].length == 3


@pytest.mark.parametrize("other", ["ref.fa", None])
@pytest.mark.parametrize("name", ["seq.gcg", "seq.meg", "seq.gbc.xml", "seq.rtf", "bare.txt"])
def test_the_net(name, other):
    warned = "compared as text" in compared(name, other or name)[1]
    assert warned == ((name, other) != ("bare.txt", "ref.fa"))


@pytest.mark.parametrize("name", ["one", "c-src", "32"])
def test_a_name_above_bases_is_not_taken_for_bases(tmp_path, name):
    (path := tmp_path / "file").write_text(f"{name}\n{BASES * 3}\n")
    assert "compared as text" in compared(path, "ref.fa")[1]


def test_prose_is_warned_of_only_beside_a_sequence(tmp_path):
    (prose := tmp_path / "prose").write_text(
        "A cat can act, and a gnat can attack a tan tuna too. "
    )
    assert "compared as text" in compared(prose, "ref.fa")[1]
    prose.write_text("Nothing here is a sequence, though the sentence goes on for a while.")
    assert compared(prose, prose)[1] == ""


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (["rna.fa", "ref.fa"], "U and the other T"),
        (["polyx.fa"], "--mask X"),
        (["circ-a.gb", "circ-b.gb"], "across its origin"),
    ],
)
def test_a_cause_is_named(files, words):
    assert words in compared(*files)[1]


@pytest.mark.parametrize(
    "record", ["LOCUS       {} 8 bp\nORIGIN\n1 {}\n//\n", "ID   {}; 8 BP.\nSQ   x\n{} 8\n//\n"]
)
def test_a_digit_spoils_only_its_record_in_a_flat_file(run, tmp_path, record):
    (tmp_path / "two").write_text(
        record.format("bad", "acg0acgt") + record.format("good", "gattacag")
    )
    command = "lps", "two", "--solver", "suffix-tree", "--record"
    assert '"ATTA"' in run(*command, "good").stdout
    assert "digit '0' after 3 letters" in run(*command, "bad", status=2).stderr


def test_a_digit_among_letters_spoils_only_its_record():
    with pytest.raises(qsubstr.Error, match="digit '0' after 4 letters"):
        compared("seqres.fa", problem="lps", records=["1"])
    assert compared("seqres.fa", problem="lps", records=["2"])[0].substring == "AA"


@pytest.mark.parametrize(
    ("body", "letters"),
    [
        ("1 GGAT TAGG 8\n101 CC", "GGATTAGGCC"),
        ("1GGAT\n5TAGG8\n", "GGATTAGG"),
        ("GGAT07\nTAGG", None),
        ("GGAT\n07TAGG", None),
        ("GGAT4TAGG", None),
    ],
)
@pytest.mark.parametrize("form", [">one\n{}\n", "LOCUS       one\nORIGIN\n{}\n//\n"])
def test_only_position_numbers_are_dropped(tmp_path, form, body, letters):
    (path := tmp_path / "file").write_text(form.format(body))
    if letters:
        assert qsubstr.read(path)[0].text == letters
    else:
        with pytest.raises(qsubstr.Error, match="no position number"):
            qsubstr.read(path)


@pytest.mark.parametrize("name", ["aa", "x-aa", "p32bp", "arc", "500", "my clone"])
def test_any_name_of_a_locus(tmp_path, name):
    (path := tmp_path / "file").write_text(f"LOCUS  {name}  32 bp DNA\nORIGIN\n 1 {BASES}\n//\n")
    assert [(r.name, r.text) for r in qsubstr.read(path)] == [(name.split()[0], BASES)]


@pytest.mark.parametrize(
    "start",
    [
        "#NEXUS\nthe rest is lost",
        "!!NA_MULTIPLE_ALIGNMENT 1.0\nthe rest is lost",
        "LOCUS       one\nthe rest is lost",
        "CLUSTAL W multiple sequence alignment\n\none ACGT (cut\ntwo AC\n",
    ],
)
def test_a_signature_is_never_taken_for_text(tmp_path, start):
    (path := tmp_path / "file").write_text(start)
    with pytest.raises(qsubstr.Error, match=r"not valid|holds no|has '\('"):
        qsubstr.read(path)


def test_the_output_says_what_each_file_was_read_as(run):
    files = "lcs", HERE / "bare.txt", HERE / "ref.fa", "--solver", "suffix-tree"
    assert "Read bare.txt as bare bases; ref.fa as fasta." in run(*files).stdout
    assert lines(run(*files, "--json").stdout)[0]["formats"] == ["bare bases", "fasta"]


@pytest.mark.parametrize(
    "taxa", ["", "begin taxa;\ndimensions ntax=2;\ntaxlabels\nc-src\nv-src;\nend;\n"]
)
def test_a_nexus_name_may_have_a_hyphen(tmp_path, taxa):
    data = "dimensions ntax=2 nchar=8;\nformat datatype=dna gap=-;\nmatrix\n"
    data += "c-src GATTAC-A\nv-src GA-TACAA"
    (tmp_path / "x").write_text(f"#NEXUS\n{taxa}begin data;\n{data}\n;\nend;\n")
    found = [(record.name, record.text) for record in qsubstr.read(tmp_path / "x")]
    assert found == [("c-src", "GATTAC-A"), ("v-src", "GA-TACAA")]
