"""Classical circuits that compare short words, which X gates load afresh for each use.

They are the rivals of the construction `lookup`. That construction must fetch its symbols from a
table, since its index is in superposition. A classical circuit knows its index, so the host can
simply load the symbols that it needs, as often as it needs them. The host copies symbols and
compares none. `block_scan.py` and `sampled_sort.py` in `costs/` plan passes over a whole text.
"""

import numpy as np

from qsubstr.circuits import loading
from qsubstr.circuits.builder import Builder
from qsubstr.circuits.gates import CCX, CSWAP, CX, Block, Chain, GateCircuit, X, singles
from qsubstr.circuits.operators.tree_logic import all_across, any_of
from qsubstr.circuits.operators.windows import by_tokens

Words = tuple[loading.Codes, loading.Codes]  # the two sides, each with a row for every word


def compare_words(
    count: int, symbols: int, bits: int, run: int, words: Words | None = None
) -> GateCircuit:
    """Return a classical circuit that tests whether any of `count` pairs of short strings match.

    Each string has `symbols` symbols of `bits` bits. A pair matches if it agrees on `run` symbols
    in a row. With more than one pair, `run` must be the whole length. X gates load the strings in
    `words`. Without those, every bit gets its X gates, and the circuit serves only to be counted.
    """
    assert run == symbols or count == 1
    builder = Builder()
    text = builder.text("text", count * symbols, bits)  # symbol i of all words, for each i in turn
    with builder.block("compare"):
        same = all_across(builder, text)
        if run < symbols:
            found = by_tokens(builder, same, run)
        else:
            found = all_across(builder, tuple(same[i * count :][:count] for i in range(symbols)))
        out = any_of(builder, found)
    # One side is written, and the other side's negation is XORed onto it.
    loads = [loading.everywhere("load", text)] * 2
    if words is not None:
        places = np.arange(bits)[:, None]
        ones = (np.flatnonzero(side.T.ravel() >> places & 1) for side in (words[0], ~words[1]))
        loads = [Block("load", singles(X, qubits), loads=True) for qubits in ones]
    return GateCircuit(builder.registers, Chain((*loads, *builder.blocks)), Chain(), 0, (out,))


def order_words(bits: int, carried: int = 0) -> GateCircuit:
    """Return a circuit that puts two numbers of `bits` bits in order, with 2 Toffolis a bit.

    The smaller ends up in the register `low`, and the other in `high`. Each register begins with
    `carried` more bits, which move with its number and are not compared. Unlike the comparator of
    the solver `network`, this one is deep, and leaves a work qubit in use for each compared bit.
    """
    builder = Builder()
    low, high = (builder.register(name, carried + bits) for name in ("low", "high"))
    carries = builder.ancillas(bits + 1)  # entry i is 1 if the lowest i bits of `low` are greater
    with builder.block("compare"):
        compared = zip(low[carried:], high[carried:], carries, carries[1:], strict=False)
        for a, b, carry, onward in compared:
            builder.gate(CX, carry, onward)
            builder.gate(CX, a, carry)
            builder.gate(CX, a, b)
            builder.gate(CCX, b, carry, onward)
            builder.gate(CX, a, b)
        builder.ladder(CSWAP, carries[-1], low, high)
    return GateCircuit(builder.registers, Chain(tuple(builder.blocks)), Chain(), 0, (carries[-1],))
