"""The classical rival of `lookup`, and the verdict that sets the two side by side."""

from collections import Counter
from dataclasses import replace
from itertools import chain, product

import numpy as np
import pytest

import qsubstr
from qsubstr.circuits.network.words import compare_words, order_words
from qsubstr.circuits.questions import Shape
from qsubstr.core.settings import Settings
from qsubstr.costs import verdict
from qsubstr.costs.block_scan import block_scan, diagonal_pairs, places
from qsubstr.costs.rivals import network_in_parts
from qsubstr.costs.sampled_sort import Sampling, sampled_sort
from qsubstr.costs.sieve import comparisons_with_sieve, find_by_sieve
from qsubstr.costs.skipping import comparisons_with_skipping, find_by_skipping
from qsubstr.costs.verdict import Bout, Contest
from qsubstr.costs.word_costs import comparing, symbols_until_different
from qsubstr.inputs.generators import generate
from qsubstr.report.analysis.findings import summarise
from qsubstr.report.analysis.frontier import BLOCK_SCAN, frontiers
from qsubstr.report.analysis.verdict_table import verdict_sentences
from reference import truth_table
from report.made_up import made


def answer(circuit):
    """Run a reversible circuit on plain bits that start at 0, and return its answer."""
    bits, _ = truth_table(circuit.prepare.blocks, np.zeros((circuit.qubits, 1), np.bool_))
    return bool(bits[circuit.measured[0], 0])


@pytest.mark.parametrize(("count", "symbols", "run"), [(1, 1, 1), (5, 2, 2), (1, 7, 3)])
def test_words_are_compared_as_brute_force_does(count, symbols, run):
    random, seen = np.random.default_rng(0), set()
    for _ in range(60):
        words = tuple(random.integers(3, size=(2, count, symbols)))
        same = words[0] == words[1]
        right = any(row[at : at + run].all() for row in same for at in range(symbols - run + 1))
        assert answer(compare_words(count, symbols, 2, run, words)) == right
        seen.add(right)
    assert seen == {True, False}


def test_the_cheap_comparator_orders_all_numbers_with_the_bits_that_they_carry():
    circuit, pairs = order_words(3, 1), np.array(list(product(range(16), repeat=2))).T
    bits, places = np.zeros((circuit.qubits, 256), np.bool_), np.arange(4)[:, None]
    registers = [circuit.registers[name] for name in ("low", "high")]
    for register, numbers in zip(registers, pairs, strict=True):
        bits[register] = numbers >> places & 1
    bits, _ = truth_table(circuit.prepare.blocks, bits)
    ordered = [(bits[register] << places).sum(axis=0) for register in registers]
    assert (ordered == np.where(pairs[0] >> 1 > pairs[1] >> 1, pairs[::-1], pairs)).all()
    assert circuit.toffolis == 3 + 4


@pytest.mark.parametrize(("a", "b"), [(1, 1), (5, 1), (3, 2), (3, 3)])
def test_the_sampled_sort_has_a_pair_of_words_in_every_match(a, b):
    spare = 12 - Sampling(Shape((99, 99), 4), 12, (a, b), 0).word
    for i, j in product(range(2 * a * b), repeat=2):
        assert any((i + t) % a == 0 and (j + t) % (a * b) < a for t in range(spare + 1))


def test_the_sampled_sort_pays_for_what_random_text_asks_of_it():
    x, y = generate("random", "lcs", 6000, 4, 0)
    plan = Sampling(Shape((6000, 6000), 4), 12, (3, 2), 2)
    starts = range(0, 6000, 3), [at for at in range(6000) if at % 6 < 3]
    words = [[t[at : at + plan.word] for at in own] for t, own in zip((x, y), starts, strict=True)]
    assert [*map(len, words)] == plan.words
    for own, room in zip(words, plan.in_bucket, strict=True):
        assert 0.7 * room < max(Counter(word[:2] for word in own).values()) <= room
    of_x = Counter(words[0])
    assert sum(of_x[word] for word in words[1]) == pytest.approx(plan.chance_pairs, rel=0.15)
    tests = sum(1 + (word[0] == first) for word in chain(*words) for first in "ACGT") / 4 / 5000
    assert tests <= symbols_until_different(4, 2) <= 1.1 * tests


