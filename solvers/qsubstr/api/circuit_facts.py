"""The facts by which to check one of our circuits: its size and its right outcomes."""

import math
from typing import Any

import numpy as np

from qsubstr.circuits.gates import KIND, H
from qsubstr.outputs.circuit import Circuit


def facts_of(built: Circuit) -> dict[str, Any]:
    """Return a circuit's counts, and for a Grover search its marked indices and their probability.

    The last three facts are None for any other circuit. They come from simulating its gates.
    """
    from qsubstr.simulator.effect import marks

    gates = built._circuit
    facts: dict[str, Any] = dict.fromkeys(("iterations", "marked", "marked_probability"))
    if gates.measured and (gates.prepare.bands[:, KIND] == H).any():
        chances, marked = built.probabilities(), marks(gates)
        facts = {
            "iterations": gates.repeats,
            "marked": np.flatnonzero(marked).tolist(),
            "marked_probability": round(float(chances[marked].sum()), 12),  # alike on any machine
        }
    counts = {name: int(getattr(built, name)) for name in ("qubits", "depth", "gates", "toffolis")}
    return {"iterations": facts.pop("iterations"), **counts, **facts}


def best_iterations(built: Circuit) -> int:
    """Return the number of Grover iterations, at least 1, that suits a search's marked indices."""
    from qsubstr.simulator.effect import marks

    share = float(marks(built._circuit).mean())
    if share > 1 / 4:  # one iteration may overshoot, and a later one then does better
        angle = math.asin(math.sqrt(share))
        return max((1, 2, 3), key=lambda k: round(math.sin((2 * k + 1) * angle) ** 2, 6))
    return max(1, round(math.pi / (4 * math.asin(math.sqrt(share))) - 0.5)) if share else 1
