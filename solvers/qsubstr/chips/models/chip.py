"""`Chip`, our one description of a quantum chip, which both Qiskit and Cirq can compile for.

This file also makes the chips that are only a pattern of couplings, such as a line or a grid.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

import networkx
from qiskit.transpiler import CouplingMap

from qsubstr.core.errors import Error, TooLarge

Pair = tuple[int, int]  # the lower qubit first

_BROKEN = 0.5  # makers report a gate that is out of use with an error of 1


class Errors(NamedTuple):
    """The error rates that a chip's maker states, by pair of qubits or by qubit."""

    pairs: Mapping[Pair, float] = {}  # of the two-qubit gate
    single: Mapping[int, float] = {}  # of a one-qubit gate
    readout: Mapping[int, float] = {}

    def faults(self, gates: Iterable[tuple[int, ...]], measured: Iterable[int]) -> float:
        """Return -ln of the chance that none of these gates and measurements fails.

        That is about the expected number of faults. Each gate is given as its qubits, and
        `measured` lists the measured qubits. A rate that is not stated counts as 0.
        """
        rates = Counter(
            self.pairs.get((min(each), max(each)), 0.0)
            if each[1:]
            else self.single.get(each[0], 0.0)
            for each in gates
        )
        rates.update(self.readout.get(qubit, 0.0) for qubit in measured)
        return -sum(times * math.log1p(-min(rate, 0.999)) for rate, times in rates.items())


@dataclass(frozen=True, eq=False)
class Chip:
    """A quantum chip: its qubits, numbered from 0, their couplings, and what is known of its noise.

    A chip that came from Qiskit or Cirq names that SDK in `maker`, and has the gates that the SDK's
    `description` lists. Any other has CZ, CX and every one-qubit gate.
    """

    name: str
    qubits: int
    pairs: tuple[Pair, ...] | None  # the coupled ones; None if all are
    errors: Errors = field(default_factory=Errors)
    maker: str | None = None  # the SDK whose `description` it has
    description: Any = None  # a `Target` or a `cirq.Device`
    noise: Any = None  # the SDK's noise model, unless that follows from a `Target`
    # For each qubit, if they differ: the chances to read a 0 as 1, and a 1 as 0.
    misreads: Mapping[int, tuple[float, float]] = field(default_factory=dict)
    noisy_gates: tuple[type, ...] = ()  # the types of Cirq's gates that its noise model knows

    @property
    def noisy(self) -> bool:
        """True if the chip has a noise model, or any stated error rate above 0."""
        return self.noise is not None or any(any(rates.values()) for rates in self.errors)

    def misread(self, qubit: int) -> tuple[float, float]:
        """Return the chances that measuring the qubit reads a 0 as 1, and a 1 as 0."""
        mean = self.errors.readout.get(qubit, 0.0)
        return self.misreads.get(qubit, (mean, mean))

    def graph(self) -> networkx.Graph:
        """Return the largest connected graph of qubits that the chip's working couplings form.

        A fully coupled chip lists no `pairs`, so this is of no use for one.
        """
        whole = networkx.Graph(p for p in self.pairs or () if self.errors.pairs.get(p, 0) < _BROKEN)
        whole.add_node(0)
        return whole.subgraph(max(networkx.connected_components(whole), key=len)).copy()

    def lacks(self, qubits: Sequence[int]) -> str:
        """Return a sentence that explains why the chip refused a gate on these qubits."""
        if max(qubits) >= self.qubits:
            return f"It has only {self.qubits:,} qubits."
        if len(qubits) == 2 and self.pairs is not None and not self.graph().has_edge(*qubits):
            return "It does not couple those qubits."
        if self.maker:
            return "That gate is not among its own."
        return "Its gates are CZ, CX and any gate on one qubit."

    def unknown_gate(self, gate: str) -> Error:
        """Return the error for a gate that the chip can run, but its model adds no noise to."""
        return Error(
            f"the noise model of {self.name} does not know the gate {gate}, and would take it for "
            "perfect.\nCompile to the gates that it knows, as the compilers qiskit and cirq do."
        )

    def admit(self, qubits: int, way_out: str) -> None:
        """Raise `TooLarge` unless the chip has at least `qubits` connected qubits.

        `way_out` is the advice with which the error's message ends.
        """
        room = self.qubits if self.pairs is None else len(self.graph())
        if qubits > room:
            joined = " that are joined" * (room < self.qubits)
            has = f"{self.name} has {room:,}{joined}"
            raise TooLarge(f"the circuit needs {qubits:,} qubits, and {has}.\n{way_out}")


def smallest_chip(connectivity: str, qubits: int) -> Chip:
    """Return a noiseless chip with that pattern of couplings, just large enough for `qubits`.

    `connectivity` is "full", "line", "grid" or "heavy-hex".
    """
    if connectivity == "full":
        return Chip(connectivity, qubits, None)
    if connectivity == "line":
        couplings = CouplingMap.from_line(qubits)
    elif connectivity == "grid":
        rows = math.isqrt(qubits)
        couplings = CouplingMap.from_grid(rows, math.ceil(qubits / rows))
    else:
        chips = (CouplingMap.from_heavy_hex(distance) for distance in count(3, 2))
        couplings = next(each for each in chips if each.size() >= qubits)
    return Chip(connectivity, couplings.size(), undirected(couplings.get_edges()))


def of_pairs(given: Iterable[Any]) -> Chip:
    """Return the chip whose couplings are the given pairs of qubits.

    The qubits may be numbers or Cirq's qubits. They are sorted, and numbered anew from 0.
    """
    try:
        pairs = [() if isinstance(pair, str) else tuple(pair) for pair in given]
        numbers = {qubit: n for n, qubit in enumerate(sorted({q for pair in pairs for q in pair}))}
    except TypeError:
        pairs = []
    if not pairs or any(len(pair) != 2 or pair[0] == pair[1] for pair in pairs):
        raise Error(
            "a list as a chip must hold pairs of two different qubits.\n"
            "For a line of three, write [(0, 1), (1, 2)]."
        )
    return Chip("the chip", len(numbers), undirected((numbers[a], numbers[b]) for a, b in pairs))


def undirected(pairs: Iterable[Iterable[int]]) -> tuple[Pair, ...]:
    """Return the pairs of qubits sorted and without repeats, each with its lower qubit first."""
    return tuple(sorted({(min(pair), max(pair)) for pair in map(tuple, pairs)}))
