"""A simulator for the setting `simulator`: Qiskit's own reference state vector, without Aer."""

from typing import Any

import qsubstr


def sampler(seed: int) -> Any:
    """Return the simulator as a Qiskit sampler. Qiskit is imported only when it is used."""
    from qiskit.primitives import StatevectorSampler

    return StatevectorSampler(seed=seed)


SIMULATOR = qsubstr.ExternalSimulator("qiskit-reference", "qiskit", sampler, amplitude_bytes=48)
