"""Errors for packages that qsubstr needs, but that are missing or fail to load.

Most are imported only when first used. A low cap on memory or a broken installation then shows as a
fault deep inside some solver, which this module turns into a plain error.
"""

from collections.abc import Callable, Iterator
from functools import wraps
from importlib import import_module
from traceback import walk_tb
from types import ModuleType
from typing import ParamSpec, TypeVar

from qsubstr.core.errors import Error
from qsubstr.core.wording import visible

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")
_OUT_OF_MEMORY = ("failed to map segment", "allocate memory", "MemoryError", "start new thread")


class NotLoaded(Error, ImportError):
    """The error for a package that could not be imported. Its message gives the cause."""


def load_failure(fault: BaseException) -> NotLoaded | None:
    """Return a `NotLoaded` error if the exception `fault` came from importing another package.

    The error names the package, the cause and a way out. Return None if `fault` has another origin.
    """
    if isinstance(fault, Error):
        return fault if isinstance(fault, NotLoaded) else None
    frames = (frame for frame, _ in walk_tb(fault.__traceback__))
    loading = [f.f_globals.get("__name__", "") for f in frames if f.f_code.co_name == "<module>"]
    loading += [fault.name or "a package"] if isinstance(fault, ImportError) else []
    packages = (name.partition(".")[0] for name in loading)
    package = next((name for name in packages if name not in ("qsubstr", "__main__")), None)
    if package is None:
        return None
    # The first fault of a chain says most, such as which library could not be mapped.
    *_, first = _chain(fault)
    said = str(first).strip().splitlines()[-1:] or [type(first).__name__]
    cause = visible(said[0].rstrip("."), 200)
    way_out = "Check the installation with `pip check`, or install the package again."
    if any(words in repr(each) for each in _chain(fault) for words in _OUT_OF_MEMORY):
        way_out = "There may be too little memory. Raise the cap on it, such as `ulimit -v`."
    return NotLoaded(f"the package {package} could not be loaded: {cause}.\n{way_out}")


def explaining_imports(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Decorate a public function, so that it raises `NotLoaded` if a package fails to load."""

    @wraps(function)
    def explained(*arguments: Arguments.args, **keywords: Arguments.kwargs) -> Returned:
        try:
            return function(*arguments, **keywords)
        except Exception as fault:
            if (failure := load_failure(fault)) is None or failure is fault:
                raise
            raise failure from fault

    return explained


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import and return an optional module, or raise an `Error` that says how to install it.

    `extra` is the pip extra that provides the module, and `purpose` says what needs it.
    """
    try:
        return import_module(module)
    except ModuleNotFoundError as missing:
        raise not_installed(module, extra, purpose) from missing
    except Exception as fault:
        raise load_failure(fault) or fault from fault


def not_installed(module: str, extra: str, purpose: str) -> NotLoaded:
    """Return the error for a missing optional module. The arguments are those of `import_extra`."""
    return NotLoaded(
        f"{purpose} needs the optional package {module.partition('.')[0]}.\n"
        f"In a clone of qsubstr, run: pip install '.[{extra}]'"
    )


def _chain(fault: BaseException | None) -> Iterator[BaseException]:
    """Yield an exception, then the one that caused it or was being handled, and so on."""
    while fault is not None:
        yield fault
        fault = fault.__cause__ or fault.__context__
