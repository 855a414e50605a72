"""Cirq's transformers, as its manual chains them and as tuned."""

from collections.abc import Callable
from functools import partial

import cirq

from qsubstr.chips.compilers import trials
from qsubstr.chips.compilers.cirq_routing import Routed, best_route, route
from qsubstr.chips.models.chip import Chip
from qsubstr.chips.models.cirq_chips import CZ_GATES, measured_apart, native


def default(circuit: cirq.Circuit, chip: Chip, seed: int) -> cirq.Circuit:
    """Optimise, route and optimise again. None of these draws on the seed."""
    return _compiled(_optimised(circuit), chip, partial(route, chip=chip))


def tuned(circuit: cirq.Circuit, chip: Chip, seed: int) -> cirq.Circuit:
    """With an exact Toffoli in six CX, and the best of several routings that look far ahead."""
    count = trials(sum(1 for _ in circuit.all_operations()))
    return _compiled(
        in_pairs(circuit), chip, partial(best_route, chip=chip, trials=count, seed=seed)
    )


def in_pairs(circuit: cirq.Circuit) -> cirq.Circuit:
    """With no gate on three qubits. Cirq's own Toffoli is made for a line, and takes eight CX."""
    return cirq.Circuit(map(_in_pairs, circuit.all_operations()))


def _in_pairs(operation: cirq.Operation) -> cirq.OP_TREE:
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
    """The last measurement waits until after the routing, or swaps might follow it."""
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
    """Repeating the optimiser until nothing changes takes three times as long, and saves no CZ."""
    return cirq.optimize_for_target_gateset(circuit, gateset=CZ_GATES, ignore_failures=False)
