"""Gates stored compactly as arrays, and the blocks, chains and circuits that are made of them.

A *band* is a row of 12 numbers that stands for many gates of one kind on evenly spaced qubits. It
has STRIPES *stripes* of COUNT gates each, and gate `i` of stripe `s` acts on the qubits
`FIRST + i * STEP + s * PITCH`. Gates apply in that order, so a band may be a parallel layer, or a
ladder in which each gate waits for the one before. Controls come first, and a gate on fewer than
three qubits repeats its last one. A circuit of billions of gates has a few thousand bands.

A `Block` is a named array of bands, a `Chain` is a sequence of blocks, and a `GateCircuit` is a
whole circuit with its registers and its measurement.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from hashlib import sha256

import numpy as np
from numpy.typing import ArrayLike, NDArray

H, X, CX, CCX, CSWAP, Z, CZ = range(7)
NAMES = ("h", "x", "cx", "ccx", "cswap", "z", "cz")
ARITY = (1, 1, 2, 3, 3, 1, 2)

# The columns of a band. FIRST and STEP take three columns each, one for each qubit of a gate. SPAN
# bounds the band's own depth. AND is 1 for Toffolis that write onto a qubit in |0>, or clear it.
KIND, COUNT, STRIPES, PITCH, SPAN, AND, FIRST, STEP, COLUMNS = 0, 1, 2, 3, 4, 5, 6, 9, 12

_LONG_BAND = 48  # the number of gates from which `Block.layers` gives a band a block of its own

Bands = NDArray[np.int64]


def singles(kinds: ArrayLike, qubits: ArrayLike) -> Bands:
    """Pack a list of individual gates into an array, with one row for each gate.

    `kinds` is one kind of gate for all, such as `X`, or a kind for each. `qubits` has one qubit for
    each gate, or a row of three.
    """
    operands = np.asarray(qubits)
    bands = np.zeros((len(operands), COLUMNS), np.int64)
    bands[:, KIND] = kinds
    bands[:, [COUNT, STRIPES, SPAN]] = 1
    bands[:, FIRST:STEP] = operands[:, None] if operands.ndim == 1 else operands
    return bands


def on_ranges(kind: int, starts: NDArray[np.int64], stops: NDArray[np.int64]) -> Bands:
    """Return an array of gates that applies a one-qubit gate to every qubit in some ranges.

    Range k goes from qubit `starts[k]` up to, but not including, `stops[k]`.
    """
    bands = singles(kind, starts)
    bands[:, COUNT], bands[:, STEP:] = stops - starts, 1
    return bands


def join(parts: Iterable[Bands]) -> Bands:
    """Concatenate gate arrays. If only one has any rows, it is returned without a copy."""
    filled = [part for part in parts if len(part)] or [np.empty((0, COLUMNS), np.int64)]
    return filled[0] if len(filled) == 1 else np.concatenate(filled)


def inverse(bands: Bands) -> Bands:
    """Return the same gates in reverse order, which undoes them: each kind is its own inverse."""
    back = bands[::-1].copy()
    along, across = _travel(back)
    back[:, FIRST:STEP] += along + across
    back[:, STEP:] *= -1
    back[:, PITCH] *= -1
    return back


def hadamard_stretches(bands: Bands) -> list[Bands]:
    """Split a gate array into consecutive parts that each have only Hadamard gates or none."""
    layer = bands[:, KIND] == H
    return np.split(bands, np.flatnonzero(layer[1:] != layer[:-1]) + 1) if len(bands) else []


def expand(bands: Bands) -> NDArray[np.int64]:
    """List the gates of a compact gate array one by one, as rows of (kind, qubit, qubit, qubit)."""
    sizes = bands[:, COUNT] * bands[:, STRIPES]
    band = np.repeat(np.arange(len(bands)), sizes)
    stripe, gate = np.divmod(
        np.arange(len(band)) - (sizes.cumsum() - sizes)[band], bands[band, COUNT]
    )
    qubits = bands[band, FIRST:STEP] + gate[:, None] * bands[band, STEP:]
    return np.column_stack([bands[band, KIND], qubits + (stripe * bands[band, PITCH])[:, None]])


def gate_count(bands: Bands) -> int:
    """Return the number of gates in these bands (rows that each describe evenly spaced gates)."""
    return int(bands[:, COUNT] @ bands[:, STRIPES])


def extents(bands: Bands) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return the range of qubits that each row of `bands` (a series of gates) acts on.

    The result is two arrays: the lowest qubit, and one past the highest. Each has a row for each
    series, and a column for its gates' first, second and third qubit.
    """
    along, across = _travel(bands)
    first = bands[:, FIRST:STEP]
    low = first + np.minimum(along, 0) + np.minimum(across, 0)
    return low, first + np.maximum(along, 0) + np.maximum(across, 0) + 1


