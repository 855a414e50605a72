"""The work of an exact sum's parts, in seconds of a typical machine.

It is reckoned from gates and branches and not from a clock, so that the same input always gets the
same verdict. A backend adds what it takes beyond these.
"""

from qsubstr.circuits.gates import GateCircuit

CHECK = 4e-6  # following a path through a check whose answer is known


def simulation(circuit: GateCircuit, branches: int) -> float:
    """Running an oracle's gates on all branches."""
    return 0.002 + circuit.gates * (1e-8 + 4e-13 * branches)


def distribution(branches: int) -> float:
    """The probabilities, once the oracle's effect is known."""
    return 2e-4 + 3e-8 * branches


def counting(circuit: GateCircuit) -> float:
    """Finding its depth and gates."""
    return 2e-4 + 2e-8 * circuit.qubits
