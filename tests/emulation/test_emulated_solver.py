"""The solver `le-gall-seddighin`: its answers, its misses, its queries and its label."""

import json
import random
from itertools import product

import numpy as np
import pytest

import qsubstr
from marks import slow, slow_but
from qsubstr.circuits.questions import Shape
from qsubstr.costs.query_prices import one_query
from qsubstr.emulation import block_logic
from qsubstr.emulation.fixed_point import FixedPoint
from qsubstr.emulation.indexed_text import IndexedText
from qsubstr.emulation.routines import Routines
from qsubstr.inputs.generators import generate
from qsubstr.suite.planning import plan_suite
from reference import optimum

NAME = "le-gall-seddighin"


def solved(*inputs, seed=0, **settings):
    solve = qsubstr.lcs if inputs[1:] else qsubstr.lps
    return solve(*inputs, solver=NAME, seed=seed, **{"error": 1e-9} | settings)


def words(letters, longest):
    return ["".join(w) for size in range(longest + 1) for w in product(letters, repeat=size)]


def nearly_periodic(draw, most):
    """Two strings with one short period, each with up to three changes."""
    word = draw.choices("ab", k=draw.randint(1, 5))
    for _ in "xy":
        text = (word * most * 2)[draw.randrange(5) :][: draw.randint(6, most)]
        for _ in range(draw.randrange(4)):
            text[draw.randrange(len(text))] = draw.choice("abc")
        yield "".join(text)


@pytest.mark.parametrize(
    ("letters", "lps", "lcs"), [("01", 6, 2), slow("01", 9, 4), slow("abc", 5, 3)]
)
def test_all_small_inputs(letters, lps, lcs):
    for inputs in [*product(words(letters, lps)), *product(words(letters, lcs), repeat=2)]:
        assert solved(*inputs).length == optimum(*inputs), inputs


@pytest.mark.parametrize("count", slow_but([10], [10, 150]))
def test_periodic_nearly_periodic_and_distinct_inputs(count):
    draw = random.Random(count)
    for seed in range(count):
        x, y = nearly_periodic(draw, 90)
        apart = generate("distinct", "lcs", draw.randint(1, 90), 0, seed)
        turned = apart[0], apart[0][seed % 50 :] + apart[0][: seed % 50]
        periodic = generate("periodic", "lcs", draw.randint(1, 90), 2, seed)
        for inputs in ((x,), (x, y), apart, turned, periodic, periodic[:1]):
            assert solved(*inputs, seed=seed).length == optimum(*inputs), inputs


