"""Classical circuits in the quantum algorithm's cost model, counted from their own layers.

`network` is a solver. The other two are narrower ways, and are counted for the one *pass* which
shows that nothing is longer than the answer. That leaves out the climb to it, in their favour.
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
    """The first circuit and the whole run of `network`, on random text with one longest match."""
    circuits: list[GateCircuit] = []
    site = 0 if shape.paired else (shape.sizes[0] - optimum) // 2 * 2 + optimum - 1

    def ask(question: NetworkQuestion) -> Answer:
        circuits.append(network(shape, question).circuit)
        if isinstance(question, Probe):
            return Answer(0)
        if isinstance(question, Streak):
            return Answer(_steps(shape, optimum))
        return Answer(min(optimum, question.steps * (1 if shape.paired else 2)), site)

    longest_by_network(shape, ask, np.random.default_rng(0))
    return classical_cost(circuits[:1]), classical_cost(circuits)


def network_in_parts(shape: Shape, optimum: int, parts: int) -> Cost:
    """One pass of the network over each of so many overlapping parts, or for LCS each pair."""
    part = replace(shape, sizes=tuple(min(n, -(-n // parts) + optimum + 1) for n in shape.sizes))
    question: NetworkQuestion = Survey(min(survey(shape).steps, _steps(shape, min(part.sizes))))
    if _steps(shape, optimum) >= survey(shape).steps:
        question = probe(part, min(optimum + 1, *part.sizes), 0, 0)
    return classical_cost([network(part, question).circuit], parts ** len(shape.sizes))


def scan(shape: Shape, optimum: int) -> Cost:
    """One pass of the `lean` oracle over each batch in turn, with no rotation and no mirror."""
    each = checks("lean", shape, reaching(shape, min(optimum + 1, *shape.sizes)))
    assert each is not None
    check = each(0)
    half = check.body.blocks[: len(check.body.blocks) // 2]
    bare = replace(check, prepare=Chain(check.prepare.blocks + half), repeats=0)
    return classical_cost([bare], shape.batches)


def _steps(shape: Shape, length: int) -> int:
    return length if shape.paired else (length + 1) // 2
