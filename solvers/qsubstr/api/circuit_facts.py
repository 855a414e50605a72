"""The facts by which to check one of our circuits: its size and its right outcomes."""

import math
from typing import Any

import numpy as np

from qsubstr.outputs.circuit import Circuit


def facts_of(built: Circuit) -> dict[str, Any]:
    """Return a circuit's counts, and for a Grover search its marked indices and their probability.

    Those come from simulating its gates. For any other circuit they and `iterations` are None.
    """
    from qsubstr.simulator.effect import marks

    gates = built._circuit
    facts: dict[str, Any] = {"iterations": gates.repeats if gates.is_search else None}
    facts |= {name: int(getattr(built, name)) for name in ("qubits", "depth", "gates", "toffolis")}
    if not gates.is_search:
        return facts | {"marked": None, "marked_probability": None}
    chances, marked = built.probabilities(), marks(gates)
    probability = round(float(chances[marked].sum()), 12)  # further digits differ by machine
    return facts | {"marked": np.flatnonzero(marked).tolist(), "marked_probability": probability}


def best_iterations(built: Circuit) -> int:
    """Return the number of Grover iterations, at least 1, that suits a search's marked indices."""
    from qsubstr.simulator.effect import marks

    share = float(marks(built._circuit).mean())
    if share > 1 / 4:  # one iteration may overshoot, and a later one then does better
        angle = math.asin(math.sqrt(share))
        return max((1, 2, 3), key=lambda k: round(math.sin((2 * k + 1) * angle) ** 2, 6))
    return max(1, round(math.pi / (4 * math.asin(math.sqrt(share))) - 0.5)) if share else 1
