"""Benchmarks of a single circuit: one Grover iteration that looks for the longest match.

They measure its size, its chance of success, and its size once it is compiled for a chip.
"""

import qsubstr

from .cases import cases, listed, offered, require_circuit, settings_of
from .data import Inputs, only
from .declared import CIRCUITS
from .suite import Figures, _Suite, rounded, tracked

SDKS = ("qiskit", "cirq")
CHIPS = ("full", "line", "grid", "heavy-hex")


def iteration(case: str) -> qsubstr.Circuit:
    """Build a benchmark case's search circuit: one Grover iteration, at the longest match length.

    The case's fourth word names the construction, as in "lcs random-2-7 qiskit narrow". Its third
    word (a solver, an SDK or a stage) does not affect the circuit.
    """
    (problem, _, _, circuit, *_), (inputs, optimum) = case.split(), only(case)
    more = settings_of(case)
    del more["solver"]
    require_circuit(circuit)
    build = offered(qsubstr, "search_circuit", circuit=circuit, **more)
    built: qsubstr.Circuit = build(problem, *inputs, length=optimum, iterations=1)
    return built


class Iteration(_Suite):
    """Measures the depth, qubits, gates and Toffolis of a circuit with one Grover iteration.

    `bitslice` cases use qsubstr's own count. In `qiskit` and `cirq` cases, the SDK counts its own
    circuit object.
    """

    params = listed(
        cases(["random-2-7"], [f"{s} {c}" for s in (*SDKS, "bitslice") for c in CIRCUITS]),
        cases(["mt-255"], [f"{solver} shallow" for solver in (*SDKS, "bitslice")], ["lps"]),
        cases(["random-4-4095", "mt"], ["bitslice paper", "bitslice shallow", "bitslice lean"]),
        cases(["random-4-4095"], ["bitslice shallow batch=4", "bitslice lean batch=16"]),
        cases(["random-4-4095", "mt"], ["bitslice lookup"]),
    )
    track_depth = tracked("depth", "layers")
    track_qubits = tracked("qubits", "qubits")
    track_gates = tracked("gates", "gates")
    track_toffolis = tracked("toffolis", "Toffolis")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        built, solver = iteration(case), case.split()[2]
        if solver == "bitslice":
            return {name: getattr(built, name) for name in ("depth", "qubits", "gates", "toffolis")}
        if solver == "qiskit":
            bare = built.to_qiskit().remove_final_measurements(inplace=False)
            depth, qubits, gates = bare.depth(), bare.num_qubits, bare.data
        else:
            whole = built.to_cirq()
            depth, qubits = len(whole) - 1, len(whole.all_qubits())
            gates = list(whole[:-1].all_operations())
        toffolis = sum(len(gate.qubits) == 3 for gate in gates)
        return {"depth": depth, "qubits": qubits, "gates": len(gates), "toffolis": toffolis}


class Marked(_Suite):
    """Measures the chance that one noiseless Grover iteration gives no marked index.

    The case's solver picks the simulator: Qiskit Aer, Cirq's or qsubstr's own.
    """

    params = listed(
        cases(["random-2-7"], [f"{solver} narrow" for solver in (*SDKS, "bitslice")]),
        cases(
            ["mt[:63]"], [f"{s} shallow" for s in ("qiskit-bitslice", "cirq-bitslice", "bitslice")]
        ),
    )
    track_failure = tracked("failure", "probability")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        (inputs, length), solver = only(case), case.split()[2]
        chances = offered(iteration(case), "probabilities", solver=solver)()
        hit = rounded(chances[marked(inputs, length, len(chances))].sum())
        return {"failure": rounded(1 - hit)}


class Compiled(_Suite):
    """Measures one Grover iteration after Qiskit or Cirq has compiled it for a chip's layout.

    It tracks two-qubit gates, two-qubit depth and qubits. A case fails if compiling changes the
    circuit's distribution of outcomes.
    """

    params = listed(
        cases(["random-2-3"], [f"qiskit narrow {chip}" for chip in CHIPS], ["lcs"]),
        # Cirq takes seconds for each, and its router is the same on every chip.
        cases(["random-2-3"], ["cirq narrow grid", "qiskit shallow grid"], ["lcs"]),
        cases(["random-2-3"], [f"{sdk} shallow full" for sdk in SDKS], ["lcs"]),
    )
    # Routing is a heuristic. Other seeds, or a harmless reordering, move it by up to 15 and 25%.
    track_two_qubit_gates = tracked("two_qubit_gates", "gates", margin=1.2, exact_on="full")
    track_two_qubit_depth = tracked("two_qubit_depth", "layers", margin=1.35, exact_on="full")
    track_qubits = tracked("qubits", "qubits")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        *_, sdk, _, chip = case.split()
        if not hasattr(qsubstr, "expected_cost"):
            raise NotImplementedError("this commit's on_device has no two-qubit depth")
        cost = iteration(case).on_device(chip, sdk=sdk)
        if not cost.checked:
            raise RuntimeError("the compiled circuit's distribution was not checked")
        return vars(cost)


def marked(inputs: Inputs, length: int, size: int) -> list[int]:
    """Return the indices that a correct oracle marks, computed directly from the strings.

    For LPS these are the starts of the palindromes of this length. For LCS they are the shifts,
    modulo `size`, that align a common substring of this length. They are used only to score
    outcomes.
    """
    parts = [[text[at : at + length] for at in range(len(text) - length + 1)] for text in inputs]
    if len(inputs) == 1:
        return [at for at, part in enumerate(parts[0]) if part == part[::-1]]
    pairs = ((i, j) for i, a in enumerate(parts[0]) for j, b in enumerate(parts[1]) if a == b)
    return sorted({(i - j) % size for i, j in pairs})
