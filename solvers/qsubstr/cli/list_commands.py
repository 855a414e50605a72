"""This module has the commands `qsubstr solvers` and `qsubstr datasets`, which print lists."""

import json as jsonlib
from warnings import warn

from qsubstr.cli import options
from qsubstr.cli.console import show, table, write
from qsubstr.core.external_simulator import SIMULATORS, plug_in_simulators
from qsubstr.dispatch import registry
from qsubstr.inputs import shipped


def solvers(json: options.Json = False) -> None:
    """List the solvers, with their limits.

    Each row gives the name to use with --solver, whether the solver is classical, quantum or only
    emulated, the problems that it solves, its default circuit construction, what it runs, and how
    large an input it takes. Installed plug-ins are listed too, and so are the simulators for qiskit
    and cirq.
    """
    keys = ("name", "problems", "circuit", "summary", "limit", "kind")
    found = registry.solvers().values()
    if json:
        write("".join(jsonlib.dumps({k: getattr(s, k) for k in keys}) + "\n" for s in found))
        return
    rows = [
        [s.name, s.kind or "", " ".join(s.problems), s.circuit or "", s.summary, s.limit]
        for s in found
    ]
    show(
        table(("solver", "kind", "problems", "circuit", "what runs", "limit"), rows, left=range(6))
    )
    named = (f"{name} ({s.sdk})" for name, s in (SIMULATORS | plug_in_simulators()).items())
    show("", f"--simulator takes: {', '.join(named)}.")


def datasets(json: options.Json = False) -> None:
    """List the shipped datasets and benchmark suites.

    The first table gives each dataset's length, its known answers and its source. Name a dataset in
    a suite of your own to run on it. The second table lists the suites that qsubstr bench runs by
    name. --json prints only the datasets.
    """
    from qsubstr.inputs.manifest import read_manifest

    rows = []
    for name, entry in shipped.catalogue().items():
        sizes = [len(text) for text in shipped.dataset(name, next(iter(entry.expected))).inputs]
        source = entry.source or "generated"
        if json:
            fields = {"name": name, "sizes": sizes, "expected": entry.expected, "source": source}
            write(jsonlib.dumps(fields) + "\n")
        answers = (str(entry.expected.get(problem, "")) for problem in ("lcs", "lps"))
        rows.append([name, f"{max(sizes):,}", *answers, source])
    if not json:
        suites = [
            [n, read_manifest(path, warn).description] for n, path in shipped.suites().items()
        ]
        show(table(("dataset", "symbols", "lcs", "lps", "source"), rows, left=(0, 4)), "")
        show(table(("suite", "what it runs"), suites, left=(0, 1)))
