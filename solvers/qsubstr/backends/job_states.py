"""Telling whether a job on a user's sampler failed, finished or was stopped.

The job object itself is asked. The status words that are recognised are those of IBM's
`RuntimeJobV2`, Google's `EngineJob` and IonQ's `Job`.
"""

from contextlib import suppress
from enum import Enum, auto
from typing import Any


class JobState(Enum):
    """The state of a job on a user's sampler, which decides whether the job may be sent again."""

    STOPPED = auto()  # somebody cancelled it, or it hit a cap on its cost
    FAILED = auto()  # the service could not run it
    FINISHED = auto()
    PENDING = auto()  # it is waiting or running, or the service cannot be asked
    UNTOLD = auto()  # its object has no status, or it runs in this process and costs nothing


_STATES = {
    JobState.STOPPED: ("cancelled", "canceled", "cancelling", "deleted"),
    JobState.FAILED: ("error", "failure", "failed"),
    JobState.FINISHED: ("done", "success", "completed"),
}
# IBM reports a job that hit its cap as failed, with the code 1305. The others name the cause.
_CAPPED = (
    *("maxtimeout", "error code 1305", "ran too long", "usage limit", "quota"),
    *("cost cap", "cost limit", "costlimit", "max_cost", "credits", "budget", "billing"),
)


def state_of(job: Any) -> JobState:
    """Ask a job object of a service such as IBM's for its status, and return it as a `JobState`.

    If asking fails, or the status is an unknown word, the job counts as pending.
    """
    asking = getattr(job, "status", None) or getattr(job, "execution_status", None)
    if not callable(asking):
        return JobState.UNTOLD
    try:
        status = asking()
    except Exception:
        return JobState.PENDING
    word = str(getattr(status, "name", status)).lower()
    state = next((each for each, words in _STATES.items() if word in words), JobState.PENDING)
    local = type(job).__module__.startswith("qiskit.primitives")
    return JobState.UNTOLD if local and state is JobState.FINISHED else state


def is_capped(fault: Exception) -> bool:
    """Return whether a sampler's exception says that a limit on cost or on paid time was hit."""
    said = f"{type(fault).__name__} {fault}".lower()
    return any(words in said for words in _CAPPED)


def name_of(job: Any) -> str | None:
    """Return the id of a job on a service such as IBM's, or None if the job object gives none."""
    for attribute in ("job_id", "id"):
        with suppress(Exception):
            found = getattr(job, attribute)
            return str(found() if callable(found) else found)
    return None


def cancel(job: Any) -> None:
    """Try to cancel a job on a user's sampler, unless it has finished. Any failure is ignored."""
    with suppress(Exception):  # it may have ended already
        if state_of(job) is not JobState.FINISHED:
            job.cancel()
