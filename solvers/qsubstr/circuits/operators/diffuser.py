"""Grover's diffuser, which follows the oracle call in each iteration of a search.

Registers
    `index` is the register that the search runs over. It has about log N qubits, where N is the
    power of two that the inputs are padded to. Work qubits help to compute the AND of its bits, and
    end in |0> again.
Action
    It applies I - 2|s><s| to `index`, where |s> is the uniform superposition. That is the usual
    reflection about |s>, times a global sign of -1.
Cost
    With a tree of ANDs, it has depth O(log log N) on O(log N) work qubits. With a ladder of ANDs,
    as in the `narrow` construction, it has depth O(log N) on one work qubit. Both have O(log N)
    gates.
In the paper
    Section 4.1 uses it in the search and verification phases, and quotes depth O(log log N).
"""

from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import CZ, H, X, Z
from qsubstr.circuits.operators.ladder_logic import conjoin
from qsubstr.circuits.operators.tree_logic import narrowed


def diffuse(builder: Builder, index: Register, spare: int | None) -> None:
    """Add Grover's diffuser on the register `index`.

    If a `spare` qubit in |0> is given, it is the only work qubit used, at the price of more depth.
    """
    # The gates reflect `index` about its uniform superposition, up to a global sign. With a spare
    # qubit they take the AND of the index bits one after another. Without one they use a tree of
    # fresh work qubits, whose depth is logarithmic in the number of bits.
    if not index:
        return
    mark = builder.mark()
    builder.layer(H, index)
    builder.layer(X, index)
    if spare is None:
        pair = tuple(narrowed(builder, index, 2))
    else:
        pair = conjoin(builder, index[0], index[1:], spare)
    gathered = builder.since(mark)
    builder.gate(CZ if len(pair) == 2 else Z, *pair)
    builder.undo(gathered)
