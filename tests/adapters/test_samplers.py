import cirq
import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, transpile
from qiskit.primitives import BackendSamplerV2, BaseSamplerV2, StatevectorSampler
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit_aer.primitives import SamplerV2

import qsubstr


@pytest.mark.parametrize("circuit", ["paper", "shallow", "narrow"])
def test_the_samplers_read_flat_sdk_circuits(circuit):
    built = qsubstr.search_circuit("lcs", "xxxbanana", "ananas", length=5, circuit=circuit)
    expected = pytest.approx(built.probabilities(), abs=0.03)
    assert built.probabilities()[4] > 0.9
    reordered = transpile(built.to_qiskit(), optimization_level=0)
    for each in (built.to_qiskit(), reordered):
        shots = qsubstr.QiskitSampler(seed=1).run([each], shots=1000).result()[0].data.result
        assert np.bincount(shots.array[:, 0], minlength=16) / 1000 == expected
    bits = qsubstr.CirqSampler(seed=1).run(built.to_cirq(), repetitions=1000).measurements["index"]
    assert np.bincount(bits @ [1, 2, 4, 8], minlength=16) / 1000 == expected


def test_qiskit_sampler_on_a_users_circuit():
    inner = QuantumCircuit(2)
    inner.cx(0, 1)
    circuit = QuantumCircuit(
        QuantumRegister(200), ClassicalRegister(2, "a"), ClassicalRegister(1, "b")
    )
    circuit.h(0)
    circuit.append(inner.to_gate(), [0, 199])
    circuit.x(5)
    circuit.swap(5, 6)
    circuit.barrier()
    circuit.measure([199, 6, 0], [0, 1, 2])
    sampler = qsubstr.QiskitSampler(seed=0)
    data = sampler.run([circuit]).result()[0].data
    assert isinstance(sampler, BaseSamplerV2)
    pairs = set(zip(data.a.get_bitstrings(), data.b.get_bitstrings(), strict=True))
    assert pairs == {("10", "0"), ("11", "1")}


def test_cirq_sampler_on_a_users_circuit():
    a, b, c = cirq.LineQubit.range(3)
    copy = cirq.CircuitOperation(cirq.FrozenCircuit(cirq.CX(a, c)), repetitions=3).with_qubits(a, b)
    circuit = cirq.Circuit(
        cirq.H(a), copy, cirq.measure(a, b, c, key="m", invert_mask=(False, True))
    )
    assert set(qsubstr.CirqSampler(seed=0).run(circuit, repetitions=50).histogram(key="m")) == {
        2,
        4,
    }


def test_gates_that_cannot_be_simulated_are_errors():
    turned, late = QuantumCircuit(1), QuantumCircuit(1, 1)
    turned.t(0)
    late.measure(0, 0)
    late.x(0)
    q = cirq.LineQubit(0)
    for circuit, words in ((turned, "cannot run the instruction 't'"), (late, "after measuring")):
        with pytest.raises(qsubstr.Error, match=words):
            qsubstr.QiskitSampler().run([circuit])
    for gate in (cirq.T(q), cirq.X(q).with_classical_controls("k"), cirq.depolarize(0.1)(q)):
        with pytest.raises(qsubstr.Error, match="cannot run"):
            qsubstr.CirqSampler().run(cirq.Circuit(cirq.measure(cirq.q(1), key="k"), gate))


@pytest.mark.parametrize(
    ("solver", "sampler"),
    [
        ("qiskit", lambda: StatevectorSampler(seed=1)),
        ("qiskit", lambda: SamplerV2(seed=1)),
        (
            "qiskit",
            lambda: BackendSamplerV2(backend=GenericBackendV2(12, noise_info=False, seed=1)),
        ),
        ("qiskit", lambda: qsubstr.QiskitSampler(seed=1)),
        ("cirq", lambda: cirq.Simulator(seed=1)),
        ("cirq", lambda: qsubstr.CirqSampler(seed=1)),
    ],
)
def test_a_users_sampler_does_the_work(solver, sampler, monkeypatch):
    own, jobs = sampler(), []
    original = own.run
    monkeypatch.setattr(own, "run", lambda *a, **k: jobs.append(a) or original(*a, **k))
    assert qsubstr.lps("011", solver=solver, sampler=own, seed=1, error=1e-3).positions == (1,)
    assert len(jobs) > 3


def test_a_device_that_is_too_small_is_refused():
    small = BackendSamplerV2(backend=GenericBackendV2(5, seed=1))
    with pytest.raises(qsubstr.TooLarge, match="has 5"):
        qsubstr.lps("011", solver="qiskit", sampler=small)


def test_a_lying_sampler_is_caught_on_the_host():
    class Ones(cirq.ZerosSampler):
        def run(self, *arguments, **options):
            result = super().run(*arguments, **options)
            return cirq.ResultDict(measurements={k: v + 1 for k, v in result.measurements.items()})

    with pytest.raises(qsubstr.FalseMatch):
        qsubstr.lcs("000", "111", solver="cirq", sampler=Ones())
