"""Long texts are handled in portions, or in place, with the results of the plain ways."""

import gc
import hashlib
import tracemalloc
from io import StringIO

import pytest
from Bio.SeqIO.FastaIO import SimpleFastaParser
from hypothesis import given
from hypothesis import strategies as st

import qsubstr
from qsubstr.core import portions
from qsubstr.core.gaps import Spaced
from qsubstr.core.sequences import Joined, Named
from qsubstr.core.symbols import letters_of, symbols
from qsubstr.inputs import parsers
from qsubstr.inputs.dataset import Dataset
from qsubstr.inputs.generators import generate

LONG = 3 * portions.PORTION + 5


@pytest.mark.parametrize("kind", [str, lambda text: Joined.of([Named("a", text)])])
def test_borrowed_symbols_outlive_every_other_reference_and_cannot_be_written(kind):
    array = symbols(kind("AC" * LONG + "G"))
    gc.collect()
    filler = ["T" * (2 * LONG + 1) for _ in range(4)]
    assert array.tobytes() == b"AC" * LONG + b"G" != filler[0].encode()
    assert not array.flags.writeable


@pytest.mark.parametrize("rare", ["G", "é", "Ж"])
@pytest.mark.parametrize("at", [0, 256, portions.PORTION, LONG])
def test_a_rare_letter_is_seen_and_summed_in_any_portion(rare, at):
    text = "A" * at + rare + "A" * (LONG - at)
    assert letters_of([text, "C"]) == {"A", "C", rare}
    assert Dataset("", "lps", (text,)).checksums == (hashlib.sha256(text.encode()).hexdigest(),)


@pytest.mark.parametrize("mask", ["N", "A"])
def test_both_strands_of_long_records(mask):
    one, two = (text[:-1] + "N" for text in generate("random", "lcs", LONG, 4, 0))
    x = Joined.of([Named("one", one), Named("two", two)])
    spaced = Spaced(qsubstr.Task("lcs", (x, "ATN"), strand="both", mask=mask))
    (both, y), gap = spaced.common(), spaced.gaps[0]
    forward = gap.join([one, two]).replace(mask, gap)
    assert both == forward + gap + forward[::-1].translate(str.maketrans("ACGT", "TGCA"))
    assert y["ATN".index(mask)] not in both


def test_kmer_holds_no_more_than_both_strands_of_x_and_its_samples():
    x, y = generate("random", "lcs", 8_000_000, 4, 0)
    y = y[:-5000] + x[:5000]
    qsubstr.solvers()["kmer"].warm()
    tracemalloc.start()
    length = qsubstr.lcs(x, y, strand="both", mask="N", solver="kmer").length
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert length >= 5000
    assert peak < 3.5 * len(x)


@given(st.lists(st.sampled_from([">", ">a b", ">c>d ", "ACGT", "ac gt ", "", "\tNN"]), max_size=8))
def test_fasta_is_cut_into_the_records_that_biopython_finds(lines):
    text = "\n".join([">first", *lines])
    ours = [(title, "".join(body.split())) for title, body in parsers._fasta(text)]
    assert ours == [(t, "".join(s.split())) for t, s in SimpleFastaParser(StringIO(text))]
