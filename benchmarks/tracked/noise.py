"""Exact figures under each SDK's noise, from a density matrix.

The noise model is not built here. It is taken from the SDK's simulator while a real noisy run uses
it, so a fault anywhere between the setting and the simulator shows.
"""

from typing import Any
from unittest.mock import patch

import numpy as np
from numpy.typing import NDArray

import qsubstr

from .cases import ON_SDK_SIMULATORS, cases, listed, settings_of, solving
from .circuits import marked
from .data import only
from .suite import Figures, _Suite, rounded, tracked

_GATES = {"x": 1, "z": 1, "cx": 2, "cz": 2, "ccx": 3, "cswap": 3}


class Exact(_Suite):
    """The chance that one Grover iteration measures no marked index, and the model's own error.

    A noise model that is too weak would lower the first figure. So the second is how far the chance
    that a gate flips one of its qubits is from the stated 2p/3, relative to that.
    """

    params = listed(cases(["random-2-3"], [f"{s} noise=0.001" for s in ON_SDK_SIMULATORS], ["lps"]))
    track_failure = tracked("failure", "probability")
    track_model_error = tracked("model_error", "relative error")

    def setup_cache(self) -> Figures:
        return self.compute()

    def measure(self, case: str) -> dict[str, float]:
        settings, (inputs, length) = settings_of(case), only(case)
        sdk = _Aer() if settings["solver"] == "qiskit" else _Cirq()
        model, problem = _model_in_use(sdk, case), case.split()[0]
        built = qsubstr.search_circuit(
            problem, *inputs, length=length, iterations=1, circuit=settings["circuit"]
        )
        chances = sdk.search(built, model)
        flips = [flip for name, width in _GATES.items() for flip in sdk.flips(name, width, model)]
        error = max(abs(flip / (2 / 3 * settings["noise"]) - 1) for flip in flips)
        return {
            "failure": rounded(1 - chances[marked(inputs, length, len(chances))].sum()),
            "model_error": round(error, 4),
        }


class _Seen(BaseException):
    """Ends a run at its first circuit. It is no `Exception`, so that nothing catches it."""


def _model_in_use(sdk: "_Aer | _Cirq", case: str) -> Any:
    def spy(simulator: Any, *arguments: object, **keywords: object) -> None:
        raise _Seen(sdk.model_of(simulator))

    try:
        with patch(sdk.runs_with, spy):
            solving(case.split()[0], case, seed=0)(*only(case).inputs)
    except _Seen as seen:
        return seen.args[0]
    raise RuntimeError(f"the run never called {sdk.runs_with}")


def _flipped(chances: NDArray[np.float64], name: str) -> list[float]:
    """For each qubit, the chance that it is not what the gate makes of zeros."""
    by_qubit = chances.reshape([2] * (len(chances).bit_length() - 1))
    return [float(by_qubit.take(int(name != "x"), axis).sum()) for axis in range(by_qubit.ndim)]


class _Aer:
    runs_with = "qiskit_aer.AerSimulator.run"

    def model_of(self, simulator: Any) -> Any:
        return simulator.options.noise_model

    def search(self, built: qsubstr.Circuit, model: Any) -> NDArray[np.float64]:
        return self._chances(built.to_qiskit().remove_final_measurements(inplace=False), model)

    def flips(self, name: str, width: int, model: Any) -> list[float]:
        from qiskit import QuantumCircuit

        getattr(circuit := QuantumCircuit(width), name)(*range(width))
        return _flipped(self._chances(circuit, model), name)

    def _chances(self, circuit: Any, model: Any) -> NDArray[np.float64]:
        """Of the first register. Aer's density matrix lacks CSWAP, but takes it as a matrix."""
        from qiskit.circuit.library import UnitaryGate
        from qiskit_aer import AerSimulator

        for at, instruction in enumerate(circuit.data):
            if instruction.name == "cswap":  # the label keeps the gate's noise
                matrix = UnitaryGate(instruction.operation.to_matrix(), label="cswap")
                circuit.data[at] = instruction.replace(operation=matrix)
        circuit.save_probabilities(circuit.qregs[0])
        aer = AerSimulator(method="density_matrix", noise_model=model)
        return np.array(aer.run(circuit, shots=1).result().data()["probabilities"])


class _Cirq:
    runs_with = "cirq.Simulator.run_sweep_iter"

    def model_of(self, simulator: Any) -> Any:
        return simulator.noise

    def search(self, built: qsubstr.Circuit, model: Any) -> NDArray[np.float64]:
        circuit = built.to_cirq()
        return self._chances(circuit[:-1], circuit[-1].operations[0].qubits[::-1], model)

    def flips(self, name: str, width: int, model: Any) -> list[float]:
        import cirq

        qubits = cirq.LineQubit.range(width)
        circuit = cirq.Circuit(getattr(cirq, name.upper())(*qubits))
        return _flipped(self._chances(circuit, qubits, model), name)

    def _chances(self, circuit: Any, measured: Any, model: Any) -> NDArray[np.float64]:
        import cirq

        order = [*measured, *sorted(circuit.all_qubits() - set(measured))]
        simulator = cirq.DensityMatrixSimulator(noise=model, dtype=np.complex128)
        matrix = simulator.simulate(circuit, qubit_order=order).final_density_matrix
        return np.array(matrix.diagonal().real.reshape(1 << len(measured), -1).sum(axis=1))
