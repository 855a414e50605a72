"""The public function `estimate`, which gives the logical resources at sizes too large to build.

*Logical* means before error correction. One circuit is counted from its layers without making its
gates, and a whole run is modelled on random text.
"""

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
from functools import cache, partial

import numpy as np

from qsubstr.circuits.constructions import blueprint_of, shaped, unsupported
from qsubstr.circuits.questions import Question, Shape
from qsubstr.core import no_effect
from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import Error, TooLarge, choose, whole
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.settings import (
    DEFAULT_ERROR,
    MAX_ITERATIONS,
    USUAL_BATCH,
    Settings,
    check_circuit,
)
from qsubstr.core.task import PROBLEMS
from qsubstr.costs import noise_threshold
from qsubstr.costs.calls import Calls, expected_calls, typical_length
from qsubstr.costs.pieces import T_PER_AND, T_PER_TOFFOLI, Cost, Pieces
from qsubstr.costs.query_prices import Price, prices
from qsubstr.costs.rivals import network_run
from qsubstr.dispatch import registry, unused_settings
from qsubstr.emulation.whole_run import queries_by_length
from qsubstr.search.binary_search import opening
from qsubstr.search.by_name import search_of
from qsubstr.search.schedule import fixed_iterations

MAX_ESTIMATED_SYMBOLS = 2**32
MAX_ESTIMATED_ALPHABET = 0x110000

_TEXT = "The text is random but for one longest match."
_MODEL = (
    "Any qubit reaches any other, and any number of gates run at once.",
    "Each circuit loads the input anew, in one layer of X gates.",
    f"A Toffoli or controlled swap is one step, or {T_PER_TOFFOLI} T gates.",
)
_OF_NETWORK = (
    _TEXT,
    "No two fingerprints collide. About one probe in 16 is in fact run again.",
    *_MODEL,
    f"With ANDs, it is {T_PER_AND} T gates. Plain bits would do, and need none.",
)
_NO_GATES = Cost(0, 0, 0, 0, 0, 0, 0, 0, 0)
_OF_QUERIES = (
    "The algorithms are our reconstruction, and are only emulated. No test makes a mistake.",
    "The inputs have a match of each length up to the answer.",
    "A query reads one symbol, and undoing it is another. Inner routines take their worst case.",
    "The paper's memory takes log² n steps a query, and one step a symbol to set up.",
    "Our look-up reads one symbol from a table of random text. Its depth is an upper bound.",
    "All three prices leave out the algorithms' other gates and qubits.",
)


@dataclass(frozen=True)
class Estimate:
    """The logical resources of one search circuit and of a whole run, as `estimate` returns them.

    `search_circuit` and `run` are each a `Cost`, which has these fields:

    - `qubits`: the width of the widest circuit.
    - `depth`: the layers of gates, if any qubit can reach any other.
    - `gates`: the gates, without the X gates that write the input. A table's CX gates are
    included, as many as random text has.
    - `toffolis`: the Toffolis and controlled swaps among them.
    - `load_gates`: the most X gates that writing the input can take.
    - `oracle_calls`: one for each Grover iteration, and one for each check of an index.
    - `t_count`: the T gates, at 7 for each Toffoli, with no measurement.
    - `toffoli_depth`: the depth if only Toffolis take time.
    - `t_count_with_ands`: the T gates, at 4 for each Toffoli and none for one that uncomputes an
    AND, which a measurement can do.
    - `queries`: the symbols read through a table, or None if the text sits in qubits.

    An emulated solver has no circuits, so all its figures but `queries` are 0.

    Attributes:
        size: N, the power of two that the inputs are padded to.
        length: The length of the longest match that the estimate assumes.
        search_circuit: The `Cost` of one search for that length. Its counts are exact, and its
            depth is an upper bound.
        run: The expected `Cost` of all circuits of a whole run.
        assumptions: The sentences that state the model behind the figures.
        noise_threshold: The error rate at which half of all runs are still optimal if faulty shots
            are retried, extrapolated from small runs. It is given only for random DNA with the
            default settings and `length`, from N = 16.
        prices: For an emulated solver, the cost of its queries at unit cost, at the paper's price
            for a quantum memory, and by our look-up circuit. Each has a `name` and a `depth`, and
            the last also has `qubits`, `gates` and `toffolis`. For other solvers it is empty.
        gate_error: The error rate per gate at which half of all runs would see no fault.
    """

    size: int
    length: int
    search_circuit: Cost
    run: Cost
    assumptions: tuple[str, ...]
    noise_threshold: float | None = None
    prices: tuple[Price, ...] = ()

    @property
    def gate_error(self) -> float:
        """The error rate per gate at which half of all runs would see no fault."""
        return math.log(2) / max(1, self.run.gates + self.run.load_gates)


