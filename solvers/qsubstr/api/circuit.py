"""Single circuits of the algorithm, for reading, counting and handing to other tools."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from qsubstr.adapters import registry
from qsubstr.adapters.limits import unbatchable
from qsubstr.circuits import gates
from qsubstr.circuits.loading import shape_of
from qsubstr.circuits.oracles import Oracles
from qsubstr.circuits.phases import Oracle, oracle
from qsubstr.circuits.questions import Question, Starts
from qsubstr.core.chips import CONNECTIVITIES, SDKS, DeviceCost
from qsubstr.core.errors import Error, TooLarge, choose, whole
from qsubstr.core.sequences import Input
from qsubstr.core.task import Task, inputs_of
from qsubstr.search.bracket import opening
from qsubstr.search.schedule import fixed_iterations
from qsubstr.system.memory import shortfall

if TYPE_CHECKING:
    import cirq
    import qiskit

PARTS = {
    "lcs": (
        "search",
        "verification",
        "check",
        "oracle",
        "verification-oracle",
        "rot",
        "sfc",
        "fpm",
        "diffuser",
    ),
    "lps": ("search", "check", "oracle", "rot", "inverse-match", "diffuser"),
}
MAX_ORACLE_GATES = 250_000_000
MAX_EXPORT_GATES = 2_000_000
MAX_JSON_GATES = 200_000
MAX_DEVICE_GATES = {"qiskit": 20_000, "cirq": 2_000}


class Circuit:
    """A circuit from `search_circuit` or `build_circuit`. Its figures are exact counts."""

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
        if reason := shortfall(100 * sum(block.gates for block in self._circuit.body.blocks)):
            raise TooLarge(f"simulating this circuit {reason}.")
        backend = adapter.exact_backends(self.qubits)[0]
        return backend.distribution(backend.lower(self._circuit))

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

        return on_chip(self._circuit, connectivity, sdk)

    def _within(self, most: int, what: str) -> None:
        if self.gates > most:
            raise TooLarge(
                f"this circuit has {self.gates:,} gates on {self.qubits:,} qubits, and {what} "
                f"takes at most {most:,} gates.\nUse shorter inputs or fewer iterations."
            )


def search_circuit(
    problem: str,
    x: Input,
    y: Input | None = None,
    *,
    length: int,
    iterations: int | None = None,
    circuit: str = "shallow",
    strand: str = "forward",
    complement: bool = False,
    mask: str = "",
    batch: int = 1,
) -> Circuit:
    """The search phase for a match of `length` symbols, by default with π/4·√N iterations.

    LCS marks each shift j at which x[j + i :] and y[i :] match for some i, positions in x counting
    modulo N. With both strands, N + j stands for the shift j of x's reverse complement. LPS marks
    each start of a palindrome of exactly that length.
    """
    return build_circuit(
        problem,
        x,
        y,
        length=length,
        iterations=iterations,
        circuit=circuit,
        strand=strand,
        complement=complement,
        mask=mask,
        batch=batch,
    )


def build_circuit(
    problem: str,
    x: Input,
    y: Input | None = None,
    *,
    part: str = "search",
    length: int,
    iterations: int | None = None,
    shift: int = 0,
    start: int = 0,
    circuit: str = "shallow",
    strand: str = "forward",
    complement: bool = False,
    mask: str = "",
    batch: int = 1,
) -> Circuit:
    """Any phase, oracle or operator.

    The phases `search`, `verification` (of `shift`) and `check` (of `shift` and `start`) load the
    input and measure. The other parts are bare gates on the same registers.
    """
    task = Task(
        problem,
        inputs_of(x, y),
        circuit=circuit,
        strand=strand,
        complement=complement,
        mask=mask,
        batch=batch,
    )
    choose(f"part of {problem}", part, PARTS[problem])
    if reason := unbatchable(task):
        raise Error(f"a circuit {reason}.")
    shape = shape_of(task)
    if whole("length", length, 1) > min(shape.sizes):
        raise Error(f"length {length} is longer than an input of {min(shape.sizes)} symbols.")
    for what, value, most in (("shift", shift, shape.sites), ("start", start, shape.size)):
        if whole(what, value) >= most:
            raise Error(f"{what} must be below {most}, which the padded length sets, not {value}.")
    question: Question = opening(shape, length)
    if shape.paired and part in ("verification", "check", "verification-oracle", "fpm"):
        question = Starts(length, shift)
    usual = fixed_iterations(shape.indices(question))
    repeats = usual if iterations is None else whole("iterations", iterations)
    if shape.indices(question) == 1 and part in ("search", "rot", "diffuser"):
        raise Error(f"a batch of all {shape.size} sites has no {part}.\nAsk for the oracle.")
    if part == "check" and start >= shape.indices(question):
        raise Error(f"start must be below {shape.indices(question)}, the number of batches.")
    call = oracle(circuit, shape, question).check(0)
    # A narrow oracle is held almost gate by gate, the others layer by layer.
    if call.gates > (most := MAX_ORACLE_GATES // (10 if circuit == "narrow" else 1)):
        raise TooLarge(
            f"one oracle call has {call.gates:,} gates on {call.qubits:,} qubits, and the limit "
            f"is {most:,} gates.\nUse qsubstr estimate, which builds nothing."
        )
    return Circuit(_part(Oracles(task, circuit).oracle(question), part, repeats, start))


def _part(built: Oracle, part: str, repeats: int, start: int) -> gates.Circuit:
    if part in ("search", "verification"):
        return built.search(repeats)
    if part == "check":
        return built.check(start)
    body = built.phase
    if not part.endswith("oracle"):
        name = part.replace("-", " ")
        blocks = (*built.compute, built.diffuser)
        # In the narrow circuits, folding y in is the first step of SFC and FPM.
        wanted = (name, "fold y") if part in ("sfc", "fpm") else (name,)
        body = gates.Chain(tuple(block for block in blocks if block.name.lower() in wanted))
    return gates.Circuit(built.registers, gates.Chain(), body, 1, ())
