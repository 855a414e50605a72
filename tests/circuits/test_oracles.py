from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qsubstr
from marks import slow, slow_but
from oracle_checks import IN_QUBITS, check, words
from qsubstr.circuits.gates import AND, Block, H, X, expand
from qsubstr.circuits.questions import Palindromes, Shape, Shifts, Starts
from qsubstr.core.settings import CIRCUITS
from qsubstr.costs.pieces import Pieces
from qsubstr.search.backend import size_of
from reference import all_inputs, distribution, gates_of, oracles_of, partner, truth_table


@pytest.mark.slow
@pytest.mark.parametrize("circuit", IN_QUBITS)
def test_lcs_oracles_on_all_binary_inputs_at_n_4(circuit):
    for x, y in product(words("01", 3), repeat=2):
        for length in range(1, min(len(x), len(y)) + 1):
            for question in [Shifts(length), *(Starts(length, j) for j in range(4))]:
                check(circuit, (x, y), question)


@pytest.mark.parametrize("circuit", slow_but(["shallow"], IN_QUBITS))
def test_lps_oracles_on_all_small_inputs(circuit):
    for x in words("01", 6) + words("abc", 3):
        for length, centred in product(range(1, len(x) + 1), (False, True)):
            check(circuit, (x,), Palindromes(length, centred))


@pytest.mark.parametrize("circuit", IN_QUBITS)
@settings(max_examples=60)
@given(st.data(), st.sampled_from(["a", "ab", "abc", "abcdefg"]))
def test_oracles_on_unequal_lengths_and_any_alphabet(circuit, data, alphabet):
    x, y = (data.draw(st.text(alphabet, min_size=1, max_size=20)) for _ in "xy")
    length = data.draw(st.integers(1, min(len(x), len(y))))
    low = data.draw(st.integers(0, len(y) - length))
    high = data.draw(st.integers(low + 1, len(y) - length + 1))
    shift = data.draw(st.integers(0, oracles_of((x, y), circuit).shape.size - 1))
    for question in (Shifts(length), Shifts(length, range(low, high)), Starts(length, shift)):
        check(circuit, (x, y), question)
    check(circuit, (x,), Palindromes(length, data.draw(st.booleans())))


@pytest.mark.parametrize("circuit", IN_QUBITS)
@settings(max_examples=60)
@given(
    st.data(), st.sampled_from(["AT", "ACGT", "ATN", "ACGTNSWRY"]), st.sampled_from(["", "N", "A"])
)
def test_oracles_with_strands_complements_and_masks(circuit, data, alphabet, mask):
    x, y = (data.draw(st.text(alphabet, min_size=1, max_size=11)) for _ in "xy")
    length = data.draw(st.integers(1, min(len(x), len(y), 4)))
    strand = data.draw(st.sampled_from(["forward", "both"]))
    shift = data.draw(st.integers(0, oracles_of((x, y), circuit, strand=strand).shape.sites - 1))
    for question in (Shifts(length), Starts(length, shift)):
        check(circuit, (x, y), question, strand=strand, mask=mask)
    for centred, complement in product((False, True), repeat=2):
        check(circuit, (x,), Palindromes(length, centred), complement=complement, mask=mask)


@pytest.mark.parametrize("circuit", CIRCUITS)
@pytest.mark.parametrize("symbols", [3, 7, 15, 31])
def test_the_diffuser_reflects_about_the_mean(circuit, symbols):
    oracle, size = oracles_of(("a" * symbols,), circuit).oracle(Palindromes(1)), symbols + 1
    everything = [
        *oracle.index,
        *sorted({g[3] for g in gates_of([oracle.diffuser])} - {*oracle.index}),
    ]
    for start in range(size):
        setting = [(X, q, q, q) for q in oracle.index if start >> q & 1]
        shares = distribution(setting + gates_of([oracle.diffuser]), everything)
        assert shares[:size] == pytest.approx((2 / size - np.eye(size)[start]) ** 2)
    layer = [(H, q, q, q) for q in oracle.index]
    assert distribution(layer + gates_of([oracle.diffuser]) + layer, oracle.index)[
        0
    ] == pytest.approx(1)