def test_a_sampled_sort_of_one_bucket_is_batchers_network():
    # With a match of one symbol to rule out, every symbol is a word, and there is one bucket.
    found, comparators = sampled_sort(Shape((4, 4), 256), 0, 10**6), 19 + 8
    assert found["toffolis"] == pytest.approx(comparators * (2 * 8 + 3), rel=0.01)


def test_a_sampled_sort_fits_its_width_and_beats_the_other_rivals():
    shape, network = Shape((2**18, 2**18), 4), qsubstr.estimate("lcs", 2**18, solver="network")
    assert sampled_sort(shape, 18, 20) is None
    narrow, wide = (sampled_sort(shape, 18, bits) for bits in (4000, network.run.qubits))
    assert narrow["qubits"] <= 4000
    assert wide["toffolis"] < min(narrow["toffolis"], network.run.toffolis / 10)
    scan = block_scan(shape, 18, 4000)
    assert all(narrow[name] < scan[name] / 5 for name in ("depth", "toffolis", "gates"))


def test_a_sampled_sort_spares_the_comparisons_that_earlier_answers_imply():
    # With a test of each word's prefix, it would take 1.03e14.
    assert sampled_sort(Shape((verdict.HUMAN,) * 2, 4), 32, 390_000)["toffolis"] < 6.5e13


@pytest.mark.parametrize("combining", [True, False])
def test_a_sampled_sort_is_about_as_good_as_on_each_half_of_x(combining):
    def toffolis(x):
        return sampled_sort(Shape((x, 2**41), 4), 41, 10**7, combining=combining)["toffolis"]

    assert toffolis(2**40) < toffolis(2**41) < 2.02 * toffolis(2**40)


def test_skipping_finds_every_start_of_a_prefix():
    for symbols in (1, 2, 3):
        for both in product(range(3), repeat=symbols + 4):
            prefix, text = both[:symbols], both[symbols:] * 2
            right = [at for at in range(len(text)) if text[at : at + symbols] == prefix]
            assert find_by_skipping(prefix, text)[0] == right


def test_skipping_is_charged_for_every_symbol_that_it_reads():
    class Counted(list):
        reads = 0

        def __getitem__(self, at):
            Counted.reads += 1
            return super().__getitem__(at)

    rows = np.random.default_rng(1).integers(4, size=(100, 1015)).tolist()
    assert sum(find_by_skipping(row[:8], Counted(row[8:]))[1] for row in rows) == Counted.reads
    assert comparisons_with_skipping(4, 8) == pytest.approx(Counted.reads / 100_000, rel=0.05)
    assert comparisons_with_skipping(4, 1) == 1


def test_the_frontier_has_classical_circuits_as_narrow_as_a_single_run_of_lookup():
    def run(circuit, batch, qubits):  # a made-up record has one more qubit than its depth
        return made("bitslice", 255, 0.1, depth=qubits - 1, settings=Settings(circuit, batch=batch))

    runs = run("lean", 1, 3000), run("lean", 4, 9000), run("paper", 1, 7000), run("lookup", 4, 240)
    (found,) = frontiers([replace(record, alphabet=4) for record in runs])
    assert [point.qubits for point in found.classical[BLOCK_SCAN]] == [240, 3000, 9000]


def test_a_wide_scan_takes_words_that_never_agree_by_chance():
    assert block_scan(Shape((verdict.HUMAN,), 4), 32, 10**12)["depth"] < 200


def test_a_scan_of_single_symbols_stops_at_the_first_difference():
    # Each of the 2n centres takes 4/3 tests of two bases on average, and a test has one Toffoli.
    assert block_scan(Shape((3000,), 4), 12, 3, combining=False)["toffolis"] == pytest.approx(8000)


def test_the_sieve_finds_every_palindrome():
    for text, length in product(product(range(3), repeat=6), (1, 2, 3, 5)):
        spans = (range(at, at + size) for at in range(6) for size in (length, length + 1))
        words = {span: text[span.start : span.stop] for span in spans if span.stop <= 6}
        assert find_by_sieve(text, length)[0] == [s for s, w in words.items() if w == w[::-1]]


