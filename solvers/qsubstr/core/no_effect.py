"""The warning for a setting that was given but changes nothing."""

import sys
import warnings
from collections.abc import Callable, Mapping
from types import FrameType

from qsubstr.core.wording import listed


class NoEffect(UserWarning):
    """The warning that the settings `names` were given but had no effect, and `why`."""

    def __init__(self, names: tuple[str, ...], why: str) -> None:
        super().__init__(names, why)
        self.names, self.why = names, why

    def __str__(self) -> str:
        return self.spelt(str)

    def spelt(self, spelling: Callable[[str], str]) -> str:
        """Return the warning's message, with each setting's name passed through `spelling`.

        So the message can name a setting as the user wrote it: as a keyword, a flag or a key.
        """
        return f"{listed([*map(spelling, self.names)])} had no effect: {self.why}."


def by_reason(reasons: Mapping[str, str]) -> list[NoEffect]:
    """Group unused settings into one warning for each reason.

    `reasons` maps the name of each setting to why it has no effect.
    """
    return [
        NoEffect(tuple(name for name in reasons if reasons[name] == why), why)
        for why in dict.fromkeys(reasons.values())
    ]


def warn(reasons: Mapping[str, str]) -> None:
    """Warn the caller of settings that have no effect, once for each reason.

    `reasons` maps the name of each setting to why it has no effect.
    """
    for warning in by_reason(reasons):
        at_caller(warning)


def at_caller(warning: Warning) -> None:
    """Issue a warning that points at the user's own line of code, and not at one of qsubstr's."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "qsubstr":
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
