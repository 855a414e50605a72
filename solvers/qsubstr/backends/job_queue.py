"""Running jobs on a user's Qiskit or Cirq sampler: counting, retrying and cancelling them.

A sampler's own exceptions become errors of ours here.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from qsubstr.core.errors import Error, JobFailed, TooLarge
from qsubstr.core.wording import visible

PAUSES = (0.5, 2.0)  # seconds to wait before the second and the third attempt at a job

Value = TypeVar("Value")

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


class JobQueue:
    """A runner of jobs on a user's sampler, which retries those that fail.

    `sent` counts the jobs, failed ones too.
    """

    def __init__(self, sampler: object, solver: str) -> None:
        self.sent = 0
        self._name, self._solver = type(sampler).__name__, solver

    def outcome(self, send: Callable[[list[Any]], Value], qubits: int, jobs: int = 1) -> Value:
        """Call `send` to run circuits on the sampler, retry if it fails, and return its result.

        `send` gets an empty list, to which it appends the job objects that it obtains. One call
        counts as `jobs` jobs. `qubits` is the widest circuit's width, for error messages.

        If every attempt fails, raise `JobFailed` with the sampler's own message. If a circuit is
        too wide for the sampler, raise `TooLarge` at once. A failure or Ctrl-C cancels the listed
        jobs, since they may cost money.
        """
        for pause in (*PAUSES, None):
            handles: list[Any] = []
            self.sent += jobs
            try:
                return send(handles)
            except KeyboardInterrupt:
                _cancel(handles)
                raise
            except Error:
                raise
            except Exception as fault:
                _cancel(handles)
                error = self._blame(fault, qubits, handles)
                if pause is None or isinstance(error, TooLarge):
                    raise error from fault
                time.sleep(pause)
        raise AssertionError("the last attempt returns or raises")

    def _blame(self, fault: Exception, qubits: int, handles: list[Any]) -> Error:
        """Return the error to raise for the sampler's exception `fault`.

        It is `TooLarge` if the exception says that the circuit is too wide, and else `JobFailed`.
        """
        said = visible(" ".join(str(fault).split()), 300) or type(fault).__name__
        what = f"{self._name} failed on a circuit of {qubits:,} qubits"
        if isinstance(fault, MemoryError) or any(words in said.lower() for words in _NO_ROOM):
            return TooLarge(
                f"{what}, which is too wide for it: {said}\n"
                f"Use --solver {self._solver}-bitslice, which simulates the same circuit."
            )
        names = ", ".join(filter(None, map(_name, handles))) or f"number {self.sent:,}"
        attempts = f"It failed {len(PAUSES) + 1} times, the last as job {visible(names, 300)}."
        return JobFailed(f"{what}: {said}\n{attempts}")


def _name(job: Any) -> str | None:
    """Return the id that a vendor's job object reports, or None if it reports none."""
    with suppress(Exception):
        return str(job.job_id() if hasattr(job, "job_id") else job.id())
    return None


def _cancel(jobs: list[Any]) -> None:
    """Try to cancel each job, and ignore any that refuses."""
    for job in jobs:
        with suppress(Exception):  # it may have ended already
            job.cancel()
