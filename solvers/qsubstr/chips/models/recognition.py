"""Turning whatever a user gives as a chip (a name, couplings or an SDK's object) into a `Chip`."""

from collections.abc import Iterable
from importlib import import_module
from types import ModuleType

from qsubstr.chips.models.chip import Chip, of_pairs, smallest_chip
from qsubstr.chips.models.names import CONNECTIVITIES, GOOGLE_MODELS, check_chip
from qsubstr.core.errors import Error
from qsubstr.sdk.detection import sdk_of


def chip_of(given: object, qubits: int) -> Chip:
    """Return the `Chip` that a user's name, list of coupled pairs or SDK object describes.

    `qubits` is the circuit's width. It sets the chip's size if the name is only a pattern of
    couplings, such as "line". Raise an error if `given` describes no chip.
    """
    if isinstance(given, str):
        if check_chip("chip", given) in CONNECTIVITIES:
            return smallest_chip(given, qubits)
        chip: Chip = chips_of_sdk("cirq" if given in GOOGLE_MODELS else "qiskit").model(given)
        return chip
    if isinstance(given, type):
        raise Error(f"a chip must be an object, not a class.\nPass {given.__name__}().")
    if (sdk := sdk_of(given)) and isinstance(found := chips_of_sdk(sdk).chip_of(given), Chip):
        return found
    if isinstance(given, Iterable) and not sdk:
        return of_pairs(getattr(given, "edges", given))
    raise Error(
        f"a {type(given).__name__} does not describe a chip.\nGive a name, a list of coupled "
        "pairs, Qiskit's back end, Target or CouplingMap, or a Cirq device with metadata."
    )


def chips_of_sdk(sdk: str) -> ModuleType:
    """Import and return the module for that SDK's chips: `qiskit_chips` or `cirq_chips`."""
    return import_module(f"qsubstr.chips.models.{sdk}_chips")
