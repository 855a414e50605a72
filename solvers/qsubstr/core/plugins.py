"""The loading of plug-ins: what other packages register, such as solvers and compilers."""

import traceback
import warnings
from collections.abc import Callable, Collection
from functools import cache
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, TypeVar

from qsubstr.core.wording import visible

Plugin = TypeVar("Plugin")


class LeftOut(UserWarning):
    """The warning that a plug-in could not be loaded, and is skipped."""


def registered(
    kind: str, take: Callable[[str, Any], tuple[str, Plugin]], taken: Collection[str]
) -> dict[str, Plugin]:
    """Load the plug-ins of the entry-point group `qsubstr.{kind}s`, and return them by name.

    `take` gets an entry point's name and its object, and returns the plug-in's name and the
    plug-in, or raises. A plug-in that is broken, or whose name is in `taken` or already found, is
    skipped with a warning, and the others still load.
    """
    found: dict[str, Plugin] = {}
    for entry in entry_points(group=f"qsubstr.{kind}s"):
        try:
            name, plugin = take(entry.name, entry.load())
            if name in taken or name in found:
                raise ValueError(f"the name {name!r} is taken (its entry point is {entry.name!r})")
        except Exception as fault:
            words = f"{kind} plug-in {entry.value} was left out: {fault}"
            warnings.warn(words, LeftOut, stacklevel=3)
        else:
            found[name] = plugin
    return found


def named(kind: type[Plugin], public: str) -> Callable[[str, Any], tuple[str, Plugin]]:
    """Return a `take` for `registered` that accepts only objects of one class, by their `name`.

    `public` is the name by which users know that class.
    """

    def take(_: str, given: Any) -> tuple[str, Plugin]:
        if not issubclass(type(given), kind):
            raise TypeError(f"it is not a qsubstr.{public}")
        return given.name, given

    return take


def described(fault: Exception) -> str:
    """Describe an exception from a user's function: its type, its message, and the user's line."""
    frames = traceback.extract_tb(fault.__traceback__)[1:]  # the first is our call
    own = [frame for frame in frames if frame.filename == frames[0].filename][-1:]
    where = "".join(f" ({Path(frame.filename).name}, line {frame.lineno})" for frame in own)
    return visible(f"{type(fault).__name__}: {fault}", 300) + visible(where)


class UserConstruction:
    """The base class of `qsubstr.Construction`, a user's own way to build the oracles.

    It lets the folders that may not import that class recognise its objects.
    """

    name: str
    declared: Any  # its `Blueprint`, from `circuits/blueprint.py`

    def __str__(self) -> str:
        return self.name

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> Any:
        """Tell Pydantic to treat a construction as a string, since records store only its name."""
        return handler(str)


@cache
def constructions() -> dict[str, UserConstruction]:
    """Return the constructions (ways to build the oracles) that plug-ins register, by name."""
    return registered("construction", named(UserConstruction, "Construction"), ())
