"""A command loads what it needs, answers early, and says why it waits."""

import re
import shlex
import subprocess
import sys
import time
from pathlib import Path

import pytest

import qsubstr
from qsubstr.cli import waiting
from qsubstr.core import progress

README = (Path(__file__).parents[2] / "README.md").read_text()


def test_the_first_example_shows_both_sdks_and_compiles_no_simulator(run, tmp_path):
    example = shlex.split(re.search(r"^\$ qsubstr (.*)", README, re.MULTILINE)[1])
    done = run(*example, env={"NUMBA_CACHE_DIR": str(tmp_path / "code")})
    rows = re.findall(r"^(\S+) .* yes ", done.stdout, re.MULTILINE)
    assert sorted(rows) == ["cirq", "dp", "qiskit", "suffix-tree"]
    assert {path.name.split(".")[0] for path in (tmp_path / "code").rglob("*.nbi")} == {"dp"}


@pytest.mark.slow
def test_a_slow_solver_is_named_and_holds_back_no_exact_answer(run, plugin, tmp_path):
    slow = "import time; from qsubstr import *; s = Solver('slow', '', ('lcs',), lambda task: "
    (tmp_path / "site" / "slow.py").write_text(slow + "time.sleep(2.5) or Match(5, (1, 0)))")
    with (tmp_path / "site" / "plugin-1.dist-info" / "entry_points.txt").open("a") as points:
        points.write("slow = slow:s\n")
    done = run("lcs", "--strings", "banana", "ananas", "--solver=kmer", "--solver=slow", env=plugin)
    assert 'note: the answer is 5, "anana", by kmer.' in done.stderr
    assert "note: running slow …" in done.stderr


def test_a_short_wait_is_silent_and_a_long_one_is_explained_once(monkeypatch):
    notes = []
    monkeypatch.setattr(waiting, "note", notes.append)
    with waiting.waiting("short"):
        pass
    monkeypatch.setattr(waiting, "SILENCE", 0)
    with waiting.waiting("first"):
        for activity in ("first", "second"):
            progress.doing(activity)
            while f"{activity} …" not in notes:
                time.sleep(0.05)
            time.sleep(0.25)
    assert notes == ["first …", "second …"]


@pytest.mark.slow
def test_python_is_told_once_of_compiling_and_not_of_loading(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    code = (
        "import qsubstr, qsubstr.system.jit as j; j._TELL_AFTER = -1;"
        "qsubstr.lcs('ab', 'b', solver='dp'); qsubstr.lps('ab', solver='dp')"
    )
    command = [sys.executable, "-c", code]
    runs = (subprocess.run(command, capture_output=True, check=True) for _ in range(2))
    assert [done.stderr.count(b"qsubstr is compiling") for done in runs] == [1, 0]


def test_comparing_fasta_files_imports_no_heavy_package(run, tmp_path):
    (tmp_path / "x.fa").write_text(">x\nGATTACA\n")
    done = run("lcs", "x.fa", "x.fa", "--solver", "kmer", env={"PYTHONPROFILEIMPORTTIME": "1"})
    modules = set(re.findall(r"\| +(\S+)$", done.stderr, re.MULTILINE))
    assert "numpy" in modules
    assert not modules & {"Bio", "numba", "pydantic", "numpy.random", "matplotlib", "psutil"}


@pytest.mark.parametrize("name", qsubstr.__all__)
def test_every_public_name_is_found_on_first_use(name):
    assert getattr(qsubstr, name).__name__ == name
    assert name in dir(qsubstr)


def test_ctrl_c_during_the_first_imports_leaves_no_traceback(run, tmp_path):
    (tmp_path / "site").mkdir()
    (tmp_path / "site" / "rich.py").write_text("raise KeyboardInterrupt")
    done = run("solvers", env={"PYTHONPATH": str(tmp_path / "site")}, status=130)
    assert done.stderr == "interrupted\n"
