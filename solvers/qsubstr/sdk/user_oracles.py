"""The public class `Construction`, by which a user supplies oracles as Qiskit or Cirq circuits.

This file checks each such circuit, and converts it to qsubstr's own gates.
"""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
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
    from qsubstr.sdk.oracle_gates import OracleGate
    from qsubstr.sdk.tape import Tape

_LIMITS = Limits(bitslice=1 << 10, noisy_bitslice=1 << 8, sdk_object=1 << 8, aer=1 << 3)
_NARROW_READ_OUT = 16  # up to this padded length N, few qubits matter more than little depth
_ALLOWED = (
    "An oracle must take each basis state to one other, as X with any controls and swaps do. "
    "qsubstr adds the sign and the Hadamard gates."
)
_NAMED = re.compile(r"(index|x|y|flag)(?:[_\[]?(\d+)]?)?")

Places = dict[str, dict[int, int]]  # for each register, the circuit's number of each of its qubits


@dataclass(frozen=True)
class OracleQuestion:
    """The description of the oracle that a `Construction`'s `build` function is to make.

    It has the inputs' sizes but never their text, which qsubstr loads into the registers. Making
    one raises no errors of its own.

    Attributes:
        problem: "lcs" or "lps".
        sizes: The length of each input.
        size: N, the power of two that the inputs are padded to.
        bits: The number of qubits that hold one symbol.
        length: The length of the match that the oracle is to look for.
        widths: The number of qubits of each register that the circuit must have, by name.
        padding: For each input, the symbol code that fills its register up to N symbols.

    Examples:
        >>> import qsubstr
        >>> question = qsubstr.OracleQuestion("lcs", sizes=(6, 5), size=8, bits=3, length=4)
        >>> question.widths
        {'index': 3, 'x': 24, 'y': 24, 'flag': 1}
        >>> question.padding
        (7, 6)
    """

    problem: str
    sizes: tuple[int, ...]
    size: int
    bits: int
    length: int

    @property
    def widths(self) -> dict[str, int]:
        """The number of qubits of each register that the oracle's circuit must have, by name."""
        texts = dict.fromkeys("xy"[: len(self.sizes)], self.size * self.bits)
        return {"index": self.size.bit_length() - 1, **texts, "flag": 1}

    @property
    def padding(self) -> tuple[int, ...]:
        """The symbol code that fills each input's register up: all ones for x, one less for y."""
        return tuple((1 << self.bits) - 1 - number for number in range(len(self.sizes)))


