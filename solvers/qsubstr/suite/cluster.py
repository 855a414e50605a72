"""This module runs benchmark cases in parallel through Dask, on this machine or on a cluster.

Each case carries its input texts, so the workers need no shared files.
"""

import logging
import os
import pickle
import threading
from collections.abc import Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from qsubstr.core.dependencies import import_extra
from qsubstr.core.errors import Error, Note
from qsubstr.suite.case import Case
from qsubstr.suite.records import Record
from qsubstr.suite.sandbox import Sandbox

_here = threading.local()


def in_parallel(
    cases: Iterator[Case], jobs: int, scheduler: str | None, note: Note
) -> Generator[Record]:
    """Run the benchmark cases in parallel, and yield each one's result as it finishes.

    They run on the workers of the Dask scheduler at the address `scheduler`, or without one, `jobs`
    at a time on this machine.
    """
    dask = import_extra("distributed", "cluster", "--scheduler" if scheduler else "--jobs")
    with ExitStack() as stack:
        client = stack.enter_context(_connect(dask, stack, jobs, scheduler))
        if not client.nthreads():
            note("waiting for a worker to join the scheduler.")
            client.wait_for_workers(1)
        running: dict[Any, Case] = {}
        slots = sum(client.nthreads().values())
        finished = dask.as_completed()
        while True:
            if scheduler and len(running) <= slots:  # workers come and go
                slots = sum(client.nthreads().values()) or slots
            for case in islice(cases, max(0, 4 * slots - len(running))):
                # Sent as bytes, so only workers need qsubstr, and one that lacks it gives an error.
                parcel = pickle.dumps(_Parcel(case))
                future = client.submit(
                    pickle.loads, parcel, key=f"case-{case.id}-{client.id[-12:]}"
                )
                running[future] = case
                finished.add(future)
            if not running:
                return
            for future in finished.next_batch():
                case = running.pop(future)
                try:
                    record = future.result()
                except dask.KilledWorker:
                    record = case.record("error", reason="every worker that took it died.")
                except (CancelledError, OSError):
                    raise Error("lost the scheduler.\nThe same command goes on.") from None
                except (ImportError, AttributeError, TypeError) as fault:
                    raise Error(
                        f"a Dask worker cannot load a case: {fault}.\n"
                        "Install this version of qsubstr on every worker. The same command goes on."
                    ) from None
                yield replace(record, jobs=slots)


def _connect(dask: Any, stack: ExitStack, jobs: int, scheduler: str | None) -> Any:
    """Return a Dask client of the scheduler at that address, or else of a local cluster.

    The local cluster runs `jobs` cases at once, and shuts down when `stack` closes.
    """
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    if scheduler is None:
        # Threads are enough, since each hands its cases to a process of its own.
        local = dask.LocalCluster(
            n_workers=1,
            threads_per_worker=jobs,
            processes=False,
            protocol="tcp://",
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
            memory_limit=None,
            silence_logs=logging.CRITICAL,
        )
        return dask.Client(stack.enter_context(local))
    try:
        client = dask.Client(scheduler, timeout=10)
    except (OSError, ValueError):
        raise Error(
            f"no Dask scheduler answers at {scheduler!r}.\nGive its address as tcp://HOST:PORT."
        ) from None
    return client


@dataclass(frozen=True)
class _Parcel:
    """A wrapper that runs its benchmark case when it is unpickled, and unpickles as the result.

    Dask thus handles only bytes, and its scheduler does not need qsubstr installed.
    """

    case: Case

    def __reduce__(self) -> tuple[object, ...]:
        return _run, (self.case,)


def _run(case: Case) -> Record:
    """Run a benchmark case on a Dask worker, and return its result.

    Each thread of the worker keeps one child process for its cases, with a share of the cores.
    """
    if not hasattr(_here, "sandbox"):
        from distributed import get_worker

        _here.sandbox = Sandbox(max(1, (os.cpu_count() or 1) // get_worker().state.nthreads))
    sandbox: Sandbox = _here.sandbox
    return sandbox.run(case)
