"""What the queries of an emulated run would cost in time and gates, under three assumptions.

A *query* reads one symbol at an index that is in superposition. An algorithm that counts only
queries leaves out the memory that answers them, so its count cannot be set beside gates until a
query has a price. All the prices leave out that algorithm's other gates and qubits.
"""

import math
from dataclasses import dataclass

from qsubstr.circuits.builder import Builder
from qsubstr.circuits.operators.look_up import Blocks, look_up
from qsubstr.circuits.questions import Shape
from qsubstr.circuits.table_gates import with_tables
from qsubstr.costs.depth_bound import depth_bound


@dataclass(frozen=True)
class Price:
    """The cost of a whole run of a query algorithm, under one assumption on what a query costs.

    A field is None if that assumption says nothing of it.
    """

    name: str
    depth: int  # the time steps
    qubits: int | None = None
    gates: int | None = None
    toffolis: int | None = None


def prices(shape: Shape, queries: int) -> tuple[Price, ...]:
    """Return the cost of a run's `queries`, under each of three assumptions on what one costs.

    In the first, a query takes one time step. In the second, it takes log² n steps after one for
    each symbol to set up, which is how the paper prices a quantum memory. In the third, it runs our
    look-up circuit.
    """
    size = max(shape.sizes)
    in_memory = sum(shape.sizes) + queries * max(1, math.ceil(math.log2(size))) ** 2
    qubits, depth, gates, toffolis = one_query(shape)
    return (
        Price("at unit cost", queries),
        Price("at the paper's price for a memory", in_memory),
        Price("by our look-up", queries * depth, qubits, queries * gates, queries * toffolis),
    )


def one_query(shape: Shape) -> tuple[int, int, int, int]:
    """Return the qubits, depth, gates and Toffolis of a circuit that fetches one symbol of a text.

    The text is random, and the circuit is that of the construction `lookup`.
    """
    builder = Builder()
    index = builder.register("index", shape.index_bits)
    blocks = Blocks(text=0, start=0, stride=1, symbols=1, used=max(shape.sizes))
    fetched = look_up(builder, index, slice(None), 1, blocks, shape.symbol_bits(marks=0))
    whole = with_tables(builder.blocks, [fetched.table], shape, None)
    gates, toffolis = sum(each.gates for each in whole), sum(each.toffolis for each in whole)
    return builder.qubits, depth_bound(whole), gates, toffolis
