"""Our circuits as Cirq's."""

import math
from collections import defaultdict
from itertools import chain

import cirq

from qsubstr.circuits import heralds
from qsubstr.circuits.gates import Block, GateCircuit, expand
from qsubstr.circuits.relative_toffolis import SDK_ARITY
from qsubstr.system.cache import Recent

HERALD = "herald_"  # with its number, the key of a checkpoint
GATES = (cirq.H, cirq.X, cirq.CX, cirq.CCX, cirq.CSWAP, cirq.Z, cirq.CZ)
_WITH_TURNS = (*GATES, cirq.ry(math.pi / 4), cirq.ry(-math.pi / 4))


class CirqLowering:
    """Lowers the circuits of one run. A block that several of them share is built once."""

    def __init__(self) -> None:
        self._blocks: Recent[list[cirq.Moment]] = Recent(512)
        self._named: defaultdict[str, list[cirq.Qid]] = defaultdict(list)

    def flat(self, circuit: GateCircuit) -> cirq.Circuit:
        """The circuit with each gate as early as it can be.

        The measurement's key is the name of the measured register.
        """
        moments, measurement = self._moments(circuit, shared=False)
        result = cirq.Circuit(operation for moment in moments for operation in moment)
        result.append(measurement)
        return result

    def in_blocks(self, circuit: GateCircuit) -> cirq.Circuit:
        """The same gates in the blocks' own moments, which are shared and not built again."""
        moments, measurement = self._moments(circuit, shared=True)
        return cirq.Circuit.from_moments(*moments, *measurement)

    def _moments(
        self, circuit: GateCircuit, *, shared: bool
    ) -> tuple[list[cirq.Moment], list[cirq.Moment]]:
        qubits = self._qubits(circuit)

        def lowered(block: Block) -> list[cirq.Moment]:
            # Where the registers below a block's last qubit start decides its qubits' names.
            names = [(n, s.start) for n, s in circuit.registers.items() if s.start < block.reach]
            return self._blocks.get((block.digest, *names), lambda: _moments_of(block, qubits))

        def in_layers(block: Block) -> list[cirq.Moment]:
            if block.undoes:
                return in_layers(block.undoes)[::-1]
            return [moment for layer in block.layers for moment in lowered(layer)]

        lower = in_layers if shared else lowered
        first, *later = heralds.between_checkpoints(circuit)
        of = {block: lower(block) for block in dict.fromkeys(chain(first, *later)) if block.gates}
        moments = [moment for block in first for moment in of.get(block, ())]
        for number, blocks in enumerate(later):
            watched = [qubits[q] for q in heralds.watched(circuit)]
            moments.append(cirq.Moment(cirq.measure(watched, key=f"{HERALD}{number}")))
            moments += [moment for block in blocks for moment in of.get(block, ())]
        if not circuit.measured:
            return moments, []
        key = next(name for name, span in circuit.registers.items() if circuit.measured[0] in span)
        return moments, [cirq.Moment(cirq.measure(*(qubits[q] for q in circuit.measured), key=key))]

    def _qubits(self, circuit: GateCircuit) -> list[cirq.Qid]:
        qubits = []
        for name, span in circuit.registers.items():
            named = self._named[name]
            named += cirq.NamedQubit.range(len(named), len(span), prefix=f"{name}_")
            qubits += named[: len(span)]
        return qubits


def lower(circuit: GateCircuit) -> cirq.Circuit:
    """One circuit with each gate as early as it can be."""
    return CirqLowering().flat(circuit)


def _moments_of(block: Block, qubits: list[cirq.Qid]) -> list[cirq.Moment]:
    """The block's gates in their order. A gate on a busy qubit starts the next moment."""
    layers: list[list[cirq.Operation]] = [[]]
    busy: set[int] = set()
    for kind, *operands in expand(block.bands).tolist():
        if not busy.isdisjoint(operands):
            layers.append([])
            busy.clear()
        busy.update(operands)
        layers[-1].append(
            cirq.GateOperation(_WITH_TURNS[kind], [qubits[q] for q in operands[: SDK_ARITY[kind]]])
        )
    return [cirq.Moment.from_ops(*layer) for layer in layers]
