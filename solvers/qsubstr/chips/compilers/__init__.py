"""The compilers: each SDK's own, those that other packages register, and a user's object."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from qsubstr.core.errors import Error, choose
from qsubstr.core.plugins import described, registered
from qsubstr.sdk.detection import SDKS, sdk_of

if TYPE_CHECKING:
    from qsubstr.chips.models.chip import Chip


@dataclass(frozen=True)
class Compiler:
    """Your own compiler, for any chip.

    `run(circuit, chip, seed)` takes a circuit of its `sdk`, and returns one for that chip. For
    Qiskit the chip is a `Target`, and for Cirq a `cirq.Device` with `metadata`.
    """

    name: str
    run: Callable[[Any, Any, int], Any]
    sdk: str = "qiskit"

    def __post_init__(self) -> None:
        choose("SDK", self.sdk, SDKS)
        if not isinstance(self.name, str) or not self.name or not callable(self.run):
            raise Error("a compiler takes a name and a function.\nWrite Compiler('mine', run).")

    def _compile(self, program: Any, chip: "Chip", seed: int) -> Any:
        devices = import_module(f"qsubstr.chips.models.{self.sdk}_chips")
        circuit, device = devices.for_user_compiler(program, chip)
        try:
            result = self.run(circuit, device, seed)
        except Error:
            raise
        except Exception as fault:
            other = next(sdk for sdk in SDKS if sdk != self.sdk)
            raise Error(
                f"the compiler {self.name} failed with {described(fault)}\n"
                f'It got a circuit of {self.sdk}. For one of {other}, give sdk="{other}".'
            ) from fault
        if sdk_of(result) != self.sdk or not hasattr(result, "__len__"):
            kind = type(result).__name__
            raise Error(f"the compiler {self.name} returned a {kind}, not a circuit of {self.sdk}.")
        return devices.from_user_compiler(result)


class _BuiltIn(Compiler):
    """Its `run` takes our own `Chip`, which has the errors that Cirq's devices lack."""

    def _compile(self, program: Any, chip: "Chip", seed: int) -> Any:
        return self.run(program, chip, seed)


def _built_in(name: str, sdk: str, function: str) -> Compiler:
    def run(program: Any, chip: "Chip", seed: int) -> Any:
        module = import_module(f"qsubstr.chips.compilers.with_{sdk}")
        return getattr(module, function)(program, chip, seed)

    return _BuiltIn(name, run, sdk)


# An SDK's own name stands for it as tuned by us.
BUILT_IN = {
    name: _built_in(name, sdk, function)
    for sdk in SDKS
    for name, function in ((sdk, "tuned"), (f"{sdk}-default", "default"))
}


def find(given: object, sdk: str = "qiskit") -> Compiler:
    """The compiler that a name or an object stands for. A plain function is taken for `sdk`'s."""
    if not isinstance(given, str):
        return _of_object(getattr(given, "__name__", type(given).__name__), given, sdk)
    known = BUILT_IN if given in BUILT_IN else BUILT_IN | plugins()
    return known[choose("compiler", given, known)]


@cache
def plugins() -> dict[str, Compiler]:
    """Those that are registered, by name."""

    def take(name: str, given: object) -> tuple[str, Compiler]:
        compiler = _of_object(name, given, "qiskit")
        return compiler.name, compiler

    return registered("compiler", take, BUILT_IN)


def _of_object(name: str, given: Any, sdk: str) -> Compiler:
    """A pass manager or a transformer has chosen its chip already, and gets only the circuit."""
    if isinstance(given, Compiler):
        return given
    if isinstance(given, type):
        raise Error(f"a compiler must be an object, not a class.\nPass {given.__name__}(...).")
    if sdk_of(given) == "qiskit" and hasattr(given, "run") and not callable(given):
        return Compiler(name, lambda circuit, chip, seed: given.run(circuit))
    if not callable(given):
        raise Error(
            f"an object of type {type(given).__name__} is no compiler.\n"
            "Give a name, a Qiskit pass manager, a Cirq transformer or a qsubstr.Compiler."
        )
    # Every transformer of Cirq's takes a context.
    called = given if inspect.isroutine(given) else type(given).__call__
    transforms = "context" in inspect.signature(called).parameters
    sdk = sdk_of(given) or ("cirq" if transforms else sdk)
    return Compiler(name, lambda circuit, chip, seed: given(circuit), sdk)


def trials(gates: int) -> int:
    """How many layouts a tuned compiler tries for a circuit of so many gates, whichever it is."""
    return max(2, min(8, 6000 // max(1, gates)))
