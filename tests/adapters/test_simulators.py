"""Each simulator that `simulator=` names gives right answers, and a race says how far each got."""

import os
from dataclasses import replace

import pytest
from qsubstr_example import reference as example

import qsubstr
from marks import slow_but
from qsubstr.adapters.quantum.limits import largest_call
from qsubstr.backends import on_cirq, on_qiskit
from qsubstr.core import external_simulator
from qsubstr.core.external_simulator import SIMULATORS
from qsubstr.core.settings import Settings
from qsubstr.inputs.dataset import Dataset
from qsubstr.report.analysis.families import families
from qsubstr.report.analysis.simulator_race import simulator_table
from qsubstr.suite import store
from qsubstr.suite.case import Case
from qsubstr.suite.planning import plan_suite
from reference import ROOT, lines

CASES = lines((ROOT / "tests" / "cases.jsonl").read_text())


@pytest.fixture(autouse=True)
def qsim():
    if not os.environ.get("CI"):
        pytest.importorskip("qsimcirq")


@pytest.fixture
def registered(monkeypatch):
    def register(simulator):
        monkeypatch.setattr(
            external_simulator, "plug_in_simulators", lambda: {simulator.name: simulator}
        )
        return simulator.name

    return register


@pytest.mark.parametrize("widest", slow_but([12], [12, 20]))
@pytest.mark.parametrize("name", SIMULATORS)
def test_right_answers_on_the_shared_cases(name, widest):
    tasks = (qsubstr.Task(case["problem"], tuple(case["inputs"]), "narrow") for case in CASES)
    small = [c for c, task in zip(CASES, tasks, strict=True) if largest_call(task)[0] <= widest]
    assert len(small) >= 6
    for case in small:
        found = getattr(qsubstr, case["problem"])(*case["inputs"], simulator=name, seed=1)
        assert (found.length, found.solver) == (case["length"], SIMULATORS[name].sdk), case


@pytest.mark.parametrize("name", slow_but(["qsim"], list(SIMULATORS)))
def test_noise_and_heralds(name):
    found = qsubstr.lps("011", simulator=name, noise=0.03, herald=True, seed=1, error=0.1)
    assert found.substring == "11"
    assert found.quantum.dropped_shots


def test_the_named_simulator_is_the_one_that_runs(monkeypatch):
    import qsimcirq

    used = []

    def note(owner, method):
        own = getattr(owner, method)

        def noting(first, *more, **keywords):
            result = own(first, *more, **keywords)
            used.append(result.options.method if isinstance(first, str) else type(first).__name__)
            return result

        monkeypatch.setattr(owner, method, noting)

    note(qsimcirq.QSimSimulator, "_run")
    note(on_cirq.cirq.Simulator, "_run")
    note(on_qiskit, "_aer")
    for name, engine in zip(
        SIMULATORS,
        ("statevector", "matrix_product_state", "Simulator", "QSimSimulator"),
        strict=True,
    ):
        used.clear()
        qsubstr.lps("011", simulator=name, seed=1, error=0.1)
        assert set(used) == {engine}


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"simulator": "qsym"}, "Did you mean qsim"),
        ({"simulator": "qsim", "solver": "qiskit"}, "takes no simulator qsim.\nUse --solver cirq"),
        ({"simulator": "cirq", "sampler": object()}, "a simulator or a sampler, not both"),
        ({"simulator": "qsim", "circuit": "paper"}, r"would run out of memory on qsim: \d+ qubits"),
    ],
)
def test_mistakes(settings, words):
    with pytest.raises(qsubstr.Error, match=words):
        qsubstr.lps("011", **settings)


