from collections import Counter
from itertools import count

import cirq
import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit.library import XGate, ZGate, grover_operator
from qiskit.primitives import BackendSamplerV2, BaseSamplerV2, StatevectorSampler
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap
from qiskit_aer.primitives import SamplerV2
from scipy.stats import chi2

import qsubstr
from marks import slow
from qsubstr.backends.on_qiskit import QiskitNative
from qsubstr.circuits.questions import Palindromes, Shifts
from qsubstr.dispatch import registry
from reference import oracles_of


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


def test_a_refusal_names_the_users_gate():
    inner, outer, turned = QuantumCircuit(2, name="mine"), QuantumCircuit(2), QuantumCircuit(2)
    inner.t(0)
    outer.append(inner.to_gate(), [0, 1])
    turned.mcp(0.3, [0], 1)
    for circuit, name in ((inner, "t"), (outer, "mine"), (turned, "mcphase")):
        with pytest.raises(qsubstr.Error, match=f"cannot run the instruction '{name}'"):
            qsubstr.QiskitSampler().run([circuit])
    q = cirq.LineQubit(0)
    for gate in (cirq.T(q), cirq.X(q).with_classical_controls("k"), cirq.depolarize(0.1)(q)):
        with pytest.raises(qsubstr.Error, match="cannot run"):
            qsubstr.CirqSampler().run(cirq.Circuit(cirq.measure(cirq.q(1), key="k"), gate))


def random_gates(seed):
    """Names with their qubits, and the values of the controls."""
    random = np.random.default_rng(seed)
    for name in random.choice(["h", "h", "x", "z", "swap", "measure"], 14):
        controls = random.integers(5) * (name in "xz")
        qubits = random.permutation(6)[: 1 + controls + (name == "swap")].tolist()
        yield name, qubits, (random.random(controls) < 0.6).astype(int).tolist()


def alike(ours, theirs):
    """Whether two samples have the same rows, about as often."""
    one, other = (Counter(map(bytes, shots.astype(np.uint8))) for shots in (ours, theirs))
    score = sum((one[row] - other[row]) ** 2 / count for row, count in (one + other).items())
    return ours.shape == theirs.shape and score < chi2.isf(1e-5, len(one + other))


@pytest.mark.parametrize("seed", range(25))
def test_qiskit_sampler_beside_the_reference(seed):
    circuit, middle = QuantumCircuit(6, 14), count()
    for name, qubits, values in random_gates(seed):
        if values:
            gate = (XGate if name == "x" else ZGate)()
            state = sum(value << place for place, value in enumerate(values))
            circuit.append(gate.control(len(values), ctrl_state=state, annotated=seed % 2), qubits)
        elif name != "measure":
            getattr(circuit, name)(*qubits)
        elif seed % 3 == 0:
            circuit.measure(qubits[0], next(middle))
    circuit.measure_all()
    ours = qsubstr.QiskitSampler(seed=1).run([circuit], shots=1000).result()[0]
    if seed % 3:
        theirs = StatevectorSampler(seed=1).run([circuit], shots=1000).result()[0]
        assert ours.metadata == theirs.metadata
    else:  # the reference takes no measurement on the way
        flat = transpile(circuit, basis_gates=["u", "cx"], optimization_level=0)
        theirs = SamplerV2(seed=1).run([flat], shots=1000).result()[0]
    assert alike(ours.join_data().array, theirs.join_data().array)


@pytest.mark.parametrize("seed", range(12))
def test_cirq_sampler_beside_the_reference(seed):
    circuit, keys, line = cirq.Circuit(), count(), cirq.LineQubit.range(6)
    for name, qubits, values in random_gates(seed):
        own = [line[qubit] for qubit in qubits]
        if name != "measure":
            gate = getattr(cirq, name.upper())
            circuit.append((gate.controlled(control_values=values) if values else gate)(*own))
        elif seed % 4 == 0:
            circuit.append(cirq.measure(own, key=str(next(keys))))
    circuit.append(cirq.measure(line, key="all"))
    ours, theirs = (
        sampler.run(circuit, repetitions=1000 if seed % 4 else 100).measurements
        for sampler in (qsubstr.CirqSampler(seed=1), cirq.Simulator(seed=1))
    )
    assert alike(*(np.hstack([found[key] for key in theirs]) for found in (ours, theirs)))


@pytest.mark.parametrize("shape", [(), (3,), (2, 1, 2)])
def test_a_pub_keeps_its_shape(shape):
    circuit = QuantumCircuit(2)
    circuit.x(1)
    circuit.measure_all()
    ours, theirs = (
        sampler.run([(circuit, np.zeros((*shape, 0)), 5)]).result()[0].data
        for sampler in (qsubstr.QiskitSampler(), StatevectorSampler())
    )
    assert ours.shape == theirs.shape == shape
    assert ours.meas == theirs.meas


