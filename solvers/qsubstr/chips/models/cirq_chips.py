"""Cirq's side of chips: reading its devices, and checking, converting and sizing its circuits.

On a chip that Cirq described, a circuit uses the device's own qubits. On any other chip it uses
`LineQubit`s. `qiskit_chips.py` is the counterpart for Qiskit.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from statistics import fmean
from typing import Any

import cirq
import networkx
import numpy as np
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.quantum_info import Kraus, Operator

from qsubstr.chips.models.chip import Chip, Errors, undirected
from qsubstr.chips.models.names import GOOGLE_MODELS
from qsubstr.core.dependencies import import_extra
from qsubstr.core.errors import Error
from qsubstr.sdk.to_qiskit import RESULT

CZ_GATES = cirq.CZTargetGateset(preserve_moment_structure=False)


@cache
def model(name: str) -> Chip:
    """Return Google's virtual processor of that name as a `Chip`, with its noise."""
    google = import_extra("cirq_google", "chips", f"the chip {name}")
    chip = _of_device(name, google.engine.create_device_from_processor_id(name))
    stated = google.engine.load_device_noise_properties(name)
    number = {qubit: at for at, qubit in enumerate(places(chip))}
    types = {gate.gate_type for gate in stated.gate_pauli_errors}
    # The devices also accept CZ, but the older models state noise only for their own gates.
    paired = cirq.CZPowGate if cirq.CZPowGate in types else cirq.ISwapPowGate
    pairs, single = {}, {}
    for gate, rate in stated.gate_pauli_errors.items():
        qubits = sorted(number[qubit] for qubit in gate.qubits if qubit in number)
        if len(qubits) == 2 and gate.gate_type is paired:
            pairs[qubits[0], qubits[1]] = rate
        elif qubits and gate.gate_type is cirq.PhasedXZGate:
            single[qubits[0]] = rate
    misreads = {number[q]: (a, b) for q, (a, b) in stated.readout_errors.items() if q in number}
    return replace(
        chip,
        errors=Errors(pairs, single, {qubit: fmean(both) for qubit, both in misreads.items()}),
        noise=google.NoiseModelFromGoogleNoiseProperties(stated),
        misreads=misreads,
        noisy_gates=(*types, cirq.WaitGate, cirq.IdentityGate),
    )


def chip_of(given: object) -> Chip | None:
    """Return the `Chip` for a Cirq device or a Google processor, or None for anything else.

    A device must have metadata. One of Google's that has the qubits of a known virtual processor
    gets that processor's noise.
    """
    device = given.get_device() if hasattr(given, "get_device") else given
    if not isinstance(device, cirq.Device) or device.metadata is None:
        return None
    for name in GOOGLE_MODELS if type(device).__module__.startswith("cirq_google") else ():
        if device.metadata.qubit_set == model(name).description.metadata.qubit_set:
            return replace(model(name), description=device)
    return _of_device(f"the {type(device).__name__}", device)


def _of_device(name: str, device: Any) -> Chip:
    """Return a `Chip` with the qubits and couplings of a Cirq device, and no noise."""
    number = {qubit: at for at, qubit in enumerate(sorted(device.metadata.qubit_set))}
    graph = device.metadata.nx_graph  # IonQ's is a list of pairs
    pairs = undirected((number[a], number[b]) for a, b in getattr(graph, "edges", graph))
    everywhere = 2 * len(pairs) == len(number) * (len(number) - 1)
    return Chip(name, len(number), None if everywhere else pairs, maker="cirq", description=device)


def places(chip: Chip) -> list[cirq.Qid]:
    """Return the chip's qubits as Cirq's objects, in the order of our numbers for them."""
    if chip.maker == "cirq":
        return sorted(chip.description.metadata.qubit_set)
    return list(cirq.LineQubit.range(chip.qubits))


class _Couplings(cirq.Device):
    """A `cirq.Device` for a chip that Cirq did not describe, with only qubits and couplings.

    That is all that a router needs.
    """

    def __init__(self, chip: Chip) -> None:
        graph = networkx.complete_graph(chip.qubits) if chip.pairs is None else chip.graph()
        self._graph = networkx.relabel_nodes(graph, cirq.LineQubit)

    @property
    def metadata(self) -> cirq.DeviceMetadata:
        return cirq.DeviceMetadata(self._graph.nodes, self._graph)


def for_user_compiler(program: cirq.Circuit, chip: Chip) -> tuple[cirq.Circuit, cirq.Device]:
    """Return the circuit and the `cirq.Device` to hand to a user's own compiler.

    The circuit is moved onto the chip's first qubits.
    """
    first = dict(zip(sorted(program.all_qubits()), places(chip), strict=False))
    device = chip.description if chip.maker == "cirq" else _Couplings(chip)
    return program.transform_qubits(first.__getitem__), device


