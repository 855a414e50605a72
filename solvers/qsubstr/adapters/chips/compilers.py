"""The compilers by name."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from qsubstr.core.chips import SDKS
from qsubstr.core.errors import choose

if TYPE_CHECKING:
    from qsubstr.adapters.chips.chip import Chip


@dataclass(frozen=True)
class Compiler:
    """`run(program, chip, seed)` takes and returns a circuit of its `sdk`, on numbered qubits."""

    name: str
    sdk: str
    run: "Callable[[Any, Chip, int], Any]"


def _built_in(name: str, sdk: str, function: str) -> Compiler:
    def run(program: Any, chip: "Chip", seed: int) -> Any:
        module = import_module(f"qsubstr.adapters.{sdk}.compiler")
        return getattr(module, function)(program, chip, seed)

    return Compiler(name, sdk, run)


# An SDK's own name stands for it as tuned by us.
BUILT_IN = {
    name: _built_in(name, sdk, function)
    for sdk in SDKS
    for name, function in ((sdk, "tuned"), (f"{sdk}-default", "default"))
}


def find(name: object) -> Compiler:
    """The compiler of that name."""
    return BUILT_IN[choose("compiler", name, BUILT_IN)]


def trials(gates: int) -> int:
    """How many layouts a tuned compiler tries for a circuit of so many gates, whichever the SDK."""
    return max(2, min(8, 6000 // max(1, gates)))