@pytest.mark.parametrize("circuit", ["paper", "shallow", "lean"])
@pytest.mark.parametrize(
    "question", [Shifts(3), Starts(3, 5), Palindromes(3), Palindromes(3, True)]
)
@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize("mask", ["", "N"])
def test_two_inputs_of_one_shape_give_the_same_oracle(circuit, question, turned, mask):
    count = 1 if isinstance(question, Palindromes) else 2
    settings = ({"complement": True} if count == 1 else {"strand": "both"}) if turned else {}
    one, other = (
        oracles_of(inputs[:count], circuit, mask=mask, **settings).oracle(question)
        for inputs in (("GATTACNGA", "TTAGC"), ("NCCCGTAAA", "ACGTT"))
    )
    assert gates_of(one.search(1).body.blocks) == gates_of(other.search(1).body.blocks)
    assert gates_of(one.load) != gates_of(other.load)


@pytest.mark.parametrize(
    "sizes", [(7, 7), (5, 7), (7, 4), (8, 8), *map(slow, [(12, 15), (15, 9), (70, 70)])]
)
def test_narrow_at_every_length(sizes):
    """It has other gates for each number of windows. Long runs of one letter match often."""
    random = np.random.default_rng(sizes)
    for length in range(1, min(sizes) + 1) if max(sizes) < 16 else (64, 66, 70):
        for _ in range(6):
            rare = [1 - 0.6 / (length + 1), 0.6 / (length + 1)]
            x, y = ("".join(random.choice(["0", "1"], size, p=rare)) for size in sizes)
            check("narrow", (x, y), Shifts(length))
            for text, centred in product((x, x * 2), (False, True)):
                check("narrow", (text,), Palindromes(length, centred))


@pytest.mark.parametrize("question", [Shifts(2), Shifts(5), Starts(3, 5), Palindromes(3, True)])
def test_narrow_sees_the_text_only_where_it_loads_and_folds(question):
    count = 1 if isinstance(question, Palindromes) else 2
    one, other = (
        [b for b in oracles_of(inputs[:count], "narrow").search(question, 1).blocks if b.gates]
        for inputs in (("0110100", "1101001"), ("1110001", "0001011"))
    )
    assert gates_of(b for b in one if not b.loads) == gates_of(b for b in other if not b.loads)
    assert {kind for kind, *_ in gates_of(b for b in one if b.loads)} == {X}
    assert {b.name for b in one if b.loads} <= {"load", "fold y", "fold y†"}


def test_symbols_take_the_fewest_bits():
    def bits(circuit, *inputs):
        built = qsubstr.search_circuit("lcs", *inputs, length=1, circuit=circuit).to_qiskit()
        return built.qregs[1].size // 2 ** built.qregs[0].size

    assert [bits(c, "010", "100") for c in IN_QUBITS] == [2, 2, 1, 2]
    assert [bits(c, "abc", "cab") for c in IN_QUBITS] == [3, 2, 2, 2]
    assert [bits(c, "ACGTACG", "TGCATGC") for c in IN_QUBITS] == [3, 3, 2, 3]


