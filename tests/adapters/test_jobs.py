"""Whole runs on samplers that have a device, count their jobs, fail or are interrupted."""

import cirq
import cirq_google
import cirq_ionq
import pytest
from qiskit.primitives import StatevectorSampler

import qsubstr
from qsubstr.backends import job_queue

ASKED = {"seed": 1, "error": 0.1}


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(job_queue, "PAUSES", (0, 0))


class Flaky(StatevectorSampler):
    """The jobs of those numbers end in `fault`."""

    def __init__(self, failing, fault=RuntimeError):
        super().__init__(seed=1)
        self.failing, self.fault, self.jobs, self.cancelled = failing, fault, 0, []

    def run(self, pubs, shots=None):
        self.jobs += 1
        job, number = super().run(pubs, shots=shots), self.jobs
        if number in self.failing:
            job.result()
            job.result, job.job_id = self._fail, lambda: f"j{number}"
            job.cancel = lambda: self.cancelled.append(number)
        return job

    def _fail(self):
        raise self.fault("the fridge warmed up")


@pytest.mark.slow
@pytest.mark.parametrize("herald", [False, True])
def test_a_whole_run_on_googles_virtual_willow(herald):
    engine = cirq_google.engine.create_default_noisy_quantum_virtual_machine(
        "willow_pink", simulator_class=cirq.Simulator, seed=1
    )
    if herald:  # without noise, so that a checkpoint that is misread shows as a dropped shot
        engine = cirq_google.engine.create_noiseless_virtual_engine_from_device(
            "willow_pink", engine.get_processor("willow_pink").get_device()
        )
    sampler = engine.get_sampler("willow_pink")
    found = qsubstr.lps("011", solver="cirq", sampler=sampler, herald=herald, **ASKED)
    assert (found.substring, found.quantum.dropped_shots) == ("11", 0)
    assert found.quantum.sampler_jobs == len(engine.list_programs())


def test_ionq_gets_line_qubits_and_its_own_gates():
    class Service:
        def create_job(self, circuit, **options):
            cirq_ionq.Serializer().serialize_single_circuit(circuit)
            self.jobs = getattr(self, "jobs", 0) + 1

    class Local(cirq_ionq.Sampler):
        def run_sweep(self, program, params, repetitions=1):
            self._service.create_job(circuit=program)
            return cirq.Simulator(seed=1).run_sweep(program, params, repetitions)

    service = Service()
    found = qsubstr.lps("011", solver="cirq", sampler=Local(service, "qpu"), **ASKED)
    assert (found.substring, found.quantum.sampler_jobs) == ("11", service.jobs)


def test_each_call_of_a_cirq_sampler_is_a_job():
    class Counting(cirq.Sampler):
        calls = 0

        def run_sweep(self, program, params, repetitions=1):
            assert all(isinstance(qubit, cirq.LineQubit) for qubit in program.all_qubits())
            self.calls += 1
            if self.calls == 3:
                raise ConnectionError
            return qsubstr.CirqSampler(seed=self.calls).run_sweep(program, params, repetitions)

    sampler = Counting()
    found = qsubstr.lps("011", solver="cirq", sampler=sampler, **ASKED)
    assert (found.substring, found.quantum.sampler_jobs) == ("11", sampler.calls)


def test_a_failed_job_is_sent_again():
    sound, flaky = Flaky(()), Flaky((2, 3))
    one, other = (qsubstr.lps("011", solver="qiskit", sampler=s, **ASKED) for s in (sound, flaky))
    assert one.substring == other.substring == "11"
    assert other.quantum.sampler_jobs == flaky.jobs == sound.jobs + 2


def test_a_job_that_keeps_failing_is_named_with_the_best_match():
    sound = Flaky(())
    qsubstr.lps("011", solver="qiskit", sampler=sound, **ASKED)
    with pytest.raises(qsubstr.Error, match="fridge") as failed:
        qsubstr.lps("011", solver="qiskit", sampler=Flaky(range(sound.jobs, 99)), **ASKED)
    assert f"job j{sound.jobs + 2}" in str(failed.value)
    assert "has length 2, at (1,): '11'" in str(failed.value)
    assert (failed.value.best.length, failed.value.best.positions) == (2, (1,))
    assert any((s.kind, s.length, s.outcome) == ("check", 2, 1) for s in failed.value.trace)


def test_ctrl_c_cancels_the_job_that_is_waiting():
    sampler = Flaky((2,), KeyboardInterrupt)
    with pytest.raises(KeyboardInterrupt):
        qsubstr.lps("011", solver="qiskit", sampler=sampler, **ASKED)
    assert (sampler.jobs, sampler.cancelled) == (2, [2])


def test_ctrl_c_cancels_a_job_of_ionqs():
    class Job:
        cancelled = 0

        def create_job(self, **options):
            return self

        def results(self):
            raise KeyboardInterrupt

        def cancel(self):
            self.cancelled += 1

    sampler = cirq_ionq.Sampler(job := Job(), "qpu")
    with pytest.raises(KeyboardInterrupt):
        qsubstr.lps("011", solver="cirq", sampler=sampler, **ASKED)
    assert (job.cancelled, sampler._service) == (1, job)


@pytest.mark.slow
def test_a_run_whose_shots_are_dropped_says_so(run):
    with pytest.warns(UserWarning, match="heralds dropped .* Length 0 does not show"):
        assert qsubstr.lps("abcba", solver="bitslice", noise=0.3, seed=0).length == 0
    done = run("lps", "--strings", "abcba", "--solver", "bitslice", "--noise", 0.3, "--seed", 0)
    assert "warning: the heralds dropped" in done.stderr
