"""Faults are planted one at a time, and `make regress` must name each. Harmless changes pass."""

import os
import re
import shutil
from zipfile import ZipFile

import pytest

from reference import ROOT

pytestmark = pytest.mark.slow

SMALL = r"^(runs|circuits)\.(?!Compiled).*lps random-2-7|Marked.*lcs"
TIMES = r"time_solve.*(mt-pair dp|mt-pair-4000 bitslice)"
QUARTER = """\
    def solve(self, task):
        from time import perf_counter

        start, match = perf_counter(), super().solve(task)
        until = start + 1.25 * (perf_counter() - start)
        while perf_counter() < until:
            pass
        return match

"""
FAULTS = {
    "Qiskit's bit order": (
        ("sdk/to_qiskit.py", "list(circuit.measured)", "list(circuit.measured)[::-1]"),
        SMALL,
        {"Odds.track_failure": "qiskit qiskit-bitslice", "Marked": "qiskit qiskit-bitslice"},
    ),
    "Cirq's bit order": (
        ("backends/on_cirq.py", "shot[::-1]", "shot"),
        SMALL,
        {"Odds.track_failure": "cirq cirq-bitslice", "Marked": "cirq cirq-bitslice"},
    ),
    **{
        f"extra gates for {sdk}": (
            (f"sdk/to_{sdk}.py", "expand(block.bands)", "expand(block.bands).repeat(3, 0)"),
            SMALL,
            {"Costs.track_gates": f"{sdk} {sdk}-bitslice", "Iteration.track_depth": sdk},
        )
        for sdk in ("qiskit", "cirq")
    },
    "a worse compilation by Qiskit": (
        ("chips/compilers/with_qiskit.py", "optimization_level=3", "optimization_level=0"),
        r"Compiled.*qiskit narrow|OnChip",
        {"Compiled.track_two_qubit_gates": "qiskit", "OnChip": "qiskit"},
    ),
    "a worse routing by Cirq": (
        ("chips/compilers/cirq_routing.py", "start = min(tried,", "start = max(tried,"),
        r"Compiled.*narrow grid|OnChip",
        {"Compiled.track_two_qubit_gates": "cirq", "OnChip": "cirq"},
    ),
    "a wrong classical answer": (
        ("adapters/classical/manacher.py", "in (1, 0))", "in (1,))"),
        r"Answers.*lps varied-40",
        {"Answers.track_shortfall": "manacher"},
    ),
    "every schedule twice": (
        ("search/climb.py", ".rounds)", ".rounds * 2)"),
        r"^runs\..*lps random-4-15 bitslice shallow",
        {"Costs.track_depth": "bitslice"},
    ),
    "a run, but not its exact sum, repeats its rounds": (
        ("search/running.py", "for r in rounds)", "for r in [*rounds, *rounds])"),
        r"Bills.*shallow",
        {"Bills.track_deviation": "bitslice"},
    ),
    "kmer always hands over": (
        ("adapters/classical/kmer.py", "return by_sampling(x, y) or ", "return "),
        r"time_solve.*lcs genome-2000000 kmer'",
        {"Solve.time_solve": "kmer"},
    ),
    "bitslice takes a quarter longer": (
        ("adapters/quantum/bitslice.py", "    def too_large(", QUARTER + "    def too_large("),
        TIMES,
        {"Solve.time_solve": "bitslice"},
    ),
    "Aer's noise is ten times too strong": (
        ("backends/on_qiskit.py", "4 / 3 * probability", "40 / 3 * probability"),
        r"^noise",
        {"Exact.track_failure": "qiskit", "Exact.track_model_error": "qiskit"},
    ),
    "a dropped shot is not retried": (
        ("search/running.py", "ATTEMPTS = 16", "ATTEMPTS = 1"),
        r"Noisy",
        {"Noisy.track_failure": "bitslice"},
    ),
    "the import takes 2 s more": (
        ("core/version.py", "\n__version__ =", "\n__import__('time').sleep(2)\n__version__ ="),
        r"Command.*suffix-array",
        {"Command.time_command": "suffix-array"},
    ),
    "reading takes ten times as long": (
        (
            "api/reading.py",
            "        file = files.read(",
            "        [files.read(as_path(path), format, encoding, print) for _ in range(9)]\n"
            "        file = files.read(",
        ),
        r"Read.*fa.gz",
        {"Read.time_read": "fa.gz"},
    ),
    "the simulator keeps to one thread": (
        ("simulator/simulator.py", "int(numba.config.NUMBA_NUM_THREADS)", "1"),
        r"Threads",
        {"Threads.track_share": "simulate"},
    ),
    "a module holds 300 MB": (
        ("core/wording.py", "import math\n", "import math\n\nHELD = b'x' * 300_000_000\n"),
        r"Memory.*kmer",
        {"Memory.peakmem_solve": "kmer"},
    ),
    "network's depth is that of its deepest circuit": (
        (
            "adapters/network.py",
            "        match = from_strands(",
            "        used = replace(used, depth=max([0, *(each['depth'] for each in spent)]))\n"
            "        match = from_strands(",
        ),
        r"Recount.*lcs random-2-7 network",
        {"Recount.track_depth_error": "network"},
    ),
    "half of the Toffolis are counted": (
        ("search/backend.py", "circuit.toffolis)", "circuit.toffolis // 2)"),
        r"Recount.*lps.*(lean\+climb|network)",
        {"Recount.track_toffolis_error": "bitslice network"},
    ),
    "dropped shots cost nothing": (
        (
            "search/running.py",
            "        self.shots.append(",
            "        if outcome is not None:\n            self.shots.append(",
        ),
        r"Recount.*lps.*bitslice.*noise",
        {"Recount.track_gates_error": "bitslice", "Recount.track_shots_error": "bitslice"},
    ),
    "the SDKs' heralds watch half of the qubits": (
        ("circuits/heralds.py", "assume_unique=True)", "assume_unique=True)[::2]"),
        r"Heralds.*qiskit",
        {"Heralds.track_flips_caught": "qiskit-bitslice"},
    ),
    "our simulator's heralds watch half of the qubits": (
        ("simulator/trajectories.py", "if wrong.any()", "if wrong[::2].any()"),
        r"Heralds.*noise",
        {"Heralds.track_checks_dropped": "bitslice"},
    ),
    "lengths share no work": (
        ("simulator/shared_work.py", "WORTH_SHARING = 1 << 31", "WORTH_SHARING = 1 << 99"),
        r"Simulation",
        {"Simulation.track_gate_states": "bitslice"},
    ),
    "the physical error rate is ten times too high": (
        ("costs/physical.py", '"error_rate": 1e-4', '"error_rate": 1e-3'),
        r"Physical",
        {"Physical.track_qubits": "estimate"},
    ),
    "kmer starts at the longer input's length": (
        ("adapters/classical/kmer.py", "threshold = min(len(", "threshold = max(len("),
        r"Sampling",
        {"Sampling.track_passes_unequal": "kmer"},
    ),
    "a weaker schedule": (
        ("search/schedule.py", "2 * misses.sum(axis=-1)", "0.02 * misses.sum(axis=-1)"),
        r"^runs\..*lps random-4-15 bitslice shallow",
        {"Odds.track_failure": "bitslice"},
    ),
}


