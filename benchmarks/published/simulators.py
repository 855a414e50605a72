"""Time qsubstr's simulator against three general ones: Aer's MPS method, MQT DDSIM and qblaze.

The circuit is one `shallow` search for the LCS of binary strings, at doubling sizes. Only
simulating is timed: each simulator gets the circuit ready in its own form. Each must give the same
distribution as qsubstr's, which is called bitslice.
"""

import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

import qsubstr
from benchmarks.published.measuring import SMALLEST, apart, seconds, table
from qsubstr.core.dependencies import import_extra
from qsubstr.core.wording import duration
from qsubstr.inputs.generators import generate

LIMIT = 60.0  # seconds
SHOTS = 20_000  # DDSIM only samples

Distribution = NDArray[np.float64]
Ready = Callable[[], Distribution]


def _bitslice(circuit: qsubstr.Circuit, size: int) -> Ready:
    """Return a function that simulates the circuit with qsubstr's own simulator."""
    qsubstr.solvers()["bitslice"].warm()
    return circuit.probabilities  # a new simulator each time, so no result is reused


def _aer(circuit: qsubstr.Circuit, size: int) -> Ready:
    """Return a function that simulates the circuit with Aer's matrix product states."""
    from qiskit_aer import AerSimulator

    gates = circuit.to_qiskit()
    gates.remove_final_measurements()
    gates.save_probabilities(gates.qregs[0])
    aer = AerSimulator(method="matrix_product_state")
    return lambda: np.array(aer.run(gates, shots=1).result().data()["probabilities"])


def _ddsim(circuit: qsubstr.Circuit, size: int) -> Ready:
    """Return a function that samples the circuit's `size` possible outcomes with MQT DDSIM."""
    ddsim = import_extra("mqt.ddsim", "peers", "this comparison")
    gates = import_extra("mqt.core", "peers", "this comparison").load(circuit.to_qiskit())

    def run() -> Distribution:
        shares = np.zeros(size)
        for bits, times in ddsim.CircuitSimulator(gates, seed=1).simulate(SHOTS).items():
            shares[int(bits, 2) % size] += times / SHOTS
        return shares

    return run


def _qblaze(circuit: qsubstr.Circuit, size: int) -> Ready:
    """Return a function that simulates the circuit with qblaze. Raise `TooLarge` if it cannot."""
    simulator = import_extra("qblaze", "peers", "this comparison").Simulator
    if circuit.qubits > simulator.max_qubit_count():
        raise qsubstr.TooLarge(f"at most {simulator.max_qubit_count():,} qubits")
    gates = circuit.to_qiskit()
    calls = [
        (getattr(simulator, gate.name), [gates.find_bit(qubit).index for qubit in gate.qubits])
        for gate in gates.data
        if gate.name != "measure"
    ]

    def run() -> Distribution:
        state, shares = simulator(qubit_count=circuit.qubits), np.zeros(size)
        for call, qubits in calls:
            call(state, *qubits)
        for basis, amplitude in state:
            shares[basis % size] += abs(amplitude) ** 2
        return shares

    return run


PEERS = {"Aer MPS": _aer, "MQT DDSIM": _ddsim, "qblaze": _qblaze, "bitslice": _bitslice}


def _measure(peer: str, size: int) -> tuple[float, float, bool, int]:
    """Time the simulator `peer` and qsubstr's own on one circuit, for inputs padded to `size`.

    Return the peer's seconds, our seconds, whether the distributions agree, and the number of
    qubits.
    """
    x, y = generate("random", "lcs", size - 1, 2, 0)
    circuit = qsubstr.search_circuit("lcs", x, y, length=qsubstr.lcs(x, y).length)
    theirs, ours = PEERS[peer](circuit, size), _bitslice(circuit, size)
    results: list[Distribution] = []

    def best(run: Ready) -> float:
        """Return the shortest of up to 20 timings, and keep the first run's distribution."""
        times = [seconds(lambda: results.append(run()))]
        while sum(times) < 2 and len(times) < 20:
            times.append(seconds(run))
        return min(times)

    their_time = best(theirs)
    our_time = their_time if peer == "bitslice" else best(ours)
    margin = 2.5 / SHOTS**0.5 if peer == "MQT DDSIM" else 1e-6  # five standard errors
    return their_time, our_time, np.abs(results[0] - results[-1]).max() < margin, circuit.qubits


def _rows(reach: list[list[Any]]) -> Iterator[list[Any]]:
    """Yield a table row for each simulator and size, doubling the size until a run takes a minute.

    Append to `reach` each simulator's largest size, and why it stopped there.
    """
    for peer in PEERS:
        largest, size, stop = 0, 4, "not tried further"
        while size <= (4 if SMALLEST else 1 << 22):
            try:
                found = apart(_measure, peer, size, timeout=LIMIT + 15)
            except qsubstr.TooLarge as refusal:
                stop = str(refusal).partition("\n")[0].rstrip(".")
                break
            if found is None or found[0] > LIMIT:
                stop = "over a minute"
                break
            theirs, ours, agree, qubits = found
            if not agree:
                sys.exit(f"error: {peer} and bitslice disagree at N = {size}.")
            ratio = f"{theirs / ours:,.1f}"
            yield [peer, f"{size:,}", f"{qubits:,}", duration(theirs), duration(ours), ratio]
            largest, size = size, max(2 * size, 32_768 * (peer == "bitslice"))
        reach.append([peer, f"{largest:,}", stop])


if __name__ == "__main__":
    reached: list[list[Any]] = []
    headings = "simulator", "N", "qubits", "its time", "bitslice's", "ratio"
    table("One search circuit; the distributions agree", headings, _rows(reached))
    table("The largest N in a minute", ("simulator", "N", "at twice that"), reached)
