"""The `narrow` construction: a way to build the oracles on very few qubits, for small chips.

Only the index, the first input string x and a few work qubits are held in qubits. It has the fewest
two-qubit gates of all constructions but great depth, since it tests one substring after another.
The second input y takes no qubits. Instead, X gates chosen from y *fold* it into x: they turn each
symbol of x into all ones where it equals that of y. No code is reserved for padding either, so the
oracle works out from the index whether a substring lies inside x.

`shifts.py` has the search oracle, `starts.py` the verification oracle and `palindromes.py` the
palindrome oracle. They are built mainly from `ladder_logic.py`, `rot.py` and `controlled_swaps.py`
in `operators/`, and have their own gates for comparing substrings.
"""

from dataclasses import replace

from qsubstr.circuits.blueprint import Blueprint, Fold, Limits, Wiring
from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.constructions.narrow.palindromes import palindromes
from qsubstr.circuits.constructions.narrow.shifts import shifts
from qsubstr.circuits.constructions.narrow.starts import starts
from qsubstr.circuits.questions import Palindromes, Question, Shape, Shifts, Starts


def build(
    builder: Builder, index: Register, shape: Shape, question: Question, fold: Fold
) -> Wiring:
    """Add the gates that compute whether an oracle marks `index`, using as few qubits as possible.

    `question` says which oracle it is. The caller adds the gates that uncompute.
    """
    if isinstance(question, Palindromes):
        wiring = palindromes(builder, index, shape, question)
    elif isinstance(question, Shifts):
        wiring = shifts(builder, index, shape, question, fold)
    else:
        assert isinstance(question, Starts)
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
    # The limits are low: these oracles are stored almost gate by gate, the others layer by layer.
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
