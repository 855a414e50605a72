from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import qsubstr
from marks import slow
from qsubstr.circuits.gates import ARITY, CX, Block, Chain, GateCircuit, H, singles
from qsubstr.circuits.questions import Palindromes, Shifts, Starts
from qsubstr.inputs.generators import generate
from qsubstr.simulator import Simulator, branches, effect
from qsubstr.simulator.effect import numbers
from qsubstr.simulator.hadamard_layers import chain_of
from reference import (
    aer_distribution,
    all_inputs,
    cirq_distribution,
    distribution,
    gates_of,
    grover,
    marked,
    oracles_of,
    truth_table,
)


def flat(gates, qubits, measured):
    chain = chain_of(np.array(gates).reshape(-1, 4), qubits)
    return GateCircuit({"all": range(qubits)}, Chain(), chain, 1, tuple(measured))


@pytest.mark.parametrize("circuit", ["paper", "shallow", "narrow", "lean"])
@pytest.mark.parametrize("question", [Shifts(1), Shifts(4), Starts(2, 3), Palindromes(3)])
def test_grovers_closed_form(circuit, question):
    inputs = generate("random", "lps" if isinstance(question, Palindromes) else "lcs", 50, 4, 0)
    oracle, simulator = oracles_of(inputs, circuit).oracle(question), Simulator()
    for iterations in (3, 0, 7, 5):
        found = simulator.run(oracle.search(iterations)).distribution()
        assert found == pytest.approx(grover(marked(question, inputs, 64), iterations), abs=1e-12)


@pytest.mark.parametrize("threads", [1, 2, 3])
@pytest.mark.parametrize("circuit", [slow("paper"), "shallow", slow("lean")])
def test_many_blocks_and_threads(circuit, threads, monkeypatch):
    monkeypatch.setattr(branches, "_WORTH_A_THREAD", 1)
    x, y = generate("random", "lcs", 9000, 4, 0)
    starts = {}
    for at in range(len(x) - 8):
        starts.setdefault(x[at : at + 9], []).append(at)
    marks = np.zeros(16384, bool)
    marks[[at - i for i in range(len(y)) for at in starts.get(y[i : i + 9], [])]] = True
    oracle = oracles_of((x, y), circuit).oracle(Shifts(9))
    assert Simulator(threads).run(oracle.search(2)).distribution() == pytest.approx(
        grover(marks, 2)
    )
    assert ((Simulator(threads).run(oracle.check_all()).distribution()[16384:] > 0) == marks).all()


@pytest.mark.parametrize("circuit", ["paper", "shallow", "narrow", "lean"])
def test_the_shortcut_for_mirrored_gates_changes_nothing(circuit, monkeypatch):
    size = 20 if circuit == "narrow" else 3000
    search = oracles_of(generate("random", "lcs", size, 4, 0), circuit).oracle(
        Shifts(8 if size > 20 else 3)
    )
    short = Simulator().run(search.search(3)).distribution()
    halves, honest = [], effect.mirrored_half
    monkeypatch.setattr(effect, "mirrored_half", lambda bands: halves.append(honest(bands)))
    assert (Simulator().run(search.search(3)).distribution() == short).all()
    assert any(half is not None for half in halves)  # so the first run took the shortcut


@pytest.mark.parametrize("inputs", [("0110100", "1101001"), ("0110100",), ("abc", "bcd")])
def test_aer_and_cirq_give_the_same_distribution(inputs):
    problem = "lcs" if len(inputs) == 2 else "lps"
    built = qsubstr.search_circuit(
        problem, *inputs, length=len(inputs[0]) // 2 + 1, circuit="narrow"
    )
    assert np.ptp(built.probabilities()) > 0.1
    assert aer_distribution(built.to_qiskit()) == pytest.approx(built.probabilities(), abs=1e-9)
    assert cirq_distribution(built.to_cirq()) == pytest.approx(built.probabilities(), abs=1e-9)


