"""This module has the commands `qsubstr lcs` and `qsubstr lps`, which find a longest match."""

import secrets
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stdout
from contextvars import copy_context
from dataclasses import asdict, replace
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, Annotated

import click
from click.core import ParameterSource

from qsubstr.api import solve
from qsubstr.cli import options
from qsubstr.cli.console import note, show, write
from qsubstr.cli.setting_flags import Flags, with_settings_of
from qsubstr.cli.signature import Option, flag
from qsubstr.cli.trace_options import StepFile, StepNumber, TraceFlag, Tracing, show_trace
from qsubstr.cli.waiting import waiting
from qsubstr.core.errors import Error
from qsubstr.core.no_effect import by_reason
from qsubstr.core.settings import CIRCUITS, Settings
from qsubstr.core.solver import Solver
from qsubstr.core.task import Task
from qsubstr.core.traced import Traced
from qsubstr.core.wording import visible
from qsubstr.dispatch import admission, registry, unused_settings
from qsubstr.inputs.dataset import Dataset
from qsubstr.inputs.files import read_as
from qsubstr.inputs.picking import Chosen
from qsubstr.outputs.trace import Step

if TYPE_CHECKING:
    from qsubstr.suite.records import Record

QUICK = 2.0  # a solver runs by default if it expects to take at most this many seconds
EXACT_SECONDS = 0.5  # the time allowed for computing an exact success probability

Solvers = Annotated[
    list[str] | None,
    Option("--solver", metavar="NAME", help="Repeatable. By default, every quick one."),
]


@with_settings_of(solve.lcs)
def lcs(
    x: options.FirstFile,
    y: options.SecondFile = None,
    *,
    strings: options.Strings = False,
    solver: Solvers = None,
    settings: Flags,
    kind: options.Format = "auto",
    encoding: options.Encoding = None,
    record: options.RecordNames = None,
    all_records: options.AllRecords = False,
    trace: TraceFlag = False,
    step: StepNumber = None,
    out: StepFile = None,
    json: options.Json = False,
) -> None:
    """Find the longest common substring of two inputs.

    X and Y are files of plain text or of sequences, such as FASTA. With --strings they are the
    texts themselves. Every solver that would finish in about two seconds runs, unless you name some
    with --solver. The table gives each one's answer and time, and for a quantum solver, which is
    simulated, its qubits, depth and gates.

    \b
    qsubstr lcs --strings banana ananas
    """
    tracing = Tracing(trace, step, out)
    checked, named = _checked("lcs", solver, settings, tracing)
    data, files = options.dataset_from(
        "lcs",
        [x, y],
        strings=strings,
        kind=kind,
        encoding=encoding,
        records=record,
        all_records=all_records,
    )
    given = (
        click.get_current_context().get_parameter_source("strand") is ParameterSource.COMMANDLINE
    )
    _run(data, files, checked, named, tracing, json=json, strand_given=given)


@with_settings_of(solve.lps)
def lps(
    x: options.FirstFile,
    *,
    strings: options.Strings = False,
    solver: Solvers = None,
    settings: Flags,
    kind: options.Format = "auto",
    encoding: options.Encoding = None,
    record: options.RecordNames = None,
    all_records: options.AllRecords = False,
    trace: TraceFlag = False,
    step: StepNumber = None,
    out: StepFile = None,
    json: options.Json = False,
) -> None:
    """Find the longest palindromic substring of one input.

    X is a file of plain text or of sequences, such as FASTA. With --strings it is the text itself.
    Every solver that would finish in about two seconds runs, unless you name some with --solver.
    The table gives each one's answer and time, and for a quantum solver, which is simulated, its
    qubits, depth and gates.

    \b
    qsubstr lps --strings xabbay
    """
    tracing = Tracing(trace, step, out)
    checked, named = _checked("lps", solver, settings, tracing)
    data, files = options.dataset_from(
        "lps",
        [x],
        strings=strings,
        kind=kind,
        encoding=encoding,
        records=record,
        all_records=all_records,
    )
    _run(data, files, checked, named, tracing, json=json)


def _checked(
    problem: str, names: list[str] | None, chosen: Flags, tracing: Tracing
) -> tuple[Settings, list[Solver]]:
    """Validate a command's flags, and return its settings and the solvers that it names.

    `names` are the values of `--solver`, `chosen` has the run settings by name, and `tracing` holds
    `--trace`, `--step` and `--out`. The check comes before any file is read, so that a mistake is
    reported at once.
    """
    settings = Settings(**chosen)
    settings.check()
    if settings.simulator and not names:
        names = [registry.simulated_by(settings.simulator)]
    usual = registry.fastest_on("short inputs", problem).name
    for name in [] if names else admission.unaccepted(usual, settings):
        raise Error(f"{flag(name)} needs --solver {' or --solver '.join(registry.takers(name))}.")
    named = [registry.find(name, problem) for name in dict.fromkeys(names or ())]
    tracing.check(named)
    return settings, named


