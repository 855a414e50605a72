"""A program written against release 5a915bc, which also made `results` from `suite.toml`."""

import csv
import json
import pickle
import runpy
import shutil
from dataclasses import asdict, astuple, replace
from pathlib import Path

import cirq
import pytest
from qiskit.primitives import StatevectorSampler

import qsubstr
from reference import lines

HERE = Path(__file__).parent
PLUGIN = {"PYTHONPATH": str(HERE / "site")}
OWN = runpy.run_path(str(HERE / "site" / "third_plugin.py"))
STORED = (HERE / "results" / "results.jsonl").read_text()
METHOD = {"circuit": "lean", "search": "bisect", "error": 1e-9, "batch": 2}
FLAGS = "--circuit", "lean", "--search", "bisect", "--error", 1e-9, "--batch", 2
FILES = HERE / "left.fa", HERE / "right.fa"
READING = "--format", "fasta", "--encoding", "utf-8"
PAIR, BOTH = ("GGATTAC", "TGTAATN"), {"strand": "both", "mask": "N"}
FIGURES = "qubits", "depth", "gates", "toffolis", "oracle_calls"
LINE = [(n, n + 1) for n in range(7)]


def holds_all_of(new, old):
    """Whether `new` is `old` with, at most, more fields."""
    if isinstance(old, dict):
        return all(key in new and holds_all_of(new[key], old[key]) for key in old)
    return new == old


@pytest.mark.parametrize("solver", ["bitslice", "network"])
def test_a_trace_adds_up_to_the_resources(solver):
    r = qsubstr.lcs(x=PAIR[0], y=PAIR[1], solver=solver, seed=1, **BOTH)
    found = 5, "ATTAC", (2, 1), solver, r.quantum, "reverse", None
    assert r == qsubstr.Result(*found) == pickle.loads(pickle.dumps(r))
    assert (r.length, r.substring, r.positions, r.solver, r.quantum, r.strand, r.records) == found
    totals = [(max if n == "qubits" else sum)(getattr(s, n) for s in r.trace) for n in FIGURES]
    assert astuple(r.quantum)[:5] == tuple(totals)
    q = r.quantum
    assert (q.error_bound <= 1e-6, q.dropped_shots, q.sampler_jobs) == (True, 0, 0)
    assert astuple(qsubstr.Resources(*totals, q.error_bound, 0, 0))[:8] == astuple(q)[:8]

    step = pickle.loads(pickle.dumps(r)).trace[-1]
    assert list(asdict(step))[:10] == [
        *("kind", "length", "question", "iterations", "outcome"),
        *FIGURES,
    ]
    assert isinstance(step.circuit(), qsubstr.Circuit)
    assert step.circuit().probabilities(solver="bitslice")[int(step.outcome)] > 0
    assert all("<table" in each._repr_html_() for each in (r, r.trace, r.trace[:1]))


def test_a_solver_and_its_match():
    task = qsubstr.Task(problem="lps", inputs=("CGAATTN",), complement=True, mask="N", herald=None)
    assert task.bare() == task
    for name in ("manacher", "network", "bitslice"):
        solver = replace(qsubstr.solvers()[name], summary="mine")
        assert isinstance(solver, qsubstr.Solver)
        own = replace(task, circuit=solver.circuit)
        assert ("lps" in solver.problems, solver.refuse(own), bool(solver.limit)) == (1, None, 1)
        assert solver.seconds(own) > 0
        solver.warm()
        match = solver.solve(own)
        assert match == qsubstr.Match(4, (2,), quantum=match.quantum, strand="forward")
        assert task.holds(length=4, positions=match.positions)
        assert all(step.circuit().gates == step.gates for step in match.trace[:1])


def test_noise_samplers_and_errors():
    noisy = qsubstr.lps("0110", solver="bitslice", noise=0.003, herald=True, seed=0)
    assert noisy.quantum.dropped_shots == sum(step.outcome is None for step in noisy.trace) > 0
    r = qsubstr.lps("011", solver="qiskit", sampler=StatevectorSampler(), seed=0)
    assert (r.length, r.quantum.sampler_jobs > 0) == (2, True)
    assert qsubstr.lps("011", solver="network", sampler=qsubstr.CirqSampler(seed=0)).length == 2
    with pytest.warns(UserWarning, match="circuit had no effect"):
        qsubstr.lps("011", circuit="lean")
    with pytest.raises(qsubstr.TooLarge):
        qsubstr.lps("a" * 99, solver="cirq")
    assert issubclass(qsubstr.FalseMatch, qsubstr.Error)


