"""Benchmarks of one Grover iteration on a noisy chip, as Qiskit and Cirq each compile it.

The two SDKs get the same circuit, so any difference comes from their compilers.
"""

from functools import cache
from typing import Any

from .cases import cases, listed, offered
from .circuits import SDKS, iteration
from .suite import Figures, _Suite, rounded, tracked


class OnChip(_Suite):
    """Measures the chance that one Grover iteration on a noisy chip gives no marked index.

    Each SDK compiles the circuit. The chance is exact, from a density matrix.
    """

    params = listed(cases(["random-2-3"], [f"{sdk} narrow" for sdk in SDKS]))
    # The figure is exact, but routing is a heuristic that another seed moves by a few percent.
    track_failure = tracked("failure", "probability", margin=1.1)

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        found = offered(iteration(case), "success_on", sdk=case.split()[2])(chip())
        if found.kind != "exact":
            raise RuntimeError(f"the figure is {found.kind}, not exact")
        return {"failure": rounded(1 - found.marked)}


@cache
def chip() -> Any:
    """Return a model of a noisy 19-qubit heavy-hex chip, with the same error rates on all qubits.

    It is defined here, so that no update to a maker's calibration data can move the results.
    """
    from qiskit.transpiler import CouplingMap, InstructionProperties, Target

    errors = {"cz": 3e-3, "rz": 0.0, "sx": 3e-4, "x": 3e-4, "measure": 1e-2}
    target = Target.from_configuration(list(errors), coupling_map=CouplingMap.from_heavy_hex(3))
    for name, error in errors.items():
        for qubits in list(target[name]):
            target.update_instruction_properties(name, qubits, InstructionProperties(error=error))
    return target