@pytest.mark.parametrize("circuit", ["paper", "shallow", "lean"])
@pytest.mark.parametrize(
    ("inputs", "part"),
    [(("010", "110"), "search"), (("010", "110"), "verification"), (("011",), "search")],
)
def test_wide_circuits_on_aers_matrix_product_state(circuit, inputs, part):
    problem = "lcs" if len(inputs) == 2 else "lps"
    built = qsubstr.build_circuit(problem, *inputs, part=part, length=2, circuit=circuit)
    found = aer_distribution(built.to_qiskit(), "matrix_product_state")
    assert found == pytest.approx(built.probabilities(), abs=1e-6)
    assert found.max() > 0.99


@pytest.mark.parametrize("circuit", [slow("paper"), "shallow", "lean"])
@pytest.mark.parametrize(
    ("inputs", "question", "settings"),
    [
        (("010", "110"), Shifts(2), {}),
        (("AAN", "NTT"), Shifts(2), {"strand": "both", "mask": "N"}),
        (("0010111",), Palindromes(3, batch=2), {}),
        (("AAT",), Palindromes(2), {"complement": True}),
    ],
)
def test_an_oracle_with_a_gate_removed_changes_the_outcome_or_raises(
    circuit, inputs, question, settings
):
    """Each gate in turn. One that acts in some branches and not in others must be missed."""
    if question.batch > 1 and circuit == "paper":
        pytest.skip("the paper's circuits take no batch")
    search = oracles_of(inputs, circuit, **settings).oracle(question).search(1)
    whole = Simulator().run(search).distribution()
    prepare, body = gates_of(search.prepare.blocks), gates_of(search.body.blocks[:-1])
    diffuser, telling, refusals = gates_of(search.body.blocks[-1:]), 0, []
    bits, _ = truth_table(search.prepare.blocks[:-1], all_inputs(search.qubits, search.measured))
    for at in range(len(body)):
        gates = np.array(body[:at] + body[at + 1 :] + diffuser)
        broken = replace(search, body=Chain((Block("cut", singles(gates[:, 0], gates[:, 1:])),)))
        after, signs = truth_table([Block("one", singles(body[at][0], [body[at][1:]]))], bits)
        acts, bits = (after != bits).any(axis=0) | signs, after
        telling += acts.any() and not acts.all()
        try:
            found = Simulator().run(broken).distribution()
        except qsubstr.Error as refusal:
            refusals.append(str(refusal))
            continue
        truth = distribution(prepare + gates.tolist(), search.measured)
        assert found == pytest.approx(truth, abs=1e-9)
        assert acts.all() or not acts.any() or not np.allclose(found, whole)
    assert telling > len(body) / 4
    assert 0 < len(refusals) < len(body)
    assert all("still entangled" in refusal for refusal in refusals)


def test_entangled_work_qubits_raise():
    with pytest.raises(qsubstr.Error, match="entangled"):
        Simulator().run(flat([(H, 0, 0, 0), (CX, 0, 1, 1), (H, 0, 0, 0)], 2, [0]))


def test_too_many_qubits_in_superposition_are_refused():
    with pytest.raises(qsubstr.TooLarge, match="superposition"):
        Simulator().run(flat([(H, q, q, q) for q in range(40)], 40, [0]))


@settings(max_examples=400)
@given(
    st.lists(st.tuples(st.integers(0, 6), st.permutations(range(5))), max_size=25), st.booleans()
)
def test_any_circuit_is_simulated_exactly(steps, superposed):
    gates = [(H, q, q, q) for q in range(5) if superposed]
    gates += [
        (kind, *(qubits[min(k, ARITY[kind] - 1)] for k in range(3))) for kind, qubits in steps
    ]
    found = Simulator(entangling=True).run(flat(np.array(gates, int), 5, range(5))).distribution()
    assert found == pytest.approx(distribution(gates, range(5)), abs=1e-9)


@pytest.mark.parametrize(("rows", "columns"), [(3, 5), (8, 4000), (21, 4000)])
def test_columns_of_bits_are_read_as_numbers(rows, columns):
    wanted = np.random.default_rng(0).integers(1 << rows, size=columns)
    bits = (wanted >> np.arange(rows)[:, None] & 1).astype(np.uint8)
    assert numbers(bits).tolist() == wanted.tolist()
