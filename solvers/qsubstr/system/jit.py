"""Decorators that compile functions with Numba, and cache the machine code on disk.

Numba takes a second to import, so importing this file does not import it.
"""

import logging
import sys
import time
import zlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_COMPILING = "qsubstr is compiling for this processor. Later runs reuse what it compiles."
_TELL_AFTER = 1.0  # seconds; a single small function takes less

_compiled: dict[object, object] = {}


def jit(function: Function, **options: bool) -> Function:
    """Return `function` wrapped so that Numba compiles it on first use and caches it on disk.

    The compiled code runs without the GIL, and `options` go to `numba.njit`. As a decorator this
    imports Numba with the decorated module. Writing `jit(function)(...)` puts that off until the
    call.
    """
    if function not in _compiled:
        import numba

        _tell_of_compiling()
        function.__qualname__ += f"_{_imports_digest(function.__module__):x}"
        try:
            _compiled[function] = compiled = numba.njit(cache=True, nogil=True, **options)(function)
            if hasattr(compiled, "_cache"):  # it has none where NUMBA_DISABLE_JIT is set
                compiled._cache = _Forgiving(compiled._cache)
        except RuntimeError:
            # Neither the installation nor the user's cache folder is writable.
            _compiled[function] = numba.njit(nogil=True, **options)(function)
    return cast(Function, _compiled[function])


def inner(function: Function) -> Function:
    """Compile a function as `jit` does, but without Numba's reference counting of arrays.

    That suits an inner loop which only works on the arrays that it gets. It cannot make an array.
    """
    return jit(function, _nrt=False)


class _Forgiving:
    """A wrapper for one Numba function's disk cache, which recompiles if a cache file is damaged.

    A killed process or a full disk can leave a cache file cut off, and Numba would then fail on
    every run.
    """

    def __init__(self, on_disk: Any) -> None:
        self._on_disk = on_disk

    def __getattr__(self, name: str) -> Any:
        return getattr(self._on_disk, name)

    def load_overload(self, *arguments: object) -> object:
        """Return the cached machine code, or None to have it compiled and stored again."""
        try:
            return self._on_disk.load_overload(*arguments)
        except (MemoryError, ImportError):
            raise
        except Exception:  # unpickling damaged bytes can raise nearly anything
            try:
                self._on_disk.flush()
            except OSError:
                self._on_disk.disable()
            return None

    def save_overload(self, *arguments: object) -> None:
        """Store newly compiled machine code, if there is room for it."""
        with suppress(OSError):
            self._on_disk.save_overload(*arguments)


@cache
def _tell_of_compiling() -> None:
    """Arrange for one warning to be logged once Numba has spent over a second compiling our code.

    Loading from the cache on disk logs nothing, since Numba sends no compile event for it.
    """
    from numba.core import event

    class Listener(event.Listener):
        """A receiver of Numba's compile events that adds up the time spent on our functions."""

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
    """Return a checksum of the outside values and code that a module's Numba functions depend on.

    It covers the module's integer constants, and the source files of the compiled functions that it
    uses. Numba bakes both into the machine code, but notices changes only to a function's own file.
    The checksum goes into the name of Numba's disk cache, so that outdated machine code is never
    loaded.
    """
    known = vars(sys.modules[module]).values()
    digest = zlib.crc32(repr([value for value in known if isinstance(value, int)]).encode())
    homes = {value.__module__ for value in known if type(value).__module__.startswith("numba.")}
    for home in sorted(home for home in homes if home.startswith("qsubstr.")):
        digest = zlib.crc32(Path(str(sys.modules[home].__file__)).read_bytes(), digest)
    return digest
