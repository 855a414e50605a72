"""The construction `lookup`: its oracles, its tables and its figure `queries`."""

import json
from dataclasses import asdict
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qsubstr
from marks import slow, slow_but
from oracle_checks import check, words
from qsubstr.backends.on_bitslice import Bitslice
from qsubstr.circuits.gates import AND, CX, Block, expand
from qsubstr.circuits.questions import Palindromes
from qsubstr.core.sequences import Named
from qsubstr.inputs.generators import generate
from qsubstr.search import readout
from qsubstr.search.exact.distributions import Distributions
from qsubstr.suite.planning import plan_suite
from reference import (
    aer_distribution,
    all_inputs,
    cirq_distribution,
    gates_of,
    grover,
    marked,
    optimum,
    oracles_of,
    truth_table,
    value,
)


def pairs(inputs, length, batch):
    return oracles_of(inputs, "lookup", batch=batch).shape.common(length)


def check_both(x, y, length, batch, turned=False, mask=""):
    strand = "both" if turned else "forward"
    check("lookup", (x, y), pairs((x, y), length, batch), strand=strand, mask=mask)
    for centred in (False, True):
        check("lookup", (x,), Palindromes(length, centred, batch), complement=turned, mask=mask)


@pytest.mark.parametrize(("longest", "batch"), [(2, 1), *(slow(4, h) for h in (1, 2))])
def test_lcs_oracles_on_all_small_inputs(longest, batch):
    for x, y in product(words("01", longest), repeat=2):
        for length in range(1, min(len(x), len(y)) + 1):
            check("lookup", (x, y), pairs((x, y), length, batch))


@pytest.mark.slow
@pytest.mark.parametrize("batch", [1, 2])
def test_lps_oracles_on_all_small_inputs(batch):
    for x in words("01", 7) + words("abc", 4):
        for length, centred in product(range(1, len(x) + 1), (False, True)):
            check("lookup", (x,), Palindromes(length, centred, batch))


@settings(max_examples=25)
@given(st.data(), st.sampled_from(["A", "AT", "ACGT", "ATN", "ACGTNSWRY"]), st.booleans())
def test_unequal_lengths_strands_and_masks(data, alphabet, turned):
    x, y = (data.draw(st.text(alphabet, min_size=4, max_size=24)) for _ in "xy")
    length, batch = data.draw(st.integers(1, 4)), data.draw(st.sampled_from([1, 2, 4]))
    check_both(x, y, length, batch, turned, data.draw(st.sampled_from(["", "N", "A"])))


@pytest.mark.slow
@pytest.mark.parametrize("family", ["random", "planted", "periodic", "fibonacci", "equal"])
@pytest.mark.parametrize(("size", "alphabet"), [(100, 2), (127, 4), (129, 26), (300, 4)])
def test_larger_inputs(family, size, alphabet):
    x, y = generate(family, "lcs", size, alphabet, size)
    longest = qsubstr.lcs(x, y).length
    for batch, length in product((2, 8, 32), {3, 7, max(1, longest - 20), longest}):
        check_both(x, y[: max(length, size - 40)], length, batch)


@pytest.mark.parametrize(
    ("problem", "inputs", "length"), [("lps", ["0110100"], 4), ("lcs", ["011", "110"], 2)]
)
@pytest.mark.slow
def test_searches_agree_with_the_sdks_simulators(problem, inputs, length):
    built = qsubstr.search_circuit(problem, *inputs, length=length, iterations=1, circuit="lookup")
    question = Palindromes(length) if problem == "lps" else pairs(inputs, length, 1)
    expected = grover(marked(question, inputs, 8), 1)
    assert built.probabilities() == pytest.approx(expected)
    theirs = aer_distribution(built.to_qiskit(), "matrix_product_state")
    assert theirs == pytest.approx(expected, abs=1e-7)


@pytest.mark.slow
def test_a_search_agrees_with_both_state_vectors():
    built = qsubstr.search_circuit("lps", "001", length=2, iterations=1, circuit="lookup")
    assert aer_distribution(built.to_qiskit()) == pytest.approx([1, 0, 0, 0])
    assert cirq_distribution(built.to_cirq()) == pytest.approx([1, 0, 0, 0])