def test_exact_figures_and_estimates():
    asked = {"problem": "lcs", "x": PAIR[0], "y": PAIR[1], "solver": "bitslice", **BOTH, **METHOD}
    assert qsubstr.success_probability(**asked) == 1 - qsubstr.failure_probability(**asked) > 0.99
    cost = qsubstr.expected_cost(**asked)
    assert astuple(cost)[:5] == tuple(getattr(cost, name) for name in FIGURES)
    assert qsubstr.sample_success(**asked, trials=2, seed=0).successes == 2
    e = qsubstr.estimate("lcs", symbols=1000, alphabet=2, length=20, iterations=3, **METHOD)
    assert e.run.depth > qsubstr.estimate("lcs", 1000, solver="network").run.depth > 0
    assert qsubstr.crossover("lps", gate_time=1e-9, seconds_per_symbol=1e-7).by_depth > 0


def test_a_physical_estimate():
    assert qsubstr.estimate_physical(estimate=qsubstr.estimate("lps", 99)).seconds > 0


def test_a_construction_of_ones_own():
    mine = OWN["START_BY_START"]
    assert isinstance(mine, qsubstr.Construction)
    question = qsubstr.OracleQuestion(problem="lps", sizes=(3,), size=4, bits=2, length=2)
    assert (question.widths, question.padding) == ({"index": 2, "x": 8, "flag": 1}, (3,))
    passed = qsubstr.verify(circuit=mine, up_to=3)
    assert (passed.name, passed.longest, passed.oracles > 0) == (mine.name, 3, True)
    r = qsubstr.lps("xabbay", solver="bitslice", circuit=mine, search="bisect", seed=1)
    assert (r.substring, r.quantum.error_bound) == ("abba", None)
    blind = replace(mine, build=lambda q: mine.build(q).copy_empty_like())
    with pytest.raises(qsubstr.Error, match="does not mark"):
        qsubstr.verify(blind, up_to=3)


def test_circuits_and_chips():
    c = qsubstr.search_circuit("lps", "011", length=2, iterations=1, circuit="narrow")
    assert "ry" in c.to_qiskit(toffolis="relative").count_ops()
    assert "include" not in c.to_qasm(version=3, toffolis="exact", gates="own")
    assert c.to_qpy(toffolis="relative").startswith(b"QISKIT")
    assert cirq.read_json(json_text=c.to_cirq_json(toffolis="exact")) == c.to_cirq(toffolis="exact")
    assert "ROT" in c.draw()
    assert b"<svg" in c.picture(kind="svg")
    assert isinstance(OWN["LIGHT"], qsubstr.Compiler)
    cost = c.on_device(connectivity=LINE, toffolis="exact", compiler=OWN["LIGHT"], seed=1)
    assert (cost.checked, cost.gates > cost.two_qubit_gates > 0) == (True, True)
    odds = c.success_on(chip=qsubstr.QiskitSampler(default_shots=5, seed=1), sdk="qiskit", shots=9)
    assert (odds.marked, odds.kind, odds.shots, odds.guess) == (1, "sampled", 9, 0.25)
    assert (odds.ideal, odds.interval[1], odds.beats_guess) == (pytest.approx(1), 1, True)
    check = qsubstr.build_circuit("lcs", *PAIR, part="check", length=5, shift=15, start=1, **BOTH)
    assert check.probabilities() == pytest.approx([0, 1])
    job = qsubstr.QiskitSampler().run(pubs=[c.to_qiskit()], shots=2)
    assert job.result()[0].data.result.get_int_counts() == {1: 2}
    (result,) = qsubstr.CirqSampler().run_sweep(program=c.to_cirq(), params=None, repetitions=1)
    assert result.measurements["index"].tolist() == [[1, 0]]


def test_files_datasets_and_stored_rows():
    assert qsubstr.read(path=FILES[0], format="fasta", encoding="utf-8")[1].name == "second"
    assert qsubstr.dataset(name="globins", problem=qsubstr.datasets()["globins"][0]).expected == 50
    stored = json.loads((HERE / "rows.json").read_text())
    for new, old in zip(qsubstr.results(folder=HERE / "results"), stored, strict=True):
        assert holds_all_of(new, old)


