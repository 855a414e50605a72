"""Benchmarks of the noise models that qsubstr gives to Qiskit and Cirq.

The results are exact, from a density matrix. The noise model is not built here. It is taken from
the SDK's simulator while a real noisy run uses it, so a fault anywhere between the `noise` setting
and the simulator shows.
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
    """Measures how one Grover iteration fares under each SDK's noise, and checks the noise model.

    `failure` is the exact chance of no marked index. A model that is too weak would lower that, and
    look like a gain. So `model_error` is the largest relative gap between the chance that a gate
    flips one of its qubits and the stated 2p/3, where p is the `noise` setting.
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
    """An exception that aborts a run at its first circuit, to capture the noise model in use.

    Its argument is that model. It derives from `BaseException`, so that no handler inside qsubstr
    catches it.
    """


def _model_in_use(sdk: "_Aer | _Cirq", case: str) -> Any:
    """Start a real noisy run of the case, and return the noise model that its simulator gets."""

    def spy(simulator: Any, *arguments: object, **keywords: object) -> None:
        raise _Seen(sdk.model_of(simulator))

    try:
        with patch(sdk.runs_with, spy):
            solving(case.split()[0], case, seed=0)(*only(case).inputs)
    except _Seen as seen:
        return seen.args[0]
    raise RuntimeError(f"the run never called {sdk.runs_with}")


def _flipped(chances: NDArray[np.float64], name: str) -> list[float]:
    """Return each qubit's chance of a wrong value after the gate `name` acts on all zeros.

    `chances` is the distribution of outcomes. The right value is 1 after an X gate, and else 0.
    """
    by_qubit = chances.reshape([2] * (len(chances).bit_length() - 1))
    return [float(by_qubit.take(int(name != "x"), axis).sum()) for axis in range(by_qubit.ndim)]


class _Aer:
    """Exact noisy simulation with Qiskit Aer. `runs_with` names the method that real runs call."""

    runs_with = "qiskit_aer.AerSimulator.run"

    def model_of(self, simulator: Any) -> Any:
        return simulator.options.noise_model

    def search(self, built: qsubstr.Circuit, model: Any) -> NDArray[np.float64]:
        """Return the distribution of a search circuit's measured index under the noise `model`."""
        return self._chances(built.to_qiskit().remove_final_measurements(inplace=False), model)

    def flips(self, name: str, width: int, model: Any) -> list[float]:
        """Return each qubit's chance of being flipped by noise in one gate on `width` qubits."""
        from qiskit import QuantumCircuit

        getattr(circuit := QuantumCircuit(width), name)(*range(width))
        return _flipped(self._chances(circuit, model), name)

    def _chances(self, circuit: Any, model: Any) -> NDArray[np.float64]:
        """Return the exact distribution of the circuit's first register under the noise `model`.

        Aer's density matrix method has no CSWAP gate, so each is replaced by its matrix.
        """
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
    """Exact noisy simulation with Cirq. `runs_with` names the method that real runs call."""

    runs_with = "cirq.Simulator.run_sweep_iter"

    def model_of(self, simulator: Any) -> Any:
        return simulator.noise

    def search(self, built: qsubstr.Circuit, model: Any) -> NDArray[np.float64]:
        """Return the distribution of a search circuit's measured index under the noise `model`."""
        circuit = built.to_cirq()
        return self._chances(circuit[:-1], circuit[-1].operations[0].qubits[::-1], model)

    def flips(self, name: str, width: int, model: Any) -> list[float]:
        """Return each qubit's chance of being flipped by noise in one gate on `width` qubits."""
        import cirq

        qubits = cirq.LineQubit.range(width)
        circuit = cirq.Circuit(getattr(cirq, name.upper())(*qubits))
        return _flipped(self._chances(circuit, qubits, model), name)

    def _chances(self, circuit: Any, measured: Any, model: Any) -> NDArray[np.float64]:
        """Return the exact distribution of the `measured` qubits under the noise `model`."""
        import cirq

        order = [*measured, *sorted(circuit.all_qubits() - set(measured))]
        simulator = cirq.DensityMatrixSimulator(noise=model, dtype=np.complex128)
        matrix = simulator.simulate(circuit, qubit_order=order).final_density_matrix
        return np.array(matrix.diagonal().real.reshape(1 << len(measured), -1).sum(axis=1))
