"""Cirq's router with a search for where to start, which Qiskit's has built in."""

from collections.abc import Iterator
from typing import NamedTuple

import cirq
import networkx
import numpy as np

from qsubstr.chips.models.chip import Chip

Layout = dict[cirq.Qid, cirq.Qid]

_LOOKAHEAD = 50  # steps of two-qubit gates; the router's default is 8
_PATCHES = 40  # the most that are compared


class Routed(NamedTuple):
    """A circuit on the chip's couplings, and where each qubit of the original ends."""

    circuit: cirq.Circuit
    final: Layout


def route(circuit: cirq.Circuit, chip: Chip, start: Layout | None = None, **options: int) -> Routed:
    """One pass of `RouteCQC`, from its own first layout unless there is a `start`."""
    router = cirq.RouteCQC(networkx.relabel_nodes(chip.graph(), cirq.LineQubit))
    mapper = None if start is None else cirq.HardCodedInitialMapper(start)
    routed, first, moved = router.route_circuit(circuit, initial_mapper=mapper, **options)  # type: ignore[arg-type]
    return Routed(routed.unfreeze(), {qubit: moved[place] for qubit, place in first.items()})


def best_route(circuit: cirq.Circuit, chip: Chip, trials: int, seed: int) -> Routed:
    """The cheapest from several first layouts, each improved by routing there and back again.

    Where a circuit's qubits end is a good place for the reversed circuit to start.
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
    """On the chip's best patches: the router's own layout, and then random ones."""
    qubits, graph = sorted(circuit.all_qubits()), chip.graph()
    for one, other in graph.edges:
        graph[one][other]["weight"] = _weight(chip, one, other)
    centres = random.permutation(sorted(graph))[: None if chip.noisy else _PATCHES].tolist()
    patches = list(dict.fromkeys(_patch(graph, centre, len(qubits)) for centre in centres))

    def spread(patch: tuple[int, ...]) -> float:
        """What it costs for all its qubits to meet, and to be read."""
        meeting = networkx.wiener_index(graph.subgraph(patch), weight="weight")
        return float(meeting + chip.errors.faults((), patch))

    best = sorted(patches, key=spread)[: max(1, trials // 2)]
    own = networkx.relabel_nodes(graph.subgraph(best[0]), cirq.LineQubit)
    yield cirq.LineInitialMapper(own).initial_mapping(circuit)
    for number in range(trials - 1):
        places = random.permutation(best[number % len(best)]).tolist()
        yield dict(zip(qubits, map(cirq.LineQubit, places), strict=True))


def _patch(graph: networkx.Graph, centre: int, size: int) -> tuple[int, ...]:
    """So many qubits that are nearest to `centre`. They are connected."""
    distances = networkx.single_source_dijkstra_path_length(graph, centre)
    return tuple(sorted(sorted(distances, key=distances.get)[:size]))


def _weight(chip: Chip, one: int, other: int) -> float:
    """The cost of one CZ: its stated error, or else the same for all."""
    return chip.errors.pairs.get((min(one, other), max(one, other))) or 1e-3


def _cost(routed: cirq.Circuit, chip: Chip) -> float:
    """Of its CZ once it is optimised. A swap takes three, but only one more beside another gate."""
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