def from_user_compiler(program: cirq.AbstractCircuit) -> cirq.Circuit:
    """Return the circuit that a user's compiler made, with its subcircuits unrolled.

    Its measurements are also moved into moments of their own.
    """
    return measured_apart(cirq.unroll_circuit_op(program, deep=True, tags_to_check=None).unfreeze())


def native(circuit: cirq.Circuit, chip: Chip) -> cirq.Circuit:
    """Return a compiled circuit in the chip's own qubits and gates.

    `circuit` has CZ and one-qubit gates on `LineQubit`s, and comes back unchanged unless Cirq
    described the chip. Raise an error if the device and its noise model accept none of the
    translations that are tried.
    """
    if chip.maker != "cirq":
        return circuit
    own: dict[cirq.Qid, cirq.Qid] = dict(
        zip(cirq.LineQubit.range(chip.qubits), places(chip), strict=True)
    )
    for each in _translations(circuit.transform_qubits(own.__getitem__), chip.description):
        if not first_unsupported(each, chip) and first_noiseless(each, chip) is None:
            return each
    raise Error(f"{chip.name} names no gates that Cirq can compile to, and refuses CZ and CX.")


def _translations(circuit: cirq.Circuit, device: Any) -> Iterator[cirq.Circuit]:
    """Yield the circuit in each set of gates that the device may accept.

    First comes the circuit as it is, then in each gate set that the device names, and last with CX.
    The square root of iSWAP is tried first, since it gives Google's older chips the least error.
    """
    yield circuit
    named = list(getattr(device.metadata, "compilation_target_gatesets", ()))
    if any(isinstance(each, cirq.SqrtIswapTargetGateset) for each in named):
        named.insert(0, cirq.SqrtIswapTargetGateset())
    for gateset in named:
        translated = cirq.optimize_for_target_gateset(circuit, gateset=gateset)
        yield measured_apart(cirq.merge_single_qubit_gates_to_phxz(translated))
        yield measured_apart(translated)
    yield with_cx(circuit)


def with_cx(circuit: cirq.Circuit) -> cirq.Circuit:
    """Return the circuit with CX in place of CZ, and with `PhasedXZGate`s split into rotations.

    Nearly every service takes CX and rotations about the axes.
    """

    def parts(operation: cirq.Operation, _: int) -> cirq.OP_TREE:
        if operation.gate == cirq.CZ:
            one, other = operation.qubits
            return [cirq.H(other), cirq.CX(one, other), cirq.H(other)]
        if isinstance(operation.gate, cirq.PhasedXZGate):
            return cirq.decompose_once(operation)
        return operation

    return measured_apart(cirq.map_operations_and_unroll(circuit, parts))


def measured_apart(circuit: cirq.Circuit) -> cirq.Circuit:
    """Return the circuit rearranged so that no moment has both a measurement and a gate.

    Google's devices require that. Otherwise each gate comes as early as it can.
    """
    circuit = cirq.Circuit(circuit.all_operations())
    if circuit.are_all_measurements_terminal():
        return cirq.drop_empty_moments(cirq.synchronize_terminal_measurements(circuit))
    moments = [
        [each for each in moment if cirq.is_measurement(each) == measures]
        for moment in circuit
        for measures in (False, True)
    ]
    return cirq.Circuit.from_moments(*filter(None, moments))


def first_unsupported(program: cirq.Circuit, chip: Chip) -> tuple[str, str] | None:
    """Describe the first operation that the chip cannot run, or return None if it can run all.

    The result is two texts for an error message: the operation, and the reason.
    """
    number, coupled = {q: at for at, q in enumerate(places(chip))}, set(chip.pairs or ())

    def runs(operation: cirq.Operation) -> bool:
        if chip.maker == "cirq":
            with suppress(ValueError):
                chip.description.validate_operation(operation)
                return True
            return False
        qubits = sorted(number.get(qubit, -1) for qubit in operation.qubits)
        if -1 in qubits or len(qubits) < 2 or cirq.is_measurement(operation):
            return -1 not in qubits
        return operation.gate in (cirq.CZ, cirq.CX) and (
            chip.pairs is None or tuple(qubits) in coupled
        )

    for each in (each for each in program.all_operations() if not runs(each)):
        if not number.keys() >= set(each.qubits):
            return f"an operation {each}", f"Its qubits are such as {places(chip)[0]!r}."
        return f"an operation {each}", chip.lacks([number[qubit] for qubit in each.qubits])
    return None


