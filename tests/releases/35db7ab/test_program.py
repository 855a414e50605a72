"""A program written against release 35db7ab, which also made `results` from `suite.toml`."""

import copy
import csv
import json
import pickle
import shutil
from dataclasses import asdict, astuple, replace
from pathlib import Path

import cirq
import pytest
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord
from qiskit.primitives import StatevectorSampler

import qsubstr
from reference import lines

HERE = Path(__file__).parent
PLUGIN = {"PYTHONPATH": str(HERE / "site")}
STORED = (HERE / "results" / "results.jsonl").read_text()
METHOD = {"circuit": "lean", "search": "bisect", "error": 1e-9, "batch": 2}
FLAGS = "--circuit", "lean", "--search", "bisect", "--error", 1e-9, "--batch", 2
FILES = HERE / "left.fa", HERE / "right.fa"
READING = "--format", "fasta", "--encoding", "utf-8"
PAIR, BOTH = ("GGATTAC", "TGTAATN"), {"strand": "both", "mask": "N"}
HAIRPIN, FOLDED = "CGAATTN", {"complement": True, "mask": "N"}


def holds_all_of(new, old):
    """Whether `new` is `old` with, at most, more fields."""
    if isinstance(old, dict):
        return all(key in new and holds_all_of(new[key], old[key]) for key in old)
    return new == old


def test_solving_genomes():
    left = qsubstr.read(path=FILES[0], format="fasta", encoding="utf-8")
    assert [(r.name, r.text, len(r)) for r in left[:1]] == [("first", "GGATTACANN", 10)]
    r = qsubstr.lcs(x=left, y=qsubstr.read(FILES[1]), solver="bitslice", seed=1, **BOTH, **METHOD)
    found = 7, "GATTACA", (1, 1), "bitslice", r.quantum, "reverse", ("first", "third")
    assert r == qsubstr.Result(*found)
    assert (r.length, r.substring, r.positions, r.solver, r.quantum, r.strand, r.records) == found
    q = r.quantum
    bill = q.qubits, q.depth, q.gates, q.toffolis, q.oracle_calls, q.error_bound
    assert q == qsubstr.Resources(*bill, dropped_shots=0, sampler_jobs=0)
    assert qsubstr.lps(Seq(HAIRPIN), **FOLDED).substring == "AATT"
    assert qsubstr.lcs(SeqRecord(Seq("GATT"), id="a"), "ATTC", solver="kmer").records == ("a", None)
    assert qsubstr.lps(bytearray(b"xabbay"), **METHOD).substring == b"abba"


def test_a_result_is_plain_data():
    sampler = qsubstr.CirqSampler(seed=1)
    sampler.hook = lambda: None  # which cannot be pickled, as many a real sampler cannot
    for r in (qsubstr.lps("011"), qsubstr.lps("011", solver="cirq", sampler=sampler, seed=1)):
        assert r == pickle.loads(pickle.dumps(r)) == copy.deepcopy(r) == replace(r)
        assert len({r, replace(r)}) == 1
        assert json.loads(json.dumps(asdict(r)))["substring"] == "11"
        assert astuple(r)[:3] == (2, "11", (1,))
    match = qsubstr.solvers()["bitslice"].solve(qsubstr.Task("lps", ("011",)))
    assert json.loads(json.dumps(asdict(match)))["length"] == 2


def test_noise_and_samplers():
    noisy = qsubstr.lps("0110", solver="bitslice", noise=0.003, herald=True, seed=0).quantum
    assert (noisy.dropped_shots > 0, noisy.error_bound) == (True, None)
    r = qsubstr.lps("011", solver="qiskit", sampler=StatevectorSampler(), seed=0, herald=False)
    assert (r.length, r.quantum.sampler_jobs > 0) == (2, True)
    assert issubclass(qsubstr.FalseMatch, qsubstr.Error)
    with pytest.raises(qsubstr.TooLarge):
        qsubstr.lps("ab", solver="bitslice", noise=0.1, herald=False)