def test_the_sieve_is_charged_for_every_comparison():
    class Counted(int):
        comparisons = 0

        def __eq__(self, other):
            Counted.comparisons += 1
            return int(self) == int(other)

        __hash__ = int.__hash__

    text = [*map(Counted, np.random.default_rng(1).integers(4, size=20_000))]
    assert find_by_sieve(text, 13)[1] == Counted.comparisons
    assert comparisons_with_sieve(4, 13) == pytest.approx(Counted.comparisons / 20_000, rel=0.05)
    scan = block_scan(Shape((20_000,), 4), 12, 3)
    assert scan["toffolis"] == pytest.approx(Counted.comparisons, rel=0.05)


def test_the_scan_pays_for_enough_words_to_meet_every_match():
    for size, length in product(range(1, 16), repeat=2):
        for word in range(1, length + 1) if length <= size else ():
            step = length - word + 1
            sampled = range(step - 1, size - word + 1, step)
            for start in range(size - length + 1):
                assert any(start <= at <= start + length - word for at in sampled)
            assert places(Shape((size, size), 4), length, word) == (size - word + 1) * len(sampled)


def test_diagonals_laid_end_to_end_hold_every_match_and_no_other():
    seen = set()
    for seed, length in product(range(12), (2, 3, 4)):
        random = np.random.default_rng(seed)
        x, y = random.integers(3, size=7).tolist(), random.integers(3, size=5).tolist()
        pairs = []
        for shift in range(length - len(y), len(x) - length + 1):
            pairs += [(0, 1), *zip(x[max(shift, 0) :], y[max(-shift, 0) :], strict=False)]
        words = tuple(np.array(pairs[1:]).T[:, None])
        assert words[0].size == diagonal_pairs(Shape((7, 5), 3), length)
        right = qsubstr.lcs(bytes(x), bytes(y), solver="dp").length >= length
        assert answer(compare_words(1, words[0].size, 2, length, words)) == right
        seen.add(right)
    assert seen == {True, False}


def test_a_scan_with_bits_for_all_diagonals_takes_them_in_one_block():
    shape = Shape((4095, 4095), 4)
    qubits, depth, *_ = comparing(1, diagonal_pairs(shape, 13), 2, 13)
    assert block_scan(shape, 12, qubits)["depth"] <= depth
    narrower = block_scan(shape, 12, qubits / 3)
    assert depth < narrower["depth"] <= 4 * depth


def test_a_scan_fits_its_width_and_gains_from_more():
    shape = Shape((4095, 4095), 4)
    assert block_scan(shape, 12, 2) is None
    narrow, wide = block_scan(shape, 12, 600), block_scan(shape, 12, 60_000)
    assert narrow["qubits"] <= 600
    assert wide["depth"] < narrow["depth"] / 10
    parts = network_in_parts(shape, 12, 128)  # the verdict tries no more parts than this
    scan = block_scan(shape, 12, parts.qubits)
    assert scan["depth"] < parts.depth / 10
    assert scan["toffolis"] < parts.toffolis / 10


def contest(figure, rival, ratios):
    bouts = (Bout(10**k, 1.0, r, "lean", None) for k, r in enumerate(ratios, 1))
    return Contest("lcs", figure, rival, tuple(bouts))


def test_the_verdict_names_only_sizes_that_were_estimated_and_each_lead_once():
    rising = [0.5, 2, 4, 4]
    assert contest("depth", "", rising).leads == [(100, 10_000)]
    (sentences,) = verdict_sentences(
        [
            contest("qubits", verdict.ANY_WIDTH, [0.5] * 4),
            contest("depth", verdict.SAME_WIDTH, [2, 0.5, 2, 2]),
            *(
                contest("toffolis", each, rising)
                for each in (verdict.SAME_WIDTH, verdict.ANY_WIDTH)
            ),
        ]
    )
    assert "loses in qubits at every size" in sentences
    assert "less depth at 10 and 1,000 to 10,000 bases" in sentences
    assert sentences.count("fewer Toffolis at 100 to 10,000 bases") == 1


@pytest.mark.slow
def test_a_report_gives_the_verdict_only_where_lookup_ran():
    assert not summarise([made("bitslice", 63, 0.1, depth=9)], 1e-5).verdict.rows
    summary = summarise([made("bitslice", 63, 0.1, depth=9, settings=Settings("lookup"))], 1e-5)
    assert {row[1] for row in summary.verdict.rows} == {"qubits", "depth", "Toffolis", "all gates"}
    assert "Time is left out" in summary.verdict.note
    assert any("Grover's search loses in qubits" in each for each in summary.answer)
