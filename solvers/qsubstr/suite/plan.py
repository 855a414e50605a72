"""From a manifest to its cases. Every mistake surfaces here, before anything runs."""

from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import partial
from itertools import product
from pathlib import Path

from qsubstr import quantum, registry
from qsubstr.errors import Error, choose
from qsubstr.inputs import shipped
from qsubstr.inputs.decoding import Note
from qsubstr.inputs.instances import Recipe, recipes, within_limit
from qsubstr.inputs.manifest import SOURCES, Entry, read_manifest
from qsubstr.inputs.raw import label
from qsubstr.suite.case import Case

Setting = tuple[str, str | None, str, float | None]  # solver, circuit, search, noise

# The keys that mean something with only some sources.
_NEEDS = {
    "format": ("files",),
    "encoding": ("files",),
    "records": ("files",),
    "pairs": ("files", "strings"),
    "window": ("files", "strings"),
    "alphabets": ("generators",),
    "expected": ("files", "strings", "generators"),
    "sha256": ("files", "strings", "generators"),
    "sizes": ("files", "strings", "generators"),
}


@dataclass(frozen=True)
class Plan:
    """The cases of a suite. Inputs are made as the cases are asked for."""

    total: int
    parts: list[tuple[Entry, list[Recipe], dict[str, list[Setting]]]]

    def __iter__(self) -> Iterator[Case]:
        for entry, found, settings in self.parts:
            limits = entry.time_limit, entry.memory_limit * 2**30
            for recipe in found:
                data, seeds = recipe.make(), _seeds(entry, recipe)
                for (solver, circuit, search, noise), seed in product(
                    settings[data.problem], seeds
                ):
                    yield Case(data, solver, circuit, search, seed, entry.error, noise, *limits)


def locate(suite: str) -> Path:
    """A shipped suite's manifest, or the user's own."""
    known = shipped.suites()
    if suite not in known and (Path(suite).exists() or any(mark in suite for mark in "./\\")):
        return Path(suite)
    return known[choose("suite", suite, known)]


def plan(path: Path, note: Note) -> Plan:
    """Read the manifest and its files."""
    manifest, parts, total = read_manifest(path, note), [], 0
    for number, (written, entry) in enumerate(zip(manifest.data, manifest.entries(), strict=True)):
        try:
            _check_source(written)
            settings = {problem: _settings(entry, problem) for problem in entry.problems}
            found = _shipped(entry) if entry.datasets else recipes(entry, path.parent, note)
            cases = sum(len(settings[r.problem]) * len(_seeds(entry, r)) for r in found)
            if not cases:
                raise Error("it makes no case.\nCheck that its solvers and data fit its problems.")
            total += cases
            within_limit(total)
        except Error as fault:
            raise type(fault)(f"{label(path)}: data[{number + 1}]: {fault}") from None
        parts.append((entry, found, settings))
    return Plan(total, parts)


def _seeds(entry: Entry, recipe: Recipe) -> list[int]:
    return entry.seeds if recipe.seed is None else [recipe.seed]


def _check_source(entry: Entry) -> None:
    given = [source for source in SOURCES if getattr(entry, source)]
    if len(given) != 1:
        raise Error(f"give exactly one of: {', '.join(SOURCES)}.")
    for key in sorted(entry.model_fields_set & _NEEDS.keys()):
        if given[0] not in _NEEDS[key]:
            raise Error(f"{key} does not apply to {given[0]}.\nRemove it.")


def _settings(entry: Entry, problem: str) -> list[Setting]:
    known, settings = registry.solvers(), list[Setting]()
    for solver in (known[choose("name in solvers", n, known)] for n in entry.solvers or known):
        if problem not in solver.problems:
            continue
        if solver.circuit is None:
            settings.append((solver.name, None, "climb", None))
            continue
        noisy = entry.noise and solver.name in quantum.ON_SDK
        noises: list[float | None] = [*entry.noise] if noisy else [None]
        within_limit(len(noises) * len(entry.searches) * len(entry.circuits))
        settings += product(
            [solver.name], entry.circuits or [solver.circuit], entry.searches, noises
        )
    if entry.noise and not any(setting[0] in quantum.ON_SDK for setting in settings):
        raise Error("noise applies to the solvers qiskit and cirq only.\nAdd one to solvers.")
    return settings


def _shipped(entry: Entry) -> list[Recipe]:
    known, found = shipped.datasets(), []
    for pattern in entry.datasets or []:
        names = [name for name in known if fnmatchcase(name, pattern)]
        for name, problem in product(names or [choose("dataset", pattern, known)], entry.problems):
            if problem in known[name]:
                found.append(Recipe(problem, partial(shipped.dataset, name, problem)))
    return found
