"""`network` as a user meets it."""

import pickle
from itertools import product
from statistics import fmean

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qsubstr
from marks import slow_but
from qsubstr.circuits.gates import NAMES
from qsubstr.circuits.network import assembly, network_questions
from qsubstr.circuits.network.layers import Comparators, merge_exchange
from qsubstr.core.no_effect import NoEffect
from qsubstr.inputs.generators import FAMILIES, generate
from reference import lines, optimum

FIGURES = "qubits", "depth", "gates", "toffolis"


def solve(*inputs, **options):
    return (qsubstr.lcs if inputs[1:] else qsubstr.lps)(*inputs, solver="network", **options)


@pytest.mark.parametrize("family", slow_but(["random", "periodic"], FAMILIES))
@pytest.mark.parametrize("problem", ["lcs", "lps"])
def test_every_family(problem, family):
    for size, alphabet in product((1, 2, 9, 64, 100), (2, 4, 26)):
        inputs = generate(family, problem, size, alphabet, size)
        assert solve(*inputs, seed=0).length == optimum(*inputs)


@pytest.mark.parametrize("length", [1, 5, 40])
def test_matches_at_the_ends(length):
    (word,) = generate("random", "lps", length, 4, 1)
    for x, y in product((word + "x" * 9, "x" * 9 + word), (word + "y" * 7, "y" * 7 + word)):
        assert solve(x, y, seed=0).positions == (x.index(word), y.index(word))
    for whole in (word + word[::-1], word + "x" + word[::-1]):
        for text in (whole, whole + "123", "123" + whole):
            assert solve(text, seed=0).substring == whole
    # A key runs on from the end of x into y, where it would seem to match for twice as long.
    assert solve("x" + word, word + word + "y", seed=0).length == length


@settings(max_examples=60)
@given(st.text("ACGTN", max_size=30), st.text("ACGT", max_size=30), st.data())
def test_strands_masks_and_long_matches(x, other, data):
    y = other[:4] + x[data.draw(st.integers(0, 5)) :] + other[4:]
    mask = data.draw(st.sampled_from(["", "N", "NA"]))
    asked = {"strand": data.draw(st.sampled_from(["forward", "reverse", "both"])), "mask": mask}
    assert solve(x, y, seed=0, **asked).length == optimum(x, y, **asked)
    asked = {"complement": data.draw(st.booleans()), "mask": mask}
    assert solve(y + x[::-1], seed=0, **asked).length == optimum(y + x[::-1], **asked)


def test_collisions_cost_probes_and_not_the_answer(monkeypatch):
    sound = [solve(*generate("planted", p, 200, 2, 0), seed=0) for p in ("lcs", "lps")]
    monkeypatch.setattr(network_questions, "_SPARE_BITS", -6)
    for problem, before in zip(("lcs", "lps"), sound, strict=True):
        after = solve(*generate("planted", problem, 200, 2, 0), seed=0)
        assert (after.length, after.quantum.error_bound) == (before.length, 0)
        assert len(after.trace) > len(before.trace)


@pytest.mark.parametrize("gone", slow_but([8], range(9)))
def test_a_missing_comparator_changes_an_answer(gone, monkeypatch):
    single = [
        [Comparators(p.start + group * p.pitch + at, 1, 1, p.pitch, p.distance)]
        for layer in merge_exchange(5)
        for p in layer
        for group, at in product(range(p.groups), range(p.width))
    ]
    assert len(single) == 9
    del single[gone]
    monkeypatch.setattr(
        assembly, "merge_exchange", lambda n: single if n == 5 else merge_exchange(n)
    )
    texts = ("".join(each) for each in product("abcd", repeat=5))
    pairs = ((text[:cut], text[cut:]) for text in texts for cut in (1, 2, 3, 4))
    assert any(solve(x, y, seed=0).length != optimum(x, y) for x, y in pairs)


