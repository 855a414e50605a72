"""What a construction, which is one way to build the oracles from gates, must declare.

To add a construction:

1. Write the file `constructions/NAME.py`, or the folder `constructions/NAME/`, with a `Blueprint`
   called `CONSTRUCTION` whose `name` is NAME. In a folder it goes in `__init__.py`.
2. Add NAME to `CIRCUITS` in `core/settings.py`.

All else that qsubstr knows of the construction is read from that declaration.
`constructions/shallow.py` is a short example.
"""

from collections.abc import Callable
from dataclasses import dataclass

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.questions import Question, Shape

# What a construction may support, each with the words that name it in an error message.
FEATURES = {
    "lcs": "LCS",
    "lps": "LPS",
    "strands": "both strands",
    "complement": "a complement",
    "gaps": "masked letters or several records",
    "batch": "a batch",
    "centres": "LPS by the climb search",
}

# fold(x, shift) adds the block that flips each bit of x[i + shift] where y[i] has a 0. It lets a
# construction compare with y without holding y in qubits, and without seeing it.
Fold = Callable[[Planes, int], None]
# A bit that no single qubit holds: the XOR of these terms, each the AND of one or two qubits.
Terms = tuple[tuple[int, ...], ...]


@dataclass(frozen=True, kw_only=True)
class TextTable:
    """A description of the CX gates that write one row of a text's table into qubits.

    Row r has the symbols from position `start + r * stride` on. With two `strands`, the rows of x
    and of its reverse complement take turns. `operators/look_up.py` explains the method.
    """

    text: int  # which input: 0 for x, and 1 for y
    planes: Planes  # the qubits that receive a row
    # The control of each row. With none, the index is known, and X gates load its row.
    rows: Register
    strands: int
    address: slice  # the bits of the index that number this input's blocks
    start: int
    stride: int
    period: int | None  # if positions count modulo some length, that length
    queries: int  # how many of a row's symbols the oracle goes on to use
    place: int  # how many of the oracle's blocks of gates come before the table


@dataclass(frozen=True)
class Wiring:
    """The result of building an oracle: where its answer ends up, and where its inputs go."""

    flag: int | Terms  # the qubit that holds the answer once the gates have run, or its `Terms`
    texts: tuple[Planes, ...]  # where the inputs are to be loaded
    constants: tuple[tuple[Register, int], ...] = ()  # other registers to load, with their values
    spare: int | None = None  # a clean qubit that the diffuser is to use in place of new ones
    offset: int | None = None  # how far right x is to be loaded; None for the question's `offset`
    tables: tuple[TextTable, ...] = ()  # for inputs that are looked up, and so are not in `texts`


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The largest inputs that one design of oracle accepts, with one limit for each simulator."""

    # Each limit is a padded length N, a power of two, so an input may have up to N - 1 symbols. The
    # defaults are cautious.

    bitslice: int = 1 << 10  # on qsubstr's own simulator
    noisy_bitslice: int = 1 << 8
    sdk_object: int = 1 << 6  # as a circuit of Qiskit or Cirq, whatever then runs it
    aer: int = 1 << 3  # on Qiskit's Aer simulator
    aer_lps: int | None = None  # if LPS may be longer there
    oracle_gates: int = 25_000_000  # no length: the most gates of an oracle in `build_circuit`


@dataclass(frozen=True, kw_only=True)
class Blueprint:
    """A description of one way to build the oracles: its code, its features and its size limits."""

    # `build(builder, index, shape, question, fold)` adds the computing half of the oracle that
    # `question` asks for, on the index register `index`, and returns its `Wiring`. That half leaves
    # the answer in a flag, and may leave anything in the other qubits. `grover/oracle.py` adds the
    # loading, the sign flip, the uncomputing half and the diffuser.

    name: str
    build: Callable[[Builder, Register, Shape, Question, Fold], Wiring]
    supports: tuple[str, ...] = ("lcs", "lps", "centres")  # keys of `FEATURES`
    limits: Limits = Limits()
    padded: bool = True  # whether the registers of the texts are filled up with a padding code
    # Whether `build` takes an empty index, and then rotates nothing. That is enough to check one
    # known index, since x can be loaded already rotated.
    direct_checks: bool = False
    # Whether the gates are the same for every length, which is then one of `Wiring.constants`.
    length_in_qubits: bool = False
    # Set for a user's own construction, which has only the paper's search and palindrome oracles.
    # It names the built-in construction that builds the oracles which find a match's position.
    read_out: Callable[[Shape], str] | None = None
    # Set if the oracles look up blocks of the inputs, where others hold them whole. It chooses the
    # size of a block if the user gives no `batch`. For LCS, such oracles answer `Pairs`.
    block: Callable[[Shape], int] | None = None