def test_exact_figures():
    asked = {"problem": "lcs", "x": PAIR[0], "y": PAIR[1], "solver": "bitslice", **BOTH, **METHOD}
    failure = qsubstr.failure_probability(**asked)
    assert 0 <= failure <= 1e-9
    assert qsubstr.success_probability(**asked) == 1 - failure
    cost = qsubstr.expected_cost(**asked)
    assert cost.gates > cost.toffolis > cost.depth > cost.qubits > cost.oracle_calls > 0
    assert qsubstr.expected_cost("lps", HAIRPIN, solver="qiskit-bitslice", **FOLDED).depth > 0
    assert qsubstr.success_probability("lps", HAIRPIN, **FOLDED) > 0.99
    sample = qsubstr.sample_success(**asked, trials=3, seed=0, noise=None, herald=None)
    assert (sample.successes, sample.trials, sample.rate, sample.interval[1]) == (3, 3, 1, 1)


def test_circuits():
    c = qsubstr.search_circuit("lps", "011", length=2, iterations=1, circuit="narrow")
    assert isinstance(c, qsubstr.Circuit)
    assert c.probabilities(solver="cirq") == pytest.approx([0, 1, 0, 0])
    assert c.to_qasm(version=2).startswith("OPENQASM 2")
    assert c.to_qpy().startswith(b"QISKIT")
    assert cirq.read_json(json_text=c.to_cirq_json()) == c.to_cirq()
    assert "ROT" in c.draw()
    assert c.picture(kind="png").startswith(b"\x89PNG")
    cost = c.on_device(connectivity="line", sdk="cirq")
    assert cost.gates > cost.two_qubit_gates >= cost.two_qubit_depth > 0 < cost.seconds
    assert cost.checked
    assert qsubstr.search_circuit("lcs", *PAIR, length=5, batch=2, **BOTH).probabilities().size == 8
    check = qsubstr.build_circuit("lps", HAIRPIN, part="check", length=4, start=2, **FOLDED)
    assert check.probabilities() == pytest.approx([0, 1])
    reverse = qsubstr.build_circuit("lcs", *PAIR, part="check", length=5, shift=15, start=1, **BOTH)
    assert reverse.probabilities() == pytest.approx([0, 1])

    job = qsubstr.QiskitSampler(default_shots=7, seed=1).run(pubs=[c.to_qiskit()], shots=None)
    assert job.result()[0].data.result.get_int_counts() == {1: 7}
    (result,) = qsubstr.CirqSampler().run_sweep(program=c.to_cirq(), params=None, repetitions=2)
    assert result.measurements["index"].tolist() == [[1, 0]] * 2


def test_estimates():
    e = qsubstr.estimate("lcs", symbols=1000, alphabet=2, length=20, iterations=3, **METHOD)
    assert e.run.t_count > e.run.t_count_with_ands > e.run.depth > e.run.toffoli_depth > 0
    assert e.noise_threshold is None
    assert 0 < qsubstr.estimate("lps", 1000).noise_threshold < 1e-3
    physical = qsubstr.estimate_physical(estimate=e)
    assert physical.frontiers["trapped-ion"][0].seconds > physical.seconds
    found = qsubstr.crossover("lps", gate_time=1e-9, seconds_per_symbol=1e-7, **METHOD)
    assert found.qubits > found.by_depth > 0


def test_datasets_and_solvers():
    assert qsubstr.datasets()["pylori-contigs"] == ("lcs",)
    assert qsubstr.dataset(name="globins", problem="lcs").expected == 50
    task = qsubstr.Task(problem="lcs", inputs=PAIR, herald=None, **BOTH, **METHOD)
    assert task.bare() == qsubstr.Task("lcs", PAIR, **BOTH)
    for name in ("kmer", "bitslice"):
        solver = replace(qsubstr.solvers()[name], summary="mine")
        assert isinstance(solver, qsubstr.Solver)
        assert "lcs" in solver.problems
        assert (solver.refuse(task), solver.seconds(task) > 0, bool(solver.limit)) == (None, 1, 1)
        solver.warm()
        match = solver.solve(task)
        assert match == qsubstr.Match(5, (2, 1), quantum=match.quantum, strand="reverse")
        assert task.holds(length=5, positions=match.positions, strand=match.strand)


