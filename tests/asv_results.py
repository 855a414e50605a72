"""Made-up benchmark results, stored as asv and our journal store them."""

import json
import shutil
import sys

from asv.results import Results
from benchmarks.common.context import Context
from benchmarks.common.journal import Journal
from benchmarks.dashboard import recording

from reference import ROOT

RELEASES = ROOT / "tests" / "releases"
PINNED = "f2518d7", "35db7ab", "5a915bc"
(TEMPLATE,) = RELEASES.glob("35db7ab/asv/example/35db7ab*")
ENV = "virtualenv-py{}.{}".format(*sys.version_info)
CASE = "lps random-2-7 bitslice shallow+climb"
TIME, DEPTH, FAILURE, MEMORY = (
    (name, CASE)
    for name in (
        "times.Solve.time_solve",
        "runs.Costs.track_depth",
        "runs.Odds.track_failure",
        "times.Memory.peakmem_solve",
    )
)
HERE = Context("one processor", (("qiskit", "2.2.3"),))
NEWER, ELSEWHERE = HERE._replace(versions=(("qiskit", "2.6.3"),)), HERE._replace(processor="other")


def commit_of(number):
    return f"{number + 1:x}" * 40


def store(folder, commit, figures, context=HERE, date=0):
    """Stores one commit's results as asv would. Returns its journal, which `context` starts."""
    (folder / "example").mkdir(parents=True, exist_ok=True)
    shutil.copy(TEMPLATE.with_name("machine.json"), folder / "example")
    results = {}
    for (name, case), value in figures.items():
        values, (cases,), _ = results.setdefault(name, [[], [[]], "1"])
        values.append(value)
        cases.append(repr(case))
    new = {"commit_hash": commit, "date": date, "results": results, "env_name": ENV}
    path = folder / "example" / f"{commit[:8]}-{ENV}.json"
    path.write_text(json.dumps(json.loads(TEMPLATE.read_text()) | new))
    journal = Journal(str(folder), Results.load(str(path)))
    if context:
        journal.add("measured", context, {k: recording._fate(v) for k, v in figures.items()})
    return journal
