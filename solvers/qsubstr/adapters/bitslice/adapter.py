"""The `bitslice` solver."""

from typing import TYPE_CHECKING, Any

import numpy as np

from qsubstr.adapters.quantum import QuantumAdapter, Sizes, describe, largest_call, too_long
from qsubstr.core.task import Task
from qsubstr.system.memory import shortfall

if TYPE_CHECKING:
    from qsubstr.search.backend import Backend

SIZES: Sizes = {"shallow": 1 << 20, "lean": 1 << 18, "paper": 1 << 17, "narrow": 1 << 10}


class BitsliceAdapter(QuantumAdapter):
    """Our gate arrays on the bit-sliced simulator, with no SDK between them."""

    name = "bitslice"
    summary = "the circuits on our bit-sliced simulator"
    limit = describe(SIZES)
    default_circuit = "shallow"
    import_seconds, gate_seconds = 0.8, 1e-6

    def too_large(self, task: Task) -> str | None:
        if reason := too_long(task, SIZES):
            return reason
        gates = largest_call(task)[1]
        return shortfall(60 * gates + min(40 * gates, 1e9))

    def backend(self, task: Task, random: np.random.Generator) -> "Backend[Any]":
        from qsubstr.adapters.bitslice.backend import Bitslice

        return Bitslice(random)