def test_the_solving_commands(run, tmp_path):
    asked = "--all-records", "--strand", "both", "--mask", "N", "--seed", 1, "--trace", "--json"
    step = "--solver", "bitslice", "--step", 1, "--out", "step.qasm"
    (record,) = lines(run("lcs", *FILES, *READING, *FLAGS, *asked, *step).stdout)
    assert holds_all_of(record, {"length": 7, "match_strand": "reverse", "status": "ok"})
    assert record.keys() >= {*lines(STORED)[0], "formats"}
    assert sum(each["depth"] for each in record["trace"]) == record["quantum"]["depth"]
    assert (tmp_path / "step.qasm").read_text().startswith("OPENQASM 3")
    noisy = "--solver", "bitslice", "--noise", 1e-12, "--herald", "--complement", "--json"
    assert lines(run("lps", FILES[0], "--record", "second", *noisy).stdout)[0]["length"] == 6
    plain = "--strings", "011", "--solver", "bitslice", "--no-herald", "--trace"
    assert "whole run" in run("lps", *plain).stdout


def test_the_other_commands(run):
    assert run("--version").stdout.startswith("qsubstr ")
    assert "agrees" in run("verify", "start-by-start", "--up-to", 3, env=PLUGIN).stdout
    part = "--part", "verification", "--shift", 1, "--start", 0, "--iterations", 1, "--length", 3
    form = "--to", "qasm3", "--toffolis", "relative", "--gates", "braket"
    assert "cnot" in run("circuit", "lcs", "--strings", *PAIR, *part, *form).stdout
    small = "circuit", "lps", "--strings", "011", "--length", 2, "--circuit", "narrow"
    table = run(*small, "--device", "line", "--sdk", "qiskit", "--compiler", "light", env=PLUGIN)
    assert "light" in table.stdout
    shape = "--alphabet", 2, "--gate-time", 1e-6, "--json"
    (found,) = lines(run("estimate", "lps", 99, *shape, "--solver", "network").stdout)
    assert holds_all_of(found, {"solver": "network", "run": {"oracle_calls": 0}})
    (found,) = lines(run("estimate", "lps", 99, *shape, "--physical", "--crossover").stdout)
    assert found["physical"]["qubits"] > 0 < found["crossover"]["seconds_per_symbol"]
    listed = {each["name"]: each for each in lines(run("solvers", "--json", env=PLUGIN).stdout)}
    assert (listed["borrowed"]["circuit"], listed["network"]["circuit"]) == ("lean", None)
    assert "globins" in run("datasets", "--json").stdout


def test_stored_results_resume_with_no_case_run_again(run, tmp_path):
    shutil.copytree(HERE / "results", tmp_path / "old")
    bench = "bench", HERE / "suite.toml", "--out", "old", "--json"
    printed = lines(run(*bench, "--retry", "--report", env=PLUGIN).stdout)
    assert (tmp_path / "old" / "results.jsonl").read_text() == STORED
    for new, old in zip(printed, lines(STORED), strict=True):
        assert holds_all_of(new, old)
    assert "start-by-start" in (tmp_path / "old" / "report.html").read_text()
    refused = run(*bench, "--jobs", 2, "--scheduler", "tcp://127.0.0.1:1", status=2)
    assert "not both" in refused.stderr

    run("report", "old", "--format", "csv", "--out", "all.csv")
    with (tmp_path / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        headings, *rows = csv.reader(file)
    assert len(rows) == len(lines(STORED))
    columns = json.loads((HERE / "columns.json").read_text())
    assert headings[: len(columns)] == columns


def test_the_manifest_still_gives_the_same_cases_and_optima(run, tmp_path):
    run("bench", HERE / "suite.toml", "--out", "new", env=PLUGIN)
    stored = json.loads((HERE / "rows.json").read_text())
    keys = "case", "solver", "circuit", "label", "kind", "claimed", "expected"
    for now, then in zip(qsubstr.results(tmp_path / "new"), stored, strict=True):
        assert [now[key] for key in keys] == [then[key] for key in keys]
        if then["search"] != "paper":
            assert (now["status"], now["length"]) == (then["status"], then["length"])
    new = lines((tmp_path / "new" / "results.jsonl").read_text())
    for now, then in zip(new, lines(STORED), strict=True):
        for key in ("compiled", "on_chip"):
            assert list(now[key] or ()) == list(then[key] or ())
    (tmp_path / "own.toml").write_text('solvers = "network"\n[[data]]\nstrings = "xabbay"\n')
    options = {"jobs": 1, "scheduler": None, "retry": False}
    (row,) = qsubstr.bench(suite=tmp_path / "own.toml", out=tmp_path / "own", **options)
    assert (row["length"], row["kind"], row["label"]) == (4, "classical", "network (classical)")