def test_the_solving_commands(run):
    solvers = "--solver", "windows", "--solver", "bitslice"
    asked = "--all-records", "--strand", "both", "--mask", "N", "--seed", 1, "--json"
    for record in lines(run("lcs", *FILES, *READING, *solvers, *FLAGS, *asked, env=PLUGIN).stdout):
        found = {"length": 7, "match_strand": "reverse", "records": ["first", "third"]}
        assert holds_all_of(record, found | {"strand": "both", "mask": "N", "status": "ok"})
        assert record.keys() >= lines(STORED)[0].keys()
    noisy = "--solver", "bitslice", "--noise", 1e-12, "--herald", "--complement", "--json"
    (record,) = lines(run("lps", FILES[0], "--record", "second", *noisy).stdout)
    assert holds_all_of(record, {"substring": "GAATTC", "herald": True, "complement": True})
    plain = "--strings", "011", "--solver", "qiskit-bitslice", "--no-herald", "--json"
    assert lines(run("lps", *plain).stdout)[0]["herald"] is False


def test_the_other_commands(run, tmp_path):
    assert run("--version").stdout.startswith("qsubstr ")
    part = "--part", "verification", "--shift", 1, "--start", 0, "--iterations", 1, "--length", 3
    asked = "--all-records", "--strand", "both", "--mask", "N", "--circuit", "lean"
    run("circuit", "lcs", *FILES, *READING, *part, *asked, "--to", "qasm2", "--out", "c.txt")
    assert (tmp_path / "c.txt").read_text().startswith("OPENQASM 2")
    small = "circuit", "lps", "--strings", "AT", "--length", 2, "--complement", "--batch", 2
    table = run(*small, "--device", "full", "--sdk", "qiskit").stdout
    assert all(word in table for word in ("full", "qiskit", "two-qubit depth"))
    shape = "--alphabet", 2, "--length", 9, "--iterations", 2, "--gate-time", 1e-6
    done = run("estimate", "lps", 99, *shape, *FLAGS, "--physical", "--crossover", "--json")
    (found,) = lines(done.stdout)
    assert holds_all_of(found, {"symbols": 99, "noise_threshold": None, **METHOD})
    assert found["physical"]["frontiers"].keys() >= {"superconducting", "trapped-ion"}
    listed = {each["name"]: each for each in lines(run("solvers", "--json", env=PLUGIN).stdout)}
    assert (listed["relay"]["circuit"], listed["kmer"]["problems"]) == ("lean", ["lcs"])
    assert "globins" in run("datasets", "--json").stdout


def test_suites_from_python(tmp_path):
    (tmp_path / "own.toml").write_text('solvers = "manacher"\n[[data]]\nstrings = "xabbay"\n')
    folder = tmp_path / "own"
    rows = qsubstr.bench(
        suite=tmp_path / "own.toml", out=folder, jobs=1, scheduler=None, retry=False
    )
    assert [row["length"] for row in rows] == [4]
    assert qsubstr.results(folder=folder) == rows
    stored = json.loads((HERE / "rows.json").read_text())
    for new, old in zip(qsubstr.results(HERE / "results"), stored, strict=True):
        assert holds_all_of(new, old)


def test_stored_results_resume_with_no_case_run_again(run, tmp_path):
    shutil.copytree(HERE / "results", tmp_path / "old")
    bench = "bench", HERE / "suite.toml", "--out", "old", "--json"
    printed = lines(run(*bench, "--retry", env=PLUGIN).stdout)
    assert (tmp_path / "old" / "results.jsonl").read_text() == STORED
    for new, old in zip(printed, lines(STORED), strict=True):
        assert holds_all_of(new, old)
    refused = run(*bench, "--jobs", 2, "--scheduler", "tcp://127.0.0.1:1", status=2)
    assert "not both" in refused.stderr

    run("report", "old", "--format", "csv", "--out", "all.csv", "--gate-time", 1e-6)
    with (tmp_path / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        headings, *rows = csv.reader(file)
    assert len(rows) == len(lines(STORED))
    columns = json.loads((HERE / "columns.json").read_text())
    assert headings[: len(columns)] == columns


def test_the_manifest_still_gives_the_same_cases_and_optima(run):
    new = lines(run("bench", HERE / "suite.toml", "--out", "new", "--json", env=PLUGIN).stdout)
    keys = "case", "instance", "checksums", "solver", "circuit", "batch", "strand", "herald"
    for now, then in zip(new, lines(STORED), strict=True):
        assert [now[key] for key in keys] == [then[key] for key in keys]
        assert [bool(now[key]) for key in ("compiled", "threshold")] == [
            bool(then[key]) for key in ("compiled", "threshold")
        ]
        if then["error"] in (None, 1e-6):
            assert (now["status"], now["length"]) == (then["status"], then["length"])
