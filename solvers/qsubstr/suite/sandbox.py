"""This module runs benchmark cases in a child process, and enforces their time and memory limits.

A solver that hangs, crashes or takes too much memory then gives a result that says so, and the
benchmark goes on. The child runs `worker.py`.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import IO

import psutil

from qsubstr.core import progress
from qsubstr.suite.case import Case
from qsubstr.suite.environment import resident
from qsubstr.suite.records import Record
from qsubstr.suite.threshold_search import past_memory_limit

SAMPLING = "sampling"  # the child sends this when it starts the runs that find a noise threshold
_POLL = 0.02
# Work that is not timed, such as importing or checking the answer, may take this many seconds
# more than the case's time limit.
_UNCHARGED = 900.0
_HUNG = "hung while loading or being checked."
_SLOW_THRESHOLD = "finding the threshold took too long. Raise time_limit."
# A child that has grown by this many bytes after a case is replaced, or it would hide the next
# case's peak memory.
_STALE = 256 << 20


class Sandbox:
    """A child process that runs benchmark cases one at a time, within time and memory limits.

    The process is reused from case to case, so that each solver is imported once. `threads` caps
    the threads of Numba and OpenMP in it, unless the environment sets those.
    """

    def __init__(self, threads: int | None = None) -> None:
        self._threads = threads
        self._child: subprocess.Popen[bytes] | None = None
        self._messages: SimpleQueue[object] = SimpleQueue()

    def run(self, case: Case) -> Record:
        """Run the case in the child process, and return its result.

        If the case passes a limit or the process dies, the result says so and nothing is raised.
        """
        child = self._child if self._child and self._child.poll() is None else self._start()
        assert child.stdin is not None
        with suppress(BrokenPipeError):  # the reader reports a dead child
            pickle.dump(case, child.stdin)
            child.stdin.flush()
        charged, since, base = False, time.monotonic(), 0
        before_threshold = 0  # the child's resident bytes when the runs for a threshold started
        while True:
            try:
                message = self._messages.get(timeout=_POLL)
            except Empty:
                seconds, rise = time.monotonic() - since, resident(child.pid) - base
                if charged:
                    stopped = _past_limits(case, seconds, rise)
                elif seconds > _UNCHARGED + case.time_limit:
                    stopped = case.record(
                        "timeout", reason=_SLOW_THRESHOLD if case.threshold else _HUNG
                    )
                elif before_threshold:
                    stopped = past_memory_limit(case, resident(child.pid) - before_threshold)
                else:
                    stopped = None
                if stopped:
                    self.close()
                    return stopped
                continue
            if isinstance(message, bool):
                charged, since = message, time.monotonic()
                base = base or resident(child.pid)
            elif message == SAMPLING:
                before_threshold = resident(child.pid)
            elif isinstance(message, progress.RunProgress):
                progress.relay(message)
            elif isinstance(message, Record):
                if base and resident(child.pid) - base > _STALE:
                    self.close()
                slowest = message.spread.most if message.spread else message.seconds or 0
                return _past_limits(case, slowest, message.peak_memory or 0) or message
            else:
                return case.record("error", reason=self._death(child))

    def close(self) -> None:
        """Kill the child process, and any process that a solver started from it."""
        if (child := self._child) is None:
            return
        self._child = None
        with suppress(psutil.Error):
            for process in psutil.Process(child.pid).children(recursive=True):
                process.kill()
        child.kill()
        child.wait()
        with suppress(OSError):
            assert child.stdin is not None
            child.stdin.close()

    def _start(self) -> "subprocess.Popen[bytes]":
        """Start a child process in place of any earlier one, and a thread to read its messages."""
        self.close()
        shares = ("NUMBA_NUM_THREADS", "OMP_NUM_THREADS") if self._threads else ()
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", "qsubstr.suite.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**dict.fromkeys(shares, str(self._threads)), **os.environ},
            start_new_session=True,  # Ctrl-C is for the parent to handle
        )
        self._messages = SimpleQueue()
        reader = threading.Thread(target=_relay, args=(self._child.stdout, self._messages))
        reader.daemon = True
        reader.start()
        return self._child

    def _death(self, child: "subprocess.Popen[bytes]") -> str:
        """Clean up after a child process that ended by itself, and return a sentence on how."""
        with suppress(subprocess.TimeoutExpired):
            child.wait(5)
        self.close()
        if child.returncode >= 0:
            return f"the solver's process ended with status {child.returncode}."
        return f"the solver's process died: {signal.strsignal(-child.returncode)}."


def _relay(pipe: IO[bytes], messages: "SimpleQueue[object]") -> None:
    """Put each pickled message from the child's pipe on the queue, and None when the pipe ends."""
    with pipe, suppress(EOFError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(pipe))
    messages.put(None)


def _past_limits(case: Case, seconds: float, memory: int) -> Record | None:
    """Return a failed result if the time or the bytes pass the case's limits, and else None."""
    spent = {"seconds": seconds, "peak_memory": max(0, memory)}
    if seconds > case.time_limit:
        return case.record("timeout", reason=f"passed the limit of {case.time_limit:g} s.", **spent)
    if memory > case.memory_limit:
        limit = case.memory_limit / 2**30
        return case.record("error", reason=f"passed the memory limit of {limit:g} GiB.", **spent)
    return None
