"""The `narrow` circuits: the index, x and a few more qubits, with the fewest two-qubit gates.

y is folded into x as X gates, and there is no end mark. `serial_shifts.py` has ψ, and
`serial_palindromes.py` has ρ.
"""

from dataclasses import replace

from qsubstr.circuits.blueprint import Blueprint, Fold, Limits, Wiring
from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.constructions.narrow.palindromes import palindromes
from qsubstr.circuits.constructions.narrow.shifts import shifts
from qsubstr.circuits.constructions.narrow.starts import starts
from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts


def build(
    builder: Builder, index: Register, shape: Shape, question: Question, fold: Fold
) -> Wiring:
    """The computing half of ψ, φ or ρ."""
    if isinstance(question, Palindromes):
        wiring = palindromes(builder, index, shape, question)
    elif isinstance(question, Shifts):
        wiring = shifts(builder, index, shape, question, fold)
    else:
        wiring = starts(builder, index, shape, question, fold)
    if len(index) > 2 or wiring.spare is None:
        return wiring
    # The diffuser of two qubits needs no spare one, and on a chip each qubit counts.
    builder.drop_if_idle(wiring.spare)
    return replace(wiring, spare=None)


CONSTRUCTION = Blueprint(
    name="narrow",
    build=build,
    supports=("lcs", "lps", "centres", "strands", "complement", "gaps"),
    # These oracles are held almost gate by gate, where the others are held layer by layer.
    limits=Limits(
        bitslice=1 << 10,
        noisy_bitslice=1 << 8,
        sdk_object=1 << 6,
        aer=16,
        aer_lps=32,
        oracle_gates=25_000_000,
    ),
    padded=False,
)
