"""The public functions `lcs` and `lps`, which solve the two problems with any solver."""

import re

from qsubstr.core import no_effect
from qsubstr.core.dependencies import explaining_imports
from qsubstr.core.plugins import UserConstruction
from qsubstr.core.resources import Resources
from qsubstr.core.sequences import Input, Joined, as_text
from qsubstr.core.settings import DEFAULT_ERROR, USUAL_BATCH
from qsubstr.core.task import Task
from qsubstr.core.wording import plural
from qsubstr.dispatch import admission, registry, solving, unused_settings
from qsubstr.outputs.result import Result


@explaining_imports
def lcs(
    x: Input,
    y: Input,
    *,
    solver: str | None = None,
    circuit: str | UserConstruction | None = None,
    search: str = "climb",
    seed: int | None = None,
    error: float = DEFAULT_ERROR,
    noise: float | None = None,
    sampler: object | None = None,
    strand: str = "forward",
    mask: str = "",
    batch: int | None = USUAL_BATCH,
    herald: bool | None = None,
    simulator: str | None = None,
) -> Result:
    """Find a longest common substring of `x` and `y`.

    A returned match is always real, since the classical computer checks it against the inputs. A
    noiseless quantum run with the search "climb" or "bisect" returns one that is shorter than the
    optimum with probability at most `error`. With `noise` or a `sampler` there is no such bound,
    and those searches return the longest match that the classical computer confirmed.

    A setting that has no effect, such as `circuit` with a classical solver, gets a warning.

    Args:
        x: The first input: a str, bytes, Biopython's `Seq` or `SeqRecord`, a record from `read`, or
            a list of records. Any record may match any record of the other input.
        y: The second input, in any of the same forms. Text and bytes do not mix.
        solver: The name of one of `solvers()`, such as "bitslice", which simulates the quantum
            circuits. None means the fastest exact classical solver, or the solver of `simulator`.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name. None means the
            solver's default.
        search: The way to find the longest length: "climb", "bisect" or "paper".
        seed: A whole number that makes the run repeatable. None gives fresh randomness.
        error: The allowed chance of a too short answer. The search "paper" ignores it.
        noise: The probability of a depolarising fault for each gate and qubit, from 0 to 0.75. Only
            the solvers "bitslice", "qiskit" and "cirq" take it.
        sampler: A sampler on which the solver "qiskit" or "cirq" runs its circuits, from the same
            SDK. "network" takes one of either SDK. It cannot be combined with `noise`.
        strand: "forward", "reverse" to match against the reverse complement, or "both".
        mask: Letters that match nothing, not even themselves, such as "N-".
        batch: How many neighbouring shifts of x one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.
        herald: True to measure the work qubits during each shot, and retry a shot that shows a
            fault. None means the solver's default, which for "bitslice" under noise is True.
        simulator: What simulates the circuits of the solver "qiskit" ("aer-statevector" or
            "aer-mps") or "cirq" ("cirq" or "qsim"), or a registered simulator's name. None leaves
            the choice to the solver.

    Returns:
        A `Result` with the `substring`, its `length` and its `positions` in `x` and `y`. If
        circuits ran, it has their resources as `quantum` and their shots as `trace`.

    Raises:
        Error: An input or a setting is invalid, or the solver does not accept it. If `sampler` kept
            failing, the error has the run's `trace`, and its longest confirmed match as `best`.
        TooLarge: The inputs are past the solver's limits. The message names a solver that fits, if
            there is one.
        FalseMatch: The solver named a match that is not there, as the search "paper" under noise, a
            wrong oracle or a plug-in may.

    Examples:
        >>> import qsubstr
        >>> qsubstr.lcs("banana", "ananas").substring
        'anana'
        >>> result = qsubstr.lcs("banana", "ananas", solver="bitslice", seed=1)
        >>> result.length, result.positions
        (5, (1, 0))
        >>> qsubstr.lcs("AACCG", "CGGTT", strand="both").strand
        'reverse'
    """
    task = Task(
        "lcs",
        (as_text(x), as_text(y)),
        circuit=circuit,
        search=search,
        seed=seed,
        error=error,
        noise=noise,
        sampler=sampler,
        strand=strand,
        mask=mask,
        batch=batch,
        herald=herald,
        simulator=simulator,
    )
    return _solved(task, solver)


