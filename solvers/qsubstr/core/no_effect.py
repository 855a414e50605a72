"""The warning for a setting that was given and changes nothing."""

import sys
import warnings
from collections.abc import Callable, Mapping
from types import FrameType


class NoEffect(UserWarning):
    """The call does what it would have done without the settings `names`."""

    def __init__(self, names: tuple[str, ...], why: str) -> None:
        super().__init__(names, why)
        self.names, self.why = names, why

    def __str__(self) -> str:
        return self.spelt(str)

    def spelt(self, spelling: Callable[[str], str]) -> str:
        """The message, with each name as the reader wrote it: a keyword, a flag or a key."""
        *others, last = map(spelling, self.names)
        names = f"{', '.join(others)} and {last}" if others else last
        return f"{names} had no effect: {self.why}."


def by_reason(reasons: Mapping[str, str]) -> list[NoEffect]:
    """One warning for all the settings that have no effect for the same reason."""
    return [
        NoEffect(tuple(name for name in reasons if reasons[name] == why), why)
        for why in dict.fromkeys(reasons.values())
    ]


def warn(reasons: Mapping[str, str]) -> None:
    """One warning for each reason."""
    for warning in by_reason(reasons):
        at_caller(warning)


def at_caller(warning: Warning) -> None:
    """Warn at the line of the caller's own code, however deep in qsubstr this is."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "qsubstr":
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
