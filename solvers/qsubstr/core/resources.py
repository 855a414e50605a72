"""The resources that a run of circuits uses."""

from dataclasses import dataclass
from typing import NamedTuple


@dataclass(frozen=True)
class Resources:
    """What a quantum computer would have spent: sums over every circuit run, but peak qubits."""

    qubits: int
    depth: int
    gates: int
    toffolis: int
    oracle_calls: int
    error_bound: float | None  # None with the paper search, noise, or a user's sampler or oracle
    dropped_shots: int = 0  # by the heralds; the sums include them as far as they ran
    sampler_jobs: int = 0  # sent to a sampler that is not ours


class CircuitSize(NamedTuple):
    """The size of one circuit, measurements apart."""

    qubits: int
    depth: int
    gates: int
    toffolis: int
