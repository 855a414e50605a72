"""A gate of a user's oracle is judged by what it does. The SDKs' own matrices are the reference."""

import cirq
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from qiskit import QuantumCircuit, QuantumRegister
from qiskit.circuit import library
from qiskit.quantum_info import Operator

import qsubstr
from qsubstr.circuits.gates import NAMES
from qsubstr.sdk import cirq_oracles, oracle_gates, qiskit_oracles
from qsubstr.sdk.tape import UnknownGate


def action(gates, qubits):
    """The basis state that our gates make of each, with the first qubit as the lowest bit."""
    results = []
    rows = oracle_gates.recorded(gates).gates().tolist()
    for state in range(1 << qubits):
        bits = {qubit: state >> qubit & 1 for qubit in range(qubits)}
        for kind, *own in rows:
            name = NAMES[kind]
            if name == "cswap" and bits.get(own[0]):
                bits[own[1]], bits[own[2]] = bits[own[2]], bits[own[1]]
            elif name.endswith("x") and all(bits.get(q) for q in own[: len(name) - 1]):
                bits[own[-1]] = bits.get(own[-1], 0) ^ 1
        assert not any(value for qubit, value in bits.items() if qubit < 0)
        results.append(sum(bits[qubit] << qubit for qubit in range(qubits)))
    return results


def built(qubits, *steps):
    circuit = QuantumCircuit(qubits)
    for gate, *places in steps:
        circuit.append(gate, places)
    return circuit


def unitary(table, phase=1):
    matrix = np.eye(len(table), dtype=complex)[:, table]
    matrix[:, -1] *= phase
    return library.UnitaryGate(matrix)


H, S = library.HGate(), library.SGate()
MCZ = library.ZGate().control(4, ctrl_state=5, annotated=False)
QISKIT = {
    "H, MCZ, H": [(H, 2), (library.XGate(), 0), (MCZ, 0, 1, 3, 4, 2), (H, 2)],
    "H on a control": [(H, 0), (MCZ, 0, 1, 3, 4, 2), (H, 0)],
    "H, MCP, H": [(H, 4), (library.MCPhaseGate(np.pi, 3), 0, 1, 2, 4), (H, 4)],
    "rccx": [(library.RCCXGate(), 3, 0, 1)],
    "rccx undone": [(library.RCCXGate().inverse(), 3, 0, 1)],
    "rcccx": [(library.RC3XGate(), 3, 0, 1, 2)],
    "dcx": [(library.DCXGate(), 2, 0)],
    "PermutationGate": [(library.PermutationGate([2, 0, 3, 1]), 4, 0, 1, 2)],
    "ModularAdderGate": [(library.ModularAdderGate(2), 4, 0, 1, 2)],
    "a controlled adder": [(library.ModularAdderGate(2).control(annotated=True), 3, 4, 0, 1, 2)],
    "HalfAdderGate": [(library.HalfAdderGate(2), 0, 1, 2, 3, 4)],
    "UnitaryGate": [(unitary([3, 0, 6, 1, 7, 2, 5, 4]), 1, 4, 0)],
    "an inverse": [(unitary([1, 2, 3, 0]).inverse(annotated=True), 1, 0)],
    "a doubly controlled swap": [
        (library.SwapGate().control(2, ctrl_state=1, annotated=False), 0, 1, 2, 3)
    ],
    "a Toffoli in T gates": [
        (each.operation, *(q._index for q in each.qubits)) for each in library.CCXGate().definition
    ],
    "RX by a half turn": [(library.RXGate(np.pi), 1)],
}
WRONG_IN_QISKIT = {
    "H, MCZ": [(H, 2), (MCZ, 0, 1, 3, 4, 2)],
    "H, MCS, H": [(H, 4), (library.MCPhaseGate(np.pi / 2, 3), 0, 1, 2, 4), (H, 4)],
    "rccx with a phase": [(library.RCCXGate(), 3, 0, 1), (S, 1)],
    "iSWAP for dcx": [(library.iSwapGate(), 2, 0)],
    "half a permutation": [(library.PermutationGate([1, 0]).power(0.5), 0, 1)],
    "half an addition": [(library.ModularAdderGate(2).power(0.5, annotated=True), 4, 0, 1, 2)],
    "a sign in a UnitaryGate": [(unitary([3, 0, 6, 1, 7, 2, 5, 4], -1), 1, 4, 0)],
    "a controlled RX": [(library.RXGate(np.pi).control(3, annotated=False), 0, 1, 2, 3)],
    "the phase of CU": [(library.CUGate(np.pi, 0, np.pi, 1.0), 0, 1)],
}


