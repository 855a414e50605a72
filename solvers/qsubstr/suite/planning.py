"""This module expands a manifest, the TOML file of a benchmark suite, into its cases.

A *case* is one solver on one input with one choice of settings. Each `[[data]]` section of the
manifest describes one group of inputs and what to run on them. Mistakes in the manifest are
reported here, before anything runs.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from functools import partial
from itertools import islice, product
from pathlib import Path

from qsubstr.api.verify import verify
from qsubstr.chips import compilers
from qsubstr.chips.models.names import CONNECTIVITIES
from qsubstr.core.errors import Error, Note, choose
from qsubstr.core.no_effect import by_reason
from qsubstr.core.plugins import constructions
from qsubstr.core.settings import CIRCUITS, STORED, Settings
from qsubstr.core.solver import Solver
from qsubstr.core.task import PROBLEMS
from qsubstr.dispatch import registry, unused_settings
from qsubstr.inputs import shipped
from qsubstr.inputs.manifest import (
    KEYS,
    MAX_CASES,
    SOURCES,
    Entry,
    Manifest,
    parse_manifest,
)
from qsubstr.inputs.raw import label, read_bytes
from qsubstr.inputs.recipes import Recipe, recipes, within_limit
from qsubstr.suite.case import Case

Contender = tuple[str, Settings]  # a solver's name with its settings, but no seed yet

# The keys of a `[[data]]` section that apply to only some sources of inputs, with those sources.
_NEEDS = {
    "format": ("files",),
    "encoding": ("files", "table"),
    "columns": ("table",),
    "id_column": ("table",),
    "expected_column": ("table",),
    "records": ("files",),
    "all_records": ("files",),
    "pairs": ("files", "strings"),
    "window": ("files", "strings"),
    "alphabets": ("generators",),
    "expected": ("files", "strings", "generators"),
    "sha256": ("files", "table", "strings", "generators"),
    "sizes": ("files", "strings", "generators"),
}


@dataclass(frozen=True)
class SuitePlan:
    """All cases of a benchmark suite, each one solver on one input with one choice of settings.

    Iterating over the plan yields the cases, and builds each input only when it is reached.
    """

    total: int  # the number of cases
    # For each `[[data]]` section: the section, its inputs, and by problem the solvers to run.
    parts: list[tuple[Entry, list[Recipe], dict[str, list[Contender]]]]
    source: bytes  # the manifest as it was read, for the copy that a results folder keeps
    files_from: Path | None  # the folder from which its paths start, if it names any files

    def __iter__(self) -> Iterator[Case]:
        for entry, found, field in self.parts:
            for recipe in found:
                data, seeds = recipe.make(), _seeds(entry, recipe)
                unknown = replace(data, expected=None)
                for (solver, settings), seed in product(field[data.problem], seeds):
                    own = _compilers(entry, solver)
                    yield Case(
                        # A shipped answer does not hold if a setting such as `mask` changes what
                        # counts as a match.
                        dataset=unknown if entry.datasets and settings.question() else data,
                        inputs_from=_files_of(entry),
                        is_row=bool(entry.table),
                        solver=solver,
                        settings=replace(settings, seed=seed),
                        devices=tuple(entry.devices if own else ()),
                        compilers=own if entry.compilers else (),
                        threshold=entry.threshold if solver in registry.takers("noise") else None,
                        count_at=tuple(entry.count_at if registry.traits(solver).platform else ()),
                        time_limit=entry.time_limit,
                        memory_limit=entry.memory_limit * 2**30,
                    )


def find_manifest(suite: str) -> Path:
    """Return the path of a suite's TOML file, given a shipped suite's name or a user's own path."""
    known = shipped.suites()
    if suite not in known and (Path(suite).exists() or any(mark in suite for mark in "./\\")):
        return Path(suite)
    return known[choose("suite", suite, known)]


def plan_suite(path: Path, note: Note, files_from: Path | None = None) -> SuitePlan:
    """Read a benchmark suite's TOML file and the inputs that it names, and return its cases.

    Its files are looked for from the folder `files_from`, by default the TOML file's own.
    Raise `Error` at any mistake, before a case runs. The oracles of a user's own construction are
    tested against brute force, and a setting that no case uses gets a note.
    """
    source, files_from = read_bytes(path), files_from or path.parent
    manifest, parts, total = parse_manifest(source, path, note), [], 0
    for number, (written, entry) in enumerate(zip(manifest.data, manifest.entries(), strict=True)):
        try:
            _check_source(written)
            if entry.columns and len(entry.problems) > 1:  # the columns leave only one problem
                own = [each for each in entry.problems if PROBLEMS[each] == len(entry.columns)]
                entry = entry.model_copy(update={"problems": own or entry.problems})
            _check_threshold(entry)
            _check_chips(entry, written)
            for name in written.choices():
                if set(STORED[name].problems).isdisjoint(entry.problems):
                    raise Error(f"{name} applies to {STORED[name].problems[0]} only.\nRemove it.")
            field = {problem: _contenders(entry, problem) for problem in entry.problems}
            for problem in entry.expected.keys() & field.keys():
                if len({str(settings.question()) for _, settings in field[problem]}) > 1:
                    raise Error(
                        f"expected.{problem} is one answer, but the settings ask several questions."
                        "\nGive each its own [[data]] table."
                    )
            if entry.datasets:
                found = _shipped(entry)
            else:
                found = recipes(entry, files_from, note, announce=True)
            cases = sum(len(field[r.problem]) * len(_seeds(entry, r)) for r in found)
            if not cases:
                raise Error("it makes no case.\nCheck that its solvers and data fit its problems.")
            total += cases
            within_limit(total)
        except Error as fault:
            raise type(fault)(f"{label(path)}: data[{number + 1}]: {fault}") from None
        parts.append((entry, found, field))
    used = {own.circuit for *_, field in parts for each in field.values() for _, own in each}
    for name in sorted(map(str, used.difference(CIRCUITS, [None]))):
        if name in constructions():  # a wrong oracle can score well on a few inputs
            note(str(verify(name)))
    _note_unused(manifest, label(path), note)
    return SuitePlan(
        total, parts, source, files_from if any(e.files or e.table for e in manifest.data) else None
    )


