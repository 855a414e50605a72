"""Qiskit's side of chips: reading its devices, and checking, converting and sizing its circuits.

`cirq_chips.py` is the counterpart for Cirq.
"""

from dataclasses import replace
from functools import cache
from typing import Any

from qiskit import QuantumCircuit
from qiskit.circuit import Measure, Parameter
from qiskit.circuit.library import CZGate, RZGate, SXGate, UnitaryGate, XGate
from qiskit.providers import BackendV2
from qiskit.transpiler import (
    CouplingMap,
    InstructionProperties,
    Target,
    generate_preset_pass_manager,
)
from qiskit.transpiler.passes import Optimize1qGatesDecomposition

from qsubstr.chips.models.chip import Chip, Errors, undirected
from qsubstr.chips.models.names import IBM_MODELS
from qsubstr.core.dependencies import import_extra
from qsubstr.core.errors import choose
from qsubstr.sdk.aer import active, placed

_NO_GATES = ("measure", "barrier", "delay")
_ON_AER = ("cz", "cx", "ecr", "rz", "sx", "x", "h", "u", "id", *_NO_GATES)


@cache
def model(name: str) -> Chip:
    """Return IBM's model of that name, such as FakeKingston, as a `Chip` with its error rates."""
    fakes = import_extra("qiskit_ibm_runtime.fake_provider", "chips", f"the chip {name}")
    known = [
        key
        for key, each in vars(fakes).items()
        if key.startswith(IBM_MODELS) and isinstance(each, type) and issubclass(each, BackendV2)
    ]
    backend = getattr(fakes, choose("chip", name, known))()
    return replace(_of_target(name, backend.target), misreads=_misreads(backend))


def chip_of(given: object) -> Chip | None:
    """Return the `Chip` for a Qiskit `BackendV2`, `Target` or `CouplingMap`, or else None."""
    if isinstance(given, CouplingMap):
        return Chip("the chip", given.size(), undirected(given.get_edges()))
    if isinstance(given, Target):
        return _of_target("the target", given)
    if isinstance(given, BackendV2):
        noise = getattr(given.options, "noise_model", None)
        chip = _of_target(given.name, _with_noisy_pairs(given.target, noise), noise)
        return chip if noise is not None else replace(chip, misreads=_misreads(given))
    return None


def _misreads(backend: BackendV2) -> dict[int, tuple[float, float]]:
    """Return each qubit's chances to read a 0 as 1 and a 1 as 0, where a backend states them.

    IBM's backends do so in their `properties`. A `Target` has only the mean of the two.
    """
    properties = backend.properties() if hasattr(backend, "properties") else None
    stated = ({each.name: each.value for each in own} for own in getattr(properties, "qubits", ()))
    return {
        qubit: (own["prob_meas1_prep0"], own["prob_meas0_prep1"])
        for qubit, own in enumerate(stated)
        if own.keys() >= {"prob_meas1_prep0", "prob_meas0_prep1"}
    }


def _noiseless_pairs(target: Target, noise: Any) -> set[str]:
    """Return the two-qubit gates that a noise model leaves perfect, if it has noise for another."""
    paired = {
        name for name in target.operation_names if _qubits_of(target.operation_from_name(name)) == 2
    }
    noisy = paired.intersection(noise.noise_instructions if noise is not None else ())
    return paired - noisy if noisy else set()


def _qubits_of(operation: Any) -> int:
    return 0 if isinstance(operation, type) else int(operation.num_qubits)


def _with_noisy_pairs(target: Target, noise: Any) -> Target:
    """Return the Qiskit `target` without the two-qubit gates that the model `noise` leaves perfect.

    A compiler could otherwise escape the noise by choosing those gates. If the model has noise for
    no two-qubit gate, all are kept.
    """
    if not (perfect := _noiseless_pairs(target, noise)):
        return target
    part = Target(num_qubits=target.num_qubits, qubit_properties=target.qubit_properties)
    for name in sorted(set(target.operation_names) - perfect):
        operation = target.operation_from_name(name)
        places = dict(target[name]) if _qubits_of(operation) else None
        part.add_instruction(operation, places, name=name)
    return part


