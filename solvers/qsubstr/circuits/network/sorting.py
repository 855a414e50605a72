"""The gates of a sorting network, and gates that find where a sorted number stood at first.

A *key* is one of the numbers to be ordered, and a *slot* is the place that holds one. The keys are
stored as *planes*: one register for each of their bits, with one position for each slot.
"""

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
from qsubstr.circuits.network.layers import Comparators, Layer, knock_out

_VECTOR = 16  # neighbours, from which a band along them is faster to simulate than one across


@dataclass(frozen=True)
class Exchanges:
    """The record of which comparators of a sorting network exchanged their two numbers."""

    # `kept` has each set of comparators, in order, with a register of one such bit for each.

    kept: list[tuple[Comparators, Register]]

    def trace_back(self, builder: Builder, marks: Register) -> None:
        """Add gates that move marker bits from sorted positions back to the unsorted ones.

        The register `marks` has one bit for each number that was sorted. A 1 at a number's sorted
        position moves to where that number stood before sorting. The gates repeat the sorting
        network's recorded exchanges on `marks`, last first.
        """
        gate = np.array([[CSWAP, 0, 1, 2]])
        bands = [
            _placed(gate, np.array([kept.start, *_sides(marks, pairs)]), 0, pairs)
            for pairs, kept in self.kept[::-1]
        ]
        builder.blocks.append(Block("trace back", join(bands)))


def add_comparators(
    builder: Builder, name: str, layers: list[Layer], keys: Planes, carried: Planes = ()
) -> Exchanges:
    """Add the gates of a sorting network, or of other layers of comparators, on the numbers `keys`.

    Return a record of which comparators exchanged their two numbers.
    """
    # `keys` has one register for each bit of the numbers, the most significant first. The bits in
    # `carried` move with them, but are not compared. The gates form blocks of their own, of which
    # the main one is called `name`, so call this outside `builder.block`.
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
    """Add gates that write the smallest of many numbers (keys) to `out`, lowest bit first.

    Return a register with a single 1, at the position where that key started. The keys are left
    reordered.
    """
    exchanges = add_comparators(builder, "knock-out", knock_out(len(keys[0])), keys)
    marks = builder.ancillas(len(keys[0]))
    with builder.block("winner"):
        builder.gate(X, marks[0])
        for plane, qubit in zip(keys[::-1], out, strict=False):
            builder.gate(CX, plane[0], qubit)
    exchanges.trace_back(builder, marks)
    return marks


def write_slot(builder: Builder, marks: Register, out: Register) -> None:
    """Add CX gates that write the position of the single 1 in `marks` to `out`, in binary.

    They overwrite `marks`.
    """
    # The position's top bit is the XOR of the upper half. XORing that half onto the lower one
    # leaves the same problem for the other bits.
    for qubit, half in reversed([(q, 1 << place) for place, q in enumerate(out)]):
        marks, upper = marks[:half], marks[half:]
        builder.layer(CX, upper, marks[: len(upper)])
        while len(upper) > 1:
            upper, rest = upper[: (len(upper) + 1) // 2], upper[(len(upper) + 1) // 2 :]
            builder.layer(CX, rest, upper[: len(rest)])
        builder.gate(CX, upper[0], qubit)


def _sides(plane: Register, pairs: Comparators) -> tuple[int, int]:
    """Return the two qubits of the register `plane` that one comparator works on.

    `pairs` is a set of evenly spaced comparators of a sorting network, and this takes the first.
    """
    return plane[pairs.start], plane[pairs.start + pairs.distance]


def _placed(
    gates: NDArray[np.int64], firsts: NDArray[np.int64], kept: int, pairs: Comparators
) -> Bands:
    """Repeat the gates of one comparator of a sorting network at many pairs of positions.

    `gates` is the comparator, and `pairs` gives the positions. Return all the resulting gates as
    one compact array.
    """
    # `gates` is the template, and `firsts` maps each of its wires to its qubit in the first
    # comparator. Each gate of the template becomes one band. A band has two directions: along a
    # group of neighbouring comparators, and across the groups. The wire `kept` has its qubits side
    # by side, and only a band's first direction lets operands differ in step.
    wires = gates[:, 1:]
    bands = singles(gates[:, 0], firsts[wires])
    bands[:, [COUNT, STRIPES, PITCH]] = pairs.groups, pairs.width, 1
    bands[:, STEP:] = np.where(wires == kept, pairs.width, pairs.pitch)
    along = (pairs.groups == 1) | ((wires != kept).all(axis=1) & (pairs.width >= _VECTOR))
    bands[np.ix_(along, [COUNT, STRIPES, PITCH])] = pairs.width, pairs.groups, pairs.pitch
    bands[along, STEP:] = 1
    return bands
