"""The `bitslice` solver, which runs Grover's search on our own simulator and needs no SDK."""

from operator import attrgetter

from qsubstr.adapters.quantum.grover_adapter import QuantumAdapter
from qsubstr.adapters.quantum.limits import (
    Limit,
    describe,
    largest_call,
    too_long,
    too_many_indices,
)
from qsubstr.adapters.traits import Traits
from qsubstr.backends import platforms
from qsubstr.circuits.constructions import blueprint_of
from qsubstr.core.task import Task
from qsubstr.system.memory import bitslice_bytes, shortfall

SIZES: Limit = attrgetter("bitslice")
NOISY_SIZES: Limit = attrgetter("noisy_bitslice")


class BitsliceAdapter(QuantumAdapter):
    """The `bitslice` solver: it runs the quantum circuits directly on our bit-sliced simulator.

    The circuits stay in our own form, and never become Qiskit's or Cirq's objects.
    """

    name = "bitslice"
    traits = Traits(
        kind="quantum",
        title="our quantum simulator",
        counted=True,
        platform=platforms.BITSLICE,
        takes=("noise", "herald"),
        noise_needs_herald=True,
    )
    summary = "the circuits on our bit-sliced simulator"
    limit = f"{describe(SIZES)}; {NOISY_SIZES(blueprint_of('shallow').limits) - 1:,} with noise"
    default_circuit = "shallow"
    import_seconds, gate_seconds = 0.8, 6e-7

    def too_large(self, task: Task) -> str | None:
        if task.noise and not self.heralds(task):
            return "simulates noise only with herald, which keeps the number of branches at N"
        if reason := too_long(task, NOISY_SIZES if task.noise else SIZES):
            return reason + " under noise" * bool(task.noise)
        table = sum(task.sizes) * bool(blueprint_of(task.circuit).block)
        return too_many_indices(task) or shortfall(bitslice_bytes(largest_call(task)[1], table))

    def heralds(self, task: Task) -> bool:
        """Return whether the circuits measure their work qubits along the way, to detect errors.

        The task's `herald` setting decides. If it is None, they do so only when there is noise.
        """
        return bool(task.noise) if task.herald is None else task.herald

    def warm(self) -> None:
        """Solve tiny tasks without noise and with it, so that both simulations are compiled."""
        super().warm()
        self.solve(Task("lps", ("ab",), seed=0, error=0.1, noise=0.01))