def test_shallow_depth_is_logarithmic_and_width_is_not_hidden():
    def call(power):
        text = "ACGT" * (2**power // 4 - 1)
        return qsubstr.search_circuit("lcs", text, text, length=20, iterations=1)

    for power in (6, 9, 12):
        built = call(power)
        assert built.depth <= 7 * power + 45
        assert built.qubits > 2**power * power


@pytest.mark.slow
@pytest.mark.parametrize("circuit", ["shallow", "lean"])
@pytest.mark.parametrize("batch", [2, 4])
def test_batches_on_all_small_inputs(circuit, batch):
    for x, y in product(words("01", 3), repeat=2):
        for length in range(1, min(len(x), len(y)) + 1):
            check(circuit, (x, y), Shifts(length, batch=batch))
    for x in words("01", 5):
        for length, centred in product(range(1, len(x) + 1), (False, True)):
            check(circuit, (x,), Palindromes(length, centred, batch))


@pytest.mark.slow
@pytest.mark.parametrize("circuit", ["shallow", "lean"])
@settings(max_examples=20)
@given(st.data(), st.sampled_from([1, 1, 2, 8, 32]), st.booleans(), st.sampled_from(["", "N"]))
def test_long_windows_and_large_batches(circuit, data, batch, turned, mask):
    """Texts are built around one long match, or chance would give none."""
    flank, half = st.text("ATN", max_size=12), data.draw(st.text("AT", min_size=8, max_size=24))
    core = half + (partner(half) if turned else half[::-1])
    x, y = (data.draw(flank) + core + data.draw(flank) for _ in "xy")
    length = data.draw(st.integers(max(1, len(core) - 20), min(len(x), len(y), len(core) + 2)))
    strand = "both" if turned else "forward"
    check(circuit, (x, y), Shifts(length, batch=batch), strand=strand, mask=mask)
    question = Palindromes(length, data.draw(st.booleans()), batch)
    check(circuit, (x,), question, complement=turned, mask=mask)


@pytest.mark.parametrize("circuit", IN_QUBITS)
@pytest.mark.parametrize("question", [Shifts(19), Starts(3, 5), Palindromes(4, True)])
def test_gates_counted_as_ands_write_onto_a_clean_qubit_or_clear_it(circuit, question):
    inputs = ("GATTACAGGA" * 2, "ACAGGAGATT" * 2)[: 1 if isinstance(question, Palindromes) else 2]
    oracle = oracles_of(inputs, circuit).oracle(question)
    bits, _ = truth_table(oracle.load, all_inputs(oracle.search(0).qubits, oracle.index))
    ands = 0
    for band in oracle.call.bands:
        before, (bits, _) = bits, truth_table([Block("band", band[None])], bits)
        if band[AND]:
            targets = expand(band[None])[:, 3]
            assert not (before[targets].any() and bits[targets].any())
            ands += len(targets)
    assert ands == sum(block.ands for block in oracle.call.blocks) > 0


@pytest.mark.parametrize("power", [8, 9, 12, slow(17), slow(24), slow(32)])
def test_lean_is_linear_in_width_and_logarithmic_in_depth(power):
    size = 2**power
    lengths = {1, 11, 16, 17, 18, 34, 66, 2 * power, size // 8 + 2, size // 3, size // 2, size - 1}
    for length in lengths:
        shape = Shape((size - 1,) * 2, 4)
        for question in (Shifts(length), Starts(length, 1)):
            cost = Pieces("lean", shape, question).cost(1, 1, 0)
            assert cost.qubits <= 16 * size
            assert cost.depth <= 22 * power + 30
        cost = Pieces("lean", Shape((size - 1,), 4), Palindromes(length, True)).cost(1, 1, 0)
        assert cost.qubits <= 16 * size
        assert cost.depth <= 22 * power + 30


@pytest.mark.parametrize("circuit", ["shallow", "lean"])
@settings(max_examples=60)
@given(st.data(), st.sampled_from(["A", "AT", "ACGT"]), st.sampled_from([1, 2, 4]), st.booleans())
def test_checks_that_are_said_to_cost_alike_do(circuit, data, alphabet, batch, turned):
    x, y = (data.draw(st.text(alphabet, min_size=1, max_size=12)) for _ in "xy")
    length = data.draw(st.integers(1, min(len(x), len(y))))
    for source, question in (
        (
            oracles_of((x, y), circuit, strand="both" if turned else "forward"),
            Shifts(length, batch=batch),
        ),
        (oracles_of((x,), circuit, complement=turned), Palindromes(length, batch > 1)),
    ):
        assert source.checks_cost_alike(question)
        indices = range(source.shape.indices(question))
        assert len({size_of(source.check(question, index)) for index in indices}) == 1
