"""The public functions that build one circuit of the algorithm, to inspect, count or export."""

from dataclasses import replace

from qsubstr.adapters.quantum.limits import unbuildable
from qsubstr.circuits import gates
from qsubstr.circuits.constructions import blueprint_of
from qsubstr.circuits.grover.factory import CircuitFactory, shape_of
from qsubstr.circuits.grover.oracle import Oracle, oracle
from qsubstr.circuits.questions import Pairs, Question, Shape, Starts
from qsubstr.core import no_effect
from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.errors import Error, TooLarge, choose, whole
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.sequences import Input
from qsubstr.core.settings import MAX_ITERATIONS, USUAL_BATCH
from qsubstr.core.task import Task, inputs_of
from qsubstr.dispatch import unused_settings
from qsubstr.outputs.circuit import Circuit
from qsubstr.search.binary_search import opening
from qsubstr.search.schedule import fixed_iterations

PARTS = {
    "lcs": (
        "search",
        "verification",
        "check",
        "oracle",
        "verification-oracle",
        "rot",
        "sfc",
        "fpm",
        "diffuser",
        "look-up",
    ),
    "lps": ("search", "check", "oracle", "rot", "inverse-match", "diffuser", "look-up"),
}


@explaining_imports
def search_circuit(
    problem: str,
    x: Input,
    y: Input | None = None,
    *,
    length: int,
    iterations: int | None = None,
    circuit: str | UserConstruction = "shallow",
    strand: str = "forward",
    complement: bool = False,
    mask: str = "",
    batch: int | None = USUAL_BATCH,
) -> Circuit:
    """Build the circuit of Grover's search for a match of one given length.

    The circuit loads the inputs, which are padded to N symbols (a power of two), runs the
    iterations and measures an index. For "lcs" the oracle marks each shift j at which x[j + i :]
    and y[i :] start with the same `length` symbols for some i, where positions in x count modulo N.
    With both strands, N + j stands for the shift j of x's reverse complement. For "lps" it marks
    each start of a palindrome of exactly that length. With "lookup", an index names a block of
    starts, or for "lcs" a pair of blocks, as docs/lookup.md describes.

    Args:
        problem: "lcs" for the longest common substring, or "lps" for the longest palindromic one.
        x: The first or only input: text, bytes or records, as for `lcs`.
        y: The second input of "lcs". Leave it out for "lps".
        length: The number of symbols in the match, from 1 to the length of the shorter input.
        iterations: The number of Grover iterations. None means π/4 times the square root of the
            number of indices, rounded down, which suits one marked index.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name.
        strand: For "lcs": "forward", "reverse" to match against the reverse complement, or "both".
        complement: For "lps": True to look for a substring that equals its reverse complement.
        mask: Letters that match nothing, not even themselves, such as "N-".
        batch: How many neighbouring shifts or positions one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.

    Returns:
        The `Circuit`, which can be counted, simulated, drawn, exported and compiled.

    Raises:
        Error: An input or a setting is invalid, or the construction does not support it.
        TooLarge: One oracle call has more gates than the construction's limit.

    Examples:
        "anana" starts at 1 in x and at 0 in y, so the search finds the shift 1.

        >>> import qsubstr
        >>> circuit = qsubstr.search_circuit("lcs", "banana", "ananas", length=5)
        >>> int(circuit.probabilities().argmax())
        1
    """
    return build_circuit(
        problem,
        x,
        y,
        length=length,
        iterations=iterations,
        circuit=circuit,
        strand=strand,
        complement=complement,
        mask=mask,
        batch=batch,
    )