def test_the_resources_at_4096_and_their_estimate():
    for problem in ("lcs", "lps"):
        costs = [solve(*generate("random", problem, 4095, 4, s), seed=s).quantum for s in range(3)]
        assert all(c.depth <= 5000 and c.toffolis <= 1.1e8 and c.qubits <= 1.1e6 for c in costs)
        run = qsubstr.estimate(problem, 4095, solver="network").run
        for name in ("qubits", "depth", "toffolis"):
            measured = fmean(getattr(cost, name) for cost in costs)
            assert getattr(run, name) == pytest.approx(measured, rel=0.15), (problem, name)


@pytest.mark.parametrize("problem", ["lcs", "lps"])
def test_estimates_of_long_matches_and_of_any_size(problem):
    found = solve(*generate("planted", problem, 1023, 4, 0), seed=0)
    estimate = qsubstr.estimate(problem, 1023, length=found.length, solver="network")
    first, built = estimate.search_circuit, found.trace[0].circuit()
    assert (first.qubits, first.toffolis) == (built.qubits, built.toffolis)
    assert first.gates == built.gates - built.load_gates
    assert built.depth <= first.depth
    for name in ("qubits", "depth", "toffolis"):
        assert getattr(estimate.run, name) == pytest.approx(getattr(found.quantum, name), rel=0.15)
    assert qsubstr.estimate(problem, 1, alphabet=1, solver="network").run.gates > 0
    assert qsubstr.estimate(problem, 2**32, solver="network").run.depth < 20_000


def test_the_trace_adds_up_to_the_resources_and_holds_only_classical_gates():
    found = pickle.loads(pickle.dumps(solve(*generate("planted", "lcs", 63, 4, 0), seed=0)))
    assert {step.kind for step in found.trace} == {"survey", "streak", "probe"}
    assert sum(step.depth for step in found.trace) == found.quantum.depth
    for step in found.trace:
        built = step.circuit()
        assert [getattr(built, f) for f in FIGURES] == [getattr(step, f) for f in FIGURES]
        kinds = {NAMES[k] for block in built._circuit.blocks for k in block.bands[:, 0]}
        assert kinds <= {"x", "cx", "ccx", "cswap"}
        assert built.load_gates > 0


def sdk_samplers():
    import cirq
    from qiskit_aer.primitives import SamplerV2

    yield SamplerV2(options={"backend_options": {"method": "matrix_product_state"}})
    yield cirq.ClassicalStateSimulator()
    yield from (qsubstr.QiskitSampler(), qsubstr.CirqSampler())


@pytest.mark.parametrize("inputs", [("abca", "bcb"), ("abbc",)])
def test_through_the_circuit_objects_of_both_sdks(inputs):
    ours = solve(*inputs, seed=0)
    for sampler in sdk_samplers():
        theirs = solve(*inputs, seed=0, sampler=sampler)
        assert (theirs.length, theirs.positions) == (2, ours.positions)
        assert [s.outcome for s in theirs.trace] == [s.outcome for s in ours.trace]
        for name in ("depth", "gates", "toffolis"):
            assert getattr(theirs.quantum, name) == getattr(ours.quantum, name)


def test_refusals_and_unused_settings():
    with pytest.raises(qsubstr.TooLarge, match="at most 262,143"):
        solve("a" * 2**18, "a")
    with pytest.raises(qsubstr.Error, match="sampler of Qiskit or Cirq, not a str"):
        solve("ab", sampler="aer")
    with pytest.warns(NoEffect, match="^batch had"):
        solve("abba", batch=2, seed=1)
    with pytest.warns(NoEffect, match="^batch had"):
        qsubstr.estimate("lps", 100, batch=2, solver="network")


def test_the_commands_show_it_as_classical(run):
    arguments = "lcs", "--strings", "banana", "ananas", "--solver", "network"
    shown = run(*arguments, "--trace", "--step", 1, "--out", "survey.qasm").stdout
    assert "network (classical)" in shown
    assert "which shift has the longest match" in shown
    (record,) = lines(run(*arguments, "--json").stdout)
    assert (record["length"], record["circuit"], record["quantum"]["oracle_calls"]) == (5, None, 0)
    assert "network (classical)" in run("estimate", "lcs", 4095, "--solver", "network").stdout


@pytest.mark.slow
def test_whole_mitochondria():
    assert solve(*qsubstr.dataset("mt-pair", "lcs").inputs, seed=0).length == 134
