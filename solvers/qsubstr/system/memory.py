"""The memory that this process may use, so that a solver can refuse a task that would not fit."""

import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path


def physical() -> int:
    """Return the size of the machine's physical memory in bytes."""
    if sys.platform == "linux":  # which spares a command the import of psutil
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    import psutil

    return int(psutil.virtual_memory().total)


@cache
def memory() -> int:
    """Return the bytes that this process may use: physical memory, or any lower cap on it.

    A container or `ulimit` may set such a cap.
    """
    caps = [physical()]
    with suppress(OSError, ValueError):
        caps.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    if sys.platform != "win32":
        import resource

        limits = (
            resource.getrlimit(each)[0] for each in (resource.RLIMIT_AS, resource.RLIMIT_DATA)
        )
        caps += [soft for soft in limits if soft != resource.RLIM_INFINITY]
    return min(caps)


def shortfall(needed: float) -> str | None:
    """Return None if `needed` bytes fit in memory, and else the reason for a refusal.

    The reason is worded to follow a solver's name: "needs about 40.0 GiB, and ...".
    """
    available = memory()
    if needed <= available:
        return None
    return f"needs about {needed / 2**30:,.1f} GiB, and this machine has {available / 2**30:,.1f}"


def bitslice_bytes(gates: int, table: int = 0) -> float:
    """Estimate the most bytes that the simulator takes for an oracle call of so many gates.

    `table` is the number of symbols that the oracle has in tables.
    """
    return 36 * gates + min(64 * gates, 1e9) + 700 * table
