"""Checking an oracle against the plain definition of what it should mark."""

from itertools import product

import numpy as np

from qsubstr.circuits.constructions import blueprint_of
from qsubstr.core.settings import CIRCUITS
from reference import all_inputs, marked, oracles_of, truth_table

IN_QUBITS = [name for name in CIRCUITS if not blueprint_of(name).block]  # and not in a table


def words(alphabet, longest):
    return ["".join(w) for n in range(1, longest + 1) for w in product(alphabet, repeat=n)]


def check(circuit, inputs, question, **settings):
    """The phase oracle gives the right signs, and every qubit ends as it began."""
    source = oracles_of(inputs, circuit, **settings)
    oracle = source.oracle(question)
    loaded, _ = truth_table(oracle.load, all_inputs(oracle.search(0).qubits, oracle.index))
    after, signs = truth_table(oracle.call.blocks, loaded)
    assert signs.tolist() == marked(question, inputs, source.shape.size, **settings), (
        inputs,
        question,
    )
    assert (after == loaded).all()
    if blueprint_of(circuit).direct_checks:  # their checks are circuits of their own
        for index, sign in list(enumerate(signs))[:: 1 + len(signs) // 6]:
            own = source.check(question, index)
            start, _ = truth_table(own.prepare.blocks, all_inputs(own.qubits, []))
            end, _ = truth_table(own.body.blocks, start)
            assert np.flatnonzero(start != end).tolist() == [*own.measured] * int(sign)