@explaining_imports
def estimate(
    problem: str,
    symbols: int,
    *,
    alphabet: int = 4,
    length: int | None = None,
    iterations: int | None = None,
    circuit: str | UserConstruction = "shallow",
    search: str = "climb",
    error: float = DEFAULT_ERROR,
    batch: int | None = USUAL_BATCH,
    solver: str = "bitslice",
) -> Estimate:
    """Estimate the qubits, depth and gates for inputs of a given size, without building a circuit.

    The inputs are taken to be random text with one longest match.

    Args:
        problem: "lcs" for the longest common substring, or "lps" for the longest palindromic one.
        symbols: The length of each input.
        alphabet: The number of different letters in the inputs.
        length: The length of the longest match. None means the usual one on random text.
        iterations: The Grover iterations of the single search circuit. None means π/4 times the
            square root of the number of indices, rounded down. The whole run ignores it.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name.
        search: The way to find the longest length: "climb", "bisect" or "paper".
        error: The allowed chance of a too short answer. The search "paper" ignores it.
        batch: How many neighbouring shifts or positions one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.
        solver: A built-in quantum solver, all of which run the same circuits, or "network", the
            classical circuit. For that, the single circuit is the first one of its run. For the
            emulated solver "le-gall-seddighin" it is the test of the longest match's length, and
            an `alphabet` of `symbols` letters or more stands for inputs in which none repeats.

    Returns:
        An `Estimate` with the cost of one `search_circuit` and of a whole `run`, and the
        `assumptions` behind them.

    Raises:
        Error: An argument is invalid, or the construction does not support the settings.
        TooLarge: `symbols` is over 2^32, or `alphabet` is over the size of Unicode.

    Examples:
        >>> import qsubstr
        >>> estimate = qsubstr.estimate("lcs", 1000, length=20)
        >>> estimate.size, estimate.search_circuit.oracle_calls
        (1024, 25)
        >>> estimate.run.gates > estimate.search_circuit.gates
        True
    """
    settings = Settings(circuit=circuit, search=search, error=error, batch=batch)
    known = {name: each.traits for name, each in registry.BUILT_IN.items()}
    counted = [name for name, each in known.items() if each.counted or each.emulated]
    own = known[choose("solver to estimate", solver, counted)]
    if not own.platform:
        settings.check()
        given = {*settings.changed(), *["iterations"] * (iterations is not None)} - {*own.takes}
        unread = sorted(given - {"circuit"} if circuit == "shallow" else given)
        what = "emulated" if own.emulated else "a classical circuit"
        no_effect.warn(dict.fromkeys(unread, f"{solver} is {what}"))
        settings = Settings(circuit="shallow")
    check_run(problem, alphabet, settings)
    if whole("symbols", symbols, 1) > MAX_ESTIMATED_SYMBOLS:
        raise TooLarge(
            f"an estimate takes at most {MAX_ESTIMATED_SYMBOLS:,} symbols, not {symbols:,}."
        )
    shape = Shape((int(symbols),) * PROBLEMS[problem], int(alphabet))
    shape = shaped(shape, settings.circuit, settings.batch)
    if shape.batch > shape.size:
        raise Error(f"batch must be at most the padded length {shape.size:,}, not {batch:,}.")
    threshold = (
        noise_threshold.extrapolated_threshold(problem, shape, settings) if length is None else None
    )
    length = typical_length(shape) if length is None else whole("length", length, 1)
    if length > symbols:
        raise Error(f"length {length} is longer than an input of {symbols} symbols.")
    if own.emulated:
        return _emulated(problem, shape, length, error)
    if own.classical_circuit:
        return Estimate(shape.size, length, *network_run(shape, length), _OF_NETWORK)
    repeats = (
        fixed_iterations(shape.batches)
        if iterations is None
        else whole("iterations", iterations, 0, MAX_ITERATIONS)
    )
    return Estimate(
        shape.size,
        length,
        Pieces(circuit, shape, opening(shape, length)).search_cost(repeats),
        run_cost(shape, settings, length),
        (
            _TEXT,
            f"The {search} search makes no mistake; its figures are expected values.",
            *([_MODEL[0], _table_note(shape), *_MODEL[2:]] if shape.tabled else _MODEL),
            f"With ANDs, it is {T_PER_AND} T gates, and a measurement undoes an AND for none.",
            *[noise_threshold.ASSUMPTION] * (threshold is not None),
        ),
        threshold,
    )


