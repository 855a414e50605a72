"""Telling whether an object belongs to Qiskit or to Cirq, without importing either of them.

The file also checks the seed that our samplers for both SDKs take.
"""

import numpy as np

from qsubstr.core.errors import Error

SDKS = ("qiskit", "cirq")


def sdk_of(given: object) -> str | None:
    """Return "qiskit" or "cirq" if the object's class derives from that SDK's, and else None.

    Companion packages such as `qiskit_aer` and `cirq_google` count too. Neither SDK is imported.
    """
    packages = {each.__module__.partition(".")[0].partition("_")[0] for each in type(given).__mro__}
    return next((sdk for sdk in SDKS if sdk in packages), None)


def sampler_sdk(given: object) -> str | None:
    """Return "qiskit" or "cirq" if the object is a sampler of that SDK, and else None."""
    classes = {each.__name__ for each in type(given).__mro__}
    return sdk_of(given) if classes & {"BaseSamplerV2", "Sampler"} else None


def generator(seed: "int | np.random.Generator | None") -> "np.random.Generator":
    """Return a NumPy random generator for a sampler's `seed`. A bad seed raises an error."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise Error(f"seed must be a whole number of at least 0, not {seed!r}.") from None
