"""The public class `Circuit`, which counts, simulates, draws, exports and compiles one circuit."""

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
from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import Error, TooLarge, choose, whole
from qsubstr.core.settings import MAX_SHOTS
from qsubstr.outputs import drawings
from qsubstr.sdk.detection import SDKS, generator, sampler_sdk
from qsubstr.system.memory import bitslice_bytes, shortfall

if TYPE_CHECKING:
    import cirq
    import qiskit

    from qsubstr.chips.checked_compilation import CompiledCircuit

QASM_GATES = ("included", "own", "braket", "pennylane")
_MOST_SIMULATED = 10**7  # Grover iterations of one circuit
MAX_EXPORT_GATES = 2_000_000
MAX_JSON_GATES = 200_000
MAX_DEVICE_GATES = {"qiskit": 20_000, "cirq": 2_000}


class Circuit:
    """One circuit of the algorithm, which can be counted, simulated, drawn, exported and compiled.

    Get one from `search_circuit`, `build_circuit` or the `circuit()` of a step in a result's trace.
    Its figures are exact counts. Making one raises no errors of its own.

    Args:
        circuit: The gates in qsubstr's internal form, which those functions supply.

    Attributes:
        qubits: The number of qubits, work qubits included.
        gates: The number of gates, each on at most three qubits.
        toffolis: How many of the gates are Toffolis or controlled swaps.
        load_gates: How many of the gates write the input into the qubits.
        queries: The symbols that it reads through a table, or None if the text sits in qubits.
        depth: The number of layers of gates, if any qubit can reach any other.

    Examples:
        >>> import qsubstr
        >>> circuit = qsubstr.search_circuit("lps", "xabbay", length=4)
        >>> circuit.depth < circuit.gates
        True
        >>> circuit.to_qiskit().num_qubits == circuit.qubits
        True
    """

    def __init__(self, circuit: GateCircuit) -> None:
        self._circuit = circuit
        self.qubits = circuit.qubits
        self.gates = circuit.gates
        self.toffolis = circuit.toffolis
        self.load_gates, self.queries = circuit.load_gates, circuit.queries

    def __repr__(self) -> str:
        return f"<qsubstr.Circuit of {self.qubits:,} qubits and {self.gates:,} gates>"

    @cached_property
    def depth(self) -> int:
        """The number of layers of gates, if each runs as early as it can and on any qubits.

        Measurements are not counted.
        """
        from qsubstr.circuits.depth import depth

        return depth(self._circuit)

    @explaining_imports
    def probabilities(self, solver: str = "bitslice") -> NDArray[np.float64]:
        """Simulate the circuit without noise, and return the probability of each measured value.

        Args:
            solver: The built-in quantum solver whose circuit object and simulator are used:
                "bitslice", "qiskit", "cirq", "qiskit-bitslice" or "cirq-bitslice".

        Returns:
            An array whose item i is the exact probability of measuring i. Each call simulates
            afresh.

        Raises:
            Error: The solver is unknown, or the circuit measures nothing.
            TooLarge: The simulation would not fit in memory, the circuit has over 10⁷
                iterations, or an SDK would get over 2,000,000 gates.

        Examples:
            The palindrome "11" starts at position 1, and one iteration finds it for certain.

            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> circuit.probabilities().round(6).tolist()
            [0.0, 1.0, 0.0, 0.0]
        """
        platform = PLATFORMS[choose("built-in quantum solver", solver, PLATFORMS)]
        if platform.sdk:
            self._within(MAX_EXPORT_GATES, "an export")
        if not self._circuit.measured:
            raise Error("this part measures nothing.\nAsk for search, verification or check.")
        whole("the number of iterations", self._circuit.repeats, 0, _MOST_SIMULATED)
        distribution = 16 << len(self._circuit.measured)
        if reason := shortfall(bitslice_bytes(self._circuit.body.gates) + distribution):
            raise TooLarge(f"simulating this circuit {reason}.")
        backend = platform.exact_backends(self.qubits)[0]
        return backend.distribution(backend.lower(replace(self._circuit, herald=False)))

    @explaining_imports
    def to_qiskit(self, *, toffolis: str = "exact") -> "qiskit.QuantumCircuit":
        """Export the circuit to Qiskit.

        Args:
            toffolis: "exact", or "relative" to write a Toffoli as three CX and four RY gates
                wherever the oracle's uncomputing half undoes the sign that this leaves.

        Returns:
            A `QuantumCircuit` with every iteration written out. A search measures the register
            `index` into the classical register `result`.

        Raises:
            Error: `toffolis` is neither "exact" nor "relative".
            TooLarge: The circuit has over 2,000,000 gates.

        Examples:
            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> [(register.name, register.size) for register in circuit.to_qiskit().cregs]
            [('result', 2)]
        """
        from qsubstr.sdk.to_qiskit import lower

        return lower(self._exported(toffolis))

    @explaining_imports
    def to_cirq(self, *, toffolis: str = "exact") -> "cirq.Circuit":
        """Export the circuit to Cirq.

        Args:
            toffolis: "exact", or "relative" to write a Toffoli as three CX and four RY gates
                wherever the oracle's uncomputing half undoes the sign that this leaves.

        Returns:
            A `cirq.Circuit` with every iteration written out. A search measures under the key
            `index`, lowest bit first.

        Raises:
            Error: `toffolis` is neither "exact" nor "relative".
            TooLarge: The circuit has over 2,000,000 gates.

        Examples:
            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> sorted(circuit.to_cirq().all_measurement_key_names())
            ['index']
        """
        circuit = self._exported(toffolis)
        from qsubstr.sdk.to_cirq import lower

        return lower(circuit)

    @explaining_imports
    def to_qasm(self, version: int = 3, *, toffolis: str = "exact", gates: str = "included") -> str:
        """Export the circuit as an OpenQASM program.

        Args:
            version: The version of OpenQASM, 3 or 2.
            toffolis: "exact", or "relative" to write a Toffoli as three CX and four RY gates
                wherever the oracle's uncomputing half undoes the sign that this leaves.
            gates: Where the gates' definitions come from. "included" includes the standard file.
                For a reader that lacks that file, "own" defines them in the program, "braket"
                uses the names that are built into Amazon Braket, and "pennylane" writes what
                PennyLane's `from_qasm3` reads.

        Returns:
            The text of the program.

        Raises:
            Error: An argument is none of its choices, or version 2 is asked for with the gates of
                "braket" or "pennylane".
            TooLarge: The circuit has over 2,000,000 gates.

        Examples:
            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> circuit.to_qasm().splitlines()[:2]
            ['OPENQASM 3.0;', 'include "stdgates.inc";']
        """
        if version not in (2, 3):
            raise Error(f"the OpenQASM version must be 2 or 3, not {version!r}.")
        if choose("source of gates", gates, QASM_GATES) in QASM_GATES[2:] and version == 2:
            reader = "Braket reads only" if gates == "braket" else "those gates are only for"
            raise Error(f"{reader} OpenQASM 3.\nAsk for that version.")
        circuit = self._exported(toffolis)
        from qsubstr.sdk.qiskit_files import qasm

        return qasm(circuit, version, gates)

    @explaining_imports
    def to_qpy(self, *, toffolis: str = "exact") -> bytes:
        """Export the circuit in QPY, Qiskit's binary file format.

        Args:
            toffolis: "exact", or "relative" to write a Toffoli as three CX and four RY gates
                wherever the oracle's uncomputing half undoes the sign that this leaves.

        Returns:
            The content of a file that `qiskit.qpy.load` reads.

        Raises:
            Error: `toffolis` is neither "exact" nor "relative".
            TooLarge: The circuit has over 2,000,000 gates.

        Examples:
            >>> import io
            >>> import qsubstr
            >>> from qiskit import qpy
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> qpy.load(io.BytesIO(circuit.to_qpy())) == [circuit.to_qiskit()]
            True
        """
        circuit = self._exported(toffolis)
        from qsubstr.sdk.qiskit_files import qpy_bytes

        return qpy_bytes(circuit)

    @explaining_imports
    def to_cirq_json(self, *, toffolis: str = "exact") -> str:
        """Export the circuit in Cirq's JSON format.

        Args:
            toffolis: "exact", or "relative" to write a Toffoli as three CX and four RY gates
                wherever the oracle's uncomputing half undoes the sign that this leaves.

        Returns:
            The text that `cirq.read_json` reads.

        Raises:
            Error: `toffolis` is neither "exact" nor "relative".
            TooLarge: The circuit has over 200,000 gates.

        Examples:
            >>> import cirq
            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> cirq.read_json(json_text=circuit.to_cirq_json()) == circuit.to_cirq()
            True
        """
        self._within(MAX_JSON_GATES, "Cirq JSON")
        import cirq

        return str(cirq.to_json(self.to_cirq(toffolis=toffolis), indent=None))

    @explaining_imports
    def draw(self) -> str:
        """Draw the circuit as text for a terminal. This raises no errors of its own.

        Returns:
            The drawing. An operator of up to 300 gates shows each gate. Any other circuit shows a
            wire for each register, and a box for each named group of gates.

        Examples:
            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> drawing = circuit.draw()
            >>> "index/2" in drawing, "measure" in drawing
            (True, True)
        """
        return drawings.text_drawing(self._circuit)

    @explaining_imports
    def picture(self, kind: str = "svg") -> bytes:
        """Draw the circuit as an image, with the same content as `draw` gives.

        Args:
            kind: The image format: "svg", "pdf" or "png".

        Returns:
            The content of the image file.

        Raises:
            Error: `kind` is none of those formats.

        Examples:
            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> b"<svg" in circuit.picture("svg")
            True
        """
        return drawings.picture_drawing(
            self._circuit, choose("picture format", kind, ("svg", "pdf", "png"))
        )

    def _repr_svg_(self) -> str:
        """Return the drawing as SVG, which Jupyter shows in place of the object."""
        svg = self.picture().decode()
        return svg[svg.index("<svg") :]

    @explaining_imports
    def on_device(
        self,
        connectivity: object,
        sdk: str = "qiskit",
        *,
        toffolis: str = "relative",
        compiler: object = None,
        seed: int = 0,
    ) -> DeviceCost:
        """Compile the circuit for a chip, and return the size of the compiled circuit.

        Args:
            connectivity: The chip: "full", "line", "grid" or "heavy-hex", the name of a maker's
                model such as "FakeKingston" or "willow_pink", a list of coupled pairs of qubits, a
                Qiskit backend, `Target` or `CouplingMap`, or a Cirq device.
            sdk: "qiskit" or "cirq". That SDK's compiler runs, as tuned by qsubstr, unless
                `compiler` is given.
            toffolis: "exact", or "relative" to write a Toffoli as three CX and four RY gates
                wherever the oracle's uncomputing half undoes the sign that this leaves.
            compiler: Another compiler: its name, a Qiskit pass manager, a Cirq transformer or a
                `Compiler`.
            seed: The seed for the compiler's random choices.

        Returns:
            A `DeviceCost` with the depth and gates, in all and on two qubits.

        Raises:
            Error: An argument is invalid, a maker's model needs the extra `chips`, or the compiler
                fails or gives a circuit that is wrong or that the chip cannot run.
            TooLarge: The chip has too few qubits, or the circuit has over 20,000 gates for Qiskit
                or 2,000 for Cirq.

        Examples:
            On a line, swaps must bring the qubits together.

            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> line, full = circuit.on_device("line"), circuit.on_device("full")
            >>> line.two_qubit_gates > full.two_qubit_gates, line.checked
            (True, True)
        """
        return self._compiled(connectivity, self._compiler(sdk, compiler), toffolis, seed).cost

    @explaining_imports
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
        """Return the chance that one shot of this search measures a marked index on a noisy chip.

        Args:
            chip: A chip as for `on_device`. One that states no noise gives the ideal chance, with a
                warning. It may also be a sampler of Qiskit or Cirq, which gets one job.
            sdk: "qiskit" or "cirq": the SDK whose tuned compiler runs, unless `compiler` is given.
            shots: The number of shots to sample. With None, a sampler gets 1,000. For a chip the
                chance is then exact if the compiled circuit uses at most 11 qubits, and else
                estimated from the chip's error rates.
            seed: The seed for the sampled shots. A sampler draws its own.
            toffolis: "exact", or "relative" to write a Toffoli as three CX and four RY gates
                wherever the oracle's uncomputing half undoes the sign that this leaves.
            compiler: Another compiler, as for `on_device`.

        Returns:
            A `ChipSuccess` with that chance, the noiseless chance and that of a blind guess.

        Raises:
            Error: The circuit is no search or verification, an argument is invalid, compiling
                fails, or the sampler keeps failing.
            TooLarge: The circuit is past a limit of `on_device`, or `shots` are to be simulated on
                over 24 qubits.

        Examples:
            This sampler has no noise. The chip "FakeKingston" would have an IBM chip's.

            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> success = circuit.success_on(qsubstr.QiskitSampler(seed=0), shots=100)
            >>> success.marked, success.guess, success.beats_guess
            (1.0, 0.25, True)
        """
        chosen, shot_seed = self._compiler(sdk, compiler), int(generator(seed).integers(1 << 31))
        shots = None if shots is None else whole("shots", shots, 1, MAX_SHOTS)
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
        return success.under_noise(goal, on_chip, shots, shot_seed)

    def _compiler(self, sdk: str, compiler: object) -> compilers.Compiler:
        """Return the `Compiler` that `compiler` stands for, or for None the SDK's tuned one."""
        choose("SDK", sdk, SDKS)
        return compilers.find(sdk if compiler is None else compiler, sdk)

    def _compiled(
        self, chip: object, compiler: compilers.Compiler, toffolis: str, seed: int
    ) -> "CompiledCircuit":
        """Compile the circuit for a chip, and return the checked result with its cost.

        The mid-circuit measurements that detect faults are left out first.
        """
        self._within(MAX_DEVICE_GATES[compiler.sdk], f"compiling with {compiler.sdk}")
        from qsubstr.chips.checked_compilation import compile_for
        from qsubstr.chips.models.recognition import chip_of

        circuit, seed = replace(self._circuit, herald=False), whole("seed", seed) % (1 << 31)
        return compile_for(circuit, chip_of(chip, self.qubits), compiler, toffolis, seed)

    def _exported(self, toffolis: str) -> GateCircuit:
        """Return the circuit in the form to export, or raise `TooLarge` if it has too many gates.

        `toffolis` is "exact", or "relative" for cheaper Toffolis wherever their extra signs cancel.
        """
        self._within(MAX_EXPORT_GATES, "an export")
        return with_toffolis(self._circuit, toffolis)

    def _within(self, most: int, what: str) -> None:
        """Raise `TooLarge` if the circuit has over `most` gates.

        `what` names the operation that has this limit, such as "an export", for the error message.
        """
        if self.gates > most:
            raise TooLarge(
                f"this circuit has {self.gates:,} gates on {self.qubits:,} qubits, and {what} "
                f"takes at most {most:,} gates.\nUse shorter inputs or fewer iterations."
            )
