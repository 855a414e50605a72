"""Fitting circuits to the back end behind a user's sampler."""

from qiskit import QuantumCircuit, transpile
from qiskit.primitives import BaseSamplerV2
from qiskit.providers import BackendV2

from qsubstr.core.errors import TooLarge


def fitted(
    circuits: list[QuantumCircuit], sampler: BaseSamplerV2, seed: int
) -> list[QuantumCircuit]:
    """Hardware takes only its own gates and couplings, so transpile for a sampler that has some."""
    backend = _backend_of(sampler)
    if backend is None:
        return circuits
    if backend.coupling_map is None:
        if all(set(each.count_ops()) <= set(backend.operation_names) for each in circuits):
            return circuits
    elif (width := max(each.num_qubits for each in circuits)) > backend.num_qubits:
        raise TooLarge(
            f"the circuit needs {width} qubits, and {backend.name} has {backend.num_qubits}.\n"
            "Use --solver qiskit-bitslice, which simulates it."
        )
    return list(transpile(circuits, backend, seed_transpiler=seed, num_processes=1))


def _backend_of(sampler: BaseSamplerV2) -> BackendV2 | None:
    """Qiskit's samplers have a property, IBM's a method, and Aer's only a private attribute."""
    for name in ("backend", "_backend"):
        found = getattr(sampler, name, None)
        found = found() if callable(found) else found
        if isinstance(found, BackendV2):
            return found
    return None
