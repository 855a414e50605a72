"""The public class `CirqSampler`, which offers the bit-sliced simulator as a Cirq sampler."""

from collections.abc import Sequence

import cirq
import numpy as np

from qsubstr.core.errors import whole
from qsubstr.core.settings import MAX_SHOTS
from qsubstr.sdk.detection import generator
from qsubstr.sdk.from_cirq import Reader, by_key, measured
from qsubstr.sdk.loops import Loops
from qsubstr.simulator import Simulator


class CirqSampler(cirq.Sampler):
    """A Cirq sampler that simulates very wide circuits of mostly classical gates, without noise.

    It takes H, X, Z, SWAP, CSWAP and multi-controlled X and Z gates, on any number of qubits. At
    most 24 qubits may get an H, or be entangled while another does.

    Args:
        seed: A whole number or a NumPy generator that makes the shots repeatable, or None.

    Raises:
        Error: `seed` is invalid.

    Examples:
        >>> import cirq
        >>> import qsubstr
        >>> first, *rest = qubits = cirq.LineQubit.range(100)
        >>> copies = [cirq.CX(first, qubit) for qubit in rest]
        >>> circuit = cirq.Circuit(cirq.H(first), copies, cirq.measure(qubits, key="all"))
        >>> result = qsubstr.CirqSampler(seed=0).run(circuit, repetitions=50)
        >>> sorted(set(result.measurements["all"].sum(axis=1).tolist()))
        [0, 100]
    """

    def __init__(self, *, seed: int | np.random.Generator | None = None) -> None:
        self._random = generator(seed)
        self._simulator, self._loops = Simulator(entangling=True), Loops()

    def run_sweep(
        self, program: cirq.AbstractCircuit, params: cirq.Sweepable, repetitions: int = 1
    ) -> Sequence[cirq.Result]:
        """Simulate and sample the circuit once for each setting of its parameters.

        Args:
            program: The circuit.
            params: The settings of its parameters, as for any Cirq sampler. None is one setting.
            repetitions: The number of shots for each setting.

        Returns:
            One `cirq.Result` for each setting.

        Raises:
            Error: `repetitions` is no whole number, or the circuit has an operation that the
                simulator does not take.
            TooLarge: The circuit puts over 24 qubits in superposition.

        Examples:
            The search measures the index 1, lowest bit first.

            >>> import qsubstr
            >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
            >>> (result,) = qsubstr.CirqSampler(seed=0).run_sweep(circuit.to_cirq(), None, 2)
            >>> result.measurements["index"].astype(int).tolist()
            [[1, 0], [1, 0]]
        """
        shots = whole("repetitions", repetitions, 0, MAX_SHOTS)
        return [self._sample(program, p, shots) for p in cirq.to_resolvers(params)]

    def _sample(
        self, program: cirq.AbstractCircuit, params: cirq.ParamResolver, repetitions: int
    ) -> cirq.Result:
        """Simulate the circuit with one setting of its parameters, and return its shots by key."""
        reader = Reader()
        tape, keys = reader.read(cirq.resolve_parameters(program, params) if params else program)
        outcomes = self._simulator.run(
            self._loops.circuit(tape, len(reader.numbers), measured(keys))
        )
        shots = outcomes.sample(self._random, repetitions)
        return cirq.ResultDict(params=params, measurements=by_key(keys, shots))
