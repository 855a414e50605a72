"""Write an encoded input into a circuit as a table of CX gates, for oracles that look it up.

Symbols are only copied here. Each set bit of a row becomes one gate, and which gate it is depends
on its place alone. So a changed symbol changes only its own gates. A position outside the text, or
a gap in it, holds the input's *mark*, a code that no letter has. `operators/look_up.py` has the
gates around the table.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits import loading
from qsubstr.circuits.blueprint import TextTable
from qsubstr.circuits.gates import COUNT, CX, SPAN, STEP, STRIPES, Block, Load, singles
from qsubstr.circuits.loading import Codes
from qsubstr.circuits.questions import Shape


def with_tables(
    blocks: Sequence[Block],
    tables: Sequence[TextTable],
    shape: Shape,
    codes: Sequence[Codes] | None,
) -> tuple[Block, ...]:
    """Insert the CX gates that spell out the text into an oracle's gates, and return all of them.

    `blocks` holds the oracle's other gates in groups, and each of `tables` says where one input's
    CX gates go. Without `codes`, the encoded text, there are as many gates as random text would
    give, and the result can only be counted.
    """
    whole = list(blocks)
    for table in reversed([table for table in tables if table.rows]):
        own = _typical(table, shape) if codes is None else _table(table, shape, codes[table.text])
        whole.insert(table.place, own)
    return tuple(whole)


def known_rows(
    tables: Sequence[TextTable], index: int, bits: int, shape: Shape, codes: Sequence[Codes] | None
) -> Block:
    """Return X gates that load the pieces of text which an oracle would fetch for a known `index`.

    `bits` is the width of the index, and `codes` is the encoded text. If `codes` is None, every
    qubit gets an X gate, which is the worst case for counting.
    """
    queries, planes = sum(t.queries for t in tables), [p for t in tables for p in t.planes]
    if codes is None:
        return replace(loading.everywhere("load", planes), queries=queries)
    ones = np.zeros(max(plane.stop for plane in planes), np.bool_)
    for table in tables:
        address = range(bits)[table.address]
        block, strand = (index >> address.start) % (1 << len(address)), index >> max(0, bits - 1)
        row = np.array([block * table.strands + strand % table.strands])
        ones[_targets(table)] = _bits(table, shape, codes[table.text], row)[0]
    return Load(ones, queries)


def _table(table: TextTable, shape: Shape, codes: Codes) -> Block:
    """Return the CX gates that spell out one input, so that an oracle can fetch a part of it.

    The input is cut into rows, each with a control qubit. Each set bit of a row gets a CX from that
    qubit.
    """
    # In step s, row r writes its bit number r + s, modulo the larger side of the table. No two
    # gates of a step then share a qubit. Those of neighbouring rows are stored as one band.
    bits = _bits(table, shape, codes, np.arange(len(table.rows)))
    (rows, columns), side = bits.shape, max(bits.shape)
    steps = np.zeros((side, rows + 2), np.bool_)
    for row in range(rows):
        steps[(np.arange(columns) - row) % side, row + 1] = bits[row]
    step, edge = np.nonzero(steps[:, 1:] != steps[:, :-1])
    step, first, stop = step[::2], edge[::2], edge[1::2]
    # A run of rows is cut where its bits wrap round to the first.
    wraps = np.flatnonzero((first < side - step) & (side - step < stop))
    cuts = side - step[wraps]
    step, first = np.insert(step, wraps + 1, step[wraps]), np.insert(first, wraps + 1, cuts)
    stop = np.insert(stop, wraps, cuts)
    targets = _targets(table).start + (first + step) % side
    bands = singles(CX, np.column_stack([table.rows.start + first, targets, targets]))
    bands[:, COUNT], bands[:, STEP:] = stop - first, (stop - first > 1)[:, None]
    return Block("table", bands, queries=table.queries)


def _bits(table: TextTable, shape: Shape, codes: Codes, rows: Codes) -> NDArray[np.bool_]:
    """Return the text's bits in some `rows` of a look-up table, in the order of their qubits."""
    group, strand = np.divmod(rows[:, None], table.strands)
    places = table.start + group * table.stride + np.arange(len(table.planes[0]))
    places = places % table.period if table.period else places
    inside = (places >= 0) & (places < len(codes))
    symbols = codes[np.where(strand, len(codes) - 1 - places, places) * inside]
    if table.strands > 1:
        symbols = np.where(strand, loading.complement(symbols), symbols)
    symbols[~inside | (symbols == loading.GAP)] = loading.mark(shape, table.text)
    return np.hstack([symbols >> place & 1 == 1 for place in range(len(table.planes))])


def _typical(table: TextTable, shape: Shape) -> Block:
    """Return as many CX gates as it takes to spell out a random text, for estimates of the cost.

    They replace the real gates of a look-up table, and can be counted but not run. Their depth is
    that of the worst text.
    """
    rows, symbols, bits = len(table.rows), len(table.planes[0]), len(table.planes)
    letters = min(rows, shape.sizes[table.text] * table.strands / table.stride) * symbols
    set_bits = sum(  # in the codes of all letters together
        (shape.alphabet >> place + 1 << place)
        + max(0, shape.alphabet % (2 << place) - (1 << place))
        for place in range(bits)
    )
    in_mark = (loading.mark(shape, table.text) % (1 << bits)).bit_count()
    gates = letters * set_bits / max(1, shape.alphabet) + (rows * symbols - letters) * in_mark
    first = _targets(table).start
    band = singles(CX, [[table.rows.start, first, first]])
    band[:, [COUNT, STRIPES, SPAN]] = bits * symbols, round(gates / bits / symbols), 0
    band[:, STEP + 1 :], band[:, SPAN] = 1, max(rows, bits * symbols)
    return Block("table", band, queries=table.queries)


def _targets(table: TextTable) -> slice:
    """Return the range of qubits onto which a look-up writes one row of the text."""
    return slice(table.planes[0].start, table.planes[-1].stop)
