"""What ends a run, be it a result or a false match, carries that run's trace."""

from typing import TYPE_CHECKING, ClassVar, Self

if TYPE_CHECKING:
    from qsubstr.adapters.trace import Step


class Traced:
    """`trace` has the steps of the run, if that ran circuits of ours.

    It is no field of a dataclass, so comparing, printing, `asdict` and `replace` leave it out.
    """

    trace: "ClassVar[tuple[Step, ...]]" = ()

    def _with_trace(self, trace: "tuple[Step, ...]") -> Self:
        if trace:
            vars(self)["trace"] = trace
        return self
