"""What samplers of both SDKs share: the jobs and errors of a user's own, and the seed of ours."""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from qsubstr.core.errors import Error, JobFailed, TooLarge
from qsubstr.core.wording import visible

PAUSES = (0.5, 2.0)  # seconds before a failed job is sent again, and again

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
    """The error for a `sampler` of the wrong kind."""
    if isinstance(given, type):
        return Error(f"{solver} needs a {needed}, not a class.\nPass {given.__name__}().")
    return Error(f"{solver} needs a {needed}, not a {type(given).__name__}.")


class JobQueue:
    """The jobs that went to a user's sampler. `sent` counts them, failed ones too."""

    def __init__(self, sampler: object, solver: str) -> None:
        self.sent = 0
        self._name, self._solver = type(sampler).__name__, solver

    def outcome(self, send: Callable[[list[Any]], Value], qubits: int, jobs: int = 1) -> Value:
        """What `send` returns. It makes so many `jobs`, and lists those that it has a handle on.

        A failure is tried again, and then becomes an `Error` with the sampler's words. Ctrl-C
        cancels what is waiting, since that may be paid for.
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
    with suppress(Exception):
        return str(job.job_id() if hasattr(job, "job_id") else job.id())
    return None


def _cancel(jobs: list[Any]) -> None:
    for job in jobs:
        with suppress(Exception):  # it may have ended already
            job.cancel()
