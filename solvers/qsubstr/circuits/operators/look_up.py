"""The look-up: fetch one block of a text from a table, for an address in superposition.

The text is not held in qubits. It is written into the circuit as a *table* of CX gates, with one
*row* for each *group* of k neighbouring blocks. A *block* has h positions where a match may start,
and comes with the symbols that such a match would cover.

Registers
    The address is part of the index. `rows_x` has one qubit for each row of the table and a few
    for control, and `text_x` receives the symbols of one row. y has `rows_y` and `text_y`.
Action
    |a>|0> becomes |a>|block a>, in three steps. The address's high bits are decoded, so that just
    one row's qubit is 1. Each row then has a CX from its qubit for every set bit of its symbols.
    Last, swaps under the address's low bits bring the wanted block to the front. The other qubits
    are left in use, and the oracle runs the gates backwards afterwards.
Cost
    For n symbols of b bits, there is one Toffoli and one qubit for each row, and about one of each
    for every bit of a row. That is about 2√(bn) with the best k. The table has one CX for each set
    bit of the text, and its depth is about √(bn), since all rows work at once.
In the literature
    This is the select-swap look-up of Low, Kliuchnikov and Schaeffer (arXiv:1812.00954). Blocks
    overlap, so a row here holds one stretch of the text, and not k separate words.
"""

from collections.abc import Sequence
from typing import NamedTuple

from qsubstr.circuits.blueprint import TextTable
from qsubstr.circuits.builder import Builder, Planes, Register
from qsubstr.circuits.gates import CCX, CSWAP, CX, X
from qsubstr.circuits.operators.controlled_swaps import Swaps, parity_of
from qsubstr.circuits.operators.rot import window_layers
from qsubstr.circuits.operators.tree_logic import cut, fan_out

_MOST_COPIES = 8  # of a control. With them, decoding and swapping take less depth than the table.
_GATES_A_COPY = 32  # the fewest gates in a layer that are worth a copy of their control


class Blocks(NamedTuple):
    """A description of how one input is cut into the blocks of symbols that an oracle can fetch."""

    text: int  # which input: 0 for x, and 1 for y
    start: int  # the position of the first symbol of block 0. It may be negative.
    stride: int  # the distance from one block to the next
    symbols: int  # the number of symbols that a block comes with
    used: int  # how many blocks, from block 0 on, can hold a match
    period: int | None = None  # if positions count modulo some length, that length


class Fetched(NamedTuple):
    """The result of fetching a block of text: the qubits that hold it, and its table."""

    block: Planes
    # The qubits that are all 1 if the address has a row. If it has none, `block` means nothing.
    present: tuple[Register, ...]
    table: TextTable


def look_up(
    builder: Builder, index: Register, address: slice, strands: int, blocks: Blocks, bits: int
) -> Fetched:
    """Add gates that fetch the block whose number is in `index[address]`, with `bits` a symbol.

    With two `strands`, the top qubit of `index` chooses the reverse complement. An empty `index`
    stands for a known one. Then no gates are added, since X gates can load the block.

    The table's own gates depend on the text. So they are only described here, and
    `table_gates.py` makes them.
    """
    name, number = "xy"[blocks.text], index[address]
    low = _group_bits(blocks, bits, len(number), strands)
    stride = blocks.stride << low
    text = builder.text(f"text_{name}", stride - blocks.stride + blocks.symbols, bits)
    rows = copies = range(0)
    present: tuple[Register, ...] = ()
    if index:
        # The top bit is decoded last, and only as far as there are rows.
        selecting = [*index[len(index) + 1 - strands :], *number[low:]]
        needed = -(-blocks.used >> low) * strands
        rows = builder.register(f"rows_{name}", max(needed, (1 << len(selecting)) // 2))
        width = min(_MOST_COPIES, len(text[0]) * bits // _GATES_A_COPY)
        copies = builder.register(f"rows_{name}", width * (width > 1))
        if len(rows) < 1 << len(selecting):
            present = (builder.register(f"rows_{name}", 1),)
        with builder.block("decode"):
            _decode(builder, selecting, rows, copies, present)
    table = TextTable(
        text=blocks.text,
        planes=text,
        rows=rows,
        strands=strands,
        address=address,
        start=blocks.start,
        stride=stride,
        period=blocks.period,
        queries=blocks.symbols,
        place=len(builder.blocks),
    )
    with builder.block("ROT"):
        for sources, swaps in window_layers(number[:low], text, blocks.stride):
            _under(builder, sources, copies, CSWAP, swaps)
    return Fetched(cut(text, 0, blocks.symbols), present, table)


def _group_bits(blocks: Blocks, bits: int, address_bits: int, strands: int) -> int:
    """Choose how many blocks of text one row of the table holds, and return log2 of that number.

    The choice is the one with which fetching a block takes the fewest Toffolis.
    """
    # Each row repeats the `overlap` symbols that follow it. Rows are kept at least half that long,
    # so that the table never holds the text more than three times.
    overlap = blocks.symbols - blocks.stride

    def toffolis(low: int) -> float:
        swaps = (blocks.stride << low) + ((low + 1) * overlap - blocks.stride) / 2 if low else 0
        return -(-blocks.used >> low) * strands + bits * swaps

    long = [low for low in range(address_bits) if 2 * blocks.stride << low >= overlap]
    return min([*long, address_bits], key=toffolis)


def _decode(
    builder: Builder,
    number: Sequence[int],
    rows: Register,
    copies: Register,
    present: Sequence[Register],
) -> None:
    """Add gates that set qubit i of `rows` to 1, where i is the value of the qubits `number`.

    `rows` must cover at least half of the values. If it does not cover all, `present` has a qubit,
    which is set to 1 if i has a row. If i has none, some other row is set.
    """
    builder.gate(X, rows[0])
    for place, bit in enumerate(number):
        upper = rows[1 << place : 2 << place]
        lower = rows[: len(upper)]
        _under(builder, [bit], copies, CCX, [(lower, upper)])
        builder.layer(CX, upper, lower)
    for (flag,) in present:  # either the top bit is 0, or it has moved the 1 to an upper row
        builder.gate(X, flag)
        builder.gate(CX, number[-1], flag)
        builder.ladder(CX, rows[1 << len(number) - 1 :], flag)


def _under(
    builder: Builder, sources: Sequence[int], copies: Register, kind: int, pairs: Swaps
) -> None:
    """Add a Toffoli or a controlled swap for each pair of qubits, under the XOR of `sources`.

    A Toffoli's target must be in |0>. If there are many gates, they share the work qubits `copies`
    as their controls, so that several run at once.
    """
    gates = sum(len(left) for left, _ in pairs)
    copies = copies[: gates // _GATES_A_COPY]
    if len(copies) < 2:
        with parity_of(builder, sources) as control:
            for left, right in pairs:
                builder.ladder(kind, control, left, right, ands=kind == CCX)
        return
    mark = builder.mark()
    fan_out(builder, sources, copies)
    fanned, each, done = builder.since(mark), -(-gates // len(copies)), 0
    for left, right in pairs:
        while left:
            now = min(len(left), each - done % each)
            builder.ladder(kind, copies[done // each], left[:now], right[:now], ands=kind == CCX)
            left, right, done = left[now:], right[now:], done + now
    builder.undo(fanned)
