"""Heralds: extra measurements that reveal a fault, so that the faulty shot can be discarded.

At a *checkpoint*, a heralded circuit measures every qubit but the result. There is one before each
Hadamard layer, or at the end if there is no such layer. Without a fault, a checkpoint reads what
the circuit loaded. A shot that reads anything else is *dropped*, and hardware may stop it once the
Grover iteration under way has ended.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import KIND, Block, GateCircuit, H, X, expand, hadamard_stretches


def between_checkpoints(circuit: GateCircuit) -> list[list[Block]]:
    """Split a circuit's gates into lists, at the points where it measures qubits to detect faults.

    A circuit without such measurements gives a single list.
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
    """Return the qubits that are measured to detect faults: all but those of the result."""
    return np.setdiff1d(np.arange(circuit.qubits), circuit.measured, assume_unique=True)


def loaded(circuit: GateCircuit) -> NDArray[np.uint8]:
    """Return each qubit's value after the X gates that prepare the circuit.

    A measurement that looks for faults must read these values.
    """
    bits, bands = circuit.prepare.from_zeros(circuit.qubits)
    np.bitwise_xor.at(bits, expand(bands[bands[:, KIND] == X])[:, 3], 1)
    return bits


def dropped(circuit: GateCircuit, failed: int) -> int:
    """Return the negative number that replaces the measured value of a faulty shot.

    It is `~k`, where k is how many Grover iterations ran before the shot could be stopped.
    """
    # `failed` counts from 0 to the first checkpoint that read wrong.
    searches = _has_hadamards(circuit.prepare.blocks[-1])
    return ~((failed + 1) // 2 if searches else circuit.repeats)


def judged(circuit: GateCircuit, values: Sequence[int], heralds: NDArray[np.integer]) -> list[int]:
    """Return each shot's measured value, or a negative number if a fault was detected in it.

    `heralds` has each shot's results of the extra measurements that detect faults.
    """
    # The bits of a shot's checkpoints lie end to end. `dropped` gives the negative number.
    expected = loaded(circuit)[watched(circuit)]
    wrong = (heralds.reshape(len(values), -1, len(expected)) != expected).any(axis=2)
    return [
        dropped(circuit, int(checkpoints.argmax())) if checkpoints.any() else value
        for value, checkpoints in zip(values, wrong, strict=True)
    ]


def _has_hadamards(block: Block) -> bool:
    """Return whether the block has a Hadamard gate."""
    return not block.loads and bool((block.pattern[:, KIND] == H).any())


def _parted(block: Block) -> list[Block]:
    """Split a block into blocks that each have only Hadamard gates or none."""
    if not _has_hadamards(block):
        return [block]
    return [Block(block.name, bands) for bands in hadamard_stretches(block.bands)]
