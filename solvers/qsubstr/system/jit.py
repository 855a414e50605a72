"""Compilation with Numba, which takes a second to import."""

import sys
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])

_compiled: dict[object, object] = {}


def jit(function: Function, **options: bool) -> Function:
    """Compile `function` on first use, without the GIL, and keep the machine code on disk.

    As a decorator this imports Numba with the module. `jit(function)(...)` puts that off.
    """
    if function not in _compiled:
        import numba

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
