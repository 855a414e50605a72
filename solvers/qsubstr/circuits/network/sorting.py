"""Networks of comparators as gates, and the way back from a slot to where its key came from."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import (
    COUNT,
    CSWAP,
    CX,
    PITCH,
    STEP,
    STRIPES,
    Bands,
    Block,
    X,
    join,
    singles,
)
from qsubstr.circuits.network.comparator import comparator
from qsubstr.circuits.network.layers import Layer, Pairs, knock_out

_VECTOR = 16  # neighbours, from which a band along them is faster to simulate than one across


@dataclass(frozen=True)
class Exchanges:
    """What a network did: each of its `Pairs`, with the qubits that say which were exchanged."""

    kept: list[tuple[Pairs, Register]]

    def trace_back(self, builder: Builder, marks: Register) -> None:
        """Move each slot's mark to the slot that its key started in."""
        gate = np.array([[CSWAP, 0, 1, 2]])
        bands = [
            _placed(gate, np.array([kept.start, *_sides(marks, pairs)]), 0, pairs)
            for pairs, kept in self.kept[::-1]
        ]
        builder.blocks.append(Block("trace back", join(bands)))


def add_comparators(
    builder: Builder, name: str, layers: list[Layer], keys: Planes, carried: Planes = ()
) -> Exchanges:
    """Add the network as blocks of their own. A key's first plane is its most significant."""
    each, slots = comparator(len(keys), len(carried)), len(keys[0])
    exchanges = Exchanges([(p, builder.ancillas(p.comparators)) for one in layers for p in one])
    if not layers:
        return exchanges
    with builder.borrowed():
        # A comparator has two slots, so one plane gives it two wires.
        ones, zeros = (
            builder.text("work", slots, (len(wires) + 1) // 2) for wires in (each.ones, each.zeros)
        )
        with builder.block("ones"):
            for plane in ones:
                builder.layer(X, plane)
            setting = builder.since(0)
        bands = []
        for pairs, kept in exchanges.kept:
            firsts = np.zeros(each.zeros.stop, np.int64)
            firsts[each.low], firsts[each.high] = np.transpose(
                [_sides(plane, pairs) for plane in (*keys, *carried)]
            )
            for wires, planes in ((each.ones, ones), (each.zeros, zeros)):
                firsts[wires] = [q for plane in planes for q in _sides(plane, pairs)][: len(wires)]
            firsts[each.kept] = kept.start
            bands.append(_placed(each.gates, firsts, each.kept, pairs))
        builder.blocks.append(Block(name, join(bands), depths=each.depths(len(layers))))
        with builder.block("ones†"):
            builder.undo(setting)
    return exchanges


def smallest(builder: Builder, keys: Planes, out: Register) -> Register:
    """Write the smallest key to `out`, lowest bit first. Returns a plane that marks its slot."""
    exchanges = add_comparators(builder, "knock-out", knock_out(len(keys[0])), keys)
    marks = builder.ancillas(len(keys[0]))
    with builder.block("winner"):
        builder.gate(X, marks[0])
        for plane, qubit in zip(keys[::-1], out, strict=False):
            builder.gate(CX, plane[0], qubit)
    exchanges.trace_back(builder, marks)
    return marks


def write_slot(builder: Builder, marks: Register, out: Register) -> None:
    """Write the number of the one marked slot, by CX gates alone.

    The top bit is the parity of the upper half. That half, folded onto the lower, leaves the rest.
    """
    for qubit, half in reversed([(q, 1 << place) for place, q in enumerate(out)]):
        marks, upper = marks[:half], marks[half:]
        builder.layer(CX, upper, marks[: len(upper)])
        while len(upper) > 1:
            upper, rest = upper[: (len(upper) + 1) // 2], upper[(len(upper) + 1) // 2 :]
            builder.layer(CX, rest, upper[: len(rest)])
        builder.gate(CX, upper[0], qubit)


def _sides(plane: Register, pairs: Pairs) -> tuple[int, int]:
    """The plane's qubits at the first comparator's two slots."""
    return plane[pairs.start], plane[pairs.start + pairs.distance]


def _placed(gates: NDArray[np.int64], firsts: NDArray[np.int64], kept: int, pairs: Pairs) -> Bands:
    """One band for each gate, over all the comparators. `firsts` has the first one's qubits.

    A band has two directions: along a group of neighbours, and across the groups. The wire `kept`
    has its qubits side by side, and only a band's first direction lets operands differ in step.
    """
    wires = gates[:, 1:]
    bands = singles(gates[:, 0], firsts[wires])
    bands[:, [COUNT, STRIPES, PITCH]] = pairs.groups, pairs.width, 1
    bands[:, STEP:] = np.where(wires == kept, pairs.width, pairs.pitch)
    along = (pairs.groups == 1) | ((wires != kept).all(axis=1) & (pairs.width >= _VECTOR))
    bands[np.ix_(along, [COUNT, STRIPES, PITCH])] = pairs.width, pairs.groups, pairs.pitch
    bands[along, STEP:] = 1
    return bands
