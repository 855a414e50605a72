"""Replace Toffoli gates by cheaper ones, for a chip, wherever that changes no result.

A *relative* Toffoli moves the same bits as an exact one, but gives one state a sign. It takes three
CX where the exact one takes six, and it is its own inverse. So if a circuit computes, does
something that commutes with those signs, and then runs the same gates backwards, the signs cancel.

This file finds such places from the gates alone, so it works however the oracle was built.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import (
    ARITY,
    CCX,
    CSWAP,
    CX,
    CZ,
    Block,
    Chain,
    GateCircuit,
    Z,
    expand,
    hadamard_stretches,
    singles,
)
from qsubstr.core.errors import choose

TOFFOLIS = ("exact", "relative")
# Two more kinds of gate, for the SDKs alone: rotations about Y by π/4 and by -π/4.
TURN, TURN_BACK = CZ + 1, CZ + 2
SDK_ARITY = (*ARITY, 1, 1)

Gates = NDArray[np.int64]


def with_toffolis(circuit: GateCircuit, toffolis: str) -> GateCircuit:
    """Return the circuit with the kind of Toffoli gates asked for, "exact" or "relative".

    A relative Toffoli is cheaper but gives one state a sign, so it is used only where a later gate
    cancels that sign.
    """
    # Such a circuit has rotations about Y, so only an SDK can take it.
    if choose("kind of toffolis", toffolis, TOFFOLIS) == "exact":
        return circuit
    rows: list[tuple[int, ...]] = []
    for gates in map(expand, hadamard_stretches(circuit.body.bands)):
        for gate, cheap in zip(gates.tolist(), undone(gates), strict=True):
            rows += _relative(*gate) if cheap else [gate]
    cheaper = np.array(rows, np.int64).reshape(-1, 4)
    return replace(circuit, body=Chain((Block("body", singles(cheaper[:, 0], cheaper[:, 1:])),)))


def undone(gates: Gates) -> NDArray[np.bool_]:
    """Return a Boolean array that says which gates are later undone by an identical gate.

    Such a pair may be replaced by cheaper gates that are right only up to a sign, since the two
    signs cancel.
    """
    # That holds for the opening gates that the closing ones repeat backwards, and for those closing
    # ones, provided that no gate between the two parts changes one of their qubits. `gates` has one
    # row for each gate, and no Hadamard.
    mirrored = np.logical_and.accumulate((gates == gates[::-1]).all(axis=1))[: len(gates) // 2]
    outer = int(mirrored.sum())
    middle = gates[outer : len(gates) - outer]
    written = [*middle[middle[:, 0] < Z, 3], *middle[middle[:, 0] == CSWAP, 2]]
    found = np.zeros(len(gates), np.bool_)
    if outer and not np.isin(written, gates[:outer, 1:]).any():
        found[:outer] = found[-outer:] = True
    return found


def _relative(kind: int, a: int, b: int, c: int) -> list[tuple[int, ...]]:
    """Return cheaper gates that act like a Toffoli or a controlled swap, up to a sign.

    The gate to replace is of type `kind`, on the qubits `a`, `b` and `c`. Any other kind of gate is
    returned unchanged.
    """
    # The first control acts only once, so on a chip it may lie furthest away.
    if kind == CSWAP:
        return [(CX, c, b, b), *_relative(CCX, a, b, c), (CX, c, b, b)]
    if kind != CCX:
        return [(kind, a, b, c)]
    turn, back, from_b = (TURN, c, c, c), (TURN_BACK, c, c, c), (CX, b, c, c)
    return [turn, from_b, turn, (CX, a, c, c), back, from_b, back]
