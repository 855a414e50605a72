"""Two compilers made of Cirq's transformers: `default` follows Cirq's manual, `tuned` is ours."""

from collections.abc import Callable
from functools import partial

import cirq

from qsubstr.chips.compilers import trials
from qsubstr.chips.compilers.cirq_routing import Routed, best_route, route
from qsubstr.chips.models.chip import Chip
from qsubstr.chips.models.cirq_chips import CZ_GATES, measured_apart, native


def default(circuit: cirq.Circuit, chip: Chip, seed: int) -> cirq.Circuit:
    """Compile the circuit for the chip as Cirq's manual does: optimise, route, optimise again.

    None of these steps is random, so `seed` is not used.
    """
    return _compiled(_optimised(circuit), chip, partial(route, chip=chip))


def tuned(circuit: cirq.Circuit, chip: Chip, seed: int) -> cirq.Circuit:
    """Compile the circuit for the chip with Cirq, taking more care than its manual does.

    Each Toffoli becomes six CX, and the best of several routings that look far ahead is kept.
    """
    count = trials(sum(1 for _ in circuit.all_operations()))
    return _compiled(
        in_pairs(circuit), chip, partial(best_route, chip=chip, trials=count, seed=seed)
    )


def in_pairs(circuit: cirq.Circuit) -> cirq.Circuit:
    """Return the circuit with each Toffoli and controlled swap in gates on one or two qubits.

    A Toffoli takes six CX here. Cirq's own decomposition is made for qubits on a line, and takes
    eight.
    """
    return cirq.Circuit(map(_in_pairs, circuit.all_operations()))


def _in_pairs(operation: cirq.Operation) -> cirq.OP_TREE:
    """Return a Toffoli or controlled swap as smaller gates, and any other operation as it is."""
    if operation.gate not in (cirq.CCX, cirq.CSWAP):
        return operation
    a, b, c = operation.qubits
    if operation.gate == cirq.CSWAP:
        return [cirq.CX(c, b), _in_pairs(cirq.CCX(a, b, c)), cirq.CX(c, b)]
    onto_c = [cirq.CX(b, c), cirq.T(c) ** -1, cirq.CX(a, c), cirq.T(c)]
    between = [cirq.T(b), cirq.CX(a, b), cirq.T(a), cirq.T(b) ** -1, cirq.CX(a, b)]
    return [cirq.H(c), onto_c, onto_c, cirq.H(c), between]


def _compiled(
    circuit: cirq.Circuit, chip: Chip, router: Callable[[cirq.Circuit], Routed]
) -> cirq.Circuit:
    """Route the circuit with `router`, optimise it, and return it in the chip's own gates.

    The last measurement is added back only after the routing, since swaps might otherwise follow
    it.
    """
    numbered = {q: cirq.LineQubit(n) for n, q in enumerate(sorted(circuit.all_qubits()))}
    operations = list(circuit.transform_qubits(numbered.__getitem__).all_operations())
    last = [each for each in operations if cirq.is_measurement(each)][-1:]
    gates = cirq.Circuit(each for each in operations if each not in last)
    if chip.pairs is not None and gates:
        gates.append(cirq.I.on_each(q for each in last for q in each.qubits))
        gates, final = router(gates)
        last = [each.transform_qubits(final.__getitem__) for each in last]
    return native(measured_apart(_optimised(gates) + cirq.Circuit(last)), chip)


def _optimised(circuit: cirq.Circuit) -> cirq.Circuit:
    """Return the circuit in CZ and one-qubit gates, after one pass of Cirq's optimiser.

    Repeating the optimiser until nothing changes takes three times as long, and saves no CZ.
    """
    return cirq.optimize_for_target_gateset(circuit, gateset=CZ_GATES, ignore_failures=False)
