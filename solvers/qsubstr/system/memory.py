"""How much memory this process may take, so that a solver can refuse before it takes any."""

import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path


def physical() -> int:
    """The machine's bytes of memory."""
    if sys.platform == "linux":  # which spares a command the import of psutil
        return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    import psutil

    return int(psutil.virtual_memory().total)


@cache
def memory() -> int:
    """Bytes of physical memory, or less under a container's or `ulimit`'s cap."""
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
    """Why `needed` bytes are too many, worded to follow a solver's name; None if they fit."""
    available = memory()
    if needed <= available:
        return None
    return f"needs about {needed / 2**30:,.1f} GiB, and this machine has {available / 2**30:,.1f}"


def bitslice_bytes(gates: int) -> float:
    """About the most memory that the bit-sliced simulator takes for a call of that many gates."""
    return 36 * gates + min(64 * gates, 1e9)
