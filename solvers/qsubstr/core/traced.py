"""The base class that lets a match, a result or an error carry the trace of its run."""

from typing import Any, ClassVar, Self


class Traced:
    """A base class that gives an object the attribute `trace`: one step for each shot of its run.

    The trace is empty unless circuits of qsubstr's ran, and `outputs/trace.py` defines its steps.
    It is no field of a dataclass, so comparing, printing, `asdict` and `replace` leave it out.
    """

    trace: ClassVar[tuple[Any, ...]] = ()

    def _with_trace(self, trace: tuple[Any, ...]) -> Self:
        """Attach `trace` to this object, even if it is frozen, and return the object."""
        if trace:
            vars(self)["trace"] = trace
        return self
