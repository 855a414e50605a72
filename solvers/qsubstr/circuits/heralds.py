"""Heralds: extra measurements that reveal hardware errors, so that a spoilt shot can be discarded.

A *shot* is one execution of a circuit. At a *checkpoint*, a circuit with heralds measures every
qubit except those of its result. There is a checkpoint before each layer of Hadamard gates, or one
at the end if there is no such layer. Without an error, each measured qubit still has the value that
the circuit wrote into it at the start. A shot that reads anything else is *dropped* (discarded),
and hardware may stop it once the Grover iteration under way has ended.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import KIND, Block, GateCircuit, H, X, expand, hadamard_stretches


def between_checkpoints(circuit: GateCircuit) -> list[list[Block]]:
    """Split a circuit's gates into lists, at the points where it measures qubits to detect errors.

    Each list holds blocks (named groups of gates), and one such measurement belongs between each
    list and the next. A circuit without these measurements gives a single list.
    """
    if not circuit.herald:
        return [list(circuit.blocks)]
    found: list[list[Block]] = [[]]
    parts = {block: _parted(block) for block in dict.fromkeys(circuit.blocks)}
    for part in (part for block in circuit.blocks for part in parts[block]):
        if _has_hadamards(part):
            found.append([])
        found[-1].append(part)
    return found if len(found) > 1 else [*found, []]


def watched(circuit: GateCircuit) -> NDArray[np.int64]:
    """Return the qubits that are measured along the way to detect hardware errors.

    They are all the circuit's qubits except those that hold its result.
    """
    return np.setdiff1d(np.arange(circuit.qubits), circuit.measured, assume_unique=True)


def loaded(circuit: GateCircuit) -> NDArray[np.uint8]:
    """Return each qubit's value, 0 or 1, after the X gates that write the circuit's input.

    An oracle restores the qubits that it uses. So if a qubit outside the result reads another value
    between oracle calls, a hardware error has occurred.
    """
    bits, bands = circuit.prepare.from_zeros(circuit.qubits)
    np.bitwise_xor.at(bits, expand(bands[bands[:, KIND] == X])[:, 3], 1)
    return bits


def dropped(circuit: GateCircuit, failed: int) -> int:
    """Return the negative number that is reported, in place of a result, for a discarded shot.

    The circuit measures its work qubits at several checkpoints. A shot (one execution) is discarded
    if a checkpoint reads an unexpected value, which reveals a hardware error. `failed` is the
    number of the first such checkpoint, counted from 0.

    The result is -1 - k, where k is the number of Grover iterations that count as run: hardware is
    assumed to finish the iteration under way, and then stop. A circuit that is no Grover search
    counts as run in full, so k is `circuit.repeats`.
    """
    searches = _has_hadamards(circuit.prepare.blocks[-1])
    return ~((failed + 1) // 2 if searches else circuit.repeats)


def judged(circuit: GateCircuit, values: Sequence[int], heralds: NDArray[np.integer]) -> list[int]:
    """Return the shots' results, with a negative number for each shot that shows a hardware error.

    `values` has the result of each shot (one execution of `circuit`). `heralds` has, for each shot,
    the bits of all the extra measurements of its work qubits, end to end. A shot shows an error if
    any of those bits differs from the value that its qubit was given at the start. The function
    `dropped` chooses the negative number.
    """
    expected = loaded(circuit)[watched(circuit)]
    wrong = (heralds.reshape(len(values), -1, len(expected)) != expected).any(axis=2)
    return [
        dropped(circuit, int(checkpoints.argmax())) if checkpoints.any() else value
        for value, checkpoints in zip(values, wrong, strict=True)
    ]


def _has_hadamards(block: Block) -> bool:
    """Return whether this group of gates includes a Hadamard gate."""
    return not block.loads and bool((block.pattern[:, KIND] == H).any())


def _parted(block: Block) -> list[Block]:
    """Split a group of gates into consecutive groups that each have only Hadamard gates or none."""
    if not _has_hadamards(block):
        return [block]
    return [Block(block.name, bands) for bands in hadamard_stretches(block.bands)]