def test_a_registered_simulator(registered):
    found = qsubstr.lps("011", simulator=registered(example.SIMULATOR), seed=1)
    assert (found.substring, found.quantum.error_bound, found.quantum.sampler_jobs) == (
        "11",
        None,
        0,
    )
    with pytest.raises(qsubstr.Error, match="takes no noise"):
        qsubstr.lps("011", simulator=example.SIMULATOR.name, noise=0.1)
    with pytest.raises(qsubstr.Error, match="not a sampler of cirq"):
        qsubstr.lps("011", simulator=registered(replace(example.SIMULATOR, sdk="cirq")))
    with pytest.raises(qsubstr.Error, match="failed with ZeroDivisionError"):
        qsubstr.lps(
            "011", simulator=registered(replace(example.SIMULATOR, sampler=lambda s: 1 / 0))
        )


def test_what_a_truncating_simulator_claims_is_tested(registered):
    class Ones(on_cirq.cirq.ZerosSampler):
        def run_sweep(self, program, params, repetitions=1):
            (zeros,) = super().run_sweep(program, params, repetitions)
            return [on_cirq.cirq.ResultDict(records={k: v + 1 for k, v in zeros.records.items()})]

    ones = qsubstr.ExternalSimulator("ones", "cirq", lambda seed: Ones(), truncates="everything")
    assert qsubstr.lps("0100", simulator=registered(ones), seed=0, error=0.1).length <= 3


def test_each_simulator_goes_with_the_solver_of_its_sdk(tmp_path):
    def planned(solvers):
        text = f'solvers = {solvers}\nsimulators = ["aer-mps", "cirq", "qsim"]\n'
        (tmp_path / "m.toml").write_text(text + '[[data]]\nstrings = "a"')
        return [(c.solver, c.settings.simulator) for c in plan_suite(tmp_path / "m.toml", print)]

    assert planned(["dp", "qiskit", "cirq"]) == [
        ("dp", None),
        ("qiskit", "aer-mps"),
        ("cirq", "cirq"),
        ("cirq", "qsim"),
    ]
    with pytest.raises(qsubstr.Error, match="Add qiskit to solvers"):
        planned(["cirq"])


def test_the_command(run):
    command = "lps", "--strings", "011", "--simulator", "aer-mps", "--seed", 1
    shown = run(*command, "--solver", "bitslice", "--solver", "qiskit").stdout
    assert "qiskit narrow+climb simulator aer-mps" in shown
    assert "skipped" not in shown
    assert "aer-mps truncates the state" in shown


@pytest.mark.slow
def test_a_race_from_a_manifest_to_the_report(run, tmp_path):
    (tmp_path / "m.toml").write_text(
        'solvers = ["qiskit", "cirq", "bitslice"]\nsimulators = ["aer-mps", "qsim"]\n'
        'circuits = "narrow"\nproblems = "lcs"\ntime_limit = 3\n'
        '[[data]]\ngenerators = "random"\nalphabets = 2\nsizes = [3, 5, 63]\n'
    )
    run("bench", "m.toml", "--out", "o", "--report")
    records = list(store.load(tmp_path / "o", print).values())
    table = simulator_table(families(records), records)
    rows = {row[2].split()[-1]: dict(zip(table.headings, row, strict=True)) for row in table.rows}
    assert {name: (row["largest_size"], row["stopped_by"]) for name, row in rows.items()} == {
        "narrow+climb": (63, "no larger input was given"),
        "aer-mps": (5, "ran out of time at 63"),
        "qsim": (5, "would run out of memory at 63"),
    }
    page = (tmp_path / "o" / "report.html").read_text()
    for words in ("How far each simulator gets", "aer-mps truncates", "simulator qsim: 2 runs"):
        assert words in page


def test_a_failure_below_the_largest_size_is_not_hidden():
    def case(size, status):
        data = Dataset(f"n-{size}", "lps", ("a" * size,), family="n")
        own = Settings("narrow", simulator="aer-mps")
        return Case(dataset=data, solver="qiskit", settings=own).record(status, seconds=1.0)

    records = [case(3, "ok"), case(7, "timeout"), case(11, "ok")]
    (row,) = simulator_table(families(records), records).rows
    assert row[-2] == "ran out of time at 7; no larger input was given"
    assert all(record.truncates for record in records)
