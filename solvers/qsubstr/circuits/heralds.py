"""Heralds: measurements of the work qubits that give a fault away.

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
    """The circuit's blocks in order, with a checkpoint between each list and the next."""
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
    """The qubits that a checkpoint measures."""
    return np.setdiff1d(np.arange(circuit.qubits), circuit.measured, assume_unique=True)


def loaded(circuit: GateCircuit) -> NDArray[np.uint8]:
    """Each qubit's value after the X gates that prepare the circuit."""
    bits, bands = circuit.prepare.from_zeros(circuit.qubits)
    np.bitwise_xor.at(bits, expand(bands[bands[:, KIND] == X])[:, 3], 1)
    return bits


def dropped(circuit: GateCircuit, failed: int) -> int:
    """What stands for a shot that first went wrong at checkpoint `failed`: ~(iterations run)."""
    searches = _has_hadamards(circuit.prepare.blocks[-1])
    return ~((failed + 1) // 2 if searches else circuit.repeats)


def judged(circuit: GateCircuit, values: Sequence[int], heralds: NDArray[np.integer]) -> list[int]:
    """Each shot's value, or its `dropped`. `heralds` has each shot's checkpoints, end to end."""
    expected = loaded(circuit)[watched(circuit)]
    wrong = (heralds.reshape(len(values), -1, len(expected)) != expected).any(axis=2)
    return [
        dropped(circuit, int(checkpoints.argmax())) if checkpoints.any() else value
        for value, checkpoints in zip(values, wrong, strict=True)
    ]


def _has_hadamards(block: Block) -> bool:
    return not block.loads and bool((block.pattern[:, KIND] == H).any())


def _parted(block: Block) -> list[Block]:
    if not _has_hadamards(block):
        return [block]
    return [Block(block.name, bands) for bands in hadamard_stretches(block.bands)]
