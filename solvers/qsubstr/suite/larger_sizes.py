"""Computing the depth, qubits and gates of circuits at input sizes that are too large to simulate.

Small sizes cannot tell one power of log n from the next. A suite asks for these numbers with the
key `count_at`, and the report's table of the paper's claims is made from them.
"""

from dataclasses import replace

from qsubstr.circuits.constructions import shaped
from qsubstr.circuits.grover.oracle import oracle
from qsubstr.circuits.questions import Shape
from qsubstr.core.settings import Settings
from qsubstr.core.task import PROBLEMS
from qsubstr.costs.calls import typical_length
from qsubstr.costs.depth_bound import depth_bound
from qsubstr.costs.logical import run_cost
from qsubstr.search.by_name import search_of
from qsubstr.suite.case import Case
from qsubstr.suite.record_parts import Counted
from qsubstr.suite.records import Record


def with_counts(record: Record, case: Case) -> Record:
    """Add to a run's record what its circuits would cost at each input length of `case.count_at`.

    The longer inputs have the same alphabet as the run's own. If that has a letter for each symbol,
    it grows with them.
    """
    task = case.task
    grows = task.alphabet >= max(task.sizes)
    counts = [
        counted_at(task.problem, size, size if grows else task.alphabet, case.settings)
        for size in case.count_at
    ]
    return replace(record, counted=counts)


def counted_at(problem: str, size: int, alphabet: int, settings: Settings) -> Counted:
    """Return the depth of each operator, and the estimated qubits, depth and gates of a whole run.

    The inputs have `size` symbols each, and `alphabet` different letters.
    """
    shape = shaped(Shape((size,) * PROBLEMS[problem], alphabet), settings.circuit, settings.batch)
    length = typical_length(shape)
    operators: dict[str, int] = {}
    # An operator that several oracles have is counted in the first.
    for question in search_of(settings, shape).questions(length):
        blocks = oracle(settings.circuit, shape, question).compute
        for name in dict.fromkeys(block.name for block in blocks):
            operators.setdefault(name, depth_bound([each for each in blocks if each.name == name]))
    run = run_cost(shape, settings, length)
    return Counted(size, operators, run.qubits, run.depth, run.gates)
