"""The base class that lets a match, a result or an error carry the trace of its run."""

from typing import Any, ClassVar, Self


class Traced:
    """`trace` has the steps of the run, if that ran circuits of ours. See `outputs/trace.py`.

    It is no field of a dataclass, so comparing, printing, `asdict` and `replace` leave it out.
    """

    trace: ClassVar[tuple[Any, ...]] = ()

    def _with_trace(self, trace: tuple[Any, ...]) -> Self:
        if trace:
            vars(self)["trace"] = trace
        return self