@pytest.mark.parametrize("name", QISKIT)
def test_qiskit_gates_do_what_their_matrices_say(name):
    circuit = built(5, *QISKIT[name])
    matrix = np.abs(Operator(circuit).data)
    assert np.allclose(matrix.max(axis=0), 1)
    assert action(qiskit_oracles.gates_of(circuit, range(5)), 5) == matrix.argmax(axis=0).tolist()


@pytest.mark.parametrize("name", WRONG_IN_QISKIT)
def test_wrong_twins_in_qiskit(name):
    with pytest.raises(UnknownGate, match=r"leaves a (phase|superposition)"):
        oracle_gates.recorded(qiskit_oracles.gates_of(built(5, *WRONG_IN_QISKIT[name]), range(5)))


class Sum(cirq.ArithmeticGate):
    def __init__(self, rule=lambda total, addend: total + addend):
        self.rule = rule

    def registers(self):
        return (2, 2, 2), (2, 2)

    def with_registers(self, *registers):
        raise NotImplementedError

    def apply(self, total, addend):
        return self.rule(total, addend)


a, b, c, d, e = QUBITS = cirq.LineQubit.range(5)
EITHER = cirq.SumOfProducts([(0, 1), (1, 0)])


def inside(*operations):
    return cirq.CircuitOperation(cirq.FrozenCircuit(*operations))


CIRQ = {
    "QubitPermutationGate": cirq.QubitPermutationGate([2, 0, 3, 1])(e, a, b, c),
    "SumOfProducts": cirq.X(a).controlled_by(c, d, control_values=EITHER),
    "a doubly controlled SWAP": cirq.SWAP(a, e).controlled_by(b, c),
    "a controlled CircuitOperation": inside(cirq.CX(a, b), cirq.SWAP(b, c)).controlled_by(e, d),
    "ArithmeticGate": Sum()(e, a, c, b, d),
    "ParallelGate": cirq.ParallelGate(cirq.X, 3)(a, c, d),
    "a controlled ParallelGate": cirq.ParallelGate(cirq.X, 3).controlled()(b, a, c, d),
    "H, MCZ, H": [cirq.H(a), cirq.Z(a).controlled_by(b, c, d), cirq.H(a)],
    "MatrixGate": cirq.MatrixGate(np.eye(4)[[2, 0, 1, 3]])(d, b),
}
WRONG_IN_CIRQ = {
    "a permutation and a phase": [cirq.QubitPermutationGate([1, 0])(a, b), cirq.T(a)],
    "SumOfProducts of Y": cirq.Y(a).controlled_by(c, d, control_values=EITHER),
    "a doubly controlled ISWAP": cirq.ISWAP(a, e).controlled_by(b, c),
    "a controlled global phase": inside(cirq.rx(np.pi)(a)).controlled_by(e, d),
    "irreversible arithmetic": Sum(lambda total, addend: total * addend)(e, a, c, b, d),
    "a ParallelGate of roots": cirq.ParallelGate(cirq.X**0.5, 3)(a, c, d),
}


def of_cirq(operations):
    return cirq_oracles.gates_of(
        cirq.Circuit(operations).all_operations(), {q: q.x for q in QUBITS}
    )


@pytest.mark.parametrize("name", CIRQ)
def test_cirq_gates_do_what_their_matrices_say(name):
    matrix = cirq.Circuit(CIRQ[name]).unitary(qubit_order=QUBITS[::-1])
    assert action(of_cirq(CIRQ[name]), 5) == np.abs(matrix).argmax(axis=0).tolist()


@pytest.mark.parametrize("name", WRONG_IN_CIRQ)
def test_wrong_twins_in_cirq(name):
    with pytest.raises(UnknownGate, match=r"leaves a (phase|superposition)|not reversible"):
        oracle_gates.recorded(of_cirq(WRONG_IN_CIRQ[name]))


