"""The facts that a solver declares about itself, such as its kind and the settings it accepts.

All other code decides by these *traits*, and never by a solver's name.
"""

from dataclasses import dataclass
from typing import Literal

from qsubstr.backends.platforms import Platform

Inputs = Literal["short inputs", "genomes"]


@dataclass(frozen=True, kw_only=True)
class Traits:
    """A solver's declaration of its kind, of what it can do, and of how reports name it."""

    kind: str | None  # one of `KINDS`; None for a plug-in, whose `Solver` says which
    title: str  # what it is, in a few words for the legend of the report's first chart
    headline: str | None = None  # its name in the report's first sentences, if it belongs there

    # It is an exact algorithm that draws no random numbers, so it may check the other solvers.
    exact: bool = False
    fastest_on: tuple[Inputs, ...] = ()  # the inputs on which it is the fastest exact solver
    fixed_cost: str | None = None  # work that it repeats for every input, and that hides its growth
    # It runs circuits whose gates we count. So it has a trace and resources, and can be estimated.
    counted: bool = False
    platform: Platform | None = None  # where it runs Grover's search on our circuits, if it does
    takes: tuple[str, ...] = ()  # the optional settings that it accepts, or others that it reads
    noise_needs_herald: bool = False  # it simulates noise only if circuits measure to detect faults
    # It comes from another package. It gets plain strings, and we cannot check its resources.
    plug_in: bool = False

    @property
    def sdk(self) -> str | None:
        """The SDK ("qiskit" or "cirq") whose circuit objects the solver makes, or None."""
        return self.platform.sdk if self.platform else None

    @property
    def emulated(self) -> bool:
        """True if the solver draws quantum outcomes from their laws, and counts only queries."""
        return self.kind == "emulated"

    @property
    def classical_circuit(self) -> bool:
        """True if the solver is classical, and yet runs circuits whose gates we count."""
        return self.counted and self.kind == "classical"


PLUG_IN = Traits(kind=None, title="a plug-in", plug_in=True)