@explaining_imports
def lps(
    x: Input,
    *,
    solver: str | None = None,
    circuit: str | UserConstruction | None = None,
    search: str = "climb",
    seed: int | None = None,
    error: float = DEFAULT_ERROR,
    noise: float | None = None,
    sampler: object | None = None,
    complement: bool = False,
    mask: str = "",
    batch: int | None = USUAL_BATCH,
    herald: bool | None = None,
    simulator: str | None = None,
) -> Result:
    """Find a longest palindromic substring of `x`: one that equals its own reversal.

    A returned palindrome is always real, since the classical computer checks it against the input.
    `lcs` says when a quantum run may return one that is too short. A setting that has no effect
    gets a warning.

    Args:
        x: The input: a str, bytes, Biopython's `Seq` or `SeqRecord`, a record from `read`, or a
            list of records. A palindrome lies within one record.
        solver: The name of one of `solvers()`, such as "bitslice", which simulates the quantum
            circuits. None means the fastest exact classical solver, or the solver of `simulator`.
        circuit: The construction, that is, the way to build the oracles: "paper", "shallow",
            "lean", "narrow", "lookup", a `Construction` or a registered one's name. None means the
            solver's default.
        search: The way to find the longest length: "climb", "bisect" or "paper".
        seed: A whole number that makes the run repeatable. None gives fresh randomness.
        error: The allowed chance of a too short answer. The search "paper" ignores it.
        noise: The probability of a depolarising fault for each gate and qubit, from 0 to 0.75. Only
            the solvers "bitslice", "qiskit" and "cirq" take it.
        sampler: A sampler on which the solver "qiskit" or "cirq" runs its circuits, from the same
            SDK. "network" takes one of either SDK. It cannot be combined with `noise`.
        complement: True to look for a substring of DNA or RNA that equals its reverse complement.
        mask: Letters that match nothing, not even themselves, such as "N-".
        batch: How many neighbouring positions one oracle call tests: a power of two.
            For "lookup" it is the size of a block, which is chosen from the lengths if not given.
        herald: True to measure the work qubits during each shot, and retry a shot that shows a
            fault. None means the solver's default, which for "bitslice" under noise is True.
        simulator: What simulates the circuits of the solver "qiskit" ("aer-statevector" or
            "aer-mps") or "cirq" ("cirq" or "qsim"), or a registered simulator's name. None leaves
            the choice to the solver.

    Returns:
        A `Result` with the `substring`, its `length`, and its start as the one item of `positions`.
        If circuits ran, it has their resources as `quantum` and their shots as `trace`.

    Raises:
        Error: An input or a setting is invalid, or the solver does not accept it. If `sampler` kept
            failing, the error has the run's `trace`, and its longest confirmed match as `best`.
        TooLarge: The inputs are past the solver's limits. The message names a solver that fits, if
            there is one.
        FalseMatch: The solver named a match that is not there, as the search "paper" under noise, a
            wrong oracle or a plug-in may.

    Examples:
        >>> import qsubstr
        >>> result = qsubstr.lps("xabbay", solver="bitslice", seed=1)
        >>> result.substring, result.positions
        ('abba', (1,))
        >>> qsubstr.lps("AGAATTCA", complement=True).substring
        'GAATTC'
    """
    task = Task(
        "lps",
        (as_text(x),),
        circuit=circuit,
        search=search,
        seed=seed,
        error=error,
        noise=noise,
        sampler=sampler,
        complement=complement,
        mask=mask,
        batch=batch,
        herald=herald,
        simulator=simulator,
    )
    return _solved(task, solver)


def _solved(task: Task, name: str | None) -> Result:
    """Solve the task with the named solver, or else the fastest, and issue the run's warnings."""
    name = name or (registry.simulated_by(task.simulator) if task.simulator else None)
    solver = registry.fastest(task) if name is None else registry.find(name, task.problem)
    admission.admit(solver, task)
    no_effect.warn(
        unused_settings.unused_by_solver(solver, task) | unused_settings.unused_on_inputs(task)
    )
    result = solving.run(solver, task)
    if words := all_dropped(result.length, result.quantum):
        no_effect.at_caller(UserWarning(words))
    if all(isinstance(text, Joined) for text in task.inputs):
        _warn_of_doubts(task, str(result.substring))
    return result


def _warn_of_doubts(task: Task, match: str) -> None:
    """Issue a Python warning if a match in biological sequences may mislead.

    The substring `match` may run through unknown bases (N) or gap signs, or one input may be DNA
    and the other RNA. The command line gives the same warnings.
    """
    from qsubstr.inputs.doubtful_matches import doubts, mixed_bases
    from qsubstr.inputs.letters import HEAD, is_nucleotides

    starts = [str(text[:HEAD]) for text in task.inputs]
    sequences = all(start.isupper() and " " not in start for start in starts)
    dna = all(map(is_nucleotides, starts))
    for words in (*doubts([match], sequences=sequences), *mixed_bases(starts * dna)):
        keyword = re.sub(r"--mask '?(.)'?", r'mask="\1"', words)
        no_effect.at_caller(UserWarning(keyword))


def all_dropped(length: int | None, used: Resources | None) -> str | None:
    """Return a warning's text if a run found no match and discarded faulty shots, and else None.

    Length 0 may then be the work of the noise, and does not show that there is no match.
    """
    if length != 0 or used is None or not used.dropped_shots:
        return None
    return (
        f"the heralds dropped {plural(used.dropped_shots, 'shot')}, and the run confirmed no "
        "match. Length 0 does not show that there is none. Use less noise or shorter inputs."
    )