@settings(max_examples=25)
@given(st.permutations(range(16)))
def test_any_permutation_is_rebuilt(table):
    assert action(oracle_gates.of_table("any", np.array(table), range(4)), 4) == table


def test_a_gate_costs_no_more_than_its_plain_form():
    for table, count in (
        ([0, 1, 2, 7, 4, 5, 6, 3], 1),
        ([4, 1, 2, 3, 0, 5, 6, 7], 1),
        ([0, 2, 3, 1], 2),
    ):
        assert (
            len(oracle_gates.of_table("any", np.array(table), range(len(table).bit_length() - 1)))
            == count
        )


def with_flag_set_by(flip):
    """A palindrome oracle that has `flip` in the place of a multi-controlled X."""

    def build(q):
        index, x, flag = (QuantumRegister(width, name) for name, width in q.widths.items())
        circuit = QuantumCircuit(index, x, flag, work := QuantumRegister(q.size * q.bits, "work"))
        for start in range(q.sizes[0] - q.length + 1):
            places = [(k, bit) for k in range(q.length // 2) for bit in range(q.bits)]
            left = [x[(start + k) * q.bits + bit] for k, bit in places]
            right = [x[(start + q.length - 1 - k) * q.bits + bit] for k, bit in places]
            zeros = [*right, *(own for at, own in enumerate(index) if not start >> at & 1)]
            setup = circuit.copy_empty_like()
            for pair in zip(left, right, strict=True):
                setup.cx(*pair)
            for qubit in zeros:
                setup.x(qubit)
            circuit.compose(setup, inplace=True)
            flip(circuit, [*index, *right], flag[0], work)
            circuit.compose(setup.inverse(), inplace=True)
        return circuit

    return qsubstr.Construction("mine", build, problems="lps")


def by_hadamards(turn):
    def flip(circuit, controls, flag, work):
        circuit.h(flag)
        circuit.mcp(turn, controls, flag)
        circuit.h(flag)

    return flip


def by_ladder(rungs):
    def flip(circuit, controls, flag, work):
        tops = [controls[0], *work[: len(controls) - 1]]
        ladder = list(zip(tops, controls[1:], tops[1:], strict=False))[rungs]
        for rung in [*ladder, None, *ladder[::-1]]:
            circuit.rccx(*rung) if rung else circuit.cx(tops[-1], flag)

    return flip


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        (by_hadamards(np.pi), by_hadamards(np.pi / 2), "leaves a superposition"),
        (by_ladder(slice(None)), by_ladder(slice(1, None)), "is wrong for"),
    ],
)
def test_whole_oracles_and_their_twins(right, wrong, words):
    mine = with_flag_set_by(right)
    assert qsubstr.verify(mine, up_to=4).longest == 4
    asked = {"solver": "bitslice", "circuit": mine, "search": "bisect", "seed": 0}
    assert qsubstr.lps("xabcdedcbay", **asked).substring == "abcdedcba"
    with pytest.raises(qsubstr.Error, match=words):
        qsubstr.verify(with_flag_set_by(wrong), up_to=4)


def test_a_whole_cirq_oracle():
    def build(q):
        index, x, flag = (cirq.NamedQubit.range(n, prefix=name) for name, n in q.widths.items())
        circuit = cirq.Circuit(cirq.ParallelGate(cirq.I, len(x))(*x))
        for start in range(q.sizes[0] - q.length + 1):
            places = [(k, bit) for k in range(q.length // 2) for bit in range(q.bits)]
            pairs = [
                (x[(start + k) * q.bits + bit], x[(start + q.length - 1 - k) * q.bits + bit])
                for k, bit in places
            ]
            flip = cirq.X(*flag)
            for pair in pairs:
                flip = flip.controlled_by(
                    *pair, control_values=cirq.SumOfProducts([(0, 0), (1, 1)])
                )
            values = [start >> at & 1 for at in range(len(index))]
            circuit.append(inside(flip).controlled_by(*index, control_values=values))
        return circuit

    assert qsubstr.verify(qsubstr.Construction("mine", build, problems="lps"), up_to=3).longest == 3
