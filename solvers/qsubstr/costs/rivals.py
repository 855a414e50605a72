"""This module counts the resources of classical circuits, to compare with the quantum ones.

They are counted from their own gates, in the same cost model. `network_run` counts a whole run of
the solver `network`. `network_in_parts` and `scan` count two classical methods that need fewer
bits. For those two, only the last step is counted: showing that no match is longer than the answer.
The work of finding the answer is left out, which favours the classical side.
"""

from dataclasses import replace

import numpy as np

from qsubstr.circuits.gates import Chain, GateCircuit
from qsubstr.circuits.grover.oracle import checks
from qsubstr.circuits.network.assembly import Answer, network
from qsubstr.circuits.network.network_questions import (
    NetworkQuestion,
    Probe,
    Streak,
    Survey,
    probe,
    survey,
)
from qsubstr.circuits.questions import Shape
from qsubstr.costs.pieces import Cost, classical_cost
from qsubstr.search.network_search import longest_by_network
from qsubstr.search.readout import reaching


def network_run(shape: Shape, optimum: int) -> tuple[Cost, Cost]:
    """Return the costs of the first circuit and of a whole run of the classical `network` solver.

    The text is taken to be random, with one longest match of `optimum` symbols.
    """
    circuits: list[GateCircuit] = []
    site = 0 if shape.paired else (shape.sizes[0] - optimum) // 2 * 2 + optimum - 1

    def ask(question: NetworkQuestion) -> Answer:
        """Record a classical circuit so that its gates can be counted, and fake its answer.

        The answer is what it would measure if the longest match had `optimum` symbols.
        """
        circuits.append(network(shape, question).circuit)
        if isinstance(question, Probe):
            return Answer(0)
        if isinstance(question, Streak):
            return Answer(_steps(shape, optimum))
        return Answer(min(optimum, question.steps * (1 if shape.paired else 2)), site)

    longest_by_network(shape, ask, np.random.default_rng(0))
    return classical_cost(circuits[:1]), classical_cost(circuits)


def network_in_parts(shape: Shape, optimum: int, parts: int) -> Cost:
    """Return the cost of showing, with a small classical circuit, that no match exceeds `optimum`.

    Each input is cut into `parts` overlapping pieces, so that the circuit needs fewer bits.
    """
    # The circuit is that of the solver `network`. It runs once on each piece, or for LCS on each
    # pair of pieces.
    part = replace(shape, sizes=tuple(min(n, -(-n // parts) + optimum + 1) for n in shape.sizes))
    question: NetworkQuestion = Survey(min(survey(shape).steps, _steps(shape, min(part.sizes))))
    if _steps(shape, optimum) >= survey(shape).steps:
        question = probe(part, min(optimum + 1, *part.sizes), 0, 0)
    return classical_cost([network(part, question).circuit], parts ** len(shape.sizes))


def scan(shape: Shape, optimum: int) -> Cost:
    """Return the cost of running the oracle as a classical circuit on every index in turn.

    This brute-force scan shows that no match is longer than `optimum`.
    """
    # The oracle is that of `lean`. An index is a batch of shifts for LCS, or of centres for LPS.
    # Since it is known, the circuit needs no rotation of the input by the index, and the oracle's
    # uncomputing half is left out too.
    each = checks("lean", shape, reaching(shape, min(optimum + 1, *shape.sizes)))
    assert each is not None
    check = each(0)
    half = check.body.blocks[: len(check.body.blocks) // 2]
    bare = replace(check, prepare=Chain(check.prepare.blocks + half), repeats=0)
    return classical_cost([bare], shape.batches)


def _steps(shape: Shape, length: int) -> int:
    """Return how many pairs of symbols must be compared to confirm a match of `length` symbols.

    That is `length` for a common substring, and half of it, rounded up, for a palindrome.
    """
    return length if shape.paired else (length + 1) // 2