@pytest.mark.parametrize("problem", ["lcs", "lps"])
@pytest.mark.parametrize("seed", slow_but([0], range(6)))
def test_a_changed_symbol_changes_only_its_own_cx_gates(problem, seed):
    """A letter's code is its rank. Each copy of the symbol in the table must change by the XOR."""
    random, inputs = np.random.default_rng(seed), generate("random", problem, 200, 4, seed)
    which, place = random.integers(len(inputs)), random.integers(200)
    old = "ACGT".index(inputs[which][place])
    new = (old + random.integers(1, 4)) % 4
    changed = list(inputs)
    changed[which] = inputs[which][:place] + "ACGT"[new] + inputs[which][place + 1 :]
    question = pairs(inputs, 6, 4) if problem == "lcs" else Palindromes(6, True, 4)
    one, other = (oracles_of(t, "lookup", batch=4).oracle(question) for t in (inputs, changed))

    def outside(oracle):
        return gates_of(b for b in oracle.search(1).blocks if not b.name.startswith("table"))

    assert outside(one) == outside(other)
    tables = [[b for b in o.compute if b.name == "table"] for o in (one, other)]
    before, after = ({tuple(gate) for gate in gates_of(each)} for each in tables)
    assert {kind for kind, *_ in before | after} == {CX}
    rows, text = (one.registers[f"{name}_{'xy'[which]}"] for name in ("rows", "text"))
    symbols, copies = len(text) // 3, {}
    for _, control, _, target in before ^ after:
        bit, column = divmod(text.index(target), symbols)
        copies[control, column] = copies.get((control, column), 0) | 1 << bit
    assert set(copies.values()) == {old ^ new}
    # All copies are one position of the text, in rows that start a fixed number of symbols apart.
    start = {("lps", 0): -3, ("lcs", 0): -3, ("lcs", 1): 0}[problem, which]
    window = {("lps", 0): 10, ("lcs", 0): 12, ("lcs", 1): 9}[problem, which]
    stride = symbols - window + 4
    holding = {(rows[r], place - start - r * stride) for r in range(len(rows))}
    assert set(copies) == {(row, column) for row, column in holding if 0 <= column < symbols}


