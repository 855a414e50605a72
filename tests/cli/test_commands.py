import gzip
import os
import re
import resource
import signal
import subprocess
import sys
import time

import pytest

import qsubstr
from qsubstr.core.progress import RunProgress
from qsubstr.inputs.generators import generate
from reference import ROOT, lines

GENOMES = [ROOT / "datasets" / "sequences" / f"MT-{name}.fa.gz" for name in ("human", "orang")]
SLOW_IMPORTS = {"numba", "qiskit", "cirq"}


def imported(done):
    return {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}


def test_side_by_side(run):
    table = run("lcs", "--strings", "banana", "ananas").stdout
    for word in (
        "suffix-tree",
        "dp",
        "suffix-array",
        "bitslice",
        "qubits",
        "depth",
        "exact",
        "anana",
    ):
        assert word in table


def test_json_records(run):
    solvers = "--solver", "dp", "--solver", "bitslice"
    done = run("lps", "--strings", "xabbay", *solvers, "--seed", 1, "--json")
    classical, quantum = lines(done.stdout)
    for record in (classical, quantum):
        keys = "schema", "problem", "instance", "status", "length", "positions", "substring"
        assert [record[key] for key in keys] == [1, "lps", "xabbay", "ok", 4, [1], "abba"]
        assert record["seconds"] > 0
    assert classical["quantum"] is None
    assert quantum["success"]["failure"] <= quantum["quantum"]["error_bound"]


def test_whole_genomes_gate_by_gate(run):
    (record,) = lines(run("lcs", *GENOMES, "--solver", "bitslice", "--seed", 0, "--json").stdout)
    assert (record["length"], record["positions"]) == (134, [1108, 532])
    assert record["quantum"]["qubits"] > 700_000


def test_a_miss_by_the_paper_search_is_no_breakage(run):
    settings = "--solver", "bitslice", "--search", "paper", "--seed", 0, "--json"
    (record,) = lines(run("lcs", "--strings", "a" + "b" * 62, "aaaa" + "c" * 59, *settings).stdout)
    assert (record["status"], record["expected"]) == ("wrong", 1)


@pytest.mark.slow
def test_plug_ins_run_and_are_judged(run, plugin):
    assert "a test's solver" in run("solvers", env=plugin).stdout
    (record,) = lines(
        run("lps", "--strings", "abb", "--solver", "brute", "--json", env=plugin).stdout
    )
    assert record["length"] == 2
    assert (
        "no (2)" in run("lps", "--strings", "abb", "--solver", "short", env=plugin, status=1).stdout
    )


def test_standard_input_and_unknown_bases(run):
    pair = f">a\nAC{'N' * 20}\n>b\n{'n' * 30}GT\n"
    done = run("lcs", "-", "--solver", "suffix-array", "--json", input=pair)
    assert lines(done.stdout)[0]["length"] == 20
    assert "streak of N" in done.stderr


def test_text_stays_text_on_the_terminal(run):
    text = "[red]\x1b[2J:smile:\u202e"
    done = run("lcs", "--strings", text, text, "--solver", "suffix-array")
    assert "[red]\\x1b[2J:smile:\\u202e" in done.stdout
    assert "\x1b" not in done.stdout + run("lps", text, status=2).stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["lcs", "nope", "nope"], "no such file"),
        (["lps", "."], "is a folder"),
        (["lps", "nope", "--solver", "qisket"], "Did you mean qiskit"),
        (["lcs", *GENOMES, "--solver", "cirq"], "Use --solver bitslice"),
        (["lcs", "--strings", "one"], "two inputs"),
        (["bench", "quik"], "Did you mean quick"),
        (["report", "."], "holds no results.jsonl"),
        (["circuit", "lcs", *GENOMES, "--length", 9, "--to", "qasm3"], "gates on 7"),
        (["estimate", "lcs", 0], "at least 1"),
    ],
)
def test_errors_are_short_and_come_before_slow_imports(run, arguments, words):
    done = run(*arguments, status=2, env={"PYTHONPROFILEIMPORTTIME": "1"})
    message = [line for line in done.stderr.splitlines() if not line.startswith("import time")]
    assert message[0].startswith("error: ")
    assert words in " ".join(message)
    assert len(message) <= 2
    assert "click" in imported(done)
    assert not imported(done) & SLOW_IMPORTS