def _note_unused(manifest: Manifest, name: str, note: Note) -> None:
    """Tell the user of each setting in a suite's TOML file that has no effect on any run.

    A setting is judged only on the runs that it is given for. `manifest` is the parsed file, and
    `name` is what the messages call it.
    """
    entries = manifest.entries()
    scopes = [(name, manifest.model_fields_set, entries)] + [
        (f"{name}: data[{number + 1}]", written.model_fields_set, [entries[number]])
        for number, written in enumerate(manifest.data)
    ]
    for where, keys, scope in scopes:
        reasons = unused_settings.unused_by_all(
            case for entry in scope for case in _as_asked(entry)
        )
        for warning in by_reason({KEYS[n]: why for n, why in reasons.items() if KEYS[n] in keys}):
            note(f"{where}: {warning}")


def _as_asked(entry: Entry) -> Iterator[tuple[Solver, Settings]]:
    """Yield each solver with each combination of quantum settings that a suite asks of it.

    `entry` is one `[[data]]` section of the suite's TOML file: a group of inputs and what to run on
    them. Settings that do not apply to a solver are kept, so that the caller can report them as
    unused.
    """
    known, choices = registry.solvers(), entry.choices()
    # Finding a threshold adds noise. Settings that define a match, like `mask`, are always used.
    varied = {name: values for name, values in choices.items() if STORED[name].quantum}
    varied |= {"noise": [0.0]} if entry.threshold else {}
    for values in islice(product(*varied.values()), MAX_CASES):
        settings = Settings(**dict(zip(varied, values, strict=True)))
        yield from ((known[name], settings) for name in entry.solvers or known)


def _files_of(entry: Entry) -> str | None:
    """Return a short list of a group of inputs' files, for a report to use as the group's name.

    `entry` is the section of a suite's TOML file that describes the group. Return None if it has a
    name of its own, or no files. Each path keeps only its last folder, since results get published
    and a full path may be private.
    """
    if entry.name or not (patterns := [entry.table] if entry.table else entry.files):
        return None
    shown = ["/".join(re.split(r"[/\\]", pattern)[-2:]) for pattern in patterns]
    return ", ".join(shown[:3]) + f" and {len(shown) - 3} more" * (len(shown) > 3)


def _seeds(entry: Entry, recipe: Recipe) -> list[int]:
    """Return the random seeds to run the solvers with on one input.

    `recipe` says how to build the input. A generated input is run with the seed that generated it.
    Any other is run with each seed of `entry`, its section of the suite's TOML file.
    """
    return entry.seeds if recipe.seed is None else [recipe.seed]


def _check_source(entry: Entry) -> None:
    """Raise `Error` unless a section of a suite's TOML file has exactly one source of inputs.

    The sources are files, literal strings, generators and so on. A key that does not apply to the
    chosen source is an error too.
    """
    given = [source for source in SOURCES if getattr(entry, source)]
    if len(given) != 1:
        raise Error(f"give exactly one of: {', '.join(SOURCES)}.")
    for key in sorted(entry.model_fields_set & _NEEDS.keys()):
        if given[0] not in _NEEDS[key]:
            raise Error(f"{key} does not apply to {given[0]}.\nRemove it.")


def _check_threshold(entry: Entry) -> None:
    """Raise `Error` if a suite asks for a noise threshold with settings that rule it out.

    `entry` is one section of the suite's TOML file. The threshold is the error rate at which half
    of all runs find a longest match. Finding it conflicts with a fixed `noise`, and for some
    solvers with `herald = false`. Only generated inputs can be shuffled for it.
    """
    if entry.threshold and "noise" in entry.choices():
        raise Error("threshold chooses its own error rates.\nRemove noise.")
    if entry.threshold and False in entry.choices().get("herald", ()):
        for name in entry.solvers or registry.solvers():
            if registry.traits(name).noise_needs_herald:
                raise Error(f"{name} finds a threshold only with herald.\nRemove herald = false.")
    if entry.threshold == "shuffled" and not entry.generators:
        raise Error('only generators can be shuffled.\nUse threshold = "fixed".')


