"""What other packages register under qsubstr's entry points."""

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
    """A plug-in could not be loaded."""


def registered(
    kind: str, take: Callable[[str, Any], tuple[str, Plugin]], taken: Collection[str]
) -> dict[str, Plugin]:
    """The plug-ins of the group `qsubstr.{kind}s`. A broken one costs a warning, not the others.

    `take` gets an entry's name and its object. It gives the plug-in with its name, or raises.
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


def described(fault: Exception) -> str:
    """What a user's function raised, with the line of that function at which it did."""
    frames = traceback.extract_tb(fault.__traceback__)[1:]  # the first is our call
    own = [frame for frame in frames if frame.filename == frames[0].filename][-1:]
    where = "".join(f" ({Path(frame.filename).name}, line {frame.lineno})" for frame in own)
    return visible(f"{type(fault).__name__}: {fault}", 300) + visible(where)


class UserConstruction:
    """The base of `qsubstr.Construction`, by which the lower layers know one."""

    name: str
    declared: Any  # as `circuits/construction.py` describes a construction

    def __str__(self) -> str:
        return self.name

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> Any:
        """A stored record has only a construction's name."""
        return handler(str)


@cache
def constructions() -> dict[str, UserConstruction]:
    """Those that are registered, by name."""

    def take(_: str, given: object) -> tuple[str, UserConstruction]:
        if not isinstance(given, UserConstruction):
            raise TypeError("it is not a qsubstr.Construction")
        return given.name, given

    return registered("construction", take, ())
