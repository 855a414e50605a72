"""Single noisy circuits with heralds, and whole runs that must survive their lies."""

from collections import Counter
from dataclasses import replace
from itertools import product

import cirq
import numpy as np
import pytest
from scipy.stats import chi2

import qsubstr
from marks import slow
from qsubstr.backends import on_cirq
from qsubstr.backends.on_bitslice import Bitslice
from qsubstr.circuits import heralds
from qsubstr.circuits.gates import CCX, CX, CZ, Block, Chain, GateCircuit, H, X, expand, singles
from qsubstr.circuits.questions import Palindromes, Shape, Shifts
from qsubstr.dispatch import registry
from qsubstr.inputs.generators import generate
from qsubstr.sdk.to_cirq import lower
from qsubstr.search import running
from qsubstr.search.climb import Climb
from qsubstr.search.running import ATTEMPTS, Runner
from qsubstr.simulator import faults
from reference import optimum, oracles_of


def block(*gates):
    return Block(
        "gates", singles([g[0] for g in gates], [(*g[1:], g[-1], g[-1])[:3] for g in gates])
    )


def toy(repeats):
    """Grover's search for 3 among 4, on so few gates that every Pauli shows in the outcome."""
    hadamards, flips = [(H, 0), (H, 1)], [(X, 0), (X, 1)]
    compute = [(CCX, 0, 1, 2)]
    body = [*compute, (CZ, 2, 3), *compute, *hadamards, *flips, (CZ, 0, 1), *flips, *hadamards]
    prepare = Chain((block((X, 3)), block(*hadamards)))
    registers = {"index": range(2), "work": range(2, 4)}
    return GateCircuit(registers, prepare, Chain((block(*body),)), repeats, (0, 1), herald=True)


def toy_check():
    body = Chain((block((CX, 0, 1), (CCX, 0, 1, 2), (CX, 0, 1)),))
    registers = {"work": range(2), "out": range(2, 3)}
    return GateCircuit(registers, Chain((block((X, 0)),)), body, 1, (2,), herald=True)


def real():
    return replace(oracles_of(("011",), "narrow").search(Palindromes(2), 1), herald=True)


def exact(circuit, noise):
    """The chance of each shot, from the density matrix of Cirq's circuit under Cirq's channel."""
    qubits = [
        cirq.q(f"{name}_{k}") for name, own in circuit.registers.items() for k in range(len(own))
    ]
    bits = np.array(list(product((0, 1), repeat=len(qubits))))
    simulator = cirq.DensityMatrixSimulator(dtype=np.complex128, split_untangled_states=False)
    rho, alive, chances, waiting = np.diag(1.0 * ~bits.any(axis=1)), 1.0, Counter(), []
    # A dropped shot stands as -1 less the iterations begun. A check counts as one.
    rounds = iter([-1, -2, -2, -3, -3] if len(circuit.measured) > 1 else [-2])
    for operation in lower(circuit).all_operations():
        if not cirq.is_measurement(operation):
            waiting.append(on_cirq.noise_model(noise).noisy_operation(operation))
            continue
        rho = simulator.simulate(
            cirq.Circuit(waiting), qubit_order=qubits, initial_state=rho.astype(complex)
        ).final_density_matrix
        read, waiting = [qubits.index(qubit) for qubit in operation.qubits], []
        if read == list(circuit.measured):
            values = np.bincount(bits[:, read] @ 2 ** np.arange(len(read)), np.diag(rho).real)
            return chances + Counter(dict(enumerate(alive * values)))
        clean = (bits[:, read] == heralds.loaded(circuit)[read]).all(axis=1)
        kept = np.diag(rho).real[clean].sum()
        chances[next(rounds)] += alive * (1 - kept)
        rho, alive = rho * np.outer(clean, clean) / kept, alive * kept
    raise AssertionError("no result was measured")


def sampled(solver, circuit, noise, shots):
    task = qsubstr.Task("lps", ("",), noise=noise, herald=True)
    backend = registry.quantum_adapter(solver).platform.start(task, np.random.default_rng(1))
    backend.shots, found = shots, []
    job = [(circuit, backend.lower(circuit))]
    while len(found) < shots:
        found += backend.sample(job)[0]
    return Counter(found)


def fits(counts, chances):
    """Pearson's test at the level of 1 in 10,000, with the rare shots as one cell."""
    possible, cells = {shot for shot in chances if chances[shot] > 1e-9}, {}
    for shot in possible:
        mean = chances[shot] * counts.total()
        key = shot if mean >= 5 else None
        cells[key] = cells.get(key, 0) + np.array([counts[shot], mean])
    score = sum((seen - mean) ** 2 / max(mean, 1) for seen, mean in cells.values())
    return counts.keys() <= possible and score < chi2.isf(1e-4, max(1, len(cells) - 1))


@pytest.mark.parametrize("noise", [0.0, slow(0.004), 0.015, slow(0.05)])
@pytest.mark.parametrize(
    ("solver", "shots"),
    [("bitslice", 1500), ("qiskit", 4000), pytest.param("cirq", 200, marks=pytest.mark.slow)],
)
def test_shots_follow_the_density_matrix(solver, shots, noise):
    for circuit in (toy(2), toy_check()):
        assert fits(sampled(solver, circuit, noise, shots), exact(circuit, noise))


@pytest.mark.slow
@pytest.mark.parametrize("noise", [0.007, 0.015, 0.04])
def test_the_three_simulators_agree_on_a_real_search(noise):
    ours = sampled("bitslice", real(), noise, 8000)
    chances = {shot: count / ours.total() for shot, count in ours.items()}
    assert 0.05 < sum(chance for shot, chance in chances.items() if shot < 0) < 0.95
    for solver, shots in (("qiskit", 800), ("cirq", 80)):
        assert fits(sampled(solver, real(), noise, shots), chances)


