"""The errors that qsubstr raises, and the checks that several layers share."""

from collections.abc import Callable, Collection
from difflib import get_close_matches
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from qsubstr.core.traced import Traced

if TYPE_CHECKING:
    from qsubstr.core.solver import Match

Note = Callable[[str], object]  # tells the user of something that stops nothing


class Error(Exception):
    """Something that the caller can mend. The message names the cause and the way out."""


class TooLarge(Error):
    """The work is past a stated limit, and was refused before it took time or memory."""


class FalseMatch(Error, Traced):
    """The measurements named a match that is not in the input, as noisy ones may."""


class CounterExample(Error):
    """An oracle marks other indices than brute force does."""


class JobFailed(Error, Traced):
    """A user's sampler kept failing. `best` is the longest match that the run had confirmed."""

    best: "Match | None" = None


def choose(what: str, name: object, known: Collection[str]) -> str:
    """Return `name` if it is one of `known`, else raise an error that lists them."""
    if isinstance(name, str) and name in known:
        return name
    close = get_close_matches(str(name), list(known), n=1)
    hint = f" Did you mean {close[0]}?" if close else ""
    raise Error(f"unknown {what} {name!r}.{hint}\nChoose from: {', '.join(known)}.")


def whole(what: str, value: object, least: int = 0) -> int:
    """Return `value` as an integer of at least `least`, else raise."""
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise Error(f"{what} must be a whole number of at least {least}, not {value!r}.")
    return int(value.__index__())


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import a module of an optional extra, or say how to install it."""
    try:
        return import_module(module)
    except ImportError as missing:
        raise Error(
            f"{purpose} needs the optional package {module.partition('.')[0]}.\n"
            f"In a clone of qsubstr, run: pip install '.[{extra}]'"
        ) from missing