@pytest.mark.parametrize("qubits", [10, slow(17)])
def test_qiskits_grover_operator(qubits):
    oracle, circuit = QuantumCircuit(qubits), QuantumCircuit(qubits)
    oracle.append(ZGate().control(qubits - 1, ctrl_state=77, annotated=False), range(qubits))
    circuit.h(range(qubits))
    circuit.compose(grover_operator(oracle).power(25), inplace=True)
    circuit.measure_all()
    shots = qsubstr.QiskitSampler(seed=1).run([circuit], shots=4000).result()[0].data.meas
    share = shots.get_int_counts()[77 + (1 << qubits - 1)] / 4000
    assert share == pytest.approx(np.sin(51 * np.arcsin(2 ** (-qubits / 2))) ** 2, abs=0.008)


@pytest.mark.parametrize(
    ("solver", "sampler"),
    [
        ("qiskit", lambda: StatevectorSampler(seed=1)),
        ("qiskit", lambda: SamplerV2(seed=1)),
        slow(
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
    method = "run" if solver == "qiskit" else "run_batch"
    original = getattr(own, method)
    monkeypatch.setattr(own, method, lambda job, **k: jobs.append(len(job)) or original(job, **k))
    found = qsubstr.lps("011", solver=solver, sampler=own, seed=1, error=0.01)
    assert found.positions == (1,)
    if isinstance(own, qsubstr.QiskitSampler | qsubstr.CirqSampler):
        assert (found.quantum.sampler_jobs, found.quantum.error_bound > 0) == (0, True)
    else:
        assert (found.quantum.sampler_jobs, found.quantum.error_bound) == (len(jobs), None)
        assert min(jobs[:2]) > 1  # the searches, and then their checks


def test_aers_sampler_gets_circuits_for_its_back_end():
    line = CouplingMap.from_line(12)
    chip = GenericBackendV2(12, coupling_map=line, noise_info=False, seed=1)
    task = qsubstr.Task("lps", ("011",), sampler=SamplerV2.from_backend(chip, seed=1))
    backend = QiskitNative(task, np.random.default_rng(0))
    search = oracles_of(task.inputs, "narrow").search(Palindromes(2), 1)
    assert backend.sample([(search, backend.lower(search))]) == [[1] * 32]


@pytest.mark.parametrize("sdk", ["qiskit", "cirq"])
def test_a_loop_is_read_back_as_one(sdk):
    task = qsubstr.Task("lcs", ("banana", "ananas"))
    backend = registry.quantum_adapter(f"{sdk}-bitslice").platform.start(
        task, np.random.default_rng(0)
    )
    assert backend.lower(oracles_of(task.inputs, "shallow").search(Shifts(2), 5)).gates.repeats == 5


@pytest.mark.parametrize(
    ("solver", "sampler"),
    [
        ("qiskit", lambda: BackendSamplerV2(backend=GenericBackendV2(5, seed=1))),
        ("qiskit", lambda: SamplerV2.from_backend(GenericBackendV2(5, seed=1))),
        ("qiskit", StatevectorSampler),
        ("qiskit", lambda: SamplerV2(options={"backend_options": {"method": "statevector"}})),
        ("cirq", lambda: cirq.Simulator(split_untangled_states=False)),
    ],
)
def test_a_sampler_that_is_too_small_says_so(solver, sampler):
    with pytest.raises(qsubstr.TooLarge, match=rf"(?s)\d+ qubits.*--solver {solver}-bitslice"):
        qsubstr.lcs("banana", "ananas", solver=solver, sampler=sampler(), circuit="shallow")


@pytest.mark.slow
def test_any_other_failure_of_a_sampler_is_an_error():
    class Offline(cirq.ZerosSampler):
        def run_sweep(self, *arguments, **options):
            raise ConnectionError("Too Many Requests")

    with pytest.raises(qsubstr.Error, match=r"Offline failed .* qubits: Too Many"):
        qsubstr.lps("011", solver="cirq", sampler=Offline())


def test_nothing_is_promised_on_a_sampler_that_lies():
    class Ones(cirq.ZerosSampler):
        def run_sweep(self, *arguments, **options):
            (result,) = super().run_sweep(*arguments, **options)
            return [
                cirq.ResultDict(measurements={k: v + 1 for k, v in result.measurements.items()})
            ]

    assert (
        qsubstr.lps("0110", solver="cirq", sampler=cirq.ZerosSampler()).quantum.error_bound is None
    )
    assert qsubstr.lcs("000", "111", solver="cirq", sampler=Ones(), error=0.1).length == 0
    with pytest.raises(qsubstr.FalseMatch):
        qsubstr.lcs("000", "111", solver="cirq", sampler=Ones(), search="paper")


def test_qpy_is_of_a_version_that_every_supported_qiskit_reads():
    file = qsubstr.search_circuit("lps", "011", length=2).to_qpy()
    assert file[:6] == b"QISKIT"
    assert file[6] <= 16  # the latest of Qiskit 2.2
