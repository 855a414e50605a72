"""Single circuits of the algorithm, for reading, counting and handing to other tools."""

from qsubstr.adapters.quantum.limits import unbuildable
from qsubstr.circuits import gates
from qsubstr.circuits.constructions import blueprint_of
from qsubstr.circuits.grover.factory import CircuitFactory
from qsubstr.circuits.grover.oracle import Oracle, oracle
from qsubstr.circuits.loading import shape_of
from qsubstr.circuits.questions import Question, Starts
from qsubstr.core import no_effect
from qsubstr.core.errors import Error, TooLarge, choose, whole
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.sequences import Input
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
    ),
    "lps": ("search", "check", "oracle", "rot", "inverse-match", "diffuser"),
}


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
    batch: int = 1,
) -> Circuit:
    """The search phase for a match of `length` symbols, by default with π/4·√N iterations.

    LCS marks each shift j at which x[j + i :] and y[i :] match for some i, positions in x counting
    modulo N. With both strands, N + j stands for the shift j of x's reverse complement. LPS marks
    each start of a palindrome of exactly that length.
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
    batch: int = 1,
) -> Circuit:
    """Any phase, oracle or operator.

    The phases `search`, `verification` (of `shift`) and `check` (of `shift` and `start`) load the
    input and measure. The other parts are bare gates on the same registers.
    """
    task = Task(
        problem,
        inputs_of(x, y),
        circuit=circuit,
        search="bisect",  # whose questions these are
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
    if whole("length", length, 1) > min(shape.sizes):
        raise Error(f"length {length} is longer than an input of {min(shape.sizes)} symbols.")
    for what, value, most in (("shift", shift, shape.sites), ("start", start, shape.size)):
        if whole(what, value) >= most:
            raise Error(f"{what} must be below {most}, which the padded length sets, not {value}.")
    question: Question = opening(shape, length)
    if shape.paired and part in ("verification", "check", "verification-oracle", "fpm"):
        question = Starts(length, shift)
    usual = fixed_iterations(shape.indices(question))
    repeats = usual if iterations is None else whole("iterations", iterations)
    if shape.indices(question) == 1 and part in ("search", "rot", "diffuser"):
        raise Error(f"a batch of all {shape.size} sites has no {part}.\nAsk for the oracle.")
    if part == "check" and start >= shape.indices(question):
        raise Error(f"start must be below {shape.indices(question)}, the number of batches.")
    call = oracle(circuit, shape, question).check(0)
    if call.gates > (most := blueprint_of(circuit).limits.oracle_gates):
        raise TooLarge(
            f"one oracle call has {call.gates:,} gates on {call.qubits:,} qubits, and the limit "
            f"is {most:,} gates.\nUse qsubstr estimate, which builds nothing."
        )
    given = {"iterations": iterations is not None, "shift": shift != 0, "start": start != 0}
    read = {
        "iterations": part in ("search", "verification"),
        "shift": isinstance(question, Starts),
        "start": part == "check",
    }
    unread = {
        name: f"the {part} of {problem} does not depend on it"
        for name in given
        if given[name] and not read[name]
    }
    if batch > 1 and isinstance(question, Starts):
        unread["batch"] = f"the {part} of lcs is of one shift"
    no_effect.warn(unread | unused_settings.unused_on_inputs(task))
    return Circuit(_part(CircuitFactory(task, circuit).oracle(question), part, repeats, start))


def _part(built: Oracle, part: str, repeats: int, start: int) -> gates.GateCircuit:
    if part in ("search", "verification"):
        return built.search(repeats)
    if part == "check":
        return built.check(start)
    body = built.call
    if not part.endswith("oracle"):
        name = part.replace("-", " ")
        blocks = (*built.compute, built.diffuser)
        # In the narrow circuits, folding y in is the first step of SFC and FPM.
        wanted = (name, "fold y") if part in ("sfc", "fpm") else (name,)
        body = gates.Chain(tuple(block for block in blocks if block.name.lower() in wanted))
    return gates.GateCircuit(built.registers, gates.Chain(), body, 1, ())
