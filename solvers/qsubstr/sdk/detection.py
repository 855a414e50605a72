"""Which SDK an object belongs to, found without importing either of them."""

import numpy as np

from qsubstr.core.errors import Error

SDKS = ("qiskit", "cirq")


def sdk_of(given: object) -> str | None:
    """The SDK whose classes it derives from, found without importing either."""
    packages = {each.__module__.partition(".")[0].partition("_")[0] for each in type(given).__mro__}
    return next((sdk for sdk in SDKS if sdk in packages), None)


def sampler_sdk(given: object) -> str | None:
    """`sdk_of`, if it is a sampler."""
    classes = {each.__name__ for each in type(given).__mro__}
    return sdk_of(given) if classes & {"BaseSamplerV2", "Sampler"} else None


def generator(seed: "int | np.random.Generator | None") -> "np.random.Generator":
    """The source of a sampler's luck."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise Error(f"seed must be a whole number of at least 0, not {seed!r}.") from None
