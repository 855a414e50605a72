"""What a solver declares about itself. All other code asks this, and never a solver's name."""

from dataclasses import dataclass
from typing import Literal

from qsubstr.backends.platforms import Platform

Inputs = Literal["short inputs", "genomes"]


@dataclass(frozen=True, kw_only=True)
class Traits:
    """A solver's kind, what it can do, and how a report speaks of it."""

    kind: str | None  # one of `KINDS`. None stands for a plug-in, whose `Solver` says it.
    title: str  # its name in the legend of the report's first chart
    headline: str | None = None  # its name in the report's first sentences, if it belongs there

    # It is an exact algorithm that draws no random numbers, so it may check the other solvers.
    exact: bool = False
    fastest_on: tuple[Inputs, ...] = ()  # where it is the fastest exact solver of its problems
    # It runs circuits whose gates we count. So it has a trace and resources, and can be estimated.
    counted: bool = False
    platform: Platform | None = None  # where it runs Grover's search on our circuits, if it does
    takes: tuple[str, ...] = ()  # the optional settings that it accepts
    noise_needs_herald: bool = False  # it can simulate noise only in circuits with heralds
    # It is another package's. It gets plain strings, and any resources that it reports are claims.
    plug_in: bool = False

    @property
    def sdk(self) -> str | None:
        """The SDK whose circuit objects the solver makes, if any."""
        return self.platform.sdk if self.platform else None

    @property
    def classical_circuit(self) -> bool:
        """Whether the solver is classical, and yet runs circuits whose gates we count."""
        return self.counted and self.kind == "classical"


PLUG_IN = Traits(kind=None, title="a plug-in", plug_in=True)
