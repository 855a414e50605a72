"""A job that may have been paid for is never sent again. The job classes are the vendors' own.

Each gets a stand-in for its web client, so nothing here touches a network.
"""

import json
from types import SimpleNamespace

import cirq
import cirq_google
import cirq_ionq
import pytest
from cirq_google.cloud import quantum
from qiskit.primitives import StatevectorSampler

import qsubstr
from qsubstr.backends import job_queue

CIRCUIT = qsubstr.search_circuit("lps", "011", length=2, iterations=1, circuit="narrow")
# What the service says of the job, how many downloads fail, the jobs sent, and the error's words.
FATES = {
    "cancelled": (0, 1, "not sent again, since job j1 was cancelled"),
    "capped": (0, 1, "not sent again, since job j1 was cancelled or hit a cap"),
    "downloaded late": (2, 1, None),
    "never downloaded": (99, 1, "result of job j1 could not be fetched in 3 attempts"),
    "failed": (0, 3, "failed 3 times, the last as job j3"),
}


@pytest.fixture(autouse=True)
def no_pauses(monkeypatch):
    monkeypatch.setattr(job_queue, "PAUSES", (0, 0))


class Service:
    def __init__(self, fate):
        self.fate, self.sent, self.downloads = fate, 0, 0

    def new_id(self):
        self.sent += 1
        return f"j{self.sent}"

    def download(self, result):
        self.downloads += 1
        if self.downloads <= FATES[self.fate][0]:
            raise ConnectionError("the line dropped")
        return result


def ibm(service):
    from qiskit_ibm_runtime import RuntimeJobV2

    state = {
        "cancelled": {"status": "Cancelled"},
        "capped": {"status": "Cancelled", "reason": "It reached its limit.", "reason_code": 1305},
        "failed": {"status": "Failed", "reason": "An internal fault.", "reason_code": 9999},
    }.get(service.fate, {"status": "Completed"})

    class Sampler(StatevectorSampler):
        def run(self, pubs, shots=None):
            result = super().run(pubs, shots=shots).result()
            fetch = (
                (lambda job_id: service.download("{}"))
                if "download" in service.fate
                else lambda job_id: ""
            )
            client = SimpleNamespace(job_get=lambda job_id: {"state": state}, job_results=fetch)
            decoder = SimpleNamespace(is_applicable=bool, decode=lambda raw: result)
            return RuntimeJobV2(
                None, client, service.new_id(), "sampler", None, result_decoder=decoder
            )

    return Sampler(seed=0)


def ionq(service):
    status = {"cancelled": "canceled", "capped": "failed", "failed": "failed"}.get(service.fate)
    why = {"capped": "The project's quota is exhausted.", "failed": "An internal fault."}

    def create_job(circuit, repetitions, target):
        program = cirq_ionq.Serializer().serialize_single_circuit(circuit)
        qubits = len(circuit.all_qubits())
        state = abs(cirq.final_state_vector(circuit, ignore_terminal_measurements=True)).argmax()
        histogram = {str(int(f"{state:0{qubits}b}"[::-1], 2)): 1.0}
        about = {"id": service.new_id(), "status": status or "completed", "backend": "qpu"}
        about |= {
            "stats": {"qubits": qubits},
            "metadata": program.metadata | {"shots": repetitions},
        }
        about |= {"failure": {"error": why[service.fate]}} if service.fate in why else {}
        client = SimpleNamespace(get_results=lambda **_: service.download(histogram))
        return cirq_ionq.Job(client, json.loads(json.dumps(about)))

    return cirq_ionq.Sampler(SimpleNamespace(create_job=create_job), "qpu")


def google(service):
    name = {"cancelled": "CANCELLED", "capped": "FAILURE", "failed": "FAILURE"}.get(service.fate)
    failure = {"error_message": "Out of quota." if service.fate == "capped" else "A fault."}
    status = quantum.ExecutionStatus(state=name or "SUCCESS", failure=failure)

    async def run_sweep_async(program, repetitions, **_):
        async def results(*ids):
            return service.download(SimpleNamespace(result=None))

        class Job(cirq_google.EngineJob):
            async def results_async(self):
                await self._await_result_async()
                return cirq.Simulator(seed=0).run_sweep(program, None, repetitions)

        context = SimpleNamespace(timeout=5, client=SimpleNamespace(get_job_results_async=results))
        return Job("p", "q", service.new_id(), context, quantum.QuantumJob(execution_status=status))

    return cirq_google.ProcessorSampler(processor=SimpleNamespace(run_sweep_async=run_sweep_async))


@pytest.mark.parametrize("fate", FATES)
@pytest.mark.parametrize("vendor", [ibm, ionq, google])
def test_how_often_a_job_is_sent(vendor, fate):
    sampler, (_, sent, words) = vendor(service := Service(fate)), FATES[fate]
    if words:
        with pytest.raises(qsubstr.Error, match=words):
            CIRCUIT.success_on(sampler, shots=10)
    else:
        assert CIRCUIT.success_on(sampler, shots=10).marked == 1
    assert service.sent == sent


def test_a_whole_run_counts_a_late_download_as_one_job():
    sampler = ibm(service := Service("downloaded late"))
    found = qsubstr.lps("011", solver="qiskit", sampler=sampler, seed=1, error=0.1)
    assert (found.substring, found.quantum.sampler_jobs) == ("11", service.sent)
    assert service.downloads == service.sent + 2


def test_only_the_failed_job_of_a_batch_is_sent_again():
    sent = []

    def send(handles):
        for program in "abc":
            if handles.earlier(program) is None:
                word = "failed" if (program, len(sent)) == ("b", 1) else "completed"
                handles.add(program, SimpleNamespace(status=lambda word=word: word))
                sent.append(program)
        if any(job.status() == "failed" for job in handles.jobs):
            raise RuntimeError
        return "done"

    queue = job_queue.JobQueue(object(), "cirq")
    assert (queue.outcome(send, 1, jobs=3), sent, queue.sent) == ("done", list("abcb"), 4)
