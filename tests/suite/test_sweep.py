import os
import resource
import signal
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest

from qsubstr.core.errors import Error
from qsubstr.suite import store
from reference import lines

NAPS = 'solvers = "nap"\nseeds = 20\n[[data]]\ngenerators = "random"\nsizes = 12\n'
MIXED = NAPS.replace('"nap"', '["nap", "suffix-tree", "bitslice"]').replace("20", "12")
TIMES = ("seconds", "fixed_seconds", "spread", "threads", "peak_memory", "jobs")


@pytest.fixture
def start(tmp_path, plugin):
    """Starts Python in the background, and kills it at the end of the test."""
    with ExitStack() as stack:

        def background(*arguments, cwd=tmp_path):
            process = subprocess.Popen(
                [sys.executable, "-m", *map(str, arguments)],
                cwd=cwd,
                env=os.environ | plugin,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
            )
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        yield background


def wait_for(condition):
    for _ in range(2400):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("waited two minutes in vain")


def stored(folder):
    path = folder / "results.jsonl"
    return path.read_text().count("\n") if path.exists() else 0


def results(folder):
    records = lines((folder / "results.jsonl").read_text())
    assert len({record["case"] for record in records}) == len(records)
    return {r["case"]: {key: r[key] for key in r if key not in TIMES} for r in records}


@pytest.mark.slow
def test_bad_solvers_become_records(run, plugin, tmp_path):
    (tmp_path / "s.toml").write_text(
        'solvers = ["hang", "crash", "swell", "fail", "short", "liar", "cirq", "brute"]\n'
        'time_limit = 3\nmemory_limit = 0.1\n[[data]]\nstrings = "abcdefghijkk"'
    )
    printed = lines(run("bench", "s.toml", "--out", "o", "--json", env=plugin, status=1).stdout)
    assert printed == lines((tmp_path / "o" / "results.jsonl").read_text())
    statuses = ["timeout", "error", "error", "error", "wrong", "error", "skipped", "ok"]
    assert [record["status"] for record in printed] == statuses
    causes = ["3 s", "Killed", "memory limit", "ZeroDivision", "does not hold", "amplitudes"]
    stopped = [record for record in printed if record["status"] not in ("ok", "wrong")]
    assert all(cause in r["reason"] for cause, r in zip(causes, stopped, strict=True))
    assert (printed[4]["length"], printed[4]["expected"]) == (1, 2)
    good = printed[-1]
    assert (good["schema"], good["length"], good["expected"], good["jobs"]) == (1, 2, 2, 1)
    assert good["checked_by"] in ("dp", "manacher")
    assert good["peak_memory"] < 50e6
    assert {"numpy", "qiskit"} <= good["versions"].keys()


@pytest.mark.slow
def test_retry_reruns_only_what_was_stopped(run, plugin, tmp_path):
    manifest = 'solvers = ["nap", "suffix-tree"]\ntime_limit = {}\n[[data]]\nstrings = "aba"'
    for limit, flags, status in ((0.09, [], "timeout"), (9, [], "timeout"), (9, ["--retry"], "ok")):
        (tmp_path / "s.toml").write_text(manifest.format(limit))
        printed = lines(run("bench", "s.toml", "--out", "o", "--json", *flags, env=plugin).stdout)
        assert printed[0]["status"] == status
    assert len(store.load(tmp_path / "o", print)) == 2


@pytest.mark.slow
@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_sweep_resumes(run, start, plugin, tmp_path, how):
    (tmp_path / "s.toml").write_text(NAPS.replace("20", "40"))
    first = start("qsubstr", "bench", "s.toml", "--out", "o")
    wait_for(lambda: stored(tmp_path / "o") >= 3)
    with pytest.raises(Error, match="another sweep"), store.opened(tmp_path / "o", print):
        pass
    first.send_signal(how)
    assert first.wait() == (130 if how == signal.SIGINT else -how)
    path = tmp_path / "o" / "results.jsonl"
    before = path.read_text()
    assert stored(tmp_path / "o") < 40
    path.write_text(before + before[:70])  # a torn line
    run("bench", "s.toml", "--out", "o", env=plugin)
    assert path.read_text().startswith(before)
    assert len(results(tmp_path / "o")) == 40


@pytest.mark.slow
def test_a_full_disk_loses_nothing(run, plugin, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    (tmp_path / "s.toml").write_text(NAPS.replace("nap", "brute").replace("20", "200"))
    run("lps", "--strings", "aba", "--solver", "dp")  # compile while there is room
    full = run("bench", "s.toml", "--out", "o", env=plugin, preexec_fn=small_disk, status=2)
    assert "earlier records are safe" in full.stderr
    assert 0 < len(results(tmp_path / "o")) < 200
    run("bench", "s.toml", "--out", "o", env=plugin)
    assert len(results(tmp_path / "o")) == 200


def test_a_users_own_lines_are_kept_and_newer_schemas_refused(tmp_path):
    path, notes = tmp_path / "results.jsonl", []
    path.write_text("my own notes")
    with store.opened(tmp_path, notes.append) as opened:
        assert opened.records == {}
    assert path.read_text() == "my own notes\n"
    assert "line 1" in notes[0]
    path.write_text('{"schema": 2}\n')
    with pytest.raises(Error, match="Upgrade"):
        store.load(tmp_path, print)


@pytest.fixture
def cluster(start, tmp_path):
    """Starts a scheduler that cannot import qsubstr, with a worker in each of some folders."""
    bare, card = tmp_path / "bare", tmp_path / "scheduler.json"
    bare.mkdir()
    (bare / "qsubstr.py").write_text("raise ModuleNotFoundError(\"No module named 'qsubstr'\")")
    loopback = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"

    def started(*folders):
        from distributed import Client

        start("dask", "scheduler", *loopback, "--port", 0, "--scheduler-file", card, cwd=bare)
        wait_for(lambda: card.exists() and card.read_text().endswith("}"))
        address = lines(card.read_text().replace("\n", ""))[0]["address"]
        options = address, *loopback, "--nthreads", 1, "--no-nanny"
        workers = [start("dask", "worker", *options, cwd=tmp_path / name) for name in folders]
        with Client(address) as client:
            client.wait_for_workers(len(workers), timeout=120)
        return address, workers

    return started


@pytest.mark.slow
def test_parallel_and_cluster_runs_equal_a_serial_one(run, start, cluster, plugin, tmp_path):
    (tmp_path / "s.toml").write_text(MIXED)
    run("bench", "s.toml", "--out", "serial", env=plugin)
    parallel = run("bench", "s.toml", "--out", "jobs", "--jobs", 2, "--json", env=plugin)
    assert {record["jobs"] for record in lines(parallel.stdout)} == {2}
    assert results(tmp_path / "jobs") == results(tmp_path / "serial")

    (tmp_path / "elsewhere").mkdir()
    address, workers = cluster("elsewhere", "elsewhere")
    sweep = start("qsubstr", "bench", "s.toml", "--out", "cluster", "--scheduler", address)
    wait_for(lambda: stored(tmp_path / "cluster") >= 8)
    workers[0].kill()
    assert stored(tmp_path / "cluster") < 60
    assert sweep.wait(200) == 0
    assert results(tmp_path / "cluster") == results(tmp_path / "serial")


@pytest.mark.slow
def test_a_worker_without_the_package_is_named_at_once(run, cluster, plugin, tmp_path):
    (tmp_path / "s.toml").write_text(NAPS)
    done = run("bench", "s.toml", "--scheduler", cluster("bare")[0], env=plugin, status=2)
    assert "No module named 'qsubstr'" in done.stderr
    assert "every worker" in done.stderr