def _of_target(name: str, target: Target, noise: Any = None) -> Chip:
    """Return a `Chip` with the couplings and the error rates of a Qiskit `Target`.

    A pair of qubits gets the rate of its best two-qubit gate, and a qubit that of its worst
    one-qubit gate.
    """
    pairs: dict[tuple[int, int], float] = {}
    single: dict[int, float] = {}
    readout: dict[int, float] = {}
    for gate, places in target.items():
        for qubits, stated in places.items():
            if qubits is None or stated is None or stated.error is None:
                continue
            if gate == "measure":
                readout[qubits[0]] = stated.error
            elif len(qubits) == 2:
                pair = min(qubits), max(qubits)
                pairs[pair] = min(stated.error, pairs.get(pair, 1.0))
            elif not gate.startswith(("measure", "reset", "delay")):
                single[qubits[0]] = max(stated.error, single.get(qubits[0], 0.0))
    couplings = target.build_coupling_map()
    coupled = None if couplings is None else undirected(couplings.get_edges())
    errors = Errors(pairs, single, readout)
    return Chip(name, target.num_qubits or 1 << 20, coupled, errors, "qiskit", target, noise)


def target_of(chip: Chip) -> Target:
    """Return the chip as a Qiskit `Target`.

    A chip that came from Qiskit has its own. Any other gets one with the gates CZ, RZ, SX and X,
    and with the chip's couplings and error rates.
    """
    if chip.maker == "qiskit":
        return chip.description

    def stated(places: dict[tuple[int, ...], float | None]) -> dict[Any, Any] | None:
        """Convert a gate's error rates, keyed by qubits, into what `Target.add_instruction` takes.

        Return None for a fully coupled chip, which tells Qiskit to allow the gate on any qubits.
        """
        if chip.pairs is None:
            return None
        return {at: InstructionProperties(error=error) for at, error in places.items()}

    target, (pairs, single, readout) = Target(num_qubits=chip.qubits), chip.errors
    both_ways = {way: pairs.get(pair) for pair in chip.pairs or () for way in (pair, pair[::-1])}
    target.add_instruction(CZGate(), stated(dict(both_ways.items())))
    for gate, rates in (
        (RZGate(Parameter("θ")), {}),
        (SXGate(), single),
        (XGate(), single),
        (Measure(), readout),
    ):
        target.add_instruction(gate, stated({(q,): rates.get(q) for q in range(chip.qubits)}))
    return target


def for_user_compiler(program: QuantumCircuit, chip: Chip) -> tuple[QuantumCircuit, Target]:
    """Return the circuit, unchanged, and the `Target` to hand to a user's own compiler."""
    return program, target_of(chip)


def from_user_compiler(program: QuantumCircuit) -> QuantumCircuit:
    """Return the circuit that a user's compiler made, unchanged: only Cirq's need tidying."""
    return program


def first_unsupported(program: QuantumCircuit, chip: Chip) -> tuple[str, str] | None:
    """Describe the first instruction that the chip cannot run, or return None if it can run all.

    The result is two texts for an error message: the instruction, and the reason.
    """
    coupled = set(chip.pairs or ())
    for name, qubits in placed(program):
        if name == "barrier":
            continue
        if chip.maker == "qiskit":
            runs = chip.description.instruction_supported(name, qubits)
        else:
            joined = chip.pairs is None or (min(qubits), max(qubits)) in coupled
            runs = max(qubits) < chip.qubits and (
                len(qubits) == 1 or (name in ("cz", "cx") and joined)
            )
        if not runs:
            return f"a gate {name} on the qubits {qubits}", chip.lacks(qubits)
    return None


