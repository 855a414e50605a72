"""The comparator of a sorting network: gates that put two numbers (*keys*) in order.

The keys are in two registers, `low` and `high`, and the smaller ends in `low`. One more bit,
`kept`, records whether they were exchanged. For keys of k bits it takes about 5k Toffolis, at depth
2 log k + 6, in four steps.

First, `high` is replaced by the XOR of the two keys. Second, a tree of controlled swaps finds the
most significant bit in which they differ, and moves that bit of `low` to its last wire. The bit is
1 if `low` is the larger. Third, the bit is copied to `kept`, and the tree is undone while `kept` is
copied once for each bit of a key. Fourth, those copies control the exchange of the keys, and are
cleared while the next comparator starts.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from qsubstr.circuits.builder import Builder, Register
from qsubstr.circuits.gates import CCX, CSWAP, CX, expand
from qsubstr.circuits.operators.tree_logic import fan_out


@dataclass(frozen=True, eq=False)
class Comparator:
    """The gates that put two numbers (keys) in order, as a template on wires numbered from 0.

    The smaller key ends on the wires `low`, and the larger on `high`. The work wires `ones` start
    and end as ones, and `zeros` as zeros.
    """

    gates: NDArray[np.int64]  # one row of (kind, wire, wire, wire) for each
    low: Register  # a key, its most significant bit first, and then the bits that it carries along
    high: Register
    ones: Register
    kept: int  # ends as 1 if the two sides were exchanged
    zeros: Register

    def depths(self, layers: int) -> tuple[int, int]:
        """Return upper bounds on the depth and Toffoli depth of so many layers of comparators."""
        found = []
        for costs in (np.ones(len(self.gates), int), np.isin(self.gates[:, 0], (CCX, CSWAP))):
            free = np.zeros(self.zeros.stop, int)
            for wires, cost in zip(self.gates[:, 1:], costs, strict=True):
                free[wires] = free[wires].max() + cost
            found.append(int((layers - 1) * free[: self.high.stop].max() + free.max()))
        return found[0], found[1]


@cache
def comparator(bits: int, carried: int = 0) -> Comparator:
    """Return the gates that put two numbers of `bits` bits in order, for a sorting network.

    Each number takes `carried` more bits along, which are not compared.
    """
    # Equal numbers are exchanged if they end in 1.
    builder = Builder()
    low, high = (builder.register(side, bits + carried) for side in ("low", "high"))
    ones = builder.register("ones", bits - 1 - (bits - 1).bit_length())
    copies = builder.register("copies", bits + carried)
    compared = bits if bits > 1 else 0  # a key of one bit is its own answer
    builder.layer(CX, low[:compared], high[:compared])
    mark = builder.mark()
    ones = ones[: _first_difference(builder, low[:bits], high[:bits], ones)]
    tree = builder.since(mark)
    builder.gate(CX, low[bits - 1], copies[0])
    builder.undo(tree)
    mark = builder.mark()
    fan_out(builder, [], copies)
    fanned = builder.since(mark)
    builder.layer(CCX, copies[:compared], high[:compared], low[:compared])
    builder.layer(CX, low[:compared], high[:compared])
    builder.layer(CSWAP, copies[compared:], low[compared:], high[compared:])
    builder.undo(fanned)
    return Comparator(expand(builder.since(0)), low, high, ones, copies[0], copies[1:])


def _first_difference(builder: Builder, key: Register, differs: Register, ones: Register) -> int:
    """Add gates that find which of two numbers is larger, from the first bit in which they differ.

    Return how many of the work bits `ones` were used.
    """
    # `key` holds one number, and `differs` the XOR of the two. The gates move that bit of `key` to
    # its last wire.
    #
    # Neighbouring groups of bits are joined until one is left. A group's last place says whether
    # the keys differ within it, and holds the key's bit where they first do. If the left group
    # differs, its bit and a 1 take the right group's place.
    lasts, used = list(range(len(key))), 0
    while len(lasts) > 1:
        alone = len(lasts) % 2
        pairs = list(zip(lasts[alone::2], lasts[alone + 1 :: 2], strict=True))
        for left, right in pairs[:-1]:  # nobody asks whether the last group differs
            builder.gate(CSWAP, differs[left], differs[right], ones[used])
            used += 1
        for left, right in pairs:
            builder.gate(CSWAP, differs[left], key[left], key[right])
        lasts = lasts[:alone] + [right for _, right in pairs]
    return used
