"""The chance of a marked index on a chip, beside each SDK's own noisy sampling."""

import cirq
import cirq_google
import pytest
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, depolarizing_error
from qiskit_aer.primitives import SamplerV2

import qsubstr
from marks import slow_but
from qsubstr.sdk.detection import SDKS
from reference import lines

LPS, LCS = ("lps", "011"), ("lcs", "011", "110")


def search(*asked, length=2):
    return qsubstr.search_circuit(*asked, length=length, iterations=1, circuit="narrow")


def willow():
    engine = cirq_google.engine.create_default_noisy_quantum_virtual_machine(
        "willow_pink", simulator_class=cirq.DensityMatrixSimulator, seed=1
    )
    return engine.get_sampler("willow_pink")


def within(exact, sample):
    """The interval is widened from 95% to about 99.9%, so that hardly any seed would fail."""
    low, high = sample.interval
    assert (exact.kind, sample.kind) == ("exact", "sampled")
    assert high - low < 0.04
    return abs(exact.marked - (low + high) / 2) < 1.7 * (high - low) / 2


@pytest.mark.slow
@pytest.mark.parametrize("sdk", SDKS)
def test_kingston_reaches_its_targets(sdk):
    one, other = (search(*asked).success_on("FakeKingston", sdk) for asked in (LPS, LCS))
    assert (one.ideal, one.guess, one.interval) == (pytest.approx(1), 0.25, (one.marked,) * 2)
    assert 1 > one.marked >= 0.9 > other.marked >= 0.65


@pytest.mark.parametrize("sdk", slow_but(["qiskit"], SDKS))
def test_beside_aers_own_sampling(sdk):
    line = [(n, n + 1) for n in range(5)]
    chip, built = (
        GenericBackendV2(6, ["ecr", "rz", "sx", "x"], coupling_map=line, seed=3),
        search(*LPS),
    )
    exact = built.success_on(chip, sdk)
    assert exact.marked < 0.99
    assert within(exact, built.success_on(SamplerV2.from_backend(chip, seed=1), sdk, 20_000))
    assert within(exact, built.success_on(chip, sdk, shots=20_000, seed=1))


@pytest.mark.slow
@pytest.mark.parametrize("asked", [LPS, LCS])
def test_beside_ibms_own_sampler(asked):
    from qiskit_ibm_runtime import SamplerV2
    from qiskit_ibm_runtime.fake_provider import FakeKingston

    sampler = SamplerV2(mode=FakeKingston(), options={"simulator": {"seed_simulator": 1}})
    built = search(*asked)
    assert within(built.success_on(FakeKingston()), built.success_on(sampler, shots=8000))


@pytest.mark.parametrize("sdk", slow_but(["cirq"], SDKS))
def test_beside_googles_own_sampler(sdk):
    built, sampler = search(*LPS), willow()
    exact = built.success_on("willow_pink", sdk)
    assert exact == built.success_on(sampler.processor.get_device(), sdk)
    assert within(exact, built.success_on(sampler, sdk, 10_000))
    assert within(exact, built.success_on("willow_pink", sdk, 10_000, seed=0))


def test_a_simulators_own_noise_model_with_uneven_readout():
    noise = NoiseModel()
    noise.add_all_qubit_quantum_error(depolarizing_error(0.01, 2), "cz")
    noise.add_all_qubit_readout_error([[0.99, 0.01], [0.2, 0.8]])
    chip, built = AerSimulator(noise_model=noise), search(*LPS)
    exact = built.success_on(chip)
    assert exact.marked < 0.8
    assert within(exact, built.success_on(chip, shots=20_000, seed=0))


@pytest.mark.slow
def test_a_wide_circuit_is_estimated_and_an_estimate_beats_no_guess():
    built = search("lcs", "0110100", "1101001", length=6)
    found = built.success_on("FakeKingston")
    assert (found.kind, found.interval, found.beats_guess) == ("estimated", None, False)
    assert found.guess == 1 / 8 < found.marked < found.ideal == pytest.approx(25 / 32)


def test_what_cannot_be_asked():
    with pytest.warns(UserWarning, match="states no noise"):
        assert search(*LPS).success_on("line").marked == pytest.approx(1)
    with pytest.raises(qsubstr.Error, match="only a search"):
        qsubstr.build_circuit(*LPS, part="check", length=2).success_on("line")
    with pytest.raises(qsubstr.Error, match="shots must be"):
        search(*LPS).success_on("line", shots=0)
    with pytest.raises(qsubstr.TooLarge, match="Leave out shots"):
        qsubstr.search_circuit(*LCS, length=2).success_on("willow_pink", shots=1)


def test_a_sampler_that_guesses_is_not_flattered():
    assert search(*LPS).success_on(cirq.ZerosSampler()).marked == 0
    assert search(*LPS).success_on(qsubstr.QiskitSampler()).marked == 1


@pytest.mark.slow
def test_from_a_manifest_to_the_report(run, tmp_path):
    (tmp_path / "s.toml").write_text(
        'solvers = ["qiskit-bitslice", "cirq-bitslice"]\ncircuits = "narrow"\nproblems = "lps"\n'
        'compilers = ["qiskit", "cirq", "cirq-default"]\nseeds = 2\n'
        '[[data]]\nstrings = ["011", "0110"]\ndevices = ["willow_pink", "line"]\n'
    )
    records = lines(run("bench", "s.toml", "--out", "o", "--json", "--report").stdout)
    assert records[-1]["on_chip"].keys() == {"willow_pink", "willow_pink by cirq-default"}
    page = (tmp_path / "o" / "report.html").read_text()
    assert "with cirq narrow on up to 4 symbols" in page
    assert "a guess</text>" in page
    assert "both tuned" in page
    assert "as both come" not in page  # Qiskit's default did not run, so no race may use Cirq's