def first_noiseless(program: cirq.Circuit, chip: Chip) -> str | None:
    """Name the first gate that the chip's noise model does not know, or return None."""
    gates = (each.gate for each in program.all_operations() if chip.noisy_gates and each.qubits)
    return next((str(gate) for gate in gates if not isinstance(gate, chip.noisy_gates)), None)


def from_other_sdk(program: QuantumCircuit, chip: Chip) -> cirq.Circuit:
    """Convert a circuit that Qiskit compiled into a Cirq circuit in the chip's own gates.

    No qubit is moved and no two-qubit gate is optimised away, so the cost stays that of Qiskit's
    work.
    """
    circuit, measured = cirq.Circuit(), {}
    for each in program.data:
        qubits = [cirq.LineQubit(program.find_bit(qubit).index) for qubit in each.qubits]
        if each.name == "measure":
            measured[program.find_bit(each.clbits[0]).index] = qubits[0]
        elif each.name in ("cz", "cx"):
            turn = [cirq.H(qubits[1])] * (each.name == "cx")
            circuit.append([*turn, cirq.CZ(*qubits), *turn])
        elif each.name not in ("barrier", "delay"):
            circuit.append(cirq.PhasedXZGate.from_matrix(Operator(each.operation).data)(*qubits))
    circuit = cirq.merge_single_qubit_gates_to_phxz(circuit)
    if measured:
        circuit.append(cirq.measure([measured[bit] for bit in sorted(measured)], key="index"))
    return native(measured_apart(circuit), chip)


def figures(program: cirq.Circuit) -> tuple[int, int, int, int]:
    """Return the circuit's depth, gate count, two-qubit gate count and two-qubit depth.

    Measurements are not counted.
    """
    gates = [g for g in program.all_operations() if g.qubits and not cirq.is_measurement(g)]
    pairs = [gate for gate in gates if len(gate.qubits) == 2]
    return len(cirq.Circuit(gates)), len(gates), len(pairs), len(cirq.Circuit(pairs))


def for_aer(program: cirq.Circuit, chip: Chip) -> QuantumCircuit:
    """Return a Cirq circuit as a Qiskit circuit of the same gates, for the Aer simulator.

    Aer simulates more qubits than Cirq does, and faster. Gates other than CZ are given by their
    matrices.
    """
    return _converted(list(program.all_operations()), chip)


def with_noise(program: cirq.Circuit, chip: Chip) -> tuple[QuantumCircuit, None]:
    """Return the circuit with the chip's noise, as a Qiskit circuit for the Aer simulator.

    The noise channels stand among the gates, so the second result, the noise model, is None. Cirq's
    model has a channel for each qubit in each moment. To save time, all that happens to a qubit
    between two-qubit gates is merged into one channel.
    """
    joined: list[cirq.Operation] = []
    waiting: dict[cirq.Qid, Any] = {}  # as superoperators
    for operation in program.with_noise(chip.noise).all_operations():
        if len(operation.qubits) == 1 and not cirq.is_measurement(operation):
            (qubit,), step = operation.qubits, cirq.kraus_to_superoperator(cirq.kraus(operation))
            waiting[qubit] = step @ waiting.get(qubit, np.eye(4))
            continue
        for qubit in filter(waiting.__contains__, operation.qubits):
            likeliest_first = cirq.superoperator_to_kraus(waiting.pop(qubit))[::-1]
            joined.append(cirq.KrausChannel(likeliest_first)(qubit))
        joined.append(operation)
    return _converted(joined, chip), None


def _converted(operations: list[cirq.Operation], chip: Chip) -> QuantumCircuit:
    """Return Cirq's gates, noise channels and measurements on the chip as a Qiskit circuit."""
    number = {qubit: at for at, qubit in enumerate(places(chip))}
    measured = [q for each in operations if cirq.is_measurement(each) for q in each.qubits]
    result = QuantumCircuit(QuantumRegister(chip.qubits), ClassicalRegister(len(measured), RESULT))
    for operation in operations:
        # Cirq takes an operation's first qubit as the most significant, and Qiskit its last.
        qubits = [number[qubit] for qubit in operation.qubits[::-1]]
        if operation.gate == cirq.CZ:
            result.cz(*qubits)
        elif cirq.is_measurement(operation):
            result.measure(qubits, [measured.index(qubit) for qubit in operation.qubits[::-1]])
        elif qubits and cirq.has_unitary(operation):
            result.unitary(np.ascontiguousarray(cirq.unitary(operation)), qubits)
        elif qubits:  # Aer misreads a matrix that is a strided view of another, and says nothing
            result.append(Kraus([*map(np.ascontiguousarray, cirq.kraus(operation))]), qubits)
    return result