def _travel(bands: Bands) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return how far the qubit numbers advance within each row of `bands`.

    A row describes a series of gates on evenly spaced qubits, which may be repeated further along.
    The first result is the signed distance from the series' first gate to its last, for each of a
    gate's three qubits. The second is the signed distance from the first repeat to the last.
    """
    along = (bands[:, COUNT, None] - 1) * bands[:, STEP:]
    return along, (bands[:, STRIPES, None] - 1) * bands[:, PITCH, None]


@dataclass(frozen=True, eq=False)
class Block:
    """A named sequence of gates, usually one operator such as the rotation of a string."""

    # `pattern` holds the gates as bands (rows that each describe evenly spaced gates). It applies
    # `times` times, and each repetition moves its qubits on by `slide`.

    name: str
    pattern: Bands
    loads: bool = False  # writes input into qubits, so its gates depend on the input
    times: int = 1
    slide: NDArray[np.int64] | None = None  # a distance in qubits, for each band and operand
    undoes: "Block | None" = None  # the block that this is the inverse of
    # Upper bounds on its depth and its Toffoli depth. They are given where its bands overlap so
    # much in time that the bands alone would give poor bounds.
    depths: tuple[int, int] | None = None
    queries: int | None = None  # if it reads the input from a table, how many symbols it fetches

    @property
    def bands(self) -> Bands:
        """The array of all the gates in this block, with any repetitions written out."""
        if self.slide is None:
            return self.pattern
        bands = np.tile(self.pattern, (self.times, 1, 1))
        bands[:, :, FIRST:STEP] += np.arange(self.times)[:, None, None] * self.slide
        return bands.reshape(-1, COLUMNS)

    @cached_property
    def inverse(self) -> "Block":
        """The group of gates that undoes this one: the same gates in reverse order."""
        back = replace(self, name=f"{self.name}†", pattern=inverse(self.pattern), undoes=self)
        if self.slide is None:
            return back
        back.pattern[:, FIRST:STEP] += (self.times - 1) * self.slide[::-1]
        return replace(back, slide=-self.slide[::-1])

    @cached_property
    def layers(self) -> tuple["Block", ...]:
        """This sequence of gates, split into parts that are converted to Qiskit or Cirq one by one.

        Other oracles have many of the same parts, so their conversions can be reused.
        """
        # Each long band becomes a block of its own. A block that loads input or repeats its pattern
        # stays whole.
        if self.undoes:
            return tuple(layer.inverse for layer in self.undoes.layers[::-1])
        if self.loads or self.slide is not None:
            return (self,)
        long = np.flatnonzero(self.pattern[:, COUNT] * self.pattern[:, STRIPES] >= _LONG_BAND)
        parts = np.split(self.pattern, np.union1d(long, long + 1))
        return tuple(Block(self.name, part) for part in parts if len(part))

    @cached_property
    def reach(self) -> int:
        """One more than the highest qubit number that any of these gates acts on."""
        return int(extents(self.bands)[1].max(initial=0))

    @cached_property
    def digest(self) -> bytes:
        """A hash of the block's gate array, by which caches recognise equal blocks."""
        return sha256(self.bands.tobytes()).digest()

    @cached_property
    def gates(self) -> int:
        """The number of gates in the block, with all its repetitions."""
        return self.times * gate_count(self.pattern)

    @cached_property
    def toffolis(self) -> int:
        """The number of three-qubit gates. A controlled swap is one Toffoli between two CX."""
        kinds = self.pattern[:, KIND]
        wide = self.pattern[(kinds == CCX) | (kinds == CSWAP)]
        return self.times * gate_count(wide)

    @cached_property
    def ands(self) -> int:
        """The number of Toffoli gates that write an AND onto a qubit in |0>, or clear it again.

        They are counted apart because they need fewer T gates than other Toffolis.
        """
        return self.times * int(
            self.pattern[:, COUNT] @ (self.pattern[:, STRIPES] * self.pattern[:, AND])
        )


