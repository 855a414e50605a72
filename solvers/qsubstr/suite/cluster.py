"""Cases in parallel, through Dask. Each case carries its inputs, so workers share no files."""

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

from qsubstr.core.errors import Error, Note, import_extra
from qsubstr.suite.case import Case
from qsubstr.suite.records import Record
from qsubstr.suite.sandbox import Sandbox

_here = threading.local()


def in_parallel(
    cases: Iterator[Case], jobs: int, scheduler: str | None, note: Note
) -> Generator[Record]:
    """Records as they finish, from `jobs` local slots or from the scheduler's workers."""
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
                # As bytes, so that only the workers need this package, and one without it says so.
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
    """Unpickling it runs the case, and gives the record."""

    case: Case

    def __reduce__(self) -> tuple[object, ...]:
        return _run, (self.case,)


def _run(case: Case) -> Record:
    """On a worker: each of its threads keeps one sandbox, with a share of the cores."""
    if not hasattr(_here, "sandbox"):
        from distributed import get_worker

        _here.sandbox = Sandbox(max(1, (os.cpu_count() or 1) // get_worker().state.nthreads))
    sandbox: Sandbox = _here.sandbox
    return sandbox.run(case)