def _check_chips(entry: Entry, written: Entry) -> None:
    """Raise `Error` if a suite names compilers but no chip, or a chip that cannot be loaded.

    `written` is one section of the suite's TOML file as the user wrote it, and `entry` is the same
    with the file's defaults filled in.
    """
    if written.compilers and not entry.devices:
        raise Error('compilers needs a chip to compile for.\nAdd one, as in devices = "grid".')
    for name in set(entry.devices).difference(CONNECTIVITIES):
        from qsubstr.chips.models.recognition import chip_of

        chip_of(name, 1)


def _contenders(entry: Entry, problem: str) -> list[Contender]:
    """Return the (solver name, settings) pairs that a suite runs on one group of inputs.

    `entry` is the group's section of the suite's TOML file. Each solver of `problem` appears with
    each combination of the listed settings that apply to it. Raise `Error` if the section asks for
    something, such as noise or a compiler, that none of these solvers supports.
    """
    known, choices = registry.solvers(), entry.choices()
    named = [known[choose("name in solvers", name, known)] for name in entry.solvers or known]
    # Noisy runs with and without heralds (measurements of the work qubits that reveal faults) are
    # not comparable. So if only some solvers need heralds to simulate noise, those run without
    # noise as a reference, unless the manifest sets `herald` for all.
    noisy = [registry.traits(s.name) for s in named if s.name in registry.takers("noise")]
    mixed = not all(each.noise_needs_herald for each in noisy) and "herald" not in choices
    contenders: list[Contender] = []
    for solver in (solver for solver in named if problem in solver.problems):
        own = {name: values for name, values in choices.items() if _applies(name, solver, problem)}
        if "simulator" in own:  # each goes with the solver of its SDK
            suited = [s for s in own["simulator"] if registry.simulated_by(s) == solver.name]
            own["simulator"] = suited or [None]
        if mixed and registry.traits(solver.name).noise_needs_herald:
            own.pop("noise", None)
        within_limit(math.prod(map(len, own.values())))
        for values in product(*own.values()):
            settings = Settings(**dict(zip(own, values, strict=True)))
            contenders.append((solver.name, registry.settings_for(solver, settings)))
    optional = {name: registry.takers(name) for name in choices if STORED[name].optional}
    if entry.threshold:
        optional["threshold"] = registry.takers("noise")
    if entry.count_at:
        optional["count_at"] = [name for name in known if registry.traits(name).platform]
        if any((own.batch or 1) > min(entry.count_at) or own.question() for _, own in contenders):
            raise Error(
                "count_at is for plain random text that is longer than the batch.\n"
                "Use larger sizes, and remove strand, complement and mask."
            )
    for name, takers in optional.items():
        if not any(solver in takers for solver, _ in contenders):
            raise Error(
                f"{name} applies to the solvers {', '.join(takers)} only.\nAdd one to solvers."
            )
    for name in choices.get("simulator", ()):
        if (solver_name := registry.simulated_by(name)) not in dict(contenders):
            raise Error(
                f"{name} runs the circuits of {solver_name}.\nAdd {solver_name} to solvers."
            )
    used = {name for solver, _ in contenders for name in _compilers(entry, solver)}
    for name in set(entry.compilers or ()) - used if entry.devices else ():
        sdk = compilers.find(name).sdk
        raise Error(f"{name} compiles the circuits of {sdk}.\nAdd {sdk}-bitslice to solvers.")
    if entry.devices and not used:
        raise Error("devices applies to the solvers of Qiskit and Cirq only.\nAdd one to solvers.")
    return contenders


def _compilers(entry: Entry, solver: str) -> tuple[str, ...]:
    """Return the names of the compilers that will compile this solver's circuits for chips.

    There are none if `entry`, a section of the suite's TOML file, names no chip, or if the solver
    uses neither Qiskit nor Cirq.
    """
    sdk = registry.traits(solver).sdk
    if not sdk or not entry.devices:
        return ()
    return tuple(name for name in entry.compilers or [sdk] if compilers.find(name).sdk == sdk)


def _applies(name: str, solver: Solver, problem: str) -> bool:
    """Return whether the setting `name` applies to this solver on this problem."""
    if problem not in STORED[name].problems:
        return False
    if solver.name in registry.takers(name):
        return True
    return not STORED[name].optional and (bool(solver.circuit) or not STORED[name].quantum)


def _shipped(entry: Entry) -> list[Recipe]:
    """Return the inputs that a suite takes from the datasets that come with qsubstr.

    `entry` is a section of the suite's TOML file, which names datasets (wildcards are allowed) and
    problems. Each dataset gives one `Recipe` for each of those problems that it supports. A
    `Recipe` is an object that loads the input only when asked to.
    """
    known, found = shipped.datasets(), []
    for pattern in entry.datasets or []:
        names = [name for name in known if fnmatchcase(name, pattern)]
        for name, problem in product(names or [choose("dataset", pattern, known)], entry.problems):
            if problem in known[name]:
                found.append(Recipe(problem, partial(shipped.dataset, name, problem)))
    return found
