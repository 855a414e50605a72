"""This module has the command `qsubstr export`, which writes a benchmark suite's circuits.

Beside them it writes index.json, which gives each circuit's size and right outcomes.
"""

import json
import re
from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path
from typing import Annotated, Any

from qsubstr.api.circuit_facts import best_iterations
from qsubstr.api.single_circuits import search_circuit
from qsubstr.cli.console import note, write
from qsubstr.cli.exports import WRITERS, content_of, index_entry
from qsubstr.cli.signature import Argument, Option
from qsubstr.cli.waiting import waiting
from qsubstr.core.errors import Error, TooLarge, choose
from qsubstr.core.settings import Settings
from qsubstr.core.wording import plural, visible
from qsubstr.dispatch import registry, solving
from qsubstr.outputs.circuit import MAX_EXPORT_GATES, QASM_GATES, Circuit
from qsubstr.suite import provenance
from qsubstr.suite.case import Case
from qsubstr.suite.planning import SuitePlan, find_manifest, plan_suite
from qsubstr.system.saving import save

FORMATS = ("qasm3", "qasm2", "qpy", "cirq-json")


class _NoCircuit(Error):
    """The error for a benchmark input that gives no Grover circuit, so that the export skips it."""


def export(
    suite: Annotated[str, Argument(help="A shipped suite, or a manifest.")] = "circuits",
    out: Annotated[Path | None, Option(metavar="DIR", help="By default exports/SUITE.")] = None,
    to: Annotated[str, Option(metavar="NAME", help=f"{', '.join(FORMATS)}.")] = "qasm3",
    gates: Annotated[
        str | None, Option(metavar="NAME", help=f"OpenQASM's gates: {', '.join(QASM_GATES)}.")
    ] = None,
) -> None:
    """Write a set of circuits, with an index of what each should measure.

    Each input and construction of SUITE gives one file: Grover's search for a match of the optimal
    length, which a classical solver finds. index.json lists each file's size, its right outcomes
    and their exact probability. The shipped suite circuits is the standard set.

    \b
    qsubstr export circuits --out circuits --to qasm3
    """
    choose("export format", to, FORMATS)
    options = {} if gates is None else {"gates": choose("source of gates", gates, QASM_GATES)}
    path = find_manifest(suite)
    folder = out or Path("exports", path.stem)
    path = provenance.manifest_in(path) if path.is_dir() else path
    plan, index = plan_suite(path, note, provenance.files_from(path)), list[dict[str, Any]]()
    names: set[str] = set()
    with waiting("writing the circuits"):
        for case in _distinct(plan):
            try:
                built, length = _search(case)
                content = content_of(built, to, **options)
            except (TooLarge, _NoCircuit) as refusal:
                note(f"left out {_title(case)}: {str(refusal).splitlines()[0]}")
                continue
            file = folder / (_free_name(_title(case), names) + WRITERS[to][0])
            save(file, content)
            index.append(
                index_entry(built, case.dataset, case.settings, length, file.name, content)
            )
    if not index:
        raise Error(f"{visible(suite)} gives no circuit.\nAdd a quantum solver, such as bitslice.")
    save(folder / "index.json", "[\n" + ",\n".join(map(json.dumps, index)) + "\n]\n")
    write(f"{plural(len(index), 'circuit')} and index.json are in {visible(str(folder))}.\n")


def _distinct(plan: SuitePlan) -> Iterator[Case]:
    """Yield the cases (planned runs) of a benchmark suite that each give a different circuit.

    Only those of built-in quantum solvers count. Of cases that differ only in ways that leave the
    circuit the same, such as the solver or the seed, the first is kept.
    """
    seen = set()
    for case in (case for case in plan if registry.traits(case.solver).platform):
        data, own = case.dataset, case.settings
        key = data.problem, data.checksums, own.circuit, own.batch, str(own.question())
        if key not in seen:
            seen.add(key)
            yield case


def _search(case: Case) -> tuple[Circuit, int]:
    """Build Grover's search for the longest match of one benchmark case (a planned run).

    Return the circuit, with the best number of iterations, and the match's length, which a
    classical solver finds. Raise `_NoCircuit` if there is no match or the circuit cannot be built,
    and `TooLarge` if it is too large to export.
    """
    task = case.task
    if not (length := solving.optimum(task)):
        raise _NoCircuit("it has no match.")
    own: dict[str, Any] = {"circuit": task.circuit, "batch": task.batch, **task.question()}
    search = partial(search_circuit, task.problem, *task.inputs, length=length, **own)
    try:
        once = search(iterations=1)
    except Error as refusal:
        raise _NoCircuit(str(refusal)) from None
    once._within(MAX_EXPORT_GATES, "an export")
    return search(iterations=best_iterations(once)), length


def _title(case: Case) -> str:
    """Name a benchmark run's circuit by its problem, its input and the settings that shape it."""
    own = case.settings
    shaping = Settings(own.circuit, batch=own.batch, **own.question())
    rest = shaping.label().partition(" ")[2]  # without the construction and the search
    return visible(f"{case.dataset.problem} {case.dataset.name} {own.circuit} {rest}".strip())


def _free_name(title: str, taken: set[str]) -> str:
    """Return a file name, without an ending, that is made of the letters and digits of `title`.

    If that name is in `taken`, a number is appended. The result is added to `taken`.
    """
    stem = "-".join(re.findall("[a-z0-9]+", title.lower()))[:100]
    name = next(n for k in count(1) if (n := stem + f"_{k}" * (k > 1)) not in taken)
    taken.add(name)
    return name