def _run(
    dataset: Dataset,
    files: list[Chosen],
    given: Settings,
    named: list[Solver],
    tracing: Tracing,
    *,
    json: bool,
    strand_given: bool = False,
) -> None:
    """Run the `named` solvers, or else all quick ones, and print their results and any notes.

    Exit with status 1 if the results show a faulty solver. `given` holds the user's settings, and
    `files` says which file each input came from.
    """
    from qsubstr.cli.remarks import remarks
    from qsubstr.suite.case import Case
    from qsubstr.suite.measure import measure
    from qsubstr.suite.records import broken

    # A drawn seed goes into the records, so that the run can be repeated.
    settings = replace(given, seed=secrets.randbelow(1 << 31)) if given.seed is None else given
    task = Task(dataset.problem, dataset.inputs, **settings.values())
    # A batch that is refused must be an error, or the solvers that it is for would be left out.
    if (task.batch or 1) > 1 and not named:
        admission.admit(registry.solvers()[registry.REFERENCE], task)
    chosen = named or _quick(task)
    if len(chosen) == 1:
        admission.admit(chosen[0], task)
    # One exact solver alone is not checked by a second, which might be far slower.
    judged = len(chosen) > 1 or not registry.traits(chosen[0].name).exact
    simulated = task.simulator and registry.simulated_by(task.simulator)
    records, traces, unloaded = [], list[tuple[Step, ...]](), list[Error]()
    # The solvers run in a thread so that Ctrl-C need not wait for a compiled loop to end.
    # What a plug-in prints is a message, not a result.
    thread = ThreadPoolExecutor(1)
    with waiting("solving", len(chosen)) as wait, redirect_stdout(sys.stderr):
        for solver in chosen:
            own = registry.settings_for(solver, settings)
            if simulated in [each.name for each in chosen if each is not solver]:
                own = replace(own, simulator=None)  # it is meant for that other solver
            case = Case(dataset=dataset, solver=solver.name, settings=own)
            ends = [Traced()]
            work = partial(
                measure,
                case,
                judged=judged,
                repeated=False,
                patience=EXACT_SECONDS,
                ended=ends.append,
                not_loaded=unloaded.append,
            )
            records.append(thread.submit(copy_context().run, work).result())
            traces.append(ends[-1].trace)
            wait.advance()
            if len(records) < len(chosen):
                wait.news = wait.news or _first_answer(records[-1])
    if len(unloaded) == len(records):
        raise unloaded[0]
    if all(record.status == "skipped" for record in records):
        admission.admit(chosen[0], task)
    _print(records, files, traces if tracing.listed else None, json=json)
    reasons = unused_settings.unused_by_all(
        (solver, given) for solver in chosen
    ) | unused_settings.unused_on_inputs(task)
    if tracing.listed and not any(traces):
        reasons["trace"] = "no circuit of ours ran. Name a quantum solver, such as bitslice"
    for warning in by_reason(reasons):
        note(warning.spelt(flag))
    for remark in remarks(task, files, records, strand_given=strand_given):
        note(remark)
    if task.circuit and task.circuit not in CIRCUITS and any(traces):
        note(f"a right answer does not show a right oracle. Run qsubstr verify {task.circuit}.")
    if given.seed is None and any(record.quantum for record in records):
        varying = "depth and gates" if any(r.figure("depth") for r in records) else "the draws"
        note(f"{varying} vary with the seed. --seed {settings.seed} repeats this run.")
    tracing.write_step(max(traces, key=len))
    if broken(records):
        raise SystemExit(1)


def _first_answer(record: "Record") -> str:
    """Return a sentence with an exact solver's answer, to show while slower solvers still run.

    It is empty if the record's solver is not exact, or gave no right answer.
    """
    if not record.traits.exact or record.status != "ok":
        return ""
    text = visible(record.substring or "", 60)
    return f'the answer is {record.length:,}, "{text}", by {record.solver}. The others follow.'


def _print(
    records: "list[Record]",
    files: list[Chosen],
    traces: list[tuple[Step, ...]] | None,
    *,
    json: bool,
) -> None:
    """Print the solvers' results as a table or as JSON Lines.

    If `traces` is given, each result also lists the circuits that its run executed. `files` says
    which file each input came from, and is empty for literal strings.
    """
    from qsubstr.cli.tables import show_records

    if not json:
        show_records(records)
        if files:
            show(f"Read {read_as([each.file for each in files])}.")
    for record, trace in zip_longest(records, traces or ()):
        if json:
            more: dict[str, object] = {"formats": [c.file.kind for c in files]} if files else {}
            more |= {} if trace is None else {"trace": [asdict(step) for step in trace]}
            write(record.line(**more))
        elif trace:
            show_trace(record.label, record.settings.seed, trace)


def _quick(task: Task) -> list[Solver]:
    """Return the solvers that expect to finish the task within `QUICK` seconds, and the fastest.

    Notes name the solvers that were left out, as slow or because they refuse the task.
    """
    quick, slow, refusing = [], [], []
    for solver in registry.solvers().values():
        if task.problem in solver.problems:
            own = admission.as_given_to(solver, task)
            fits = solver.refuse(own) is None
            if solver is registry.fastest(task) or (fits and solver.seconds(own) <= QUICK):
                quick.append(solver)
            elif fits:
                slow.append(solver.name)
            else:
                refusing.append(solver.name)
    if slow:
        note(f"left out as slow here: {', '.join(slow)}. Ask for one with --solver.")
    if refusing:
        note(
            f"left out as the input is too large or a setting unsupported: {', '.join(refusing)}. "
            "Ask for one with --solver to see why."
        )
    return quick