@pytest.fixture
def regress(shared_clone):
    def compare(selection, *arguments):
        done = shared_clone.make("regress", *arguments, check=False, BENCH=selection)
        assert "## Benchmarks" in done.stdout, done.stderr
        text = (shared_clone.folder / "results" / "regress.md").read_text()
        assert (done.returncode == 0) == ("nothing got worse" in text)
        return text

    first = shared_clone.run("git", "rev-parse", "HEAD").stdout.strip()
    yield compare
    shared_clone.run("git", "reset", "--hard", first)
    shared_clone.run("git", "clean", "-fd")


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named(shared_clone, regress, fault):
    edit, selection, named = FAULTS[fault]
    if selection == "Physical" and not os.environ.get("CI"):
        pytest.importorskip("qdk")
    shared_clone.edit(*edit)
    text = regress(selection)
    if "quarter" in fault and "nothing got worse" in text:  # it need be named only 9 times in 10
        text = regress(selection)
    worse = text.partition("### Worse")[2].partition("###")[0]
    rows = re.findall(r"^\| `(\S+)` \| l[cp]s \S+ (\S+)", worse, re.MULTILINE)
    for benchmark, solvers in named.items():
        assert {solver for name, solver in rows if benchmark in name} == set(solvers.split()), worse
    assert {solver for _, solver in rows} == set(" ".join(named.values()).split()), worse


def test_other_random_streams_and_a_rename_pass(shared_clone, regress):
    shared_clone.edit("adapters/quantum/grover_adapter.py", "ours, theirs =", "theirs, ours =")
    shared_clone.edit("chips/compilers/with_qiskit.py", "seed * count + number", "99 + number")
    for file in ("climb", "readout"):
        shared_clone.edit(f"search/{file}.py", "locate", "position_of")
    text = regress(f"{SMALL}|{TIMES}|Compiled.*qiskit|OnChip")
    assert "nothing got worse" in text, text


