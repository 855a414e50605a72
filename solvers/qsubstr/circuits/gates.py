"""Gates as arrays. A *band* is 12 numbers that stand for gates of one kind on evenly spaced qubits.

Gate `i` of stripe `s` of a band acts on the qubits `FIRST + i * STEP + s * PITCH`. Gates apply in
that order, so a band may be a parallel layer or a ladder. Controls come first, and a gate on fewer
than three qubits repeats its last one. A circuit of billions of gates has a few thousand bands.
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

# The columns of a band. FIRST and STEP are three wide; SPAN bounds the band's own depth. AND is 1
# for Toffolis that write onto a clean qubit, or that clear it again.
KIND, COUNT, STRIPES, PITCH, SPAN, AND, FIRST, STEP, COLUMNS = 0, 1, 2, 3, 4, 5, 6, 9, 12

_LONG_BAND = 48  # gates

Bands = NDArray[np.int64]


def singles(kinds: ArrayLike, qubits: ArrayLike) -> Bands:
    """One band per gate, from the kinds and an array of one or three qubits per gate."""
    operands = np.asarray(qubits)
    bands = np.zeros((len(operands), COLUMNS), np.int64)
    bands[:, KIND] = kinds
    bands[:, [COUNT, STRIPES, SPAN]] = 1
    bands[:, FIRST:STEP] = operands[:, None] if operands.ndim == 1 else operands
    return bands


def on_ranges(kind: int, starts: NDArray[np.int64], stops: NDArray[np.int64]) -> Bands:
    """Bands of one-qubit gates, each on the neighbours from a start up to its stop."""
    bands = singles(kind, starts)
    bands[:, COUNT], bands[:, STEP:] = stops - starts, 1
    return bands


def join(parts: Iterable[Bands]) -> Bands:
    """The parts one after another. A single one is not copied."""
    filled = [part for part in parts if len(part)] or [np.empty((0, COLUMNS), np.int64)]
    return filled[0] if len(filled) == 1 else np.concatenate(filled)


def inverse(bands: Bands) -> Bands:
    """The same gates backwards, which undoes them: every kind is its own inverse."""
    back = bands[::-1].copy()
    along, across = _travel(back)
    back[:, FIRST:STEP] += along + across
    back[:, STEP:] *= -1
    back[:, PITCH] *= -1
    return back


def hadamard_stretches(bands: Bands) -> list[Bands]:
    """`bands`, cut wherever Hadamard gates begin or end."""
    layer = bands[:, KIND] == H
    return np.split(bands, np.flatnonzero(layer[1:] != layer[:-1]) + 1) if len(bands) else []


def expand(bands: Bands) -> NDArray[np.int64]:
    """One row of (kind, qubit, qubit, qubit) per gate."""
    sizes = bands[:, COUNT] * bands[:, STRIPES]
    band = np.repeat(np.arange(len(bands)), sizes)
    stripe, gate = np.divmod(
        np.arange(len(band)) - (sizes.cumsum() - sizes)[band], bands[band, COUNT]
    )
    qubits = bands[band, FIRST:STEP] + gate[:, None] * bands[band, STEP:]
    return np.column_stack([bands[band, KIND], qubits + (stripe * bands[band, PITCH])[:, None]])


def gate_count(bands: Bands) -> int:
    """How many gates the bands stand for."""
    return int(bands[:, COUNT] @ bands[:, STRIPES])


def extents(bands: Bands) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For each operand of each band, its lowest qubit and one past its highest."""
    along, across = _travel(bands)
    first = bands[:, FIRST:STEP]
    low = first + np.minimum(along, 0) + np.minimum(across, 0)
    return low, first + np.maximum(along, 0) + np.maximum(across, 0) + 1


def _travel(bands: Bands) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """How far each operand moves along a stripe, and from the first stripe to the last."""
    along = (bands[:, COUNT, None] - 1) * bands[:, STEP:]
    return along, (bands[:, STRIPES, None] - 1) * bands[:, PITCH, None]


