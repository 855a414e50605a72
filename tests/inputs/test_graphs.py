"""A graph's paths and walks are its sequences."""

from itertools import pairwise

import pytest
from Bio.Seq import reverse_complement
from hypothesis import given, settings
from hypothesis import strategies as st

import qsubstr
from qsubstr.inputs import graphs

BUBBLE = "H VN:Z:1.1\nS a ttgacc\nS b A\nS c G\nS d CATTAG\n"


@pytest.fixture
def read(tmp_path):
    def from_text(text):
        (tmp_path / "g.gfa").write_text(text.replace(" ", "\t").replace("_", " "))
        return {record.name: record.text for record in qsubstr.read(tmp_path / "g.gfa")}

    return from_text


def test_paths_and_walks(read, run, tmp_path):
    found = read(f"P one a+,b+,d+ *\n{BUBBLE}W me 1 chr 0 13 <d<c<a\nW me 1 chr 20 26 >d\n")
    assert found == {
        "one": "TTGACCACATTAG",
        "me#1#chr": "CTAATGCGGTCAA",
        "me#1#chr:20-26": "CATTAG",
    }
    (tmp_path / "one.fa").write_text(">one\nTTGACCACATTAG\n")
    command = "lcs", "g.gfa", "one.fa", "--solver", "suffix-tree"
    assert 'at 0 in one and 0 in one: "TTGACCACATTAG"' in run(*command, "--all-records").stdout
    assert '"CATTAG"' in run(*command, "--record", "d").stdout  # a segment can still be picked


@settings(max_examples=40)
@given(st.text("ACGT", min_size=12, max_size=40), st.integers(0, 4), st.randoms(), st.booleans())
def test_overlapping_segments_spell_their_genome(genome, overlap, random, second):
    starts = range(0, len(genome) - overlap, 5)
    signs = [random.choice("+-") for _ in starts]
    parts = [genome[at : at + 5 + overlap] for at in starts]
    parts = [
        p if sign == "+" else reverse_complement(p) for p, sign in zip(parts, signs, strict=True)
    ]
    steps = [f"s{at}{sign}" for at, sign in enumerate(signs)]
    back = [step.translate(str.maketrans("+-", "-+")) for step in reversed(steps)]
    pairs = list(enumerate(pairwise(steps)))
    if second:
        lines = [f"S\ts{at}\t{len(part)}\t{part}" for at, part in enumerate(parts)]
        lines += [f"E\te{at}\t{a}\t{b}\t0\t{overlap}\t0\t{overlap}\t*" for at, (a, b) in pairs]
        lines += ["O\tp\t" + " ".join(f"{a} e{at}+" for at, (a, _) in pairs), "O\tq\tp-"]
    else:
        lines = [f"S\ts{at}\t{part}" for at, part in enumerate(parts)]
        lines += [f"L\t{a[:-1]}\t{a[-1]}\t{b[:-1]}\t{b[-1]}\t{overlap}M" for _, (a, b) in pairs]
        lines += [f"P\tp\t{','.join(steps)}\t*", f"P\tq\t{','.join(back)}\t*"]
    paths, _ = graphs.parse_graph("\n".join(lines), "gfa2" if second else "gfa1", "g", print)
    assert [path.text for path in paths] == [genome, reverse_complement(genome)]


@pytest.mark.filterwarnings("ignore:.*no path goes through")
@pytest.mark.parametrize(
    ("path", "wanted"),
    [
        ("a+,d+ 1M", {"p": "TTGACCATTAG"}),
        ("a+,d+ 6M,6M", {"p": "TTGACCCATTAG"}),  # lengths, as some programs write them
        ("a+,b+;d+ *", {"p:1": "TTGACCA", "p:2": "CATTAG"}),
    ],
)
def test_a_paths_own_overlaps_and_jumps(read, path, wanted):
    assert read(f"{BUBBLE}P p {path}\n") == wanted


def test_what_does_not_count_is_said(read, tmp_path):
    with pytest.warns(UserWarning, match="without paths, so only its segments count"):
        assert list(read(BUBBLE)) == list("abcd")
    with pytest.warns(UserWarning, match="left out 2 segments"):
        read(f"{BUBBLE}P p a+,d+ *\n")
    (tmp_path / "g.fastg").write_text(">EDGE_1_length_4_cov_1:EDGE_2_length_4_cov_1;\nACGT\n")
    with pytest.warns(UserWarning, match="segments of a graph"):
        qsubstr.read(tmp_path / "g.fastg")


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("lines", "words"),
    [
        ("P p a+,z+ *", "line 6: the path 'p' needs the missing segment 'z'"),
        ("P p a,b *", "line 6: 'a,b' is no segment followed by"),
        ("W me 1 chr 0 1", "line 6: a field is missing"),
        ("L a + b + 5", "no CIGAR"),
        ("S a AC", "'a' is there twice"),
        ("S e *\nP p a+,e+ *", r"'e', whose letters are given as \*"),
        ("S e MEL\nP p e- *", "reverses a segment, but only nucleotides"),
    ],
)
def test_faults_are_named(read, lines, words):
    with pytest.raises(qsubstr.Error, match=words):
        read(BUBBLE + lines)


def test_a_small_graph_cannot_fill_the_memory(read):
    with pytest.raises(qsubstr.TooLarge, match="the paths of"):
        read(f"H VN:Z:1.1\nS a {'A' * 20_000}\nW me 1 chr 0 1 {'>a' * 20_000}")
    doubling = "".join(f"O g{at + 1} g{at}+_g{at}+\n" for at in range(60))
    with pytest.raises(qsubstr.Error, match="nest too deeply"):
        read(f"H VN:Z:2.0\nS a 1 A\nS b 1 C\nO g0 a+_b+\n{doubling}")