def test_an_acceptance_holds_for_the_change_that_adds_it(shared_clone, regress):
    selection = r"^runs\..*lps random-4-15 bitslice shallow\+paper"
    shared_clone.edit("search/binary_search.py", "tries = 3", "tries = 4")
    entry = "[[accept]]\nbench = 'Costs.*paper'\nfactor = 1.5\nreason = 'It misses less.'\n"
    (shared_clone.folder / "benchmarks" / "accepted.toml").write_text(entry)
    text = regress(selection)
    assert "nothing got worse" in text
    assert "It misses less." in text.partition("### Accepted")[2]
    shared_clone.commit("Try four times")
    shared_clone.edit("search/binary_search.py", "tries = 4", "tries = 5")
    assert "Costs.track_depth" in regress(selection).partition("### Worse")[2]


def test_a_new_file_is_found_and_small_steps_add_up_against_the_release(shared_clone, regress):
    manual = (ROOT / "docs" / "tracking.md").read_text()
    (example,) = re.findall(r"^```python\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)
    size = "from qsubstr.api.exact_figures import PATIENT\n"
    size += "def track_size():\n    return PATIENT\ntrack_size.margin = 1.2\n"
    (shared_clone.folder / "benchmarks" / "tracked" / "mine.py").write_text(example + size)
    release = shared_clone.commit("Release")
    pin = shared_clone.folder / "tests" / "releases" / release[:7]
    pin.mkdir(parents=True)
    (pin / "surface.json").touch()
    shared_clone.edit("api/exact_figures.py", "PATIENT = 600", "PATIENT = 690")
    shared_clone.commit("One small step")
    shared_clone.edit("api/exact_figures.py", "PATIENT = 690", "PATIENT = 790")
    text = regress("^mine")
    assert "compared: 5 with" in text
    assert "### Worse (" not in text
    assert "mine.track_size" in text.partition(f"### Worse than the release `{release[:7]}`")[2]
    timed = "time_solve.*lps.random-2-7.dp"
    assert "and 0 with the release" in regress(timed)
    assert "and 1 with the release" in regress(timed, "RELEASE=last")


def test_figures_are_kept_but_a_stale_one_raises_no_alarm(shared_clone, regress, tmp_path):
    calls = tmp_path / "calls"
    mine = shared_clone.folder / "benchmarks" / "tracked" / "mine.py"
    mine.write_text(
        f"def track_size():\n    print(file=open({str(calls)!r}, 'a'))\n"
        f"    return len(open({str(tmp_path / 'size')!r}).read())\n"
    )
    counts = []
    for size in ("x", "x", "xx"):  # the last moves the figure on both sides, and no digest sees it
        (tmp_path / "size").write_text(size)
        calls.write_text("")
        assert "nothing got worse" in regress("^mine")
        counts.append(len(calls.read_text()))
    mine.unlink()
    assert counts == [2, 1, 2]


def test_two_versions_of_a_dependency(shared_clone, tmp_path):
    """Two made-up versions, in a folder that stands in for the package index."""
    for version in (1, 2):
        with ZipFile(tmp_path / f"suffix_trees-9.{version}-py3-none-any.whl", "w") as wheel:
            info = f"suffix_trees-9.{version}.dist-info"
            wheel.writestr("suffix_trees/__init__.py", f"SIZE = {version}")
            wheel.writestr(
                f"{info}/METADATA",
                f"Metadata-Version: 2.1\nName: suffix-trees\nVersion: 9.{version}\n",
            )
            wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\n")
            wheel.writestr(f"{info}/RECORD", "")
    mine = shared_clone.folder / "benchmarks" / "tracked" / "mine.py"
    mine.write_text("def track_size():\n    return __import__('suffix_trees').SIZE\n")
    offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(tmp_path), "BENCH": "^mine"}
    done = shared_clone.make("versions", "PACKAGE=suffix_trees", "OLD=9.1", check=False, **offline)
    (tmp_path / "my build").mkdir()
    wheel = shutil.move(tmp_path / "suffix_trees-9.2-py3-none-any.whl", tmp_path / "my build")
    arguments = "versions", "PACKAGE=suffix_trees", "OLD=9.1", f"NEW={wheel}"
    own = shared_clone.make(*arguments, check=False, **offline)
    mine.unlink()
    assert "| `mine.track_size` |  | 1 | 2 |" in own.stdout, own.stderr
    assert "suffix-trees 9.1 → 9.2" in done.stdout, done.stderr
    assert "| `mine.track_size` |  | 1 | 2 |" in done.stdout.partition("### Worse")[2]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["BASE=nowhere"], "not a commit"), (["BENCH=("], "regular"), (["BENCH=zz"], "selects no")],
)
def test_mistakes_are_named(shared_clone, arguments, words):
    done = shared_clone.make("regress", *arguments, check=False)
    assert words in done.stderr
    assert "Traceback" not in done.stderr
