"""Damaged and repetitive files give records or our own error, and never hang a reader."""

from collections import Counter
from itertools import islice

import pytest
from benchmarks.readers import fuzz, samples

from qsubstr.inputs import files


@pytest.mark.parametrize("kind", samples.KINDS)
def test_each_sample_is_sound(tmp_path, kind):
    (path := tmp_path / "file").write_bytes(samples.sample(kind, 3))
    if kind in files.FORMATS:
        assert files.read(path, "auto", None, print).kind == kind
    if kind in (*files.FORMATS, *samples.TABLES):
        assert samples.read_sample(path, kind) == (240 if kind == "gfa1" else 180)
    else:
        (record,) = files.read(path, "auto", None, print).records
        assert record.text == path.read_bytes().decode(kind).rstrip("\n")


def test_every_format_has_a_sample():
    assert set(files.FORMATS) - set(samples.KINDS) == {"auto", "text", "bytes"}


@pytest.mark.parametrize(
    ("seed", "size", "count"),
    [(0, 1000, 700), pytest.param(1, 60_000, 700, marks=pytest.mark.slow)],
)
def test_damaged_files(tmp_path, seed, size, count):
    damaged = list(islice(fuzz.damaged(seed), count))
    outcomes = [fuzz.attempt(file, tmp_path / "file", size)[0] for file in damaged]
    faults = [
        f for f, fate in zip(damaged, outcomes, strict=True) if fate not in ("read", "refused")
    ]
    assert faults == []
    assert min(Counter(outcomes).values()) > count / 10


@pytest.mark.parametrize(
    ("start", "piece", "end"),
    [
        (b"", b"p\tACGTACGTACGT\n", b"\nsome words\nand more\n"),
        (b"", b"\n", b"x"),
        (b"", b"<!-- a -->", b"x"),
        (b"", b">q\n1 2 \n", b"x"),
        (b"2 9\n", b"A", b"!"),
        (b"LOCUS  ", b"1", b"\n//\n"),
        (b">a\nACGTACGTACGT\nA1 ", b"1", b" ACGT"),
        (b"#NEXUS\n", b";[", b""),
        (b"a", "\u0301\u0323".encode(), b""),
    ],
)
def test_shapes_that_make_a_careless_pattern_hang(tmp_path, start, piece, end):
    file = fuzz.Damaged("fasta", start, piece, end, detect=True)
    assert fuzz.attempt(file, tmp_path / "file", 1_000_000)[0] in ("read", "refused")


def test_the_fuzzer_sees_a_crash_and_a_hang(tmp_path, monkeypatch):
    file = fuzz.Damaged("fasta", b">a\nAC", b"", b"", detect=True)
    monkeypatch.setattr(fuzz, "_HANG", 0.05)
    monkeypatch.setattr(files.formats, "of_text", lambda text: text[99])
    assert fuzz.attempt(file, tmp_path / "file")[0].startswith("raised IndexError")
    monkeypatch.setattr(
        files.formats, "of_text", lambda text: any(not x for x in iter(id.__repr__, 0))
    )
    assert fuzz.attempt(file, tmp_path / "file")[0] == "hung"
