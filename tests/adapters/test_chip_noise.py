"""Every gate on a chip gets its noise, and read-out errors keep their direction."""

from dataclasses import replace
from math import pi

import cirq
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit.library import U3Gate, XGate
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, depolarizing_error

import qsubstr
from marks import slow_but
from qsubstr.chips import compilers, success
from qsubstr.chips.models import cirq_chips, qiskit_chips
from qsubstr.chips.models.names import GOOGLE_MODELS
from qsubstr.chips.models.recognition import chip_of
from qsubstr.sdk import aer


def search(text="011"):
    return qsubstr.search_circuit("lps", text, length=2, iterations=1, circuit="narrow")


def compiled(chip, text="011"):
    return search(text)._compiled(chip, compilers.find("qiskit"), "relative", 0)


@pytest.mark.parametrize("name", slow_but(["rainbow"], GOOGLE_MODELS))
def test_more_two_qubit_gates_lower_the_success_on_googles_chips(name):
    """The twin waits as long in their place, so the noise on waiting qubits cannot explain it."""
    on_chip, goal = compiled(name), success.Goal(search()._circuit)
    read = set(on_chip.program[-1].qubits)
    last = [
        g for g in on_chip.program[:-1].all_operations() if g.qubits[1:] and read & {*g.qubits}
    ][-1]
    wait = cirq.wait(*last.qubits, nanos=42)

    def marked(extra):  # 24 of either chip's gate do nothing
        program = on_chip.program[:-1] + cirq.Circuit([extra] * 24) + on_chip.program[-1:]
        return success.under_noise(goal, replace(on_chip, program=program), None, 0).marked

    assert marked(last) < marked(wait) - 0.01


def ibm_models():
    from qiskit_ibm_runtime import fake_provider

    models = (name for name, each in vars(fake_provider).items() if hasattr(each, "backend_name"))
    return [name for name in models if name.startswith("Fake")]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
def test_more_two_qubit_gates_lower_the_success_on_each_of_ibms_chips():
    tested = []
    for name in ibm_models():
        chip = chip_of(name, 2)
        if not any(chip.errors.pairs.values()):
            continue
        pair = min(filter(chip.errors.pairs.get, chip.errors.pairs), key=chip.errors.pairs.get)
        gate, pair = next(
            (gate, way)
            for gate in ("cz", "cx", "ecr")
            for way in (pair, pair[::-1])
            if chip.description.instruction_supported(gate, way)
        )
        chances = []
        for gates in (2, 20):
            program = QuantumCircuit(chip.qubits, 2)
            flip = XGate() if "x" in chip.description else U3Gate(pi, 0, pi)
            program.append(flip, [pair])  # or a model of pure decay would have nothing to act on
            for _ in range(gates):
                getattr(program, gate)(*pair)
            program.measure(pair, [0, 1])
            assert qiskit_chips.first_noiseless(program, chip) is None
            chances.append(aer.noisy_probabilities(*qiskit_chips.with_noise(program, chip))[3])
        assert chances[1] < chances[0], name
        tested.append(name)
    assert len(tested) >= len(ibm_models()) - 3, set(ibm_models()) - set(tested)


def test_the_older_chips_of_google_use_their_own_gate():
    gates = {each.gate for each in compiled("rainbow").program.all_operations() if each.qubits[1:]}
    assert {gate for gate in gates if not cirq.is_measurement(gate)} == {cirq.SQRT_ISWAP}
    assert search().success_on("rainbow").marked == pytest.approx(0.7, abs=0.05)


def test_a_gate_that_the_model_does_not_know_is_an_error():
    def with_cz(circuit, device, seed):
        chip = cirq_chips.chip_of(device)
        return compilers.find("cirq").run(circuit, replace(chip, noisy_gates=()), seed)

    mine = qsubstr.Compiler("mine", with_cz, "cirq")
    assert search().on_device("rainbow", compiler=mine).checked
    with pytest.raises(qsubstr.Error, match="noise model of rainbow does not know the gate CZ"):
        search().success_on("rainbow", compiler=mine)


def test_a_compiler_cannot_escape_a_users_noise_model():
    noise = NoiseModel()  # it lists cx among its gates, and gives that no noise
    noise.add_all_qubit_quantum_error(depolarizing_error(0.02, 2), "ecr")
    assert search().success_on(AerSimulator(noise_model=noise)).marked < 0.9


def test_read_out_errors_keep_their_direction():
    from qiskit_ibm_runtime.fake_provider import FakeManilaV2

    chip, stated = chip_of("FakeManilaV2", 1), FakeManilaV2().properties().qubit_property(0)
    up, down = stated["prob_meas1_prep0"][0], stated["prob_meas0_prep1"][0]
    assert down > 2 * up
    for flips, wrong in ((0, up), (1, down)):
        program = QuantumCircuit(chip.qubits, 1)
        program.x(0) if flips else program.rz(0, 0)
        program.measure(0, 0)
        chances = aer.noisy_probabilities(*qiskit_chips.with_noise(program, chip))
        assert chances[1 - flips] == pytest.approx(wrong, abs=1e-3)


def test_an_estimate_takes_the_direction_too():
    on_chip, goal = compiled("FakeManilaV2", "110"), success.Goal(search("110")._circuit)
    assert goal.marks.tolist() == [True, False, False, False]  # so only zeros are to be read

    def estimate(up, down):
        chip = replace(on_chip.chip, misreads=dict.fromkeys(range(5), (up, down)))
        return goal.estimated(replace(on_chip, chip=chip)).marked

    assert estimate(0, 0) == estimate(0, 0.2) > estimate(0.2, 0) + 0.1
