import json
import math
import shutil
import sys

import pytest
from asv.results import iter_results
from benchmarks.catalogue import benchmarks
from benchmarks.dashboard.history import lines_of

from reference import ROOT

STORED = ROOT / "tests" / "releases" / "f2518d7" / "asv"
(RELEASED,) = STORED.glob("example/f2518d7*")
HOSTILE = "</script><b>Deepen</b> the oracle"


def test_every_stored_figure_of_the_release_is_on_a_line():
    lines = lines_of(list(iter_results(str(STORED))))
    stored = json.loads(RELEASED.read_text())["results"]
    values = [value for found, *_ in stored.values() for value in found if not math.isnan(value)]
    assert sorted(p.value for points in lines.values() for p in points.values()) == sorted(values)
    today = {(each.name, case) for each in benchmarks() for case in each.suite.params[0]}
    continued = {line.name for line in lines if (line.name, line.case) in today}
    assert continued == {line.name for line in lines if not line.name.startswith("runs.Seeded")}
    assert not stored.keys() & {name for name, _ in today}


def test_every_figure_that_was_stored_by_case_is_on_a_line():
    folder = ROOT / "tests" / "releases" / "35db7ab" / "asv"
    lines = lines_of(list(iter_results(str(folder))))
    (file,) = folder.glob("example/35db7ab*")
    stored = {
        (name, case.strip("'")): value
        for name, (values, (cases,), *_) in json.loads(file.read_text())["results"].items()
        for case, value in zip(cases, values, strict=True)
    }
    assert {
        (line.name, line.case): p.value for line, ps in lines.items() for p in ps.values()
    } == stored


def test_only_unmeasured_commits_are_chosen(clone):
    """A history of one commit, then a push of eight with one measured."""

    def waiting(commits="HEAD"):
        code = (
            f"from benchmarks.dashboard.__main__ import *; print(*unmeasured({commits!r}, 'Odds'))"
        )
        return clone.run(sys.executable, "-c", code).stdout.split()

    first = clone.run("git", "rev-parse", "HEAD").stdout.strip()
    assert waiting() == [first]
    later = [clone.commit(f"Change {number}") for number in range(8)]
    folder = shutil.copytree(STORED, clone.folder / ".asv" / "results") / "example"
    results = {f"runs.Odds.track_{name}": [[0.5], [], "1"] for name in ("success", "failure")}
    measured = json.loads(RELEASED.read_text()) | {"commit_hash": later[3], "results": results}
    (folder / f"{later[3][:8]}-virtualenv-py3.11.json").write_text(json.dumps(measured))
    assert waiting() == [*later[:3:-1], *later[2::-1], first]
    assert waiting("HEAD~2..HEAD") == later[:5:-1]


def test_history_survives_a_fresh_checkout(clone, tmp_path):
    results, script = clone.folder / ".asv" / "results", ROOT / ".ci" / "history"
    clone.run("git", "init", "--bare", tmp_path / "origin")
    clone.run("git", "remote", "add", "origin", tmp_path / "origin")
    for name in ("first.json", "second.json"):
        clone.run("bash", script, "pull")
        (results / name).write_text(name)
        clone.run("bash", script, "push")
        shutil.rmtree(results)
    clone.run("bash", script, "pull")
    assert sorted(path.name for path in results.iterdir()) == ["first.json", "second.json"]
    assert clone.run("git", "status", "--porcelain").stdout == ""


@pytest.mark.slow
def test_a_fall_of_three_nines_is_ringed(clone, browser, tmp_path):
    from benchmarks.dashboard.page import write_page  # needs the `track` extra

    folder = tmp_path / "results" / "example"
    folder.mkdir(parents=True)
    shutil.copy(RELEASED.with_name("machine.json"), folder)
    version = next(b.suite.version for b in benchmarks() if b.name == "runs.Odds.track_failure")
    case = [["'lcs random-2-7 bitslice shallow+climb'"]]
    for date, failure in enumerate([1e-10, 1e-10, 1e-7]):
        figures = {"failure": failure, "success": 1 - failure}
        results = {f"runs.Odds.track_{name}": [[v], case, version] for name, v in figures.items()}
        new = {"commit_hash": str(date) * 40, "date": date, "results": results}
        (folder / f"{date}.json").write_text(json.dumps(json.loads(RELEASED.read_text()) | new))
    write_page(str(folder.parent), str(clone.folder), {}, tmp_path)
    page, *_ = browser
    page.goto((tmp_path / "index.html").as_uri())
    assert page.evaluate("document.getElementById('success').data.at(-1).x") == [2]


@pytest.mark.slow
def test_a_measured_history_in_a_browser_without_a_network(clone, browser):
    shutil.copytree(STORED, clone.folder / ".asv" / "results")
    clone.env["QSUBSTR_SMALLEST"] = "1"
    clone.commit("Change nothing")
    clone.edit("adapters/cirq/lower.py", "expand(block.bands)", "expand(block.bands).repeat(3, 0)")
    clone.edit("adapters/qiskit/lower.py", "list(circuit.measured)", "list(circuit.measured)[::-1]")
    faulty = clone.commit(HOSTILE)
    selection = r"(Solve|Costs|Odds).*lcs random-2-7 (dp|suffix|bitslice|qiskit |cirq-)"
    assert "Measuring the newest 2." in clone.make("dashboard", "CAP=2", BENCH=selection).stdout
    assert "no results: 1." in clone.make("dashboard", BENCH=selection).stdout

    page, trouble, requests = browser
    page.goto((clone.folder / ".asv" / "html" / "index.html").as_uri())

    def traces(plot):
        found = page.evaluate(f"document.getElementById('{plot}').data")
        drawn = page.locator(f"#{plot} .scatterlayer .point").count()
        assert drawn == sum(len(trace["x"]) for trace in found)
        return {trace["name"].split()[0]: trace for trace in found}

    runtime, depth, success = map(traces, ("runtime", "depth", "success"))
    quantum = {"bitslice", "qiskit", "cirq-bitslice", "worse"}
    assert depth.keys() == success.keys() == quantum
    assert runtime.keys() >= quantum | {"dp", "suffix-array", "suffix-tree"}
    assert runtime["dp"]["x"] == [0, 1, 2, 3]  # the first is from the stored history
    assert depth["bitslice"]["x"] == [1, 2, 3]
    *_, sound, deeper = depth["cirq-bitslice"]["y"]
    assert deeper > sound
    assert deeper in depth["worse"]["y"]
    *_, likely, unlikely = success["qiskit"]["y"]
    assert unlikely < likely
    assert (success["worse"]["x"], success["worse"]["y"]) == ([3], [unlikely])
    assert "qubits" in depth["qiskit"]["text"][0]
    assert "gates" in depth["qiskit"]["text"][0]

    assert "worse in the latest commit" in page.inner_text("#alert")
    row = page.locator("#worse tr", has_text="Costs.track_depth").filter(has_text="cirq")
    assert f"{faulty[:8]} {HOSTILE}" in row.inner_text()
    row.locator("a").click()
    assert traces("plot")["cirq-bitslice"]["y"][-1] == deeper
    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_function("document.documentElement.scrollWidth <= 375")
    assert trouble == []
    assert all(url.startswith("file:") for url in requests)
