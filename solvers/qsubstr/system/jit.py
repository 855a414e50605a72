"""Compilation with Numba, which takes a second to import."""

import logging
import sys
import time
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_COMPILING = "qsubstr is compiling for this processor. Later runs reuse what it compiles."
_TELL_AFTER = 1.0  # seconds; a single small function takes less

_compiled: dict[object, object] = {}


def jit(function: Function, **options: bool) -> Function:
    """Compile `function` on first use, without the GIL, and keep the machine code on disk.

    As a decorator this imports Numba with the module. `jit(function)(...)` puts that off.
    """
    if function not in _compiled:
        import numba

        _tell_of_compiling()
        function.__qualname__ += f"_{_imports_digest(function.__module__):x}"
        try:
            _compiled[function] = numba.njit(cache=True, nogil=True, **options)(function)
        except RuntimeError:
            # Neither the installation nor the user's cache folder is writable.
            _compiled[function] = numba.njit(nogil=True, **options)(function)
    return cast(Function, _compiled[function])


def inner(function: Function) -> Function:
    """`jit` for a loop that makes no array, and so need not count references to those it gets."""
    return jit(function, _nrt=False)


@cache
def _tell_of_compiling() -> None:
    """Log one warning if compiling goes on. Numba has no such event when it loads from disk."""
    from numba.core import event

    class Listener(event.Listener):
        def __init__(self) -> None:
            self.spent, self.told = 0.0, False
            self.starts: list[float] = []  # a function's callees are compiled while it is

        def on_start(self, compiling: Any) -> None:
            if compiling.data["dispatcher"] in _compiled.values():
                self.starts.append(time.monotonic())
                if not self.told and self.spent + self.starts[-1] - self.starts[0] > _TELL_AFTER:
                    self.told = True
                    logging.getLogger("qsubstr").warning(_COMPILING)

        def on_end(self, compiling: Any) -> None:
            if compiling.data["dispatcher"] in _compiled.values():
                start = self.starts.pop()
                self.spent += 0.0 if self.starts else time.monotonic() - start

    event.register("numba:compile", Listener())


@cache
def _imports_digest(module: str) -> int:
    """Numba bakes in constants and compiled callees, but notices changes to one file only.

    With this in the name of its cache, code from before an imported one changed is never loaded.
    """
    known = vars(sys.modules[module]).values()
    digest = zlib.crc32(repr([value for value in known if isinstance(value, int)]).encode())
    homes = {value.__module__ for value in known if type(value).__module__.startswith("numba.")}
    for home in sorted(home for home in homes if home.startswith("qsubstr.")):
        digest = zlib.crc32(Path(str(sys.modules[home].__file__)).read_bytes(), digest)
    return digest
