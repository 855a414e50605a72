from itertools import takewhile
from operator import eq

import numpy as np
import pytest
from benchmarks.published.measuring import satellites
from hypothesis import given, settings
from hypothesis import strategies as st

import qsubstr
from qsubstr.adapters.classical import kmer, kmer_index
from qsubstr.adapters.classical.extension import agreeing
from qsubstr.adapters.classical.kmer import by_sampling
from qsubstr.core.symbols import symbols
from qsubstr.inputs.generators import generate


def common(x, y):
    return len([*takewhile(bool, map(eq, x, y))])


def reference(x, y):
    return qsubstr.lcs(x, y, solver="suffix-array").length


@settings(max_examples=300)
@given(
    st.tuples(st.integers(1, 3000), st.integers(1, 3000)),
    st.sampled_from([4, 26, 300]),
    st.lists(st.tuples(st.floats(0, 1), st.floats(0, 1), st.integers(1, 1500)), max_size=3),
)
def test_sampling_alone_misses_no_planted_match(sizes, alphabet, plants):
    x, y = (t[:n] for t, n in zip(generate("random", "lcs", 3000, alphabet, 0), sizes, strict=True))
    for source, target, length in plants:
        at = round(target * len(y))
        y = y[:at] + x[round(source * len(x)) :][:length] + y[at:]
    match = by_sampling(x, y)
    assert match.length == reference(x, y)
    assert qsubstr.Task("lcs", (x, y)).holds(match.length, match.positions)


def test_genomes_need_no_suffix_array():
    assert by_sampling(*qsubstr.dataset("mt-pair", "lcs").inputs).positions == (1108, 532)
    x, y = generate("random", "lcs", 200_000, 4, 0)
    assert by_sampling(x, y).length == reference(x, y)
    assert qsubstr.lcs(x, y).solver == "kmer"


@pytest.mark.parametrize("word", ["A" * 99 + "C", "ACG"])
def test_repeats_are_handed_over(word):
    x, y = word * (90_000 // len(word)), (word * 20 + "T") * (5000 // len(word))
    assert by_sampling(x, y) is None
    assert qsubstr.lcs(x, y, solver="kmer").length == 20 * len(word)


@pytest.mark.parametrize("seed", range(6))
def test_long_k_mers_tell_the_copies_of_a_satellite_apart(monkeypatch, seed):
    monkeypatch.setattr(kmer, "_LEAST_WORK", 10**7)
    x, y = satellites(1000, seed)
    assert by_sampling(x, y).length == reference(x, y)


def test_a_long_match_among_many_repeats_needs_no_suffix_array():
    assert by_sampling(*generate("fibonacci", "lcs", 4_000_000, 4, 0)).length == 3_853_733


def test_inputs_that_differ_only_at_their_starts_are_not_taken_for_disjoint():
    assert by_sampling("A" * 300, "C" * 300).length == 0
    assert by_sampling("A" * 300 + "G", "C" * 300 + "G").length == 1


def test_matches_are_found_in_every_portion_of_samples(monkeypatch):
    monkeypatch.setattr(kmer_index, "_LEAST_PORTION", 16)
    monkeypatch.setattr(kmer_index, "_MOST_PORTION", 16)
    x, y = generate("random", "lcs", 3000, 4, 0)
    for at in range(0, 2960, 148):
        match = by_sampling(x, y[:at] + f"<{x[2960 - at :][:40]}>" + y[at:])
        assert (match.length, match.positions) == (40, (2960 - at, at + 1))


@given(
    st.lists(st.tuples(st.booleans(), st.integers(1, 150)), min_size=1, max_size=6), st.booleans()
)
def test_hits_are_extended_to_the_first_difference_or_to_an_end(runs, wide):
    letters = "\0\u0416" if wide else "\0b"
    x = "".join(letters[bit] * count for bit, count in runs) + letters[1] * wide
    y = x[len(x) // 3 :][::-1] + x[: len(x) // 2]
    y += letters[1] * wide
    random, most = np.random.default_rng(0), 45
    in_x, in_y = (random.integers(len(text) + 1, size=30) for text in (x, y))
    behind, ahead = agreeing(symbols(x), symbols(y), in_x, in_y, most)
    for i, j, before, after in zip(in_x, in_y, behind, ahead, strict=True):
        assert before == min(most, common(x[:i][::-1], y[:j][::-1]))
        assert after == min(most, common(x[i:], y[j:]))
