"""This module describes the machine and software that a benchmark ran on, and measures memory."""

import os
import platform
import re
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from qsubstr.core.version import __version__
from qsubstr.system.memory import physical

_PACKAGES = "numpy numba qiskit qiskit-aer cirq-core qsimcirq pydivsufsort suffix-trees"


@cache
def versions() -> dict[str, str]:
    """Return the versions of Python, qsubstr and the installed packages that solvers rely on.

    They are read from the packages' metadata, so nothing is imported.
    """
    found = {"python": platform.python_version(), "qsubstr": __version__}
    for package in _PACKAGES.split():
        with suppress(metadata.PackageNotFoundError):
            found[package] = metadata.version(package)
    return found


@cache
def machine() -> dict[str, str | int]:
    """Return this machine's operating system, processor, number of cores and bytes of memory.

    The machine's name is left out, since results get published.
    """
    return {
        "system": f"{platform.system()} {platform.machine()}",
        "cpu": _from_proc("cpuinfo", r"model name\s*: (.*)") or platform.processor(),
        "cores": os.cpu_count() or 1,
        "memory": physical(),
    }


class PeakMemory:
    """A meter of how far this process's resident memory rises after the meter is created.

    On Linux it gives the true peak. Elsewhere it gives the rise at the time of asking.
    """

    def __init__(self) -> None:
        self._exact = False
        with suppress(OSError):
            Path("/proc/self/clear_refs").write_text("5")  # restarts the high-water mark
            self._exact = True
        self._start = resident()

    def rise(self) -> int:
        """Return the bytes by which resident memory has risen, at its peak if that is known."""
        peak = _from_proc("self/status", r"VmHWM:\s*(\d+)") if self._exact else None
        return max(0, (int(peak) * 1024 if peak else resident()) - self._start)


def resident(pid: int | None = None) -> int:
    """Return the resident memory in bytes of a process, by default this one, or 0 if it ended."""
    if own := _from_proc(f"{pid or 'self'}/status", r"VmRSS:\s*(\d+)"):
        return int(own) * 1024
    import psutil

    try:
        return int(psutil.Process(pid).memory_info().rss)
    except psutil.Error:
        return 0


def _from_proc(file: str, pattern: str) -> str | None:
    """Return the pattern's first group in that file under /proc, or None if either is missing."""
    try:
        found = re.search(pattern, Path("/proc", file).read_text())
    except OSError:
        return None
    return found[1] if found else None
