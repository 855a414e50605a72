"""The facts by which to check one of our circuits: its size and its right outcomes."""

import math
from typing import Any

import numpy as np

from qsubstr.outputs.circuit import Circuit


def facts_of(built: Circuit) -> dict[str, Any]:
    """Return a dict with a circuit's qubits, depth, gates and Toffolis, and its right outcomes.

    For a Grover search, "marked" lists the indices that the oracle marks, and "marked_probability"
    is the chance of measuring one. Both come from simulating the gates. For any other circuit these
    two and "iterations" are None.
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
    """Return the number of iterations, at least 1, that makes a Grover search likeliest to succeed.

    It follows from the share of indices that the oracle of the circuit `built` marks, which is
    found by simulation. Only the first few iterations, or those up to the first peak, are
    considered.
    """
    from qsubstr.simulator.effect import marks

    share = float(marks(built._circuit).mean())
    if share > 1 / 4:  # one iteration may overshoot, and a later one then does better
        angle = math.asin(math.sqrt(share))
        return max((1, 2, 3), key=lambda k: round(math.sin((2 * k + 1) * angle) ** 2, 6))
    return max(1, round(math.pi / (4 * math.asin(math.sqrt(share))) - 0.5)) if share else 1
