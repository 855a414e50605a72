"""What samplers of both SDKs share: the errors of a user's own, and the seed of ours."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from qsubstr.core.errors import Error, TooLarge
from qsubstr.core.wording import visible

# How NumPy, Aer and Cirq say that a state vector or a device is too small.
_NO_ROOM = (
    "maximum allowed dimension",
    "maximum supported dimension",
    "array is too big",
    "insufficient memory",
    "too many qubits",
    "number of qubits",
    "basis state is out of range",
)


def not_a_sampler(given: object, solver: str, needed: str) -> Error:
    """The error for a `sampler` of the wrong kind."""
    if isinstance(given, type):
        return Error(f"{solver} needs a {needed}, not a class.\nPass {given.__name__}().")
    return Error(f"{solver} needs a {needed}, not a {type(given).__name__}.")


def generator(seed: int | np.random.Generator | None) -> np.random.Generator:
    """The source of a sampler's luck."""
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise Error(f"seed must be a whole number of at least 0, not {seed!r}.") from None


@contextmanager
def blamed_on(sampler: object, solver: str, qubits: int) -> Iterator[None]:
    """Whatever the sampler raises becomes an `Error` that gives its words."""
    try:
        yield
    except Error:
        raise
    except Exception as fault:
        said = visible(" ".join(str(fault).split()), 300) or type(fault).__name__
        what = f"{type(sampler).__name__} failed on a circuit of {qubits:,} qubits"
        if isinstance(fault, MemoryError) or any(words in said.lower() for words in _NO_ROOM):
            raise TooLarge(
                f"{what}, which is too wide for it: {said}\n"
                f"Use --solver {solver}-bitslice, which simulates the same circuit."
            ) from fault
        raise Error(f"{what}: {said}") from fault
