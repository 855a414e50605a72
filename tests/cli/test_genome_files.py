"""The commands on small made-up files, each of which stands for a kind of genome file."""

import shutil

import pytest

import qsubstr
from reference import ROOT, lines


@pytest.fixture(autouse=True)
def files(tmp_path):
    shutil.copytree(ROOT / "tests" / "inputs" / "files", tmp_path, dirs_exist_ok=True)
    genes = "".join(f"same\t.\tgene\t1\t90\t.\t+\t.\tID=g{n}\n" for n in range(3000))
    bases = (tmp_path / "same.fa").read_text()
    (tmp_path / "long.gff3").write_text(f"##gff-version 3\n{genes}##FASTA\n{bases}")


@pytest.mark.parametrize(
    ("command", "fields", "remark"),
    [
        ("lcs same.embl same.fa", {"length": 120}, "--strand both"),
        ("lcs same.embl same.fa --strand forward", {"length": 120}, None),
        ("lcs protein.swiss protein.fa", {"length": 40}, None),
        ("lcs two.aln", {"length": 100}, "--strand both"),
        ("lcs long.gff3 same.fa", {"length": 120, "positions": [0, 0]}, "--strand both"),
        ("lcs dna.pir same.fa", {"length": 120, "positions": [0, 0]}, "--strand both"),
        ("lcs merged-locus.gbk same.fa", {"length": 120}, "--strand both"),
        ("lcs empty-read.fq same.fa --record a", {"length": 120}, "no letters"),
        ("lcs aligned-gaps.fa", {"length": 30}, "gap sign '-'. Use --mask '-'"),
        ("lcs aligned-gaps.fa --mask - --strand both", {"length": 20}, None),
        ("lcs gap-hides-match.fa --mask N", {"length": 25, "mask": "N"}, "--strand both"),
        ("lcs gap-hides-match.fa --mask n", {"length": 100}, "tells cases apart"),
        ("lcs gap-hides-match.fa --mask nA", {"mask": "nA"}, "--mask n had no effect"),
        ("lcs reverse.fa --strand both", {"length": 120, "match_strand": "reverse"}, None),
        (
            "lcs contigs.fa same.fa --all-records",
            {"length": 60, "records": ["c2", "same"], "positions": [0, 30]},
            "--strand both",
        ),
        ("lps hairpin.fa --complement", {"length": 14, "complement": True}, None),
        ("lps hairpin.fa --batch 2", {"batch": None}, "--batch had no effect"),
        ("lps hairpin.fa", {"length": 2}, "--complement"),
    ],
)
def test_the_right_value_and_remark(run, command, fields, remark):
    done = run(*command.split(), "--solver", "suffix-tree", "--json")
    (record,) = lines(done.stdout)
    assert {key: record[key] for key in fields} == fields
    assert remark in done.stderr if remark else done.stderr == ""


def test_missing_data_gets_the_warning_of_a_gap(run, tmp_path):
    (tmp_path / "q.phy").write_text(" 2 8\na         AC????AC\nb         GG????GG\n")
    done = run("lcs", "q.phy", "--solver", "suffix-tree", "--strand", "both")
    assert "Use --mask '?'" in done.stderr


def test_every_quick_solver_and_a_plug_in_side_by_side(run, plugin):
    table = run("lcs", "contigs.fa", "reverse.fa", "--all-records", "--strand", "reverse").stdout
    assert "match at 0 in c2 and 30 in b, reverse strand" in table
    assert {"kmer", "dp", "bitslice"} <= set(table.split())
    done = run("lps", "hairpin.fa", "--complement", "--solver", "brute", "--json", env=plugin)
    assert lines(done.stdout)[0]["length"] == 14


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("lcs contigs.fa same.fa", "--all-records"),
        ("lcs contigs.fa --all-records", "two files"),
        ("lps contigs.fa --all-records --record c1", "not both"),
        ("lcs protein.fa protein.swiss --strand both", "only nucleotides have a complement"),
        ("lps protein.fa --complement --solver dp --solver manacher", "only nucleotides"),
        ("lps hairpin.fa --batch 64", "at most N = 16 here, not 64.\nUse a smaller batch"),
        ("lps hairpin.fa --batch 2 --circuit paper", "Use --circuit shallow, lean or lookup"),
        ("lps same.embl --format fasta", "looks like embl"),
        ("lcs reverse.fa --strand revers", "Did you mean reverse"),
    ],
)
def test_refusals(run, command, words):
    assert words in run(*command.split(), status=2).stderr


def test_bench_and_results_from_python(tmp_path):
    (tmp_path / "s.toml").write_text(
        'solvers = ["kmer", "manacher"]\nstrand = ["forward", "both"]\ncomplement = true\n'
        '[[data]]\nfiles = ["contigs.fa", "reverse.fa"]\nall_records = true\nproblems = "lcs"\n'
        '[[data]]\ndatasets = ["pylori-inversion-4000", "cholerae-gaps"]\nmask = "N"\n'
    )
    rows = qsubstr.bench(tmp_path / "s.toml", out=tmp_path / "run")
    assert (
        rows
        == qsubstr.results(tmp_path / "run")
        == qsubstr.bench(tmp_path / "s.toml", out=tmp_path / "run")
    )
    assert {row["status"] for row in rows} == {"ok"}
    assert [row["match_strand"] for row in rows[2:]] == ["forward", "reverse", None]
    assert rows[0]["records"] == ["c2", "a"]
    assert len({tuple(row) for row in rows}) == 1
    assert not any(isinstance(value, dict) for row in rows for value in row.values())


def test_gates_find_the_other_strand_in_real_bases():
    pair = qsubstr.dataset("pylori-inversion-4000", "lcs").inputs
    found = qsubstr.lcs(*pair, solver="bitslice", strand="both", seed=0)
    assert found.strand == "reverse"
    assert (
        found.length == qsubstr.lcs(*pair, strand="reverse").length > 5 * qsubstr.lcs(*pair).length
    )
    (gapped,) = qsubstr.dataset("cholerae-gaps", "lps").inputs
    hairpin = qsubstr.lps(gapped, solver="bitslice", complement=True, mask="N", seed=0)
    assert 8 < hairpin.length == qsubstr.lps(gapped, complement=True, mask="N").length < 100