@explaining_imports
def build_circuit(
    problem: str,
    x: Input,
    y: Input | None = None,
    *,
    part: str = "search",
    length: int,
    iterations: int | None = None,
    shift: int = 0,
    start: int = 0,
    circuit: str | UserConstruction = "shallow",
    strand: str = "forward",
    complement: bool = False,
    mask: str = "",
    batch: int | None = USUAL_BATCH,
) -> Circuit:
    """Build one part of the algorithm as a circuit: a whole phase, an oracle or an operator.

    The inputs are padded to N symbols, a power of two. A shift j compares x[j + i] with y[i], where
    positions in x count modulo N. These parts load the inputs and measure:

    - "search": Grover's search for a shift with a match, or for a palindrome's start.
    - "verification" (LCS only): Grover's search for where in y the match on `shift` starts.
    - "check": one oracle call that measures whether there is a match at `shift` and `start`.

    The other parts are bare gates on the same registers:

    - "oracle" and "verification-oracle" (LCS only): one oracle call of those two searches.
    - "rot": the rotation of x by the index.
    - "sfc" (LCS only): the test whether x and y agree on `length` symbols in a row anywhere.
    - "fpm" (LCS only): the test whether they agree on their first `length` symbols.
    - "inverse-match" (LPS only): the test whether x starts with a palindrome of that length.
    - "diffuser": Grover's reflection about the mean.
    - "look-up" ("lookup" only): the gates that fetch the blocks which the index names.

    The construction "lookup" has no verification, and so no "fpm".

    Args:
        problem: "lcs" for the longest common substring, or "lps" for the longest palindromic one.
        x: The first or only input: text, bytes or records, as for `lcs`.
        y: The second input of "lcs". Leave it out for "lps".
        part: The part to build, from the lists above.
        length: The number of symbols in the match, from 1 to the length of the shorter input.
        iterations: The Grover iterations of "search" or "verification". None means π/4 times the
            square root of the number of indices, rounded down.
        shift: For "lcs", the shift that "verification", its oracle, "fpm" and "check" examine.
        start: The position that "check" tests: in y for "lcs", and in x for "lps". For "lps" with a
            `batch`, it is the number of the batch.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name.
        strand: For "lcs": "forward", "reverse" to match against the reverse complement, or "both".
        complement: For "lps": True to look for a substring that equals its reverse complement.
        mask: Letters that match nothing, not even themselves, such as "N-".
        batch: How many neighbouring shifts or positions one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.

    Returns:
        The `Circuit`. An argument that the part does not depend on gets a warning.

    Raises:
        Error: An input or a setting is invalid, or the problem or construction has no such part.
        TooLarge: One oracle call has more gates than the construction's limit.

    Examples:
        A check measures 1 with certainty where there is a palindrome, and 0 elsewhere.

        >>> import qsubstr
        >>> for start in (1, 2):
        ...     check = qsubstr.build_circuit("lps", "xabbay", part="check", length=4, start=start)
        ...     print(start, check.probabilities().round(6).tolist())
        1 [0.0, 1.0]
        2 [1.0, 0.0]
    """
    task = Task(
        problem,
        inputs_of(x, y),
        circuit=circuit,
        search="bisect",  # the circuits that are built here are those of this search
        strand=strand,
        complement=complement,
        mask=mask,
        batch=batch,
    )
    choose(f"part of {problem}", part, PARTS[problem])
    if refusal := unbuildable(task):
        raise Error("a circuit {}.\n{}".format(*refusal))
    if blueprint_of(circuit).read_out and part in ("rot", "sfc", "inverse-match"):
        raise Error(f"the oracle of {circuit} has no named parts.\nAsk for the oracle.")
    shape = shape_of(task)
    if shape.tabled and part in ("verification", "verification-oracle", "fpm"):
        raise Error(f"{circuit} has no {part}: its search finds both starts.\nAsk for the search.")
    if not shape.tabled and part == "look-up":
        raise Error(
            f"{circuit} holds the text in qubits, and has no look-up.\nUse --circuit lookup."
        )
    if whole("length", length, 1) > min(shape.sizes):
        raise Error(f"length {length} is longer than an input of {min(shape.sizes)} symbols.")
    for what, value, most in (("shift", shift, shape.sites), ("start", start, shape.size)):
        if whole(what, value) >= most:
            raise Error(f"{what} must be below {most}, which the padded length sets, not {value}.")
    question: Question = opening(shape, length)
    checked = start
    if isinstance(question, Pairs) and part == "check":
        question, checked = _pair_at(shape, replace(question, batch=1), shift, start)
    elif shape.paired and part in ("verification", "check", "verification-oracle", "fpm"):
        question = Starts(length, shift)
    usual = fixed_iterations(shape.indices(question))
    repeats = usual if iterations is None else whole("iterations", iterations, 0, MAX_ITERATIONS)
    if shape.indices(question) == 1 and part in ("search", "rot", "diffuser"):
        raise Error(f"a batch of all {shape.size} sites has no {part}.\nAsk for the oracle.")
    if part == "check" and checked >= shape.indices(question):
        raise Error(f"start must be below {shape.indices(question)}, the number of batches.")
    call = oracle(circuit, shape, question).check(0)
    if call.gates > (most := blueprint_of(circuit).limits.oracle_gates):
        raise TooLarge(
            f"one oracle call has {call.gates:,} gates on {call.qubits:,} qubits, and the limit "
            f"is {most:,} gates.\nUse qsubstr estimate, which builds nothing."
        )
    of_one_shift = isinstance(question, Starts) or (shape.paired and part == "check")
    given = {"iterations": iterations is not None, "shift": shift != 0, "start": start != 0}
    read = {
        "iterations": part in ("search", "verification"),
        "shift": of_one_shift,
        "start": part == "check",
    }
    unread = {
        name: f"the {part} of {problem} does not depend on it"
        for name in given
        if given[name] and not read[name]
    }
    if (batch or 1) > 1 and of_one_shift:
        unread["batch"] = f"the {part} of lcs is of one shift"
    no_effect.warn(unread | unused_settings.unused_on_inputs(task))
    return Circuit(_part(CircuitFactory(task, circuit).oracle(question), part, repeats, checked))


def _pair_at(shape: Shape, question: Pairs, shift: int, start: int) -> tuple[Pairs, int]:
    """Return an oracle over pairs of starts, and its index for a `shift` and a `start` in y.

    Both inputs are padded to N here, since the shift counts modulo N.
    """
    question, strand = replace(question, padded=(shape.size, shape.size)), shift // shape.size
    return question, question.index(strand, shift + start, start)


def _part(built: Oracle, part: str, repeats: int, start: int) -> gates.GateCircuit:
    """Return the circuit that `part` names: a Grover search, a check, the oracle or an operator.

    It is made from the gates of the oracle `built`, and `build_circuit` lists the names. `repeats`
    is a search's number of iterations. A check calls the oracle once, on the index `start`.
    """
    if part in ("search", "verification"):
        return built.search(repeats)
    if part == "check":
        return built.check(start)
    body = built.call
    if not part.endswith("oracle"):
        name = part.replace("-", " ")
        blocks = (*built.compute, built.diffuser)
        # The narrow construction applies y to x as X gates, as the first step of SFC and FPM.
        wanted = [name, "fold y"] if part in ("sfc", "fpm") else [name]
        wanted = ["decode", "table", "rot"] if part == "look-up" else wanted
        body = gates.Chain(tuple(block for block in blocks if block.name.lower() in wanted))
    return gates.GateCircuit(built.registers, gates.Chain(), body, 1, ())
