"""Routing a circuit onto a chip's couplings with Cirq, from the best of several layouts.

A *layout* says on which qubit of the chip each qubit of the circuit sits. Qiskit's router searches
for a good first layout by itself. Cirq's does not, so this file adds that search.
"""

from collections.abc import Iterator
from typing import NamedTuple

import cirq
import networkx
import numpy as np

from qsubstr.chips.models.chip import Chip

Layout = dict[cirq.Qid, cirq.Qid]

_LOOKAHEAD = 50  # layers of two-qubit gates that the router looks ahead; its default is 8
_PATCHES = 40  # the most groups of neighbouring qubits that are compared on a chip without noise


class Routed(NamedTuple):
    """A circuit with swaps added to fit a chip's couplings.

    `final` says on which of the chip's qubits each qubit of the original circuit ends.
    """

    circuit: cirq.Circuit
    final: Layout


def route(circuit: cirq.Circuit, chip: Chip, start: Layout | None = None, **options: int) -> Routed:
    """Add swaps so that every two-qubit gate acts on coupled qubits, by one run of `RouteCQC`.

    `start` says where on the chip each qubit begins. Without it, Cirq chooses. `options` go to
    Cirq's `route_circuit`.
    """
    router = cirq.RouteCQC(networkx.relabel_nodes(chip.graph(), cirq.LineQubit))
    mapper = None if start is None else cirq.HardCodedInitialMapper(start)
    routed, first, moved = router.route_circuit(circuit, initial_mapper=mapper, **options)  # type: ignore[arg-type]
    return Routed(routed.unfreeze(), {qubit: moved[place] for qubit, place in first.items()})


def best_route(circuit: cirq.Circuit, chip: Chip, trials: int, seed: int) -> Routed:
    """Route the circuit from `trials` first placements of its qubits, and return the cheapest.

    Each placement is tried as it is, and again after routing the circuit forwards and then
    backwards. That tends to improve it, since the reversed circuit ends where the original starts
    well.
    """
    qubits = sorted(circuit.all_qubits())
    pairs = [each for each in circuit.all_operations() if len(each.qubits) == 2]
    there, back = (cirq.Circuit(cirq.I.on_each(qubits), way) for way in (pairs, pairs[::-1]))
    tried: list[tuple[float, Layout]] = []
    for start in _layouts(there, chip, trials, np.random.default_rng(seed)):
        for last in (False, True):
            routed = route(there, chip, start, lookahead_radius=_LOOKAHEAD)
            tried.append((_cost(routed.circuit, chip), start))
            if not last:
                start = route(back, chip, routed.final, lookahead_radius=_LOOKAHEAD).final
    start = min(tried, key=lambda each: each[0])[1]
    return route(circuit, chip, start, lookahead_radius=_LOOKAHEAD)


def _layouts(
    circuit: cirq.Circuit, chip: Chip, trials: int, random: np.random.Generator
) -> Iterator[Layout]:
    """Yield `trials` placements of the circuit's qubits on the chip, for a router to start from.

    They lie on the groups of neighbouring qubits that are best connected and least noisy. The first
    placement is Cirq's own choice on the best group, and the others are random.
    """
    qubits, graph = sorted(circuit.all_qubits()), chip.graph()
    for one, other in graph.edges:
        graph[one][other]["weight"] = _weight(chip, one, other)
    centres = random.permutation(sorted(graph))[: None if chip.noisy else _PATCHES].tolist()
    patches = list(dict.fromkeys(_patch(graph, centre, len(qubits)) for centre in centres))

    def spread(patch: tuple[int, ...]) -> float:
        """Score a group of the chip's qubits as a place for the circuit, where lower is better.

        The score adds the error-weighted distances between all its pairs to its readout errors.
        """
        meeting = networkx.wiener_index(graph.subgraph(patch), weight="weight")
        return float(meeting + chip.errors.faults((), patch))

    best = sorted(patches, key=spread)[: max(1, trials // 2)]
    own = networkx.relabel_nodes(graph.subgraph(best[0]), cirq.LineQubit)
    yield cirq.LineInitialMapper(own).initial_mapping(circuit)
    for number in range(trials - 1):
        places = random.permutation(best[number % len(best)]).tolist()
        yield dict(zip(qubits, map(cirq.LineQubit, places), strict=True))


def _patch(graph: networkx.Graph, centre: int, size: int) -> tuple[int, ...]:
    """Return the `size` qubits of the chip that are nearest to `centre`. They are connected."""
    distances = networkx.single_source_dijkstra_path_length(graph, centre)
    return tuple(sorted(sorted(distances, key=distances.get)[:size]))


def _weight(chip: Chip, one: int, other: int) -> float:
    """Return the cost of a CZ between two qubits: its stated error rate, or 0.001 without one."""
    return chip.errors.pairs.get((min(one, other), max(one, other))) or 1e-3


def _cost(routed: cirq.Circuit, chip: Chip) -> float:
    """Estimate the summed error rates of the CZ gates that a routed circuit has once optimised.

    A swap takes three CZ, but adds only one if it is next to another gate on the same two qubits.
    """
    total, latest = 0.0, dict[cirq.Qid, cirq.Operation]()
    for operation in (each for each in routed.all_operations() if len(each.qubits) == 2):
        one, other = operation.qubits
        before = latest.get(one) if latest.get(one) is latest.get(other) else None
        gates = 3 if operation.gate == cirq.SWAP else 1
        if before and (before.gate == cirq.SWAP) != (operation.gate == cirq.SWAP):
            gates -= 2
        total += gates * _weight(chip, one.x, other.x)  # type: ignore[attr-defined]
        latest[one] = latest[other] = operation
    return total
