"""The public `Circuit`: one of our circuits, with its figures and its forms in each SDK."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from qsubstr.adapters import registry
from qsubstr.circuits import gates
from qsubstr.core.chips import CONNECTIVITIES, SDKS, DeviceCost
from qsubstr.core.errors import Error, TooLarge, choose
from qsubstr.system.memory import shortfall

if TYPE_CHECKING:
    import cirq
    import qiskit

MAX_EXPORT_GATES = 2_000_000
MAX_JSON_GATES = 200_000
MAX_DEVICE_GATES = {"qiskit": 20_000, "cirq": 2_000}


class Circuit:
    """A circuit from `search_circuit`, `build_circuit` or a trace. Its figures are exact counts."""

    def __init__(self, circuit: gates.Circuit) -> None:
        self._circuit = circuit
        self.qubits = circuit.qubits
        self.gates = circuit.gates
        self.toffolis = circuit.toffolis
        self.load_gates = circuit.load_gates

    def __repr__(self) -> str:
        return f"<qsubstr.Circuit of {self.qubits:,} qubits and {self.gates:,} gates>"

    @cached_property
    def depth(self) -> int:
        """The as-soon-as-possible depth with all-to-all connectivity, measurements apart."""
        from qsubstr.circuits.depth import depth

        return depth(self._circuit)

    def probabilities(self, solver: str = "bitslice") -> NDArray[np.float64]:
        """The exact probability of each measured value, simulated afresh as that solver runs it."""
        adapter = registry.quantum_adapter(solver)
        if adapter.sdk:
            self._within(MAX_EXPORT_GATES, "an export")
        if not self._circuit.measured:
            raise Error("this part measures nothing.\nAsk for search, verification or check.")
        gates = sum(block.gates for block in self._circuit.body.blocks)
        if reason := shortfall(100 * gates + (16 << len(self._circuit.measured))):
            raise TooLarge(f"simulating this circuit {reason}.")
        backend = adapter.exact_backends(self.qubits)[0]
        return backend.distribution(backend.lower(replace(self._circuit, herald=False)))

    def to_qiskit(self) -> "qiskit.QuantumCircuit":
        """A flat `QuantumCircuit`. A search measures the register `index` into `result`."""
        self._within(MAX_EXPORT_GATES, "an export")
        from qsubstr.adapters.qiskit.lower import lower

        return lower(self._circuit)

    def to_cirq(self) -> "cirq.Circuit":
        """A flat `cirq.Circuit`. A search measures under the key `index`, lowest bit first."""
        self._within(MAX_EXPORT_GATES, "an export")
        from qsubstr.adapters.cirq.lower import lower

        return lower(self._circuit)

    def to_qasm(self, version: int = 3) -> str:
        """OpenQASM 3 or 2."""
        if version not in (2, 3):
            raise Error(f"the OpenQASM version must be 2 or 3, not {version!r}.")
        self._within(MAX_EXPORT_GATES, "an export")
        from qsubstr.adapters.qiskit.files import qasm

        return qasm(self._circuit, version)

    def to_qpy(self) -> bytes:
        """Qiskit's binary format."""
        self._within(MAX_EXPORT_GATES, "an export")
        from qsubstr.adapters.qiskit.files import qpy_bytes

        return qpy_bytes(self._circuit)

    def to_cirq_json(self) -> str:
        """Cirq's JSON format."""
        self._within(MAX_JSON_GATES, "Cirq JSON")
        import cirq

        return str(cirq.to_json(self.to_cirq(), indent=None))

    def draw(self) -> str:
        """A text drawing with one wire per register and one box per named block."""
        from qsubstr.adapters.qiskit.files import drawing

        return drawing(self._circuit)

    def picture(self, kind: str = "svg") -> bytes:
        """The same drawing as an `svg`, `pdf` or `png` file."""
        from qsubstr.adapters.qiskit.files import picture

        return picture(self._circuit, choose("picture format", kind, ("svg", "pdf", "png")))

    def on_device(self, connectivity: str, sdk: str = "qiskit") -> DeviceCost:
        """The cost after `qiskit` or `cirq` has compiled the circuit to CZ and one-qubit gates.

        The chip's connectivity is `full`, `line`, `grid` or `heavy-hex`.
        """
        choose("connectivity", connectivity, CONNECTIVITIES)
        self._within(MAX_DEVICE_GATES[choose("SDK", sdk, SDKS)], f"compiling with {sdk}")
        from qsubstr.adapters.chips import on_chip

        return on_chip(replace(self._circuit, herald=False), connectivity, sdk)

    def _within(self, most: int, what: str) -> None:
        if self.gates > most:
            raise TooLarge(
                f"this circuit has {self.gates:,} gates on {self.qubits:,} qubits, and {what} "
                f"takes at most {most:,} gates.\nUse shorter inputs or fewer iterations."
            )
