"""Running a sampler of the user's, of either SDK."""

from collections.abc import Iterator
from contextlib import contextmanager

from qsubstr.core.errors import Error, TooLarge
from qsubstr.core.wording import visible

# How NumPy, Aer and Cirq say that a state vector or a device is too small.
_NO_ROOM = (
    "dimension",
    "too big",
    "memory",
    "allocate",
    "too many",
    "number of qubits",
    "up to 32 qubits",
    "basis state is out of range",
)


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
