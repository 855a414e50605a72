"""Running jobs on a user's Qiskit or Cirq sampler: counting, retrying and cancelling them.

A job may cost money, so only one that the service itself failed to run is sent again. A sampler's
own exceptions become errors of ours here.
"""

import time
from collections.abc import Callable
from typing import Any, TypeVar

from qsubstr.backends.job_states import JobState, cancel, is_capped, name_of, state_of
from qsubstr.core.errors import Error, JobFailed, TooLarge
from qsubstr.core.wording import visible

PAUSES = (0.5, 2.0)  # seconds to wait before the second and the third attempt

Value = TypeVar("Value")

_FAILED = "It failed {times} times, the last as {job}."
_STOPPED = "It was not sent again, since {job} was cancelled or hit a cap on its cost."
_UNFETCHED = (
    "The result of {job} could not be fetched in {times} attempts. It was not sent again, since it "
    "may have been paid for."
)
# How NumPy, Aer and Cirq say that a state vector or a device is too small.
_NO_ROOM = (
    "maximum allowed dimension",
    "maximum supported dimension",
    "array is too big",
    "insufficient memory",
    "too many qubits",
    "number of qubits",
    "basis state is out of range",
)


def not_a_sampler(given: object, solver: str, needed: str) -> Error:
    """Return the error to raise when `given` is not the kind of sampler that `solver` needs.

    `needed` names the right kind.
    """
    if isinstance(given, type):
        return Error(f"{solver} needs a {needed}, not a class.\nPass {given.__name__}().")
    return Error(f"{solver} needs a {needed}, not a {type(given).__name__}.")


class JobHandles:
    """The jobs that were sent to a user's sampler for one batch of circuits.

    They are kept so that a retry can fetch their results without sending them again, and so that
    they can be cancelled.
    """

    def __init__(self) -> None:
        self._used: list[tuple[object, Any]] = []  # in this attempt, each with what it runs
        self._spare: list[tuple[object, Any]] = []  # from earlier attempts

    @property
    def jobs(self) -> list[Any]:
        """The jobs of this attempt and of earlier ones, without those given up as lost."""
        return [job for _, job in (*self._used, *self._spare)]

    def earlier(self, program: object) -> Any:
        """Return the job that an earlier attempt sent for `program`, or None if there is none.

        `program` is any value that identifies what the job runs, as given to `add`. Each job is
        handed out only once in an attempt.
        """
        for at, (own, job) in enumerate(self._spare):
            if own == program:
                self._used.append(self._spare.pop(at))
                return job
        return None

    def add(self, program: object, job: Value) -> Value:
        """Record a job that has just been sent to the sampler, and return it.

        `program` is any value that identifies what the job runs. A retry finds the job by it.
        """
        self._used.append((program, job))
        return job

    def retry(self, lost: list[Any]) -> None:
        """Begin another attempt: forget the `lost` jobs, so that only those are sent again."""
        every = (*self._used, *self._spare)
        self._used, self._spare = [], [e for e in every if all(e[1] is not job for job in lost)]


class JobQueue:
    """A runner of jobs on a user's sampler, which retries those that fail.

    `sent` counts the jobs, failed ones too.
    """

    def __init__(self, sampler: object, solver: str) -> None:
        self.sent = 0
        self._name, self._solver = type(sampler).__name__, solver

    def outcome(self, send: Callable[[JobHandles], Value], qubits: int, jobs: int = 1) -> Value:
        """Call `send` to run circuits on the sampler, retry if it fails, and return its result.

        `send` gets a `JobHandles`, which holds the jobs of earlier attempts. It must reuse those,
        and add any job that it sends. `jobs` is how many jobs one call of `send` needs. `qubits` is
        the widest circuit's width, for messages.

        A job that failed is sent up to three times. If no job failed, the results are fetched up to
        three times. After that, or at once if a job was cancelled or hit a cap on its cost, raise
        `JobFailed`. If a circuit is too wide for the sampler, raise `TooLarge`. Giving up, like
        Ctrl-C, cancels the jobs that have not finished.
        """
        handles, sendings, fetchings = JobHandles(), list(PAUSES), list(PAUSES)
        try:
            while True:
                self.sent += max(0, jobs - len(handles.jobs))
                try:
                    return send(handles)
                except Error:
                    raise
                except Exception as fault:
                    states = [(job, state_of(job)) for job in handles.jobs]
                    lost = [job for job, state in states if state is JobState.FAILED]
                    if not fetchings:
                        lost += [job for job, state in states if state is JobState.UNTOLD]
                    pauses = fetchings if states and not lost else sendings
                    stopped = is_capped(fault) or any(s is JobState.STOPPED for _, s in states)
                    if error := self._too_wide(fault, qubits):
                        raise error from fault
                    if stopped or not pauses:
                        why = _STOPPED if stopped else _FAILED if pauses is sendings else _UNFETCHED
                        raise self._given_up(fault, qubits, lost or handles.jobs, why) from fault
                    time.sleep(pauses.pop(0))
                    fetchings = list(PAUSES) if lost else fetchings
                    for job in lost:
                        cancel(job)
                    handles.retry(lost)
        except (KeyboardInterrupt, JobFailed, TooLarge):
            for job in handles.jobs:
                cancel(job)
            raise

    def _too_wide(self, fault: Exception, qubits: int) -> TooLarge | None:
        """Return a `TooLarge` error if the sampler's exception says that a circuit is too wide.

        Return None for any other `fault`. `qubits` is the circuit's width, for the message.
        """
        said = _words_of(fault)
        if not (isinstance(fault, MemoryError) or any(each in said.lower() for each in _NO_ROOM)):
            return None
        return TooLarge(
            f"{self._name} failed on a circuit of {qubits:,} qubits, which is too wide for it: "
            f"{said}\nUse --solver {self._solver}-bitslice, which simulates the same circuit."
        )

    def _given_up(self, fault: Exception, qubits: int, jobs: list[Any], why: str) -> JobFailed:
        """Return the error for giving up on `jobs`, which quotes the sampler's exception `fault`.

        `why` is the reason, as a template with the fields {job} and {times}. `qubits` is the
        circuit's width, for the message.
        """
        names = ", ".join(filter(None, map(name_of, jobs))) or f"number {self.sent:,}"
        return JobFailed(
            f"{self._name} failed on a circuit of {qubits:,} qubits: {_words_of(fault)}\n"
            + why.format(job=f"job {visible(names, 300)}", times=len(PAUSES) + 1)
        )


def _words_of(fault: Exception) -> str:
    """Return an exception's message as one short line, or its type's name if it has no message."""
    return visible(" ".join(str(fault).split()), 300) or type(fault).__name__
