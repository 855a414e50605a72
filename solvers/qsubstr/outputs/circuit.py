"""The public `Circuit`: one of our circuits, with its figures and its forms in each SDK."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from qsubstr.backends.platforms import PLATFORMS
from qsubstr.chips import compilers
from qsubstr.chips.chip_figures import ChipSuccess, DeviceCost
from qsubstr.circuits.gates import GateCircuit
from qsubstr.circuits.relative_toffolis import with_toffolis
from qsubstr.core import no_effect
from qsubstr.core.errors import Error, TooLarge, choose, whole
from qsubstr.outputs import drawings
from qsubstr.sdk.detection import SDKS, generator, sampler_sdk
from qsubstr.system.memory import bitslice_bytes, shortfall

if TYPE_CHECKING:
    import cirq
    import qiskit

    from qsubstr.chips.checked_compilation import CompiledCircuit

QASM_GATES = ("included", "own", "braket")
MAX_EXPORT_GATES = 2_000_000
MAX_JSON_GATES = 200_000
MAX_DEVICE_GATES = {"qiskit": 20_000, "cirq": 2_000}


class Circuit:
    """A circuit from `search_circuit`, `build_circuit` or a trace. Its figures are exact counts."""

    def __init__(self, circuit: GateCircuit) -> None:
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
        platform = PLATFORMS[choose("built-in quantum solver", solver, PLATFORMS)]
        if platform.sdk:
            self._within(MAX_EXPORT_GATES, "an export")
        if not self._circuit.measured:
            raise Error("this part measures nothing.\nAsk for search, verification or check.")
        distribution = 16 << len(self._circuit.measured)
        if reason := shortfall(bitslice_bytes(self._circuit.body.gates) + distribution):
            raise TooLarge(f"simulating this circuit {reason}.")
        backend = platform.exact_backends(self.qubits)[0]
        return backend.distribution(backend.lower(replace(self._circuit, herald=False)))

    def to_qiskit(self, *, toffolis: str = "exact") -> "qiskit.QuantumCircuit":
        """A flat `QuantumCircuit`. A search measures the register `index` into `result`.

        In each export, `toffolis="relative"` writes a Toffoli as three CX and four RY wherever the
        circuit's mirror half undoes the sign that this leaves.
        """
        from qsubstr.sdk.to_qiskit import lower

        return lower(self._exported(toffolis))

    def to_cirq(self, *, toffolis: str = "exact") -> "cirq.Circuit":
        """A flat `cirq.Circuit`. A search measures under the key `index`, lowest bit first."""
        circuit = self._exported(toffolis)
        from qsubstr.sdk.to_cirq import lower

        return lower(circuit)

    def to_qasm(self, version: int = 3, *, toffolis: str = "exact", gates: str = "included") -> str:
        """OpenQASM 3 or 2.

        Its `gates` are `included` from the standard file. For a reader that lacks that file, it
        can define its `own`, or use the names that are built into `braket`.
        """
        if version not in (2, 3):
            raise Error(f"the OpenQASM version must be 2 or 3, not {version!r}.")
        if choose("source of gates", gates, QASM_GATES) == "braket" and version == 2:
            raise Error("Braket reads only OpenQASM 3.\nAsk for that version.")
        circuit = self._exported(toffolis)
        from qsubstr.sdk.qiskit_files import qasm

        return qasm(circuit, version, gates)

    def to_qpy(self, *, toffolis: str = "exact") -> bytes:
        """Qiskit's binary format."""
        circuit = self._exported(toffolis)
        from qsubstr.sdk.qiskit_files import qpy_bytes

        return qpy_bytes(circuit)

    def to_cirq_json(self, *, toffolis: str = "exact") -> str:
        """Cirq's JSON format."""
        self._within(MAX_JSON_GATES, "Cirq JSON")
        import cirq

        return str(cirq.to_json(self.to_cirq(toffolis=toffolis), indent=None))

    def draw(self) -> str:
        """A text drawing: the gates of a small operator, and else a box for each named block."""
        return drawings.text_drawing(self._circuit)

    def picture(self, kind: str = "svg") -> bytes:
        """The same drawing as an `svg`, `pdf` or `png` file."""
        return drawings.picture_drawing(
            self._circuit, choose("picture format", kind, ("svg", "pdf", "png"))
        )

    def _repr_svg_(self) -> str:
        """For Jupyter."""
        svg = self.picture().decode()
        return svg[svg.index("<svg") :]

    def on_device(
        self,
        connectivity: object,
        sdk: str = "qiskit",
        *,
        toffolis: str = "relative",
        compiler: object = None,
        seed: int = 0,
    ) -> DeviceCost:
        """The cost after `qiskit` or `cirq`, tuned, has compiled the circuit for a chip.

        The chip is `full`, `line`, `grid` or `heavy-hex`, the name of a maker's model such as
        `FakeKingston` or `willow_pink`, a list of coupled pairs, Qiskit's back end, `Target` or
        `CouplingMap`, or a Cirq device. In place of the SDK's tuned `compiler`, give another's
        name, a Qiskit pass manager, a Cirq transformer or a `Compiler`.
        """
        return self._compiled(connectivity, self._compiler(sdk, compiler), toffolis, seed).cost

    def success_on(
        self,
        chip: object,
        sdk: str = "qiskit",
        shots: int | None = None,
        seed: int | None = None,
        *,
        toffolis: str = "relative",
        compiler: object = None,
    ) -> ChipSuccess:
        """The chance that a shot of this search gives a marked index, under the chip's noise.

        Without `shots` it is exact if the compiled circuit has at most 11 qubits, and else an
        estimate. `seed` is for the shots. `chip` may also be a sampler, which gets one job.
        """
        chosen, luck = self._compiler(sdk, compiler), int(generator(seed).integers(1 << 31))
        shots = None if shots is None else whole("shots", shots, 1)
        from qsubstr.backends import sampler_success
        from qsubstr.chips import success

        circuit = replace(self._circuit, herald=False)
        if maker := sampler_sdk(chip):
            if seed is not None:
                no_effect.warn({"seed": "a sampler draws its own shots"})
            self._within(MAX_DEVICE_GATES[chosen.sdk], "a sampler's job")
            return sampler_success.on_sampler(circuit, chip, maker, chosen, toffolis, shots)
        goal, on_chip = success.Goal(circuit), self._compiled(chip, chosen, toffolis, 0)
        if not on_chip.chip.noisy:
            words = f"{on_chip.chip.name} states no noise, so this is the ideal figure."
            no_effect.at_caller(UserWarning(f"{words} Give a model, such as 'FakeKingston'."))
        return success.under_noise(goal, on_chip, shots, luck)

    def _compiler(self, sdk: str, compiler: object) -> compilers.Compiler:
        choose("SDK", sdk, SDKS)
        return compilers.find(sdk if compiler is None else compiler, sdk)

    def _compiled(
        self, chip: object, compiler: compilers.Compiler, toffolis: str, seed: int
    ) -> "CompiledCircuit":
        self._within(MAX_DEVICE_GATES[compiler.sdk], f"compiling with {compiler.sdk}")
        from qsubstr.chips.checked_compilation import compile_for
        from qsubstr.chips.models.recognition import chip_of

        circuit, seed = replace(self._circuit, herald=False), whole("seed", seed) % (1 << 31)
        return compile_for(circuit, chip_of(chip, self.qubits), compiler, toffolis, seed)

    def _exported(self, toffolis: str) -> GateCircuit:
        self._within(MAX_EXPORT_GATES, "an export")
        return with_toffolis(self._circuit, toffolis)

    def _within(self, most: int, what: str) -> None:
        if self.gates > most:
            raise TooLarge(
                f"this circuit has {self.gates:,} gates on {self.qubits:,} qubits, and {what} "
                f"takes at most {most:,} gates.\nUse shorter inputs or fewer iterations."
            )