def test_the_look_up_fetches_the_block_that_the_index_names():
    (x,) = generate("random", "lps", 250, 4, 0)
    oracle = oracles_of((x,), "lookup", batch=4).oracle(Palindromes(5, False, 4))
    fetching = [block for block in oracle.compute if block.name in ("decode", "table", "ROT")]
    bits, _ = truth_table(fetching, all_inputs(oracle.search(0).qubits, oracle.index))
    text = oracle.registers["text_x"]
    codes = np.array([value(bits, text[at :: len(text) // 3]) for at in range(8)])
    for block in range(60):
        assert "".join("ACGT"[code] for code in codes[:, block]) == x[4 * block :][:8]


@pytest.mark.parametrize("problem", ["lcs", "lps"])
def test_gates_counted_as_ands_write_onto_a_clean_qubit_or_clear_it(problem):
    inputs = generate("random", problem, 40, 4, 0)
    question = pairs(inputs, 5, 2) if problem == "lcs" else Palindromes(5, True, 2)
    oracle = oracles_of(inputs, "lookup", batch=2).oracle(question)
    bits, ands = all_inputs(oracle.search(0).qubits, oracle.index), 0
    for band in oracle.call.bands:
        before, (bits, _) = bits, truth_table([Block("band", band[None])], bits)
        if band[AND]:
            targets = expand(band[None])[:, 3]
            assert not (before[targets].any() and bits[targets].any())
            ands += len(targets)
    assert ands == sum(block.ands for block in oracle.call.blocks) > 0


def test_queries_are_the_symbols_of_each_look_up_and_of_its_undoing():
    x, y = generate("random", "lcs", 100, 4, 0)
    settings = {"length": 6, "iterations": 3, "circuit": "lookup", "batch": 4}
    assert qsubstr.search_circuit("lps", x, **settings).queries == 3 * 2 * 9
    assert qsubstr.search_circuit("lcs", x, y, **settings).queries == 3 * 2 * (9 + 12)
    run = qsubstr.lps(x, solver="bitslice", circuit="lookup", seed=0)
    assert run.quantum.queries == sum(step.queries for step in run.trace) > 0
    assert qsubstr.lps(x, solver="bitslice", circuit="lean", seed=0).quantum.queries is None
    assert qsubstr.estimate("lps", 100).run.queries is None


def test_the_block_is_chosen_from_the_lengths_unless_it_is_given():
    def first_question(text, **batch):
        return qsubstr.lps(text, solver="bitslice", circuit="lookup", **batch).trace[0].question

    (x,) = generate("random", "lps", 200, 4, 0)
    assert "batch of 8 " in first_question(x)
    assert first_question(x) == first_question("AB" * 100) == first_question(x, batch=None)
    assert "batch" not in first_question(x, batch=1)
    assert "batch of 2 " in first_question(x, batch=2)


@pytest.mark.slow
def test_commands_and_manifests_tell_a_batch_of_1_from_none(run, tmp_path):
    (x,) = generate("random", "lps", 200, 4, 0)
    options = ["--circuit", "lookup", "--json"]
    for flags, batch in (([], None), (["--batch", "1"], 1)):
        solved = run("lps", "--strings", x, "--solver", "bitslice", "--seed", "0", *options, *flags)
        own = qsubstr.lps(x, solver="bitslice", circuit="lookup", seed=0, batch=batch)
        record = json.loads(solved.stdout)
        assert (record["batch"], record["quantum"]["gates"]) == (batch, own.quantum.gates)
        counted = json.loads(run("estimate", "lps", "200", *options, *flags).stdout)["run"]
        assert counted == asdict(qsubstr.estimate("lps", 200, circuit="lookup", batch=batch).run)
    data = f'[[data]]\nstrings = "{x[:100]}"\n'
    manifest = f'solvers = "bitslice"\ncircuits = "lookup"\n{data}{data}batch = 1'
    (tmp_path / "suite.toml").write_text(manifest)
    cases = list(plan_suite(tmp_path / "suite.toml", print))
    assert [case.settings.batch for case in cases] == [None, 1]
    assert cases[0].id != cases[1].id


@pytest.mark.slow
@pytest.mark.parametrize("search", ["paper", "bisect", "climb"])
@pytest.mark.parametrize("problem", ["lcs", "lps"])
def test_an_estimate_takes_any_size_and_block(problem, search):
    for symbols, batch in ((1, None), (2**32, None), (2**32, 1), (2**32, 2**32)):
        run = qsubstr.estimate(problem, symbols, circuit="lookup", search=search, batch=batch).run
        assert run.gates > run.toffolis > 0


@pytest.mark.parametrize("search", slow_but(["climb"], ["climb", "bisect"]))
def test_contigs_and_strands_in_whole_runs(search):
    x = [Named("a", "GATTACANNG"), Named("b", "GCCTGTAAT")]
    y = [Named("c", "ACAGGC"), Named("d", "TTACANNGGCC")]
    settings = {"solver": "bitslice", "circuit": "lookup", "search": search, "seed": 0, "mask": "N"}
    for strand in ("forward", "reverse", "both"):
        found = qsubstr.lcs(x, y, strand=strand, **settings)
        assert found.length == optimum(x, y, strand=strand, mask="N")
    assert qsubstr.lps(y, complement=True, **settings).length == 4


def test_an_exact_figure_finds_a_match_in_its_blocks_without_simulating_all_pairs():
    measured = []

    class Watched(Bitslice):
        def distribution(self, program):
            measured.append(len(program.measured))
            return super().distribution(program)

    x, y = generate("random", "lcs", 1023, 4, 0)
    oracles, best = oracles_of((x, y), "lookup", batch=16), qsubstr.lcs(x, y).length
    circuits = Distributions(oracles, Watched(np.random.default_rng(0)), budget=60)
    block = int(circuits.marked(oracles.shape.common(best)).argmax())
    i, j = readout.locate(circuits.check, oracles.shape, block, best)
    assert x[i : i + best] == y[j : j + best]
    assert max(measured) < 20  # the qubits that name a pair of starts


@pytest.mark.slow
def test_noisy_shots_are_dropped_and_the_answer_survives():
    (x,) = generate("random", "lps", 63, 4, 0)
    found = qsubstr.lps(x, solver="bitslice", circuit="lookup", noise=1e-4, seed=0)
    assert found.quantum.dropped_shots > 0
    assert found.length == optimum(x)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("problem", "qubits", "toffolis"), [("lcs", 1500, 4.5e7), ("lps", 600, 6e5)]
)
def test_runs_on_4095_bases_stay_small_and_agree_with_the_estimate(problem, qubits, toffolis):
    solve, estimate = (
        getattr(qsubstr, problem),
        qsubstr.estimate(problem, 4095, circuit="lookup").run,
    )
    runs = [
        solve(*generate("random", problem, 4095, 4, s), solver="bitslice", circuit="lookup", seed=s)
        for s in range(4)
    ]
    assert all(r.quantum.qubits <= qubits and r.quantum.toffolis <= toffolis for r in runs)
    for figure in ("qubits", "depth", "gates", "toffolis", "queries"):
        mean = np.mean([getattr(run.quantum, figure) for run in runs])
        # An estimated depth is an upper bound.
        assert 0.75 < getattr(estimate, figure) / mean < (1.6 if figure == "depth" else 1.25)


@pytest.mark.parametrize("problem", ["lcs", "lps"])
@pytest.mark.parametrize("symbols", slow_but([100], [100, 1023, 5000]))
def test_an_estimate_counts_one_circuit(problem, symbols):
    settings = {"length": 9, "iterations": 2, "circuit": "lookup"}
    built = qsubstr.search_circuit(problem, *generate("random", problem, symbols, 4, 0), **settings)
    cost = qsubstr.estimate(problem, symbols, **settings).search_circuit
    assert (cost.qubits, cost.toffolis, cost.queries) == (
        built.qubits,
        built.toffolis,
        built.queries,
    )
    assert cost.gates == pytest.approx(built.gates, rel=0.05)
    assert built.depth <= cost.depth <= 1.5 * built.depth


def test_two_human_genomes_take_under_a_million_qubits():
    run = qsubstr.estimate("lcs", 3_100_000_000, circuit="lookup").run
    assert run.qubits < 1e6
    assert run.toffolis < 6e14
