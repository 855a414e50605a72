"""What a construction is: one way to build the oracles from gates.

To add one, write `constructions/NAME.py` with a `CONSTRUCTION`, and add NAME to `CIRCUITS` in
`core/settings.py`. All else that qsubstr knows of it is read from that declaration.
"""

from collections.abc import Callable
from dataclasses import dataclass

from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.questions import Question, Shape

# What a construction may support, each with its name in a refusal.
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
Terms = tuple[tuple[int, ...], ...]  # the XOR of these, each the AND of one or two qubits


@dataclass(frozen=True)
class Wiring:
    """What a construction hands back besides its gates."""

    flag: int | Terms  # the qubit that holds the answer once the gates have run, or its `Terms`
    texts: tuple[Planes, ...]  # where the inputs are to be loaded
    constants: tuple[tuple[Register, int], ...] = ()  # other registers to load, with their values
    spare: int | None = None  # a clean qubit that the diffuser is to use in place of new ones
    offset: int | None = None  # how far right x is to be loaded, if not as the question has it


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The largest padded length N that each way of running takes. The defaults are cautious."""

    bitslice: int = 1 << 10
    noisy_bitslice: int = 1 << 8
    sdk_object: int = 1 << 6  # as a circuit of Qiskit or Cirq, whatever then runs it
    aer: int = 1 << 3
    aer_lps: int | None = None  # if LPS may be longer there
    oracle_gates: int = 25_000_000  # not a length: the most that `build_circuit` makes of one call


@dataclass(frozen=True, kw_only=True)
class Blueprint:
    """`build(builder, index, shape, question, fold)` adds the computing half of ψ, φ or ρ.

    That half leaves the answer in a flag, and may leave anything in the other qubits. `oracle.py`
    adds the loading, the sign, the mirror half and the diffuser.
    """

    name: str
    build: Callable[[Builder, Register, Shape, Question, Fold], Wiring]
    supports: tuple[str, ...] = ("lcs", "lps", "centres")  # of `FEATURES`
    limits: Limits = Limits()
    padded: bool = True  # whether the registers of the texts are filled up with end marks
    # Whether `build` takes an empty index, and then rotates nothing. A check needs no more.
    direct_checks: bool = False
    # Whether the gates are the same for every length, which is then one of `Wiring.constants`.
    length_in_qubits: bool = False
    # If it has only ψ and ρ as the paper asks them: what builds the other questions of a shape.
    read_out: Callable[[Shape], str] | None = None
