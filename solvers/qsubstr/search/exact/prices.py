"""Estimates of the seconds that simulating and counting circuits takes on a typical machine.

They decide whether a search's exact failure probability or mean cost is too slow to compute. They
come from the sizes of circuits and not from a clock, so that the same input is always accepted or
always refused. They hold for the built-in simulator, and `Backend.seconds` adds any extra time of
another one.
"""

from qsubstr.circuits.gates import GateCircuit

CHECK = 4e-6  # looking up whether one index is marked, once that is known for all


def simulation(circuit: GateCircuit, branches: int) -> float:
    """Estimate the seconds to simulate an oracle's `circuit` on many indices at once.

    `branches` is the number of indices.
    """
    return 0.002 + circuit.gates * (1e-8 + 4e-13 * branches)


def distribution(branches: int) -> float:
    """Estimate the seconds to compute a circuit's measurement probabilities.

    `branches` is the number of indices searched. The time to simulate the oracle is not included.
    """
    # `simulation` estimates that time.
    return 2e-4 + 3e-8 * branches


def counting(circuit: GateCircuit) -> float:
    """Estimate the seconds that it takes to count the depth and gates of `circuit`."""
    return 2e-4 + 2e-8 * circuit.qubits