class Load(Block):
    """The X gates that write the input into qubits: qubit q is flipped if `ones[q]` is set."""

    # Every circuit that checks one index has its own, so the gate array is built only on demand.

    ones: NDArray[np.bool_]

    def __init__(self, ones: NDArray[np.bool_], queries: int | None = None) -> None:
        vars(self).update(name="load", loads=True, ones=ones, toffolis=0, ands=0, queries=queries)
        vars(self).update(gates=int(np.count_nonzero(ones)), reach=len(ones))

    @cached_property
    def pattern(self) -> Bands:
        """The X gates as a gate array, with one row for each run of neighbouring qubits to flip."""
        edges = np.flatnonzero(np.diff(self.ones, prepend=False, append=False))
        return on_ranges(X, edges[0::2], edges[1::2])


def queries_of(blocks: Iterable[Block]) -> int | None:
    """Return how many symbols these groups of gates read from tables, or None if none has one."""
    counts = [block.queries for block in blocks if block.queries is not None]
    return sum(counts) if counts else None


@dataclass(frozen=True, eq=False)
class Chain:
    """A sequence of blocks (named groups of gates) that apply one after another."""

    # Depth counting and simulation cache their work by the chain's identity, so circuits that share
    # a chain share that work.

    blocks: tuple[Block, ...] = ()

    @cached_property
    def bands(self) -> Bands:
        """All the gates of this sequence, in order, as one array."""
        return join(block.bands for block in self.blocks)

    @cached_property
    def gates(self) -> int:
        """The total number of gates in this sequence."""
        return sum(block.gates for block in self.blocks)

    @cached_property
    def load_gates(self) -> int:
        """The number of gates that write the input into qubits."""
        return sum(block.gates for block in self.blocks if block.loads)

    @cached_property
    def toffolis(self) -> int:
        """The number of gates that act on three qubits."""
        return sum(block.toffolis for block in self.blocks)

    @cached_property
    def queries(self) -> int | None:
        """The number of symbols that these gates read from tables, or None if they have none."""
        return queries_of(self.blocks)

    def from_zeros(self, qubits: int) -> tuple[NDArray[np.uint8], Bands]:
        """Start `qubits` qubits at 0, and apply only the opening X gates that write the input.

        Return the resulting bits, and an array of the gates that remain to be run. If this sequence
        does not open with such X gates (a `Load`), the bits stay 0 and all gates remain.
        """
        bits = np.zeros(qubits, np.uint8)
        if not self.blocks or not isinstance(load := self.blocks[0], Load):
            return bits, self.bands
        bits[: len(load.ones)] = load.ones
        return bits, join(block.bands for block in self.blocks[1:])


@dataclass(frozen=True, eq=False)
class GateCircuit:
    """A whole circuit, independent of any SDK.

    All qubits start in |0>. The circuit applies `prepare` once and `body` `repeats` times, and then
    measures the qubits `measured`. In Grover's search, `body` is one iteration.
    """

    registers: Mapping[str, range]
    prepare: Chain
    body: Chain
    repeats: int
    measured: tuple[int, ...]  # least significant first
    herald: bool = False  # whether the other qubits are measured on the way: see `heralds.py`

    @property
    def qubits(self) -> int:
        """The number of qubits in all registers."""
        return sum(map(len, self.registers.values()))

    @property
    def blocks(self) -> tuple[Block, ...]:
        """All blocks (named groups of gates) in the order in which they apply, with repetitions."""
        return self.prepare.blocks + self.body.blocks * self.repeats

    @property
    def gates(self) -> int:
        """The number of gates, with those that write the input but without the measurements."""
        return self.prepare.gates + self.repeats * self.body.gates

    @property
    def load_gates(self) -> int:
        """The number of gates that write the input into qubits."""
        return self.prepare.load_gates + self.repeats * self.body.load_gates

    @property
    def toffolis(self) -> int:
        """The number of gates that act on three qubits."""
        return self.prepare.toffolis + self.repeats * self.body.toffolis

    @property
    def queries(self) -> int | None:
        """The number of symbols read from tables, or None if the text is held in qubits."""
        if self.prepare.queries is None and self.body.queries is None:
            return None
        return (self.prepare.queries or 0) + self.repeats * (self.body.queries or 0)

    @property
    def is_search(self) -> bool:
        """True if the circuit is a Grover search: it starts a superposition, and measures."""
        return bool(self.measured) and bool((self.prepare.bands[:, KIND] == H).any())
