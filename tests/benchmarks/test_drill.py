"""Faults are planted one at a time, and `make regress` must name each. Harmless changes pass."""

import re

import pytest

pytestmark = pytest.mark.slow

SMALL = r"^(runs|circuits)\.(?!Compiled).*lcs (random-2-7|mt-pair\[:63\])"
TIMES = r"time_solve.*(dp|lcs mt-pair-4000 bitslice|lcs random-2-3 qiskit)"
FAULTS = {
    "Qiskit's bit order": (
        ("adapters/qiskit/lower.py", "list(circuit.measured)", "list(circuit.measured)[::-1]"),
        SMALL,
        {"Odds.track_failure": "qiskit qiskit-bitslice", "Marked": "qiskit qiskit-bitslice"},
    ),
    "Cirq's bit order": (
        ("adapters/cirq/backends.py", "shot[::-1]", "shot"),
        SMALL,
        {"Odds.track_failure": "cirq cirq-bitslice", "Marked": "cirq cirq-bitslice"},
    ),
    **{
        f"extra gates for {sdk}": (
            (f"adapters/{sdk}/lower.py", "expand(block.bands)", "expand(block.bands).repeat(3, 0)"),
            SMALL,
            {"Costs.track_gates": f"{sdk} {sdk}-bitslice", "Iteration.track_depth": sdk},
        )
        for sdk in ("qiskit", "cirq")
    },
    "a worse compilation by Qiskit": (
        ("adapters/qiskit/compiler.py", "optimization_level=3", "optimization_level=0"),
        r"Compiled.*(qiskit|cirq shallow full)",
        {"Compiled.track_two_qubit_gates": "qiskit"},
    ),
    "a worse routing by Cirq": (
        ("adapters/cirq/compiler.py", "(chip)(circuit)", "(chip)(circuit, lookahead_radius=1)"),
        r"Compiled.*narrow grid",
        {"Compiled.track_two_qubit_gates": "cirq"},
    ),
    "a wrong classical answer": (
        ("adapters/classical/manacher.py", "in (1, 0))", "in (1,))"),
        r"Answers.*(dp|manacher|suffix)",
        {"Answers.track_shortfall": "manacher"},
    ),
    "a classical solver takes twice as long": (
        (
            "adapters/classical/dp.py",
            "    def seconds(",
            "    def solve(self, task):\n        super().solve(task)\n"
            "        return super().solve(task)\n\n    def seconds(",
        ),
        TIMES,
        {"Solve.time_solve": "dp"},
    ),
    "a quantum solver takes twice as long": (
        (
            "adapters/bitslice/adapter.py",
            "    def too_large(",
            "    def solve(self, task):\n        super().solve(task)\n"
            "        return super().solve(task)\n\n    def too_large(",
        ),
        TIMES,
        {"Solve.time_solve": "bitslice"},
    ),
    "a weaker schedule": (
        ("search/schedule.py", "2 * misses.sum(axis=-1)", "0.02 * misses.sum(axis=-1)"),
        r"^runs\..*lps random-4-15",
        {"Odds.track_failure": "bitslice"},
    ),
}


@pytest.fixture
def regress(shared_clone):
    def compare(selection):
        done = shared_clone.make("regress", check=False, BENCH=selection)
        assert "## Benchmarks" in done.stdout, done.stderr
        text = (shared_clone.folder / "results" / "regress.md").read_text()
        assert (done.returncode == 0) == ("nothing got worse" in text)
        return text

    yield compare
    shared_clone.run("git", "checkout", ".")


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_is_named(shared_clone, regress, fault):
    edit, selection, named = FAULTS[fault]
    shared_clone.edit(*edit)
    worse = regress(selection).partition("### Worse")[2].partition("###")[0]
    rows = re.findall(r"^\| `(\S+)` \| l[cp]s \S+ (\S+)", worse, re.MULTILINE)
    for benchmark, solvers in named.items():
        assert {solver for name, solver in rows if benchmark in name} == set(solvers.split()), worse
    assert {solver for _, solver in rows} == set(" ".join(named.values()).split()), worse


def test_other_random_streams_and_a_rename_pass(shared_clone, regress):
    shared_clone.edit("adapters/quantum.py", "ours, theirs =", "theirs, ours =")
    shared_clone.edit("adapters/qiskit/compiler.py", "seed_transpiler=0", "seed_transpiler=5")
    for file in ("climb", "readout"):
        shared_clone.edit(f"search/{file}.py", "locate", "position_of")
    text = regress(f"{SMALL}|{TIMES}|Compiled.*qiskit")
    assert "nothing got worse" in text, text


def test_more_reliability_may_cost_more(shared_clone, regress):
    shared_clone.edit("search/paper.py", "tries = 3", "tries = 4")
    text = regress(r"^runs\..*lps random-4-15 bitslice shallow")
    assert "nothing got worse" in text
    assert "Costs.track_depth" in text.partition("### Costlier")[2]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(["BASE=nowhere"], "not a commit"), (["BENCH=("], "regular"), (["BENCH=zz"], "no selected")],
)
def test_mistakes_are_named(shared_clone, arguments, words):
    done = shared_clone.make("regress", *arguments, check=False)
    assert words in done.stderr
    assert "Traceback" not in done.stderr