@dataclass(frozen=True, eq=False)
class Block:
    """A named operator: `pattern`, applied `times` times with its qubits moved on by `slide`."""

    name: str
    pattern: Bands
    loads: bool = False  # writes input into qubits, so its gates depend on the input
    times: int = 1
    slide: NDArray[np.int64] | None = None  # per band and operand
    undoes: "Block | None" = None  # the block that this is the inverse of
    # Bounds on its depth and its Toffoli depth, where its bands interleave too much to give them.
    depths: tuple[int, int] | None = None

    @property
    def bands(self) -> Bands:
        """The block with its repetitions written out."""
        if self.slide is None:
            return self.pattern
        bands = np.tile(self.pattern, (self.times, 1, 1))
        bands[:, :, FIRST:STEP] += np.arange(self.times)[:, None, None] * self.slide
        return bands.reshape(-1, COLUMNS)

    @cached_property
    def inverse(self) -> "Block":
        """The block that undoes this one."""
        back = replace(self, name=f"{self.name}†", pattern=inverse(self.pattern), undoes=self)
        if self.slide is None:
            return back
        back.pattern[:, FIRST:STEP] += (self.times - 1) * self.slide[::-1]
        return replace(back, slide=-self.slide[::-1])

    @cached_property
    def layers(self) -> tuple["Block", ...]:
        """The block cut around its long bands. Other questions' blocks have many of the same."""
        if self.undoes:
            return tuple(layer.inverse for layer in self.undoes.layers[::-1])
        if self.loads or self.slide is not None:
            return (self,)
        long = np.flatnonzero(self.pattern[:, COUNT] * self.pattern[:, STRIPES] >= _LONG_BAND)
        parts = np.split(self.pattern, np.union1d(long, long + 1))
        return tuple(Block(self.name, part) for part in parts if len(part))

    @cached_property
    def reach(self) -> int:
        """One past its highest qubit."""
        return int(extents(self.bands)[1].max(initial=0))

    @cached_property
    def digest(self) -> bytes:
        """The same for blocks that are written with the same bands."""
        return sha256(self.bands.tobytes()).digest()

    @cached_property
    def gates(self) -> int:
        """The number of gates."""
        return self.times * gate_count(self.pattern)

    @cached_property
    def toffolis(self) -> int:
        """The number of three-qubit gates. A controlled swap is one Toffoli between two CX."""
        kinds = self.pattern[:, KIND]
        wide = self.pattern[(kinds == CCX) | (kinds == CSWAP)]
        return self.times * gate_count(wide)

    @cached_property
    def ands(self) -> int:
        """How many of those compute an AND onto a clean qubit, or undo one."""
        return self.times * int(
            self.pattern[:, COUNT] @ (self.pattern[:, STRIPES] * self.pattern[:, AND])
        )


class Load(Block):
    """One layer of X gates that writes input: on each qubit q for which `ones[q]` is set.

    Every check has its own, so it is written out as bands only on demand.
    """

    ones: NDArray[np.bool_]

    def __init__(self, ones: NDArray[np.bool_]) -> None:
        vars(self).update(name="load", loads=True, ones=ones, toffolis=0, ands=0)
        vars(self).update(gates=int(np.count_nonzero(ones)), reach=len(ones))

    @cached_property
    def pattern(self) -> Bands:
        """One band for each stretch of neighbours."""
        edges = np.flatnonzero(np.diff(self.ones, prepend=False, append=False))
        return on_ranges(X, edges[0::2], edges[1::2])


@dataclass(frozen=True, eq=False)
class Chain:
    """Blocks in sequence. Its identity lets depth counting and simulation reuse their work."""

    blocks: tuple[Block, ...] = ()

    @cached_property
    def bands(self) -> Bands:
        """All bands in order."""
        return join(block.bands for block in self.blocks)

    @cached_property
    def gates(self) -> int:
        """The number of gates."""
        return sum(block.gates for block in self.blocks)

    @cached_property
    def load_gates(self) -> int:
        """How many of the gates write the input into qubits."""
        return sum(block.gates for block in self.blocks if block.loads)

    @cached_property
    def toffolis(self) -> int:
        """How many of the gates act on three qubits."""
        return sum(block.toffolis for block in self.blocks)

    def from_zeros(self, qubits: int) -> tuple[NDArray[np.uint8], Bands]:
        """The bits that an opening `Load` leaves, if there is one, and the bands that follow."""
        bits = np.zeros(qubits, np.uint8)
        if not self.blocks or not isinstance(load := self.blocks[0], Load):
            return bits, self.bands
        bits[: len(load.ones)] = load.ones
        return bits, join(block.bands for block in self.blocks[1:])


@dataclass(frozen=True, eq=False)
class GateCircuit:
    """From all zeros: `prepare`, then `body` `repeats` times, then measure `measured`."""

    registers: Mapping[str, range]
    prepare: Chain
    body: Chain
    repeats: int
    measured: tuple[int, ...]  # least significant first
    herald: bool = False  # whether the other qubits are measured on the way: see `herald.py`

    @property
    def qubits(self) -> int:
        """The width."""
        return sum(map(len, self.registers.values()))

    @property
    def blocks(self) -> tuple[Block, ...]:
        """Every block in the order in which it applies."""
        return self.prepare.blocks + self.body.blocks * self.repeats

    @property
    def gates(self) -> int:
        """The number of gates, loading included and measurements not."""
        return self.prepare.gates + self.repeats * self.body.gates

    @property
    def load_gates(self) -> int:
        """How many of the gates write the input into qubits."""
        return self.prepare.load_gates + self.repeats * self.body.load_gates

    @property
    def toffolis(self) -> int:
        """How many of the gates act on three qubits."""
        return self.prepare.toffolis + self.repeats * self.body.toffolis
