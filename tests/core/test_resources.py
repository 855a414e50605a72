"""A new figure takes one declaration, and then shows wherever the others do."""

import csv
import json
import sys
from dataclasses import asdict
from functools import partial

import pytest

import qsubstr
from qsubstr.core.resources import CIRCUIT_FIGURES, FIGURES
from reference import ROOT, lines

DECLARATION = """\
    loading: Annotated[
        int | None,
        Figure(
            label="loading gates",
            meaning="The X gates that write the input.",
            unit="X gates",
            count=lambda circuit, size: circuit.load_gates,
            headline=True,
        ),
    ] = None


FIGURES:"""
MANIFEST = """
problems = "lps"
solvers = ["bitslice", "network", "manacher"]
[[data]]
generators = "random"
sizes = [7, 15, 31]
"""
SUMS = """
import json, qsubstr
runs = [qsubstr.lps("xabbay", solver="bitslice", seed=seed) for seed in range(60)]
steps = [[step.loading, step.circuit().load_gates] for step in runs[0].trace]
expected = qsubstr.expected_cost("lps", "xabbay").loading
print(json.dumps([steps, [run.quantum.loading for run in runs], expected]))
"""


@pytest.fixture
def extended(clone):
    """A repository whose one edit declares the figure `loading`."""
    clone.edit("core/resources.py", "\n\nFIGURES:", DECLARATION)
    assert clone.run("git", "diff", "--name-only").stdout == "solvers/qsubstr/core/resources.py\n"
    clone.env["PYTHONPATH"] = clone.env["ASV_PYTHONPATH"] = str(clone.folder / "solvers")
    return clone


@pytest.mark.slow
def test_a_new_figure_reaches_the_sums_the_records_and_the_report(extended):
    python = partial(extended.run, sys.executable)
    steps, totals, expected = json.loads(python("-c", SUMS).stdout)
    assert all(own == counted > 0 for own, counted in steps)
    assert totals[0] == sum(own for own, _ in steps)
    assert expected == pytest.approx(sum(totals) / len(totals), rel=0.1)

    (extended.folder / "own.toml").write_text(MANIFEST)
    assert "loading gates" in python("-m", "qsubstr", "bench", "own.toml", "--out", "new").stdout
    records = lines((extended.folder / "new" / "results.jsonl").read_text())
    stored = {r["solver"]: r["quantum"] and r["quantum"]["loading"] for r in records}
    assert (stored["bitslice"] > stored["network"] > 0, stored["manacher"]) == (True, None)

    old = ROOT / "tests" / "releases" / "5a915bc" / "results" / "results.jsonl"
    with (extended.folder / "new" / "results.jsonl").open("a") as file:
        file.write(old.read_text())  # these lack the figure
    code = "from qsubstr.report import *\nfor kind in 'html', 'csv':"
    python("-c", f"{code} write_report(Path('new'), None, kind, None, 1e-5, print)")
    page = (extended.folder / "new" / "report.html").read_text()
    assert "LPS: loading gates on random-4" in page
    assert "<td>The X gates that write the input.</td><td>X gates</td>" in page
    with (extended.folder / "new" / "results.csv").open(encoding="utf-8-sig") as file:
        cells = [row["loading"] for row in csv.DictReader(file)]
    measured = [str(r["quantum"]["loading"]) for r in records if r["quantum"]]
    assert sorted(filter(None, cells)) == sorted(measured)


@pytest.mark.slow
def test_a_new_figure_is_tracked_and_checked_for_regressions(extended):
    selection = r"(Costs|Network)\.track_(loading|depth).*lps random-2-7 (bitslice|network)"
    first = extended.make("regress", BENCH=selection).stdout
    assert "Figures compared: 2 with" in first  # the older commit has only the depths
    extended.commit("Declare a figure")
    extended.edit("circuits/gates.py", "if block.loads)", "if block.loads) * 2")
    worse = extended.make("regress", check=False, BENCH=selection).stdout.partition("### Worse")[2]
    assert ("Costs.track_loading" in worse, "Network.track_loading" in worse) == (True, True)
    assert "track_depth" not in worse

    extended.run(
        sys.executable,
        "-m",
        "asv",
        "run",
        "--python=same",
        "--set-commit-hash=HEAD",
        "--bench",
        selection,
    )
    extended.run(sys.executable, "-m", "asv", "publish")
    page = (extended.folder / ".asv" / "html" / "index.html").read_text()
    assert '["loading gates", "runs.Costs.track_loading"]' in page
    assert '"runs.Costs.track_loading": "X gates"' in page


@pytest.mark.parametrize(
    ("solver", "circuit"), [("bitslice", None), ("bitslice", "lookup"), ("network", None)]
)
def test_every_figure_but_the_error_bound_is_declared_and_adds_up_as_declared(solver, circuit):
    result = qsubstr.lcs("banana", "ananas", solver=solver, circuit=circuit, seed=0)
    assert asdict(result.quantum).keys() - FIGURES.keys() == {"error_bound"}
    for name in CIRCUIT_FIGURES:
        values = [getattr(step, name) for step in result.trace]
        if name == "queries" and not circuit:
            assert {result.quantum.queries, *values} == {None}
        else:
            assert getattr(result.quantum, name) == (max if name == "qubits" else sum)(values)
