"""Converting our circuits to Qiskit's `QuantumCircuit`s, which is called *lowering* them.

Our circuits consist of *blocks*, which are named groups of gates. A *checkpoint* is a measurement
of the work qubits in mid-circuit, which detects faults.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray
from qiskit.circuit import (
    CircuitInstruction,
    ClassicalRegister,
    Gate,
    QuantumCircuit,
    QuantumRegister,
    Qubit,
)
from qiskit.circuit.library import RYGate, get_standard_gate_name_mapping

from qsubstr.circuits import heralds
from qsubstr.circuits.gates import NAMES, Block, GateCircuit, expand
from qsubstr.circuits.relative_toffolis import SDK_ARITY
from qsubstr.system.cache import Recent

RESULT, HERALDS = "result", "heralds"  # the classical registers
_GATES = [get_standard_gate_name_mapping()[name] for name in NAMES]
_GATES += [RYGate(math.pi / 4), RYGate(-math.pi / 4)]


class BlockGate(Gate):
    """A composite Qiskit gate that is defined by a group of our gates.

    Its definition never changes. So when `from_qiskit.py` translates it back into our gates, it
    caches the result in the attribute `read`.
    """

    read: NDArray[np.int64] | None = None

    def __init__(self, name: str, definition: QuantumCircuit) -> None:
        super().__init__(name, definition.num_qubits, [])
        self.definition = definition


class QiskitLowering:
    """A converter of our circuits to Qiskit's, for the circuits of one run.

    It caches recent blocks (named groups of gates), so a block that several circuits share is
    converted once.
    """

    def __init__(self) -> None:
        self._blocks: Recent[tuple[BlockGate, list[int]]] = Recent(512)
        self._bodies: Recent[BlockGate] = Recent(4)
        self._blanks: Recent[tuple[QuantumCircuit, list[Qubit]]] = Recent(4)

    def flat(self, circuit: GateCircuit) -> QuantumCircuit:
        """Return the circuit as a `QuantumCircuit` that lists every elementary gate."""
        result, qubits = self._blank(circuit)
        for blocks in _between_heralds(result, circuit):
            for gate, operands in self._placed(blocks, qubits):
                result.compose(gate.definition, operands, inplace=True, copy=False)
        return _measured(result, circuit)

    def nested(self, circuit: GateCircuit) -> QuantumCircuit:
        """Return the circuit as a `QuantumCircuit` of composite gates, which are cached for speed.

        The repeated part, such as a Grover iteration, is one gate raised to a power. It is written
        out instead if the circuit measures its work qubits on the way, to detect faults.
        """
        result, qubits = self._blank(circuit)
        looped = circuit.repeats and not circuit.herald
        for blocks in [circuit.prepare.blocks] if looped else _between_heralds(result, circuit):
            self._add_layers(result, blocks, qubits)
        if looped:
            body = self._bodies.get(circuit.body, lambda: self._body(circuit))
            result._append(CircuitInstruction(body.power(circuit.repeats, annotated=True), qubits))
        return _measured(result, circuit)

    def _body(self, circuit: GateCircuit) -> BlockGate:
        """Return the circuit's repeated part, such as a Grover iteration, as one composite gate."""
        definition, qubits = self._blank(circuit)
        self._add_layers(definition, circuit.body.blocks, qubits)
        return BlockGate("body", definition)

    def _add_layers(
        self, result: QuantumCircuit, blocks: Sequence[Block], qubits: list[Qubit]
    ) -> None:
        """Append the blocks (named groups of gates) to `result`, as composite gates on `qubits`.

        Each part of a block that `Block.layers` lists becomes one gate. A part that undoes another
        is written as that one's inverse, so the two share a definition.
        """
        layers = [layer for block in blocks if block.gates for layer in block.layers]
        placed = self._placed([layer.undoes or layer for layer in layers], qubits)
        for layer, (gate, operands) in zip(layers, placed, strict=True):
            operation = gate.inverse(annotated=True) if layer.undoes else gate
            result._append(CircuitInstruction(operation, operands))

    def _blank(self, circuit: GateCircuit) -> tuple[QuantumCircuit, list[Qubit]]:
        """Return an empty `QuantumCircuit` with the circuit's registers, and its qubits."""

        def make() -> tuple[QuantumCircuit, list[Qubit]]:
            spans = circuit.registers.items()
            blank = QuantumCircuit(*(QuantumRegister(len(span), name) for name, span in spans))
            return blank, list(blank.qubits)

        blank, qubits = self._blanks.get(tuple(circuit.registers.items()), make)
        return blank.copy_empty_like(), qubits

    def _placed(
        self, blocks: Sequence[Block], qubits: list[Qubit]
    ) -> list[tuple[BlockGate, list[Qubit]]]:
        """Return a composite gate for each non-empty block of gates, with the qubits it acts on."""

        def place(block: Block) -> tuple[BlockGate, list[Qubit]]:
            gate, touched = self._blocks.get(block.digest, lambda: _gate(block))
            return gate, [qubits[qubit] for qubit in touched]

        placed = {block: place(block) for block in dict.fromkeys(blocks) if block.gates}
        return [placed[block] for block in blocks if block.gates]


def lower(circuit: GateCircuit) -> QuantumCircuit:
    """Convert one of our circuits to a `QuantumCircuit` that lists every elementary gate."""
    return QiskitLowering().flat(circuit)


def _between_heralds(result: QuantumCircuit, circuit: GateCircuit) -> Iterator[Sequence[Block]]:
    """Yield the parts of the circuit that lie between its fault-detecting measurements.

    The caller adds each part's gates to `result`. Before the next part is yielded, this adds the
    measurement that separates the two. A circuit without such measurements is one part.
    """
    *before, last = heralds.between_checkpoints(circuit)
    if before:
        watched = heralds.watched(circuit).tolist()
        result.add_register(bits := ClassicalRegister(len(before) * len(watched), HERALDS))
    for number, blocks in enumerate(before):
        yield blocks
        result.measure(watched, bits[number * len(watched) : (number + 1) * len(watched)])
    yield last


def _measured(result: QuantumCircuit, circuit: GateCircuit) -> QuantumCircuit:
    """Add the circuit's final measurement to `result`, if it has one, and return `result`."""
    if circuit.measured:
        result.add_register(bits := ClassicalRegister(len(circuit.measured), RESULT))
        result.measure(list(circuit.measured), bits)
    return result


def _gate(block: Block) -> tuple[BlockGate, list[int]]:
    """Return a block (group of gates) as one composite gate, and the numbers of its qubits."""
    gates = expand(block.bands)
    touched, local = np.unique(gates[:, 1:], return_inverse=True)
    definition = QuantumCircuit(len(touched))
    qubits = list(definition.qubits)
    # `_append` is Qiskit's documented fast path for instructions that are known to be valid.
    for kind, operands in zip(gates[:, 0].tolist(), local.reshape(-1, 3).tolist(), strict=True):
        definition._append(
            CircuitInstruction(_GATES[kind], [qubits[q] for q in operands[: SDK_ARITY[kind]]])
        )
    return BlockGate(f"block {block.name}", definition), touched.tolist()