@pytest.mark.parametrize(
    "arguments",
    [
        ["--help"],
        ["lcs", "--strings", "ab", "ba", "--solver", "suffix-tree"],
        ["lps", "--strings", "ab", "--solver", "suffix-tree"],
    ],
)
def test_light_commands_import_nothing_slow(run, arguments):
    modules = imported(run(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"}))
    assert "click" in modules
    assert not modules & SLOW_IMPORTS


@pytest.mark.slow
def test_past_the_limits_under_a_cap_on_memory_and_time(run, tmp_path):
    def capped():
        resource.setrlimit(resource.RLIMIT_AS, (600 << 20, 600 << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    (tmp_path / "huge.gz").write_bytes(gzip.compress(b"A" * 10_000_000) * 500)
    (tmp_path / "big.txt").write_text("ACGT" * 10_000)
    sizes = list(range(1000))
    (tmp_path / "s.toml").write_text(
        f'seeds = 99999\n[[data]]\ngenerators = "random"\nsizes = {sizes}'
    )
    for arguments, words in (
        (["lps", "huge.gz"], "more than 300,000,000 symbols"),
        (["bench", "s.toml"], "the limit is 200,000"),
        (["lcs", "big.txt", "big.txt", "--solver", "bitslice"], "GiB"),
    ):
        done = run(*arguments, status=2, preexec_fn=capped, env={"OPENBLAS_NUM_THREADS": "1"})
        assert words in done.stderr


def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "qsubstr", "solvers"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_ends_cleanly(plugin):
    command = [sys.executable, "-m", "qsubstr", "lps", "--strings", "a", "--solver", "brute"]
    with subprocess.Popen(
        [*command, "--solver", "hang"], env=os.environ | plugin, stderr=subprocess.PIPE, text=True
    ) as process:
        assert "chatters" in process.stderr.readline()
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ("interrupted\n", 130)


@pytest.mark.slow
def test_circuit_and_estimate(run, tmp_path):
    circuit = "circuit", "lcs", "--strings", "011", "110", "--length", 2, "--circuit", "narrow"
    assert "qubits, depth" in run(*circuit, "--out", "c.qasm").stderr
    assert (tmp_path / "c.qasm").read_text().startswith("OPENQASM 3")
    table = run(*circuit, "--device", "full", "--sdk", "qiskit", "--sdk", "cirq").stdout
    assert "two-qubit depth" in table
    assert [row.split()[6] for row in table.splitlines() if "right" in row] == ["qiskit", "cirq"]
    small, large = lines(run("estimate", "lps", 1000, 2**32 - 1, "--json").stdout)
    assert (small["size"], large["size"]) == (1024, 2**32)
    assert "By total work it wins at no size" in run("estimate", "lps", 1000, "--crossover").stdout
    assert "lambda" in run("datasets").stdout


@pytest.mark.slow
def test_a_long_run_shows_progress_and_ends_on_ctrl_c(tmp_path):
    qsubstr.solvers()["bitslice"].warm()
    for name, text in zip("xy", generate("random", "lcs", 131_071, 4, 0), strict=True):
        (tmp_path / name).write_text(text)
    often = "from qsubstr.cli import main, waiting; waiting.NOTE_EVERY = 0.2; main()"
    command = [sys.executable, "-c", often, "lcs", "x", "y", "--solver", "bitslice"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        # A search whose first guess hits is over before any note, so any later oracle will do.
        line = next(line for line in process.stderr if re.search(r"oracle [2-9] ", line))
        process.send_signal(signal.SIGINT)
        assert process.wait(30) == 130
        assert "interrupted" in process.stderr.read()
    best, asked = map(int, re.search(r"best length (\d+); oracle \d asks for (\d+)", line).groups())
    assert asked == best + 1 > 1


@pytest.mark.slow
def test_a_sweep_that_writes_to_a_log_says_how_many_cases_are_done(tmp_path):
    manifest = 'solvers = "dp"\nseeds = 20\n[[data]]\ngenerators = "random"\nsizes = 3000\n'
    (tmp_path / "many.toml").write_text(manifest)
    often = "from qsubstr.cli import main, waiting; waiting.NOTE_EVERY = 0.1; main()"
    command = [sys.executable, "-c", often, "bench", "many.toml"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    done = [int(number) for number in re.findall(r"^note: (\d+) of 40 done$", log, re.M)]
    assert done == sorted(done)
    assert any(0 < number < 40 for number in done)
    assert "\x1b" not in log


def test_progress_gives_the_time_that_an_oracle_should_take():
    run = RunProgress(best=9, asked=10, oracles=3, share=0.25, since=time.monotonic() - 60)
    assert str(run) == "best length 9; oracle 3 asks for 10: 25% of about 4.00 min"


@pytest.mark.parametrize("length", [["--length", "-1"], ["--length=-1.0"]])
def test_a_negative_number_is_a_value_and_no_option(run, length):
    done = run("circuit", "lps", "--strings", "ab", *length, status=2)
    assert "length must be a whole number of at least 1, not -1" in done.stderr