@pytest.mark.parametrize(
    "paulis",
    [[[1, 0], [1, 0], [0, 1]], [[1, 0], [0, 1], [0, 1]], [[1, 0], [1, 1], [0, 0]]],
    ids=["Y as X", "Y as Z", "no Z"],
)
def test_a_wrong_pauli_fails_that_test(paulis, monkeypatch):
    monkeypatch.setattr(faults, "PAULIS", np.array(paulis))
    assert not fits(sampled("bitslice", toy(1), 0.05, 1500), exact(toy(1), 0.05))


def test_faults_follow_their_gates():
    bands = oracles_of(generate("random", "lcs", 31, 4, 0), "shallow").oracle(Shifts(7)).call.bands
    places, paulis = faults.drawn(np.random.default_rng(0), faults.slots(bands), 700)
    struck, expected, slot = dict(zip(places.tolist(), paulis.tolist(), strict=True)), [], 0
    for kind, *qubits in expand(bands).tolist():
        expected.append([kind, *qubits])
        for qubit in dict.fromkeys(qubits):
            flip, phase = struck.get(slot, (0, 0))
            expected += [[1, qubit, qubit, qubit]] * flip + [[5, qubit, qubit, qubit]] * phase
            slot += 1
    assert expand(faults.with_faults(bands, places, paulis)).tolist() == expected


@pytest.mark.parametrize("solver", ["bitslice", "qiskit-bitslice", "cirq-bitslice"])
@pytest.mark.parametrize("circuit", ["paper", "shallow", "narrow", "lean"])
def test_without_noise_the_heralds_change_nothing(solver, circuit):
    settings = {"solver": solver, "circuit": circuit, "search": "bisect", "seed": 0, "error": 0.01}
    heralded = qsubstr.lcs("011", "110", herald=True, **settings)
    assert heralded == qsubstr.lcs("011", "110", **settings)
    assert heralded.length == 2


def test_dropped_shots_are_counted_as_far_as_they_ran_and_capped():
    class Dropping(Bitslice):
        def sample(self, job):
            return [[~min(1, circuit.repeats)] for circuit, _ in job]

    oracles, random = oracles_of(("banana", "ananas"), "shallow"), np.random.default_rng(0)
    runner = Runner(oracles, Dropping(random), random, herald=True)
    assert runner.measure(Shifts(2), 5) is None
    spent = runner.resources(None)
    assert (spent.dropped_shots, spent.oracle_calls) == (ATTEMPTS, ATTEMPTS)
    assert spent.gates == ATTEMPTS * oracles.search(Shifts(2), 1).gates
    assert not runner.check(Shifts(2), 1)


def test_the_search_goes_on_after_a_lie():
    inputs, lies = generate("planted", "lcs", 63, 4, 0), iter([1] * 12)

    class Lying(Bitslice):
        def sample(self, job):
            ((circuit, _),) = job
            return [[1]] if len(circuit.measured) == 1 and next(lies, 0) else super().sample(job)

    task, random, asked = qsubstr.Task("lcs", inputs), np.random.default_rng(0), []
    runner = Runner(
        oracles_of(inputs, "shallow"),
        Lying(random),
        random,
        confirm=lambda *match: asked.append(task.holds(*match)) or asked[-1],
    )
    assert running.run_search(Climb(Shape((63, 63), 4), 1e-9), runner).length == optimum(*inputs)
    assert not asked[0]


@pytest.mark.parametrize("runs", [60, pytest.param(1050, marks=pytest.mark.slow)])
@pytest.mark.filterwarnings("ignore:the heralds dropped")
def test_no_noisy_run_raises_or_returns_a_false_match(runs):
    random, optimal = np.random.default_rng(runs), 0
    for seed in range(runs):
        problem, circuit = (
            random.choice(["lcs", "lps"]),
            random.choice(["shallow", "lean", "narrow", "paper"]),
        )
        inputs = generate("random", problem, random.choice([1, 3, 6, 12]), 4, seed)
        asked = [
            {},
            {"mask": "G"},
            {"strand": "both"} if problem == "lcs" else {"complement": True},
        ][seed % 3]
        solver = "qiskit" if seed % 100 == 1 else "bitslice"  # Aer's runs have no heralds, and lie
        if solver == "qiskit":
            inputs, circuit, asked = generate("random", problem, 3, 2, seed), "narrow", {}
        found = getattr(qsubstr, problem)(
            *inputs,
            solver=solver,
            circuit=circuit,
            search=random.choice(["climb", "bisect"]),
            batch=2 if circuit == "lean" else 1,
            noise=random.choice([1e-4, 1e-3, 0.01, 0.03, 0.1]),
            error=0.1,
            seed=seed,
            **asked,
        )
        parts = [
            text[at : at + found.length] for text, at in zip(inputs, found.positions, strict=True)
        ]
        assert optimum(*parts, **asked) == found.length
        assert found.quantum.error_bound is None
        optimal += found.length == optimum(*inputs, **asked)
    assert 0.2 < optimal / runs < 0.9


def test_noise_without_heralds_is_refused_on_bitslice(run):
    done = run(
        "lps", "--strings", "aba", "--solver", "bitslice", "--noise", 0.1, "--no-herald", status=2
    )
    assert "only with herald" in done.stderr
    assert "Leave herald on" in done.stderr
