"""This module counts the resources of classical circuits, to compare with the quantum ones.

They are counted from their own gates, in the same cost model. `network_run` counts the solver
`network`. `network_in_parts` and `scan` are two ways that need fewer bits. They are counted only
for the one *pass* which shows that no match is longer than the answer. That leaves out the work of
finding the answer, which favours them.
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
        """Stand in for running one circuit of the `network` solver, so that it can be counted.

        Append the circuit for `question` to `circuits`. Return what it would measure on a text
        whose longest match has `optimum` symbols.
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
    """Return the cost of running the classical `network` circuit on the input part by part.

    Each input is cut into `parts` overlapping parts, which makes the circuit narrower. It runs once
    on each part, or for LCS on each pair of parts, to show that no match is longer than `optimum`.
    """
    part = replace(shape, sizes=tuple(min(n, -(-n // parts) + optimum + 1) for n in shape.sizes))
    question: NetworkQuestion = Survey(min(survey(shape).steps, _steps(shape, min(part.sizes))))
    if _steps(shape, optimum) >= survey(shape).steps:
        question = probe(part, min(optimum + 1, *part.sizes), 0, 0)
    return classical_cost([network(part, question).circuit], parts ** len(shape.sizes))


def scan(shape: Shape, optimum: int) -> Cost:
    """Return the cost of running the `lean` oracle classically on every index in turn.

    That shows that no match is longer than `optimum`. An index is a batch of shifts for LCS, or of
    centres for LPS. Since it is known, the circuit needs no rotation of the input by the index, and
    the oracle's uncomputing half is left out too.
    """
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
