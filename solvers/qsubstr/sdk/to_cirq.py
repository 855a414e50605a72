"""Converting our circuits to `cirq.Circuit`s, which is called *lowering* them.

Our circuits consist of *blocks*, which are named groups of gates. A *checkpoint* is a measurement
of the work qubits in mid-circuit, which detects faults.
"""

import math
from collections import defaultdict
from itertools import chain

import cirq

from qsubstr.circuits import heralds
from qsubstr.circuits.gates import Block, GateCircuit, expand
from qsubstr.circuits.relative_toffolis import SDK_ARITY
from qsubstr.system.cache import Recent

HERALD = "herald_"  # a checkpoint's measurement key is this, followed by the checkpoint's number
GATES = (cirq.H, cirq.X, cirq.CX, cirq.CCX, cirq.CSWAP, cirq.Z, cirq.CZ)
_WITH_TURNS = (*GATES, cirq.ry(math.pi / 4), cirq.ry(-math.pi / 4))


class CirqLowering:
    """A converter of our circuits to Cirq's, for the circuits of one run.

    It caches the moments of recent blocks (named groups of gates), so a block that several circuits
    share is converted once.
    """

    def __init__(self) -> None:
        self._blocks: Recent[list[cirq.Moment]] = Recent(512)
        self._named: defaultdict[str, list[cirq.Qid]] = defaultdict(list)

    def flat(self, circuit: GateCircuit) -> cirq.Circuit:
        """Return the circuit as a `cirq.Circuit`, with each gate as early as it can be.

        The key of the final measurement is the name of the measured register.
        """
        moments, measurement = self._moments(circuit, shared=False)
        result = cirq.Circuit(operation for moment in moments for operation in moment)
        result.append(measurement)
        return result

    def in_blocks(self, circuit: GateCircuit) -> cirq.Circuit:
        """Return the circuit as a `cirq.Circuit` that is put together from cached moments.

        It has the same gates as `flat` gives. But each block (named group of gates) keeps its own
        moments, which circuits share, so it is faster to build and may have more moments.
        """
        moments, measurement = self._moments(circuit, shared=True)
        return cirq.Circuit.from_moments(*moments, *measurement)

    def _moments(
        self, circuit: GateCircuit, *, shared: bool
    ) -> tuple[list[cirq.Moment], list[cirq.Moment]]:
        """Return the circuit as two lists of moments: its body, and any final measurement.

        If `shared`, each group of gates is converted in smaller pieces, which more circuits have in
        common, and an inverse reuses the moments of what it undoes.
        """
        qubits = self._qubits(circuit)

        def lowered(block: Block) -> list[cirq.Moment]:
            # The qubits' names depend on where the registers start, so the cache key has that too.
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
        """Return a `cirq.NamedQubit` for each of the circuit's qubits, named after its register."""
        qubits = []
        for name, span in circuit.registers.items():
            named = self._named[name]
            named += cirq.NamedQubit.range(len(named), len(span), prefix=f"{name}_")
            qubits += named[: len(span)]
        return qubits


def lower(circuit: GateCircuit) -> cirq.Circuit:
    """Convert one of our circuits to a `cirq.Circuit`, with each gate as early as it can be."""
    return CirqLowering().flat(circuit)


def _moments_of(block: Block, qubits: list[cirq.Qid]) -> list[cirq.Moment]:
    """Return a block (named group of gates) as Cirq's moments, keeping the order of its gates.

    A gate starts the next moment if one of its qubits is already used in the current one.
    """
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