def _emulated(problem: str, shape: Shape, length: int, error: float) -> Estimate:
    """Return the estimate for the emulated solver, which has only queries and their prices."""
    distinct = shape.alphabet >= shape.sizes[0]
    tests = queries_by_length(problem, shape.sizes[0], length, error, distinct=distinct)
    single, run = (
        replace(_NO_GATES, queries=each) for each in (tests[length], sum(tests.values()))
    )
    promise = f"With {shape.alphabet:,} letters and no more symbols, none occurs twice in an input."
    assumptions = (*_OF_QUERIES, *[promise] * (distinct and shape.paired))
    return Estimate(
        shape.size, length, single, run, assumptions, None, prices(shape, run.queries or 0)
    )


def _table_note(shape: Shape) -> str:
    """Return the assumption that an estimate makes about the input, if it is in a table."""
    return (
        f"The input is a table of CX gates, read in blocks of {shape.batch:,}. The gates include "
        "as many of those as random text has. Making the table takes a pass over the text, which "
        "is not counted."
    )


def check_run(problem: str, alphabet: int, settings: Settings) -> None:
    """Raise an `Error` unless a run with this problem, alphabet size and settings can be estimated.

    A setting that has no effect gets a warning.
    """
    choose("problem", problem, PROBLEMS)
    check_circuit("circuit", settings.circuit)  # no solver is there to give a default
    settings.check()
    centres = problem == "lps" and settings.search == "climb"
    for feature in [problem, *["batch"] * ((settings.batch or 1) > 1), *["centres"] * centres]:
        if reason := unsupported(settings.circuit, feature):
            raise Error(f"an estimate {reason}.")
    if whole("alphabet", alphabet, 1) > MAX_ESTIMATED_ALPHABET:
        raise TooLarge(
            f"an alphabet has at most {MAX_ESTIMATED_ALPHABET:,} letters, not {alphabet:,}."
        )
    no_effect.warn(unused_settings.unused_by_search(settings))


def run_cost(
    shape: Shape,
    settings: Settings,
    optimum: int,
    counted: Callable[[Question], Pieces] | None = None,
) -> Cost:
    """Estimate the qubits, depth and gates of a whole search for the longest match in random text.

    `shape` gives the inputs' sizes and alphabet, and `optimum` is the length of that match.
    `counted` gives the calculator for each oracle, so that several estimates can share them.
    """
    # A binary search asks for dozens of lengths. To save time, oracles are counted at the shortest,
    # the longest and one between, and the others are interpolated on logarithmic axes.
    circuit, search = settings.circuit, search_of(settings, shape)
    calls = expected_calls(search, optimum)
    counted = counted or cache(partial(Pieces, circuit, shape))

    def cost(work: Calls, length: int) -> tuple[int, ...]:
        """Return the total cost of the oracle calls in `work`, for matches of `length` symbols."""
        # The result has the fields of `Cost` as a tuple, ready to be interpolated between lengths.
        pieces = counted(replace(work.question, length=length))
        total = pieces.cost(work.searches, work.iterations, work.checks)
        return astuple(replace(total, queries=total.queries or 0))

    rows = []
    for work in calls:
        length = work.question.length
        alike = [
            c.question.length for c in calls if replace(c.question, length=length) == work.question
        ]
        low, high = min(alike), max(alike)
        same_gates = blueprint_of(circuit).length_in_qubits
        anchors = [low] if same_gates else sorted({low, math.isqrt(low * high), high})
        anchors = [length] if length in anchors else anchors
        logs = np.log1p(np.array([cost(work, anchor) for anchor in anchors], np.float64))
        rows.append([np.interp(math.log(length), np.log(anchors), each) for each in logs.T])
    table = np.expm1(rows)
    run = Cost(round(table[:, 0].max()), *(round(total) for total in table[:, 1:].sum(axis=0)))
    # A run may search for the answer's own length too, and that oracle can be the widest.
    widest = counted(search.questions(optimum)[0]).cost(shape.batches > 1, 0, 0).qubits
    run = replace(run, qubits=max(run.qubits, widest), t_count=T_PER_TOFFOLI * run.toffolis)
    return run if shape.tabled else replace(run, queries=None)
