"""The compilers that fit a circuit to a chip: each SDK's own, plug-ins, and a user's own."""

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
    """Your own compiler, which fits a circuit to whichever chip it is given.

    Pass it as `compiler` to `Circuit.on_device` or `Circuit.success_on`, which check its result.

    Attributes:
        name: Its name in tables and messages.
        run: A function `run(circuit, chip, seed)` that takes a circuit of `sdk`, and returns one
            that the chip can run. For Qiskit the chip is a `Target`, and for Cirq a `cirq.Device`
            with `metadata`.
        sdk: "qiskit" or "cirq": the SDK whose circuits `run` takes and returns.

    Raises:
        Error: The name is empty or no str, `run` is no function, or `sdk` is unknown.

    Examples:
        >>> import qsubstr
        >>> from qiskit import transpile
        >>> def run(circuit, chip, seed):
        ...     return transpile(circuit, target=chip, optimization_level=1, seed_transpiler=seed)
        >>> circuit = qsubstr.search_circuit("lps", "011", length=2, circuit="narrow")
        >>> circuit.on_device("line", compiler=qsubstr.Compiler("mine", run)).checked
        True
    """

    name: str
    run: Callable[[Any, Any, int], Any]
    sdk: str = "qiskit"

    def __post_init__(self) -> None:
        choose("SDK", self.sdk, SDKS)
        if not isinstance(self.name, str) or not self.name or not callable(self.run):
            raise Error("a compiler takes a name and a function.\nWrite Compiler('mine', run).")

    def _compile(self, program: Any, chip: "Chip", seed: int) -> Any:
        """Compile an SDK's circuit for the chip with `run`, and return the compiled circuit.

        Raise an `Error` if `run` fails, or returns no circuit of its SDK.
        """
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
    """A compiler of qsubstr's own, whose `run` takes our `Chip` in place of the SDK's device.

    A `Chip` has the error rates that Cirq's devices lack.
    """

    def _compile(self, program: Any, chip: "Chip", seed: int) -> Any:
        return self.run(program, chip, seed)


def _built_in(name: str, sdk: str, function: str) -> Compiler:
    """Return a compiler that imports `with_{sdk}.py` on first use, and calls its `function`."""

    def run(program: Any, chip: "Chip", seed: int) -> Any:
        module = import_module(f"qsubstr.chips.compilers.with_{sdk}")
        return getattr(module, function)(program, chip, seed)

    return _BuiltIn(name, run, sdk)


# "qiskit" and "cirq" are the SDKs' compilers as we tune them. With "-default" they are untuned.
BUILT_IN = {
    name: _built_in(name, sdk, function)
    for sdk in SDKS
    for name, function in ((sdk, "tuned"), (f"{sdk}-default", "default"))
}


def find(given: object, sdk: str = "qiskit") -> Compiler:
    """Return the `Compiler` that a name or a user's object stands for, or raise an `Error`.

    A plain function is taken to compile the circuits of `sdk`.
    """
    if not isinstance(given, str):
        return _of_object(getattr(given, "__name__", type(given).__name__), given, sdk)
    known = BUILT_IN if given in BUILT_IN else BUILT_IN | plugins()
    return known[choose("compiler", given, known)]


@cache
def plugins() -> dict[str, Compiler]:
    """Return the compilers that installed packages register, by name."""

    def take(name: str, given: object) -> tuple[str, Compiler]:
        compiler = _of_object(name, given, "qiskit")
        return compiler.name, compiler

    return registered("compiler", take, BUILT_IN)


def _of_object(name: str, given: Any, sdk: str) -> Compiler:
    """Wrap a Qiskit pass manager, a Cirq transformer or a function as a `Compiler` of that name.

    Such an object has chosen its chip already, so it gets only the circuit. `sdk` applies if the
    object does not show its own. A `Compiler` is returned as it is.
    """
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
    """Return how many qubit layouts a tuned compiler tries for a circuit of so many gates.

    The number is the same for every such compiler, and falls from 8 to 2 as circuits grow.
    """
    return max(2, min(8, 6000 // max(1, gates)))
