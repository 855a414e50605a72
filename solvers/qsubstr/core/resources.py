"""The resources that a run of circuits uses, with each figure declared once.

A *figure* is one number of a run's resources, such as its depth. To add one, give `Resources` a
field with a `Figure` beside its type, and a line in its docstring. Its default must be None, which
is what records from before it have. Traces, exact sums, records, tables, the report and the tracked
benchmarks all follow.

The tracked benchmarks load this file alone, so it must import nothing from qsubstr.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple, TypeVar, get_args

Holder = TypeVar("Holder", bound=type)


class CircuitSize(NamedTuple):
    """The size of one circuit without its measurements, counted on the object that runs."""

    qubits: int
    depth: int
    gates: int
    toffolis: int


@dataclass(frozen=True, kw_only=True)
class Figure:
    """The description of one number in `Resources`: how to label it, count it and add it up."""

    label: str  # its name in a heading or a sentence
    meaning: str  # one sentence for the reader of a report
    unit: str
    better: Literal["lower", "higher", "neither"] = "lower"
    total: Literal["sum", "peak"] = "sum"  # how the circuits of a run add up
    # Its value for one shot, from the `GateCircuit` and the size that the backend counted. A figure
    # without this belongs to the whole run, and whatever runs the circuits must supply it. A value
    # of None says that the figure does not apply to such circuits.
    count: Callable[[Any, CircuitSize], int | None] | None = None
    headline: bool = False  # whether terminal tables and the charts of growth show it

    def add_up(self, values: Sequence[int | None]) -> int | None:
        """Return this figure for a whole run: the sum or the maximum of the shots' values."""
        known = [value for value in values if value is not None]
        if values and not known:
            return None
        return max(known, default=0) if self.total == "peak" else sum(known)


@dataclass(frozen=True)
class Resources:
    """The qubits, depth and gates that a run would have used on a quantum computer.

    The figures cover every shot of every circuit that the run used. A run gives them as
    `Result.quantum`. An emulated solver builds no circuits, so it counts only `queries`, and its
    other figures are 0. Making one raises no errors of its own.

    Attributes:
        {figures}
        error_bound: The most that the chance of a too short answer can be. It is None with the
            search "paper", with noise, and with a user's own sampler or oracle.

    Examples:
        >>> import qsubstr
        >>> used = qsubstr.lps("xabbay", solver="bitslice", seed=1).quantum
        >>> used.depth < used.gates and used.toffolis < used.gates
        True
        >>> used.error_bound <= 1e-6, used.dropped_shots
        (True, 0)
    """

    qubits: Annotated[
        int,
        Figure(
            label="qubits",
            meaning="The width of the widest circuit, with its work qubits.",
            unit="qubits",
            total="peak",
            count=lambda circuit, size: size.qubits,
            headline=True,
        ),
    ]
    depth: Annotated[
        int,
        Figure(
            label="depth",
            meaning="The layers of gates, if any qubit can reach any other.",
            unit="layers",
            count=lambda circuit, size: size.depth,
            headline=True,
        ),
    ]
    gates: Annotated[
        int,
        Figure(
            label="gates",
            meaning="The gates on up to three qubits, with those that load the input.",
            unit="gates",
            count=lambda circuit, size: size.gates,
            headline=True,
        ),
    ]
    toffolis: Annotated[
        int,
        Figure(
            label="Toffolis",
            meaning="The gates on three qubits, which are Toffolis and controlled swaps.",
            unit="Toffolis",
            count=lambda circuit, size: size.toffolis,
        ),
    ]
    oracle_calls: Annotated[
        int,
        Figure(
            label="oracle calls",
            meaning="One call for each Grover iteration, and one for each check of an index.",
            unit="calls",
            count=lambda circuit, size: circuit.repeats,
        ),
    ]
    # The most that the chance of a too short answer can be. It is a promise and no figure, and is
    # None with the paper search, with noise, and with a user's sampler or oracle.
    error_bound: float | None
    dropped_shots: Annotated[
        int,
        Figure(
            label="dropped shots",
            meaning="The shots that showed a fault. The other figures count what they ran.",
            unit="shots",
        ),
    ] = 0
    sampler_jobs: Annotated[
        int,
        Figure(
            label="sampler jobs",
            meaning="The jobs that went to a sampler of the user's, failed ones too.",
            unit="jobs",
        ),
    ] = 0
    queries: Annotated[
        int | None,
        Figure(
            label="queries",
            meaning="The symbols read through a table. None if the text sits in qubits.",
            unit="symbols",
            count=lambda circuit, size: circuit.queries,
            headline=True,
        ),
    ] = None


FIGURES: dict[str, Figure] = {
    field.name: declared
    for field in fields(Resources)
    for declared in get_args(field.type)
    if isinstance(declared, Figure)
}
CIRCUIT_FIGURES = {name: figure for name, figure in FIGURES.items() if figure.count}
OPTIONAL_FIGURES = [field.name for field in fields(Resources) if field.default is None]
HEADLINE_FIGURES = {name: figure for name, figure in FIGURES.items() if figure.headline}
# So that `help(Resources)` explains each figure in the words of its declaration.
Resources.__doc__ = re.sub(
    r"( *){figures}\n",
    lambda place: "".join(f"{place[1]}{name}: {each.meaning}\n" for name, each in FIGURES.items()),
    Resources.__doc__ or "",
)


def figures_of(circuit: Any, size: CircuitSize) -> dict[str, Any]:
    """Return the figures (qubits, depth, gates and so on) of one shot of a circuit, by name.

    `circuit` is a `GateCircuit`, and `size` is what the backend counted on the object that ran.
    """
    return {name: each.count(circuit, size) for name, each in FIGURES.items() if each.count}


def resources_of(shots: Sequence[Mapping[str, int]], **of_the_run: Any) -> Resources:
    """Add the figures of all shots up to the `Resources` of the run.

    Each shot is a dict from `figures_of`. The keywords give the fields that belong to the whole
    run, such as `error_bound`.
    """
    totals: dict[str, Any] = {
        name: figure.add_up([shot[name] for shot in shots])
        for name, figure in CIRCUIT_FIGURES.items()
        if shots or name not in OPTIONAL_FIGURES
    }
    return Resources(**totals | of_the_run)


class WithFigures:
    """A base class that lets type checkers accept the fields which `with_circuit_figures` adds."""

    if TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any: ...


def with_circuit_figures(holder: Holder) -> Holder:
    """Add a field to a class for each figure that a circuit has: qubits, depth, gates and so on.

    This is a class decorator. Write it below `@dataclass`, so that it runs first.
    """
    holder.__annotations__ = holder.__annotations__ | dict.fromkeys(CIRCUIT_FIGURES, float)
    for name in CIRCUIT_FIGURES.keys() & OPTIONAL_FIGURES:
        holder.__annotations__[name] = float | None
        setattr(holder, name, None)
    return holder
