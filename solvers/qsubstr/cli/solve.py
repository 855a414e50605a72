"""`qsubstr lcs` and `qsubstr lps`."""

import secrets
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import typer

from qsubstr import classical, registry
from qsubstr.cli import options
from qsubstr.cli.console import note, progress, write
from qsubstr.errors import Error
from qsubstr.task import DEFAULT_ERROR, PROBLEMS, Solver, Task

if TYPE_CHECKING:
    from qsubstr.inputs.instances import Dataset

QUICK = 2.0  # a solver's guess of its own seconds, up to which it runs unasked
PATIENCE = 0.5  # for the exact success probability
UNKNOWN_RUN = "N" * 10

Solvers = Annotated[
    list[str] | None,
    typer.Option("--solver", metavar="NAME", help="Repeatable. By default, every quick one."),
]
Construction = Annotated[str | None, options.CIRCUIT]
Seed = Annotated[int | None, typer.Option(metavar="N", help="Makes the run repeatable.")]
Noise = Annotated[
    float | None, typer.Option(metavar="P", help="Depolarising noise, for qiskit and cirq.")
]


def lcs(
    x: options.File,
    y: options.SecondFile = None,
    strings: options.Strings = False,
    solver: Solvers = None,
    circuit: Construction = None,
    search: options.Search = "climb",
    seed: Seed = None,
    error: options.MissRate = DEFAULT_ERROR,
    noise: Noise = None,
    kind: options.Format = "auto",
    encoding: options.Encoding = None,
    record: options.Records = None,
    json: options.Json = False,
) -> None:
    """Find the longest common substring of two inputs."""
    settings, named = _checked("lcs", solver, circuit, search, seed, error, noise)
    _run(
        options.dataset_from("lcs", [x, y], strings, kind, encoding, record), settings, named, json
    )


def lps(
    x: options.File,
    strings: options.Strings = False,
    solver: Solvers = None,
    circuit: Construction = None,
    search: options.Search = "climb",
    seed: Seed = None,
    error: options.MissRate = DEFAULT_ERROR,
    noise: Noise = None,
    kind: options.Format = "auto",
    encoding: options.Encoding = None,
    record: options.Records = None,
    json: options.Json = False,
) -> None:
    """Find the longest palindromic substring of one input."""
    settings, named = _checked("lps", solver, circuit, search, seed, error, noise)
    _run(options.dataset_from("lps", [x], strings, kind, encoding, record), settings, named, json)


def _checked(
    problem: str,
    names: list[str] | None,
    circuit: str | None,
    search: str,
    seed: int | None,
    error: float,
    noise: float | None,
) -> tuple[Task, list[Solver]]:
    """Check the settings before a long file is read. A drawn seed goes into the records."""
    seed = secrets.randbelow(1 << 31) if seed is None else seed
    settings = Task(problem, ("",) * PROBLEMS[problem], circuit, search, seed, error, noise)
    if noise is not None and not names:
        raise Error("--noise needs --solver qiskit or --solver cirq.")
    return settings, [registry.find(name, problem) for name in dict.fromkeys(names or ())]


def _run(dataset: "Dataset", settings: Task, named: list[Solver], json: bool) -> None:
    from qsubstr.cli.tables import show_records
    from qsubstr.suite.case import Case
    from qsubstr.suite.measure import measure
    from qsubstr.suite.records import broken

    task = replace(settings, inputs=dataset.inputs)
    chosen = named or _quick(task)
    if len(chosen) == 1:
        registry.admit(chosen[0], task)
    # One exact solver alone is not checked by a second, which might be far slower.
    judged = len(chosen) > 1 or chosen[0] not in classical.SOLVERS
    records = []
    # The solvers run in a thread so that Ctrl-C need not wait for a compiled loop to end.
    # What a plug-in prints is a message, not a result.
    thread = ThreadPoolExecutor(1)
    with progress("solving", len(chosen)) as advance, redirect_stdout(sys.stderr):
        for solver in chosen:
            circuit = solver.circuit and (task.circuit or solver.circuit)
            noise = task.noise if circuit else None
            case = Case(dataset, solver.name, circuit, task.search, task.seed, task.error, noise)
            records.append(thread.submit(measure, case, judged=judged, patience=PATIENCE).result())
            advance()
    if all(record.status == "skipped" for record in records):
        registry.admit(chosen[0], task)
    if json:
        write("".join(record.line() for record in records))
    else:
        show_records(records)
    if any(UNKNOWN_RUN in (record.substring or "") for record in records):
        note("warning: the match goes through a run of N, which marks unknown bases.")
    if broken(records):
        raise typer.Exit(1)


def _quick(task: Task) -> list[Solver]:
    """The solvers that would finish soon, and always the fastest."""
    quick, slow = [], []
    for solver in registry.solvers().values():
        if task.problem in solver.problems:
            own = registry.settle(solver, task)
            fits = solver.refuse(own) is None
            if solver.name == registry.FASTEST[task.problem] or (
                fits and solver.seconds(own) <= QUICK
            ):
                quick.append(solver)
            elif fits:
                slow.append(solver.name)
    if slow:
        note(f"left out as slow here: {', '.join(slow)}. Ask for one with --solver.")
    return quick