def test_the_logic_marks_exactly_the_blocks_that_have_a_match(monkeypatch):
    monkeypatch.setattr(block_logic, "_AT_ONCE", 500)  # so that blocks come in several portions
    draw = random.Random(0)

    def marked(kind, x, y, d):
        text = IndexedText(x, y)
        logic, routines = kind(text.sizes, d), Routines(0.1, text)
        return [
            row for own in logic.possible(text) for row in logic.matches(routines, own).tolist()
        ]

    for _ in range(300):
        x, y = nearly_periodic(draw, 70)
        d = draw.randint(1, min(len(x), len(y)))
        parts = [x[at : at + d] for at in range(len(x) - d + 1)]
        starts, h = [at for at, part in enumerate(parts) if part == part[::-1]], max(1, d // 4)
        rows = marked(block_logic.PalindromeBlocks, x, x[::-1], d)
        assert [block for block, _ in rows] == sorted({at // h for at in starts})
        assert {at for _, at in rows} <= set(starts)
        pairs = {(i, j) for i, p in enumerate(parts) for j in range(len(y)) if y.startswith(p, j)}
        rows, h = marked(block_logic.BlockPairs, x, y, d), max(1, d // 2)
        assert len(rows) == len({(-(-i // h), (j + -i % h) // h) for i, j in pairs})
        assert {(i, j) for _, i, j in rows} <= pairs


@pytest.mark.parametrize("runs", slow_but([60], [60, 1000]))
@pytest.mark.parametrize(
    "inputs",
    [("xabcdcbayz",), ("qrabcdefstu", "vabcdefw"), ("abaabbab", "cbbbac"), ("abcde", "xcy")],
    ids=["palindrome", "distinct", "walk", "distinct walk"],
)
def test_misses_happen_and_stay_within_the_error(inputs, runs):
    results = [solved(*inputs, seed=seed, error=0.9) for seed in range(runs)]
    misses = sum(result.length < optimum(*inputs) for result in results)
    assert runs // 1000 <= misses <= 0.9 * runs / 4
    assert {result.quantum.error_bound for result in results} == {0.9}


def test_the_answer_comes_from_the_draws_alone(monkeypatch):
    monkeypatch.setattr(FixedPoint, "failure", lambda self, share: float(share < 1))
    for inputs in (("xabcdcbayz",), ("qrabcdefstu", "vabcdefw"), ("abaabbab", "cbbc")):
        assert solved(*inputs).length < optimum(*inputs)


def test_strands_masks_and_records():
    assert solved("AACCGT", "TCGGTT", strand="both").strand == "reverse"
    assert solved("AGAATTCA", complement=True).substring == "GAATTC"
    assert solved("ANNNAC", "CNNNA", mask="N").length == 1
    assert solved("ACNNCAGG", mask="N").substring == "GG"


@pytest.mark.parametrize(("family", "problem"), [("random", "lcs"), ("distinct", "lcs")])
def test_an_estimate_has_the_queries_of_a_real_run(family, problem):
    inputs = generate(family, problem, 2000, 4, 0)
    run, letters = solved(*inputs, error=1e-6), len(set(inputs[0]))
    found = qsubstr.estimate(problem, 2000, solver=NAME, length=run.length, alphabet=letters)
    assert found.run.queries == run.quantum.queries > found.search_circuit.queries > 0
    assert run.quantum.gates == found.run.gates == 0


def test_queries_are_priced_three_ways():
    found = qsubstr.estimate("lcs", 1024 - 1, solver=NAME)
    unit, memory, look_up = found.prices
    assert (unit.depth, memory.depth) == (found.run.queries, 2046 + 100 * found.run.queries)
    qubits, _, gates, toffolis = one_query(Shape((1023,), 4))
    assert (look_up.qubits, look_up.toffolis) == (qubits, toffolis * found.run.queries)
    # A select-swap look-up has about 2√(bn) Toffolis, and a CX for half of the text's bn bits.
    assert toffolis == pytest.approx(2 * 2046**0.5, rel=0.15)
    assert gates - toffolis == pytest.approx(1023, rel=0.15)
    with pytest.raises(qsubstr.Error, match="no gates"):
        qsubstr.estimate_physical(found)


def test_it_is_called_emulated_wherever_it_shows(run):
    printed = run("lps", "--strings", "xabbay", "--solver", NAME, "--error", "0.01").stdout
    assert f"{NAME} (emulated)" in printed
    assert "depth" not in printed
    record = json.loads(run("lps", "--strings", "ab", "--solver", NAME, "--json").stdout)
    assert (record["kind"], record["error"]) == ("emulated", 1e-6)
    printed = run("estimate", "lps", "100", "--solver", NAME).stdout
    assert all(words in printed for words in ("(emulated)", "Grover, lean", "one classical core"))
    assert "emulated" in solved("abba")._repr_html_()


def test_distinct_repeats_no_symbol(tmp_path):
    for size in (0, 1, 5, 26, 400, 30_000):
        x, y = generate("distinct", "lcs", size, 4, 1)
        assert len(set(x)) == len(x) == size == len(y)
        assert set(x) == set(y)
        assert qsubstr.lcs(x, y).length >= int(np.sqrt(size)) // 2
    path, text = tmp_path / "suite.toml", 'solvers = "dp"\n[[data]]\ngenerators = "distinct"\n'
    path.write_text(f"{text}sizes = 9\nalphabets = [2, 4]")
    assert [case.dataset.name for case in plan_suite(path, print)] == ["distinct-9"] * 2
    path.write_text(f"{text}sizes = 2000000")
    with pytest.raises(qsubstr.TooLarge, match="at most 1,048,576"):
        plan_suite(path, print)
