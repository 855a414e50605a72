"""Running cases in a child process, so that one that hangs, crashes or swells becomes a record."""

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

SAMPLING = "sampling"  # the child's message that the runs for a threshold start
_POLL = 0.02
_UNCHARGED = 900.0  # seconds for importing and compiling, or for judging the answer
_HUNG = "hung while loading or being checked."
_SLOW_THRESHOLD = "finding the threshold took too long. Raise time_limit."
_STALE = 256 << 20  # a child that keeps this much more after a case would hide the next one's peak


class Sandbox:
    """One child, reused from case to case so that each solver is imported once."""

    def __init__(self, threads: int | None = None) -> None:
        self._threads = threads
        self._child: subprocess.Popen[bytes] | None = None
        self._messages: SimpleQueue[object] = SimpleQueue()

    def run(self, case: Case) -> Record:
        """The record of `case`, whatever happens to it."""
        child = self._child if self._child and self._child.poll() is None else self._start()
        assert child.stdin is not None
        with suppress(BrokenPipeError):  # the reader reports a dead child
            pickle.dump(case, child.stdin)
            child.stdin.flush()
        charged, since, base = False, time.monotonic(), 0
        before_threshold = 0  # the resident bytes, once its runs have started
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
        """End the child, and any process that a solver started."""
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
        with suppress(subprocess.TimeoutExpired):
            child.wait(5)
        self.close()
        if child.returncode >= 0:
            return f"the solver's process ended with status {child.returncode}."
        return f"the solver's process died: {signal.strsignal(-child.returncode)}."


def _relay(pipe: IO[bytes], messages: "SimpleQueue[object]") -> None:
    with pipe, suppress(EOFError, pickle.UnpicklingError):
        while True:
            messages.put(pickle.load(pipe))
    messages.put(None)


def _past_limits(case: Case, seconds: float, memory: int) -> Record | None:
    spent = {"seconds": seconds, "peak_memory": max(0, memory)}
    if seconds > case.time_limit:
        return case.record("timeout", reason=f"passed the limit of {case.time_limit:g} s.", **spent)
    if memory > case.memory_limit:
        limit = case.memory_limit / 2**30
        return case.record("error", reason=f"passed the memory limit of {limit:g} GiB.", **spent)
    return None
