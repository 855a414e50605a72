"""A user's own oracle: a function that returns a Qiskit or Cirq circuit, read into our gates."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from qsubstr.circuits.blueprint import Blueprint, Fold, Limits, Wiring
from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import CZ, Block, H, singles
from qsubstr.circuits.questions import Question, Shape
from qsubstr.core.errors import Error, TooLarge, choose
from qsubstr.core.plugins import UserConstruction, described
from qsubstr.core.settings import CIRCUITS
from qsubstr.core.task import PROBLEMS
from qsubstr.core.wording import plural
from qsubstr.sdk.detection import sdk_of

if TYPE_CHECKING:
    from qsubstr.sdk.tape import Tape

_LIMITS = Limits(bitslice=1 << 10, noisy_bitslice=1 << 8, sdk_object=1 << 8, aer=1 << 3)
_NARROW_READ_OUT = 16  # the N up to which few qubits matter more than little depth
_ALLOWED = "Use X with any number of controls, and swaps."
_NAMED = re.compile(r"(index|x|y|flag)(?:[_\[]?(\d+)]?)?")

Places = dict[str, dict[int, int]]  # for each register, the circuit's number of each of its qubits


@dataclass(frozen=True)
class OracleQuestion:
    """All that a `build` gets to know. It never sees the text.

    `problem` is `lcs` or `lps`. `sizes` are the lengths of the inputs, and `size` is N, the power
    of two that they are padded to. A symbol has so many `bits`. `length` is that of the match.
    """

    problem: str
    sizes: tuple[int, ...]
    size: int
    bits: int
    length: int

    @property
    def widths(self) -> dict[str, int]:
        """The qubits of each register that the circuit must have."""
        texts = dict.fromkeys("xy"[: len(self.sizes)], self.size * self.bits)
        return {"index": self.size.bit_length() - 1, **texts, "flag": 1}

    @property
    def padding(self) -> tuple[int, ...]:
        """For each input, the code that fills its register up: all ones, and for y one less."""
        return tuple((1 << self.bits) - 1 - number for number in range(len(self.sizes)))


@dataclass(frozen=True, eq=False)
class Construction(UserConstruction):
    """Your own oracles, for the setting `circuit`.

    `build(question)` returns a `QuantumCircuit` or a `cirq.Circuit` of classical gates that leaves
    its answer in the qubit `flag`. It may leave garbage. qsubstr adds the loading, the sign, the
    mirror half and the diffuser. docs/extending.md describes the registers.
    """

    name: str
    build: Callable[[OracleQuestion], Any]
    problems: tuple[str, ...] = tuple(PROBLEMS)

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not re.fullmatch(r"[\w.-]+", self.name):
            raise Error(f"a construction's name must be one word, not {self.name!r}.")
        if self.name in CIRCUITS:
            raise Error(
                f"the name {self.name} is that of a built-in construction.\nChoose another."
            )
        if not callable(self.build):
            raise Error(f"build must be a function that returns a circuit, not {_a(self.build)}.")
        given: object = self.problems
        several = isinstance(given, Iterable) and not isinstance(given, str)
        listed: list[Any] = list(self.problems) or [None] if several else [given]
        vars(self)["problems"] = tuple(choose("problem", each, PROBLEMS) for each in listed)

    def __reduce__(self) -> tuple[Any, ...]:
        return Construction, (self.name, self.build, self.problems)

    @cached_property
    def declared(self) -> Blueprint:
        """Ours answer the questions that read a position out."""
        return Blueprint(
            name=self.name,
            build=self._wire,
            supports=self.problems,
            limits=_LIMITS,
            read_out=lambda shape: "narrow" if shape.size <= _NARROW_READ_OUT else "lean",
        )

    def _wire(
        self, builder: Builder, index: Register, shape: Shape, question: Question, fold: Fold
    ) -> Wiring:
        if shape.size > _LIMITS.bitslice:
            raise TooLarge(
                f"the oracles of {self.name} are read gate by gate, for at most "
                f"{_LIMITS.bitslice - 1:,} symbols.\nUse shorter inputs."
            )
        bits = shape.symbol_bits(marks=len(shape.sizes))
        problem = "lcs" if shape.paired else "lps"
        asked = OracleQuestion(problem, shape.sizes, shape.size, bits, question.length)
        block, qubits = self._read(asked)
        texts = [builder.register(f"text_{n}", shape.size * bits) for n in "xy"[: len(shape.sizes)]]
        flag = builder.ancillas(qubits - builder.qubits)[0]
        builder.blocks.append(block)
        return Wiring(flag, tuple(tuple(t[p::bits] for p in range(bits)) for t in texts))

    @cached_property
    def _read(self) -> Callable[[OracleQuestion], tuple[Block, int]]:
        """The user's function is called once for each of the latest questions."""

        @lru_cache(maxsize=64)
        def read(asked: OracleQuestion) -> tuple[Block, int]:
            case = f"sizes={asked.sizes}, length={asked.length}"
            whose = f"the {asked.problem} oracle of {self.name} ({case})"
            try:
                circuit = self.build(asked)
            except Exception as fault:
                hint = "\nIf it serves one problem only, name that in `problems`."
                hint *= len(self.problems) > 1
                raise Error(f"building {whose} failed with {described(fault)}{hint}") from fault
            try:
                return _as_block(self.name, circuit, asked.widths, _needed(asked))
            except Error as fault:
                raise Error(f"{whose}: {fault}") from None

        return read


