"""Heralds: measurements of the work qubits that give a fault away.

A heralded circuit measures every qubit but the result before each Hadamard layer, or at its end if
it has none. Without a fault, each such round reads what the circuit loaded. A shot that reads
anything else is *dropped*. A device may stop it once the Grover iteration under way has ended.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.gates import KIND, Block, Circuit, H, X, expand, hadamard_stretches


def between_rounds(circuit: Circuit) -> list[list[Block]]:
    """The circuit's blocks in order, with a round of heralds between each list and the next."""
    if not circuit.herald:
        return [list(circuit.blocks)]
    found: list[list[Block]] = [[]]
    parts = {block: _parted(block) for block in dict.fromkeys(circuit.blocks)}
    for part in (part for block in circuit.blocks for part in parts[block]):
        if _has_hadamards(part):
            found.append([])
        found[-1].append(part)
    return found if len(found) > 1 else [*found, []]


def watched(circuit: Circuit) -> NDArray[np.int64]:
    """The qubits that a round measures."""
    return np.setdiff1d(np.arange(circuit.qubits), circuit.measured, assume_unique=True)


def loaded(circuit: Circuit) -> NDArray[np.uint8]:
    """Each qubit's value after the X gates that prepare the circuit."""
    bits, runs = circuit.prepare.from_zeros(circuit.qubits)
    np.bitwise_xor.at(bits, expand(runs[runs[:, KIND] == X])[:, 3], 1)
    return bits


def dropped(circuit: Circuit, failed: int) -> int:
    """What stands for a shot whose round `failed` was its first wrong one: ~(iterations run)."""
    searches = _has_hadamards(circuit.prepare.blocks[-1])
    return ~((failed + 1) // 2 if searches else circuit.repeats)


def judged(circuit: Circuit, values: Sequence[int], heralds: NDArray[np.integer]) -> list[int]:
    """Each shot's value, or its `dropped`. A row of `heralds` is a shot's rounds, end to end."""
    expected = loaded(circuit)[watched(circuit)]
    wrong = (heralds.reshape(len(values), -1, len(expected)) != expected).any(axis=2)
    return [
        dropped(circuit, int(rounds.argmax())) if rounds.any() else value
        for value, rounds in zip(values, wrong, strict=True)
    ]


def _has_hadamards(block: Block) -> bool:
    return not block.loads and bool((block.pattern[:, KIND] == H).any())


def _parted(block: Block) -> list[Block]:
    if not _has_hadamards(block):
        return [block]
    return [Block(block.name, runs) for runs in hadamard_stretches(block.runs)]