@dataclass(frozen=True, eq=False)
class Construction(UserConstruction):
    """Your own way to build the oracles, which any function takes as its setting `circuit`.

    Your circuit has the registers of `OracleQuestion.widths`, and any work qubits, which start as
    zeros. Its gates take each basis state to one other, as X gates with any controls and swaps do.
    For "lps" it sets the qubit `flag` if a palindrome of the asked length starts at `index`. For
    "lcs" it does so if x, rotated left by `index`, agrees with y on that many symbols in a row.

    It may leave garbage in any qubit: qsubstr adds the loading, the sign flip, the uncomputing half
    and the diffuser. docs/extending.md describes the registers, and `verify` tests the oracles.

    Attributes:
        name: One word that names it in tables and records. It may not be a built-in name.
        build: A function that takes an `OracleQuestion`, and returns the oracle as a Qiskit
            `QuantumCircuit` or a `cirq.Circuit`.
        problems: The problems that it has oracles for: "lcs", "lps" or both.

    Raises:
        Error: The name is invalid or built in, `build` is no function, or a problem is unknown.

    Examples:
        For each start, this oracle XORs the window's left half onto the mirrored right half, and
        tests for zeros.

        >>> import qsubstr
        >>> from qiskit import QuantumCircuit, QuantumRegister
        >>> def build(q):
        ...     index, x, flag = (QuantumRegister(n, name) for name, n in q.widths.items())
        ...     circuit = QuantumCircuit(index, x, flag)
        ...     for start in range(q.sizes[0] - q.length + 1):
        ...         end = start + q.length - 1
        ...         places = [(k, bit) for k in range(q.length // 2) for bit in range(q.bits)]
        ...         left = [x[(start + k) * q.bits + bit] for k, bit in places]
        ...         right = [x[(end - k) * q.bits + bit] for k, bit in places]
        ...         for pair in zip(left, right):
        ...             circuit.cx(*pair)
        ...         circuit.mcx([*index, *right], flag, ctrl_state=start)
        ...         for pair in zip(left, right):
        ...             circuit.cx(*pair)
        ...     return circuit
        >>> mine = qsubstr.Construction("mine", build, problems=("lps",))
        >>> qsubstr.lps("abb", solver="bitslice", circuit=mine, search="bisect", seed=1).substring
        'bb'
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
        """This construction as a `Blueprint`, the form in which qsubstr holds the built-in ones.

        A user's oracle finds only shifts and palindromes' starts. The circuits that then find where
        an LCS match starts come from the built-in "narrow", or from "lean" for longer inputs.
        """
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
        """Add the user's oracle circuit and its registers to the circuit that `builder` is making.

        Return which qubit is the flag that holds the oracle's answer, and which qubits hold the
        input texts. `shape` gives the inputs' sizes, and `question` the match length to test for.
        `index` and `fold` are there for the built-in constructions, and are not used.
        """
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
        """A cached function that calls the user's `build`, and converts the circuit to our gates.

        It returns the gates and the number of qubits, and remembers the latest 64 oracles.
        """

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
    """Return the names of the registers that a user's oracle must act on to be correct.

    `asked` describes the oracle. All its registers are needed, except for palindromes of length 1:
    any one symbol is a palindrome, so only `flag` is required.
    """
    return ["flag"] if (asked.problem, asked.length) == ("lps", 1) else list(asked.widths)


def _as_block(
    name: str, circuit: object, widths: Mapping[str, int], needed: list[str]
) -> tuple[Block, int]:
    """Check a user's oracle circuit, and return it as a named group of our gates, with its width.

    The qubits are renumbered: the registers in the order of `widths`, then all others. A Cirq
    circuit must use the registers `needed`. An unsupported gate, a measurement or a wrong register
    raises `Error`.
    """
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
    # Reading a gate with many controls adds CZ gates that do nothing but tie its ladder of
    # Toffolis to its first work qubit. They are dropped, so that they count in no figure.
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


def _tape(as_named: "Callable[[], Tape]", by_action: "Callable[[], list[OracleGate]]") -> "Tape":
    """Read a user's oracle into a `Tape`, the list of gates that our simulator reads.

    `as_named` is tried first, and quickly translates the gates by their names. If it meets an
    unknown gate or an H, `by_action` supplies the gates instead, and they are rebuilt from what
    they do to basis states. Raise `Error` if the oracle measures.
    """
    from qsubstr.sdk.oracle_gates import recorded
    from qsubstr.sdk.tape import UnknownGate

    with suppress(UnknownGate):
        if (tape := as_named()).measured:
            raise Error("it measures.\nLeave the answer in flag, and qsubstr will measure.")
        if not (tape.gates()[:, 0] == H).any():
            return tape
    return recorded(by_action())


def _of_qiskit(circuit: Any, widths: Mapping[str, int]) -> tuple["Tape", Places]:
    """Read a Qiskit oracle into a list of gates, and find the qubits of each required register.

    `widths` gives each such register's number of qubits, by name. Raise an `Error` if one is
    missing or has another size.
    """
    from qsubstr.sdk.from_qiskit import read
    from qsubstr.sdk.qiskit_oracles import gates_of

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
    qubits = range(circuit.num_qubits)
    return _tape(lambda: read(circuit)[0], lambda: gates_of(circuit, qubits)), places


def _of_cirq(circuit: Any, widths: Mapping[str, int], needed: list[str]) -> tuple["Tape", Places]:
    """Read a Cirq oracle into a list of gates, and find each register's qubits by their names.

    `widths` gives each register's number of qubits, by name. A Cirq circuit has only the qubits
    that its gates touch, so a register may lack some. Raise an `Error` if a register listed in
    `needed` has none, or if a qubit is out of range or has two names.
    """
    from qsubstr.sdk.cirq_oracles import gates_of
    from qsubstr.sdk.from_cirq import Reader

    reader = Reader()
    tape = _tape(
        lambda: reader.read(circuit)[0], lambda: gates_of(circuit.all_operations(), reader.numbers)
    )
    places = {name: dict[int, int]() for name in widths}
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
    """Return the error for an oracle that lacks a register. `how` is the code that makes one."""
    return Error(f"it has no register {name}.\nIt needs {plural(width, 'qubit')}: {how}.")


def _a(thing: object) -> str:
    """Describe a value's type for an error message, such as "an object of type int"."""
    return "None" if thing is None else f"an object of type {type(thing).__name__}"
