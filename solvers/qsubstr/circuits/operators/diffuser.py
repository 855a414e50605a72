"""Grover's diffuser."""

from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import CZ, H, X, Z
from qsubstr.circuits.operators.ladder_logic import conjoin
from qsubstr.circuits.operators.tree_logic import narrowed


def diffuse(builder: Builder, index: Register, spare: int | None) -> None:
    """Reflect `index` about its uniform superposition, up to a global sign.

    With a `spare` qubit the AND of the index is a ladder, else a tree of depth log log N.
    """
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