def _needed(asked: OracleQuestion) -> list[str]:
    """The registers that no right oracle leaves idle. Any one symbol is a palindrome."""
    return ["flag"] if (asked.problem, asked.length) == ("lps", 1) else list(asked.widths)


def _as_block(
    name: str, circuit: object, widths: Mapping[str, int], needed: list[str]
) -> tuple[Block, int]:
    """Its gates with the qubits in the order of `widths`, all others last, and their number."""
    from qsubstr.sdk.tape import UnknownGate

    kinds = {each.__name__ for each in type(circuit).__mro__}
    if not kinds & {"QuantumCircuit", "AbstractCircuit"}:
        raise Error(f"build returned {_a(circuit)}.\nReturn a QuantumCircuit or a cirq.Circuit.")
    qiskit = sdk_of(circuit) == "qiskit"
    try:
        tape, places = _of_qiskit(circuit, widths) if qiskit else _of_cirq(circuit, widths, needed)
    except UnknownGate as refusal:
        raise Error(f"{str(refusal).splitlines()[0]}\n{_ALLOWED}") from None
    gates = tape.gates()
    if tape.measured:
        raise Error("it measures.\nLeave the answer in flag, and qsubstr will measure.")
    if (gates[:, 0] == H).any():
        raise Error(
            "it has the gate 'h', but an oracle must take each basis state to one other.\n"
            f"{_ALLOWED} qsubstr adds the Hadamard gates."
        )
    # The tape ties a ladder to its first ancilla by CZ gates that do nothing. They are not billed.
    gates = gates[~((gates[:, 0] == CZ) & (gates[:, 1] >= 0) & (gates[:, 2] == -1))]
    numbers, start = dict[int, int](), 0
    for register, width in widths.items():
        numbers |= {qubit: start + at for at, qubit in places[register].items()}
        start += width
    used, where = np.unique(gates[:, 1:], return_inverse=True)
    others = [qubit for qubit in used.tolist() if qubit not in numbers]
    numbers |= {qubit: start + at for at, qubit in enumerate(others)}
    placed = np.array([numbers[qubit] for qubit in used.tolist()], np.int64)[where.reshape(-1, 3)]
    return Block(name, singles(gates[:, 0], placed)), start + len(others)


def _of_qiskit(circuit: Any, widths: Mapping[str, int]) -> tuple["Tape", Places]:
    from qsubstr.sdk.from_qiskit import read

    registers = {register.name: register for register in circuit.qregs}
    for name, width in widths.items():
        if name not in registers:
            raise _missing(name, width, f'QuantumRegister({width}, "{name}")')
        if len(registers[name]) != width:
            raise Error(
                f"the register {name} has {len(registers[name])} qubits, and needs {width}."
            )
    places = {
        name: {at: circuit.find_bit(qubit).index for at, qubit in enumerate(registers[name])}
        for name in widths
    }
    return read(circuit)[0], places


def _of_cirq(circuit: Any, widths: Mapping[str, int], needed: list[str]) -> tuple["Tape", Places]:
    """A Cirq circuit has no idle qubit, so a register may lack some of its own."""
    from qsubstr.sdk.from_cirq import Reader

    reader = Reader()
    tape, places = reader.read(circuit)[0], {name: dict[int, int]() for name in widths}
    for qubit, number in reader.numbers.items():
        if (named := _NAMED.fullmatch(getattr(qubit, "name", ""))) and named[1] in widths:
            name, at = named[1], int(named[2] or 0)
            if at >= widths[name]:
                raise Error(
                    f"it has {qubit}, but the register {name} has {plural(widths[name], 'qubit')}."
                )
            if places[name].setdefault(at, number) != number:
                raise Error(f"it has two names for qubit {at} of the register {name}.")
    for name in (name for name in needed if not places[name]):
        raise _missing(
            name, widths[name], f'cirq.NamedQubit.range({widths[name]}, prefix="{name}")'
        )
    return tape, places


def _missing(name: str, width: int, how: str) -> Error:
    return Error(f"it has no register {name}.\nIt needs {plural(width, 'qubit')}: {how}.")


def _a(thing: object) -> str:
    return "None" if thing is None else f"an object of type {type(thing).__name__}"