def first_noiseless(program: QuantumCircuit, chip: Chip) -> str | None:
    """Name the first gate that the chip's noise model does not know, or return None.

    A model without any rate for two-qubit gates is taken to mean that they are perfect.
    """
    for name, qubits in placed(program):
        if name in _NO_GATES:
            continue
        if chip.noise is not None:
            known = name in (*chip.noise.basis_gates, *chip.noise.noise_instructions)
        elif name not in chip.description:
            known = False
        else:
            stated = chip.description[name].get(qubits)
            known = (
                len(qubits) < 2
                or not chip.errors.pairs
                or bool(stated and stated.error is not None)
            )
        if not known:
            return f"{name} on the qubits {qubits}"
    return None


def from_other_sdk(program: Any, chip: Chip) -> QuantumCircuit:
    """Convert a circuit that Cirq compiled into a Qiskit circuit in the chip's own gates.

    No qubit is moved and no two-qubit gate is optimised away, so the cost stays that of Cirq's
    work.
    """
    from qsubstr.chips.models import cirq_chips as cirq

    circuit, target = cirq.for_aer(program, chip), chip.description
    in_place = generate_preset_pass_manager(
        0, target=target, initial_layout=range(circuit.num_qubits), routing_method="none"
    )
    return Optimize1qGatesDecomposition(target=target)(in_place.run(circuit))


def figures(program: QuantumCircuit) -> tuple[int, int, int, int]:
    """Return the circuit's depth, gate count, two-qubit gate count and two-qubit depth.

    Measurements, barriers and delays are not counted.
    """

    def is_gate(each: Any) -> bool:
        return each.name not in _NO_GATES

    two_qubit_depth = program.depth(lambda each: len(each.qubits) == 2 and is_gate(each))
    depth, gates = program.depth(is_gate), program.size(is_gate)
    return depth, gates, program.num_nonlocal_gates(), two_qubit_depth


def for_aer(program: QuantumCircuit, chip: Chip) -> QuantumCircuit:
    """Return a copy of the circuit that the Aer simulator can run.

    A gate that Aer may lack becomes a matrix. That is labelled with the gate's name, so a noise
    model still applies the gate's noise to it.
    """
    result = program.copy_empty_like()
    for each in program.data:
        if each.name not in _ON_AER:
            each = each.replace(operation=UnitaryGate(each.operation.to_matrix(), label=each.name))
        result._append(each)
    return result


def with_noise(program: QuantumCircuit, chip: Chip) -> tuple[QuantumCircuit, Any]:
    """Return a circuit and a noise model with which Aer simulates `program` on the noisy chip.

    The model is the chip's own if it has one. Otherwise it is what `NoiseModel.from_backend` would
    give, but built only for the qubits in use, and with each direction of a read-out error its own.
    """
    from qiskit_aer.noise import NoiseModel, device

    if chip.noise is not None:
        return for_aer(program, chip), chip.noise
    whole, used = chip.description, active(program)
    part = Target(num_qubits=whole.num_qubits, qubit_properties=whole.qubit_properties)
    for name in program.count_ops().keys() - {"barrier", "delay"}:
        own = {at: stated for at, stated in whole[name].items() if at and used.issuperset(at)}
        part.add_instruction(whole.operation_from_name(name), own, name=name)
    noise, thermal = NoiseModel(basis_gates=list(part)), bool(whole.qubit_properties)
    for name, qubits, error in device.basic_device_gate_errors(
        target=part, thermal_relaxation=thermal
    ):
        noise.add_quantum_error(error, name, qubits)
    for qubit in used.intersection(chip.errors.readout):
        up, down = chip.misread(qubit)
        noise.add_readout_error([[1 - up, up], [down, 1 - down]], [qubit])
    return for_aer(program, chip), noise


_NO_PULSE = ("measure", "barrier", "delay", "rz")


def faults(circuit: QuantumCircuit, errors: Errors) -> float:
    """Return -ln of the chance that no gate or measurement of the circuit fails, at these rates.

    RZ gates, barriers and delays count as faultless, since they need no pulse.
    """
    found = placed(circuit)
    gates = (qubits for name, qubits in found if name not in _NO_PULSE)
    return errors.faults(gates, (qubits[0] for name, qubits in found if name == "measure"))
