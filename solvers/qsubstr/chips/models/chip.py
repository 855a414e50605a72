"""One description of a chip, however the user gave it, that both SDKs can compile for."""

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
    """A chip's stated error rates."""

    pairs: Mapping[Pair, float] = {}  # of the two-qubit gate
    single: Mapping[int, float] = {}  # of a one-qubit gate
    readout: Mapping[int, float] = {}

    def faults(self, gates: Iterable[tuple[int, ...]], measured: Iterable[int]) -> float:
        """Minus the logarithm of the chance that none of these gates and measurements fails."""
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
    """Its qubits are numbered from 0. Without a `maker`, it has CZ, CX and any one-qubit gate."""

    name: str
    qubits: int
    pairs: tuple[Pair, ...] | None  # the coupled ones; None if all are
    errors: Errors = field(default_factory=Errors)
    maker: str | None = None  # the SDK whose `description` it has
    description: Any = None  # a `Target` or a `cirq.Device`
    noise: Any = None  # the SDK's noise model, unless that follows from a `Target`

    @property
    def noisy(self) -> bool:
        """Whether anything is known of its noise."""
        return self.noise is not None or any(any(rates.values()) for rates in self.errors)

    def graph(self) -> networkx.Graph:
        """The largest connected part of its working couplings."""
        whole = networkx.Graph(p for p in self.pairs or () if self.errors.pairs.get(p, 0) < _BROKEN)
        whole.add_node(0)
        return whole.subgraph(max(networkx.connected_components(whole), key=len)).copy()

    def lacks(self, qubits: Sequence[int]) -> str:
        """Why it refused a gate on these qubits."""
        if max(qubits) >= self.qubits:
            return f"It has only {self.qubits:,} qubits."
        if len(qubits) == 2 and self.pairs is not None and not self.graph().has_edge(*qubits):
            return "It does not couple those qubits."
        if self.maker:
            return "That gate is not among its own."
        return "Its gates are CZ, CX and any gate on one qubit."

    def admit(self, qubits: int, way_out: str) -> None:
        """Raise unless a circuit of that width fits."""
        room = self.qubits if self.pairs is None else len(self.graph())
        if qubits > room:
            joined = " that are joined" * (room < self.qubits)
            has = f"{self.name} has {room:,}{joined}"
            raise TooLarge(f"the circuit needs {qubits:,} qubits, and {has}.\n{way_out}")


def smallest_chip(connectivity: str, qubits: int) -> Chip:
    """The smallest chip of that kind with room for so many qubits."""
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
    """From pairs of numbers or of Cirq's qubits, which are numbered anew in their order."""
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
    """Each pair once, in order."""
    return tuple(sorted({(min(pair), max(pair)) for pair in map(tuple, pairs)}))
