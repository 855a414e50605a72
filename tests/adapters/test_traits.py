"""What a solver is follows from what it declares, whatever its name."""

import copy
from dataclasses import replace

import pytest

import qsubstr
from qsubstr.core.settings import Settings
from qsubstr.dispatch import registry, unused_settings
from qsubstr.inputs.dataset import Dataset
from qsubstr.suite.case import Case
from qsubstr.suite.measure import measure

DATA = Dataset("tiny", "lps", ("011",), family="strings")


def record_of(name):
    settings = Settings(seed=0).for_solver(qsubstr.solvers()[name].circuit)
    return measure(Case(dataset=DATA, solver=name, settings=settings), repeated=False)


@pytest.mark.parametrize(
    "name", ["manacher", "network", "bitslice", "qiskit-bitslice", "le-gall-seddighin"]
)
def test_a_built_in_solver_is_treated_alike_under_another_name(name, monkeypatch):
    twin = copy.copy(registry.BUILT_IN[name])
    twin.name = name[::-1]
    monkeypatch.setitem(registry.BUILT_IN, twin.name, twin)
    monkeypatch.setitem(qsubstr.solvers(), twin.name, twin.as_solver())

    def treatment(name):
        record, given = record_of(name), Settings(circuit="lean", seed=1)
        unused = unused_settings.unused_by_solver(qsubstr.solvers()[name], given)
        shown = record.label.replace(name, ""), record.kind, record.claimed, str(record.success)
        return record.status, record.quantum, record.grover, unused, *shown

    assert treatment(twin.name) == treatment(name)


def test_each_built_in_solver_declares_its_kind():
    kinds = {name: solver.kind for name, solver in qsubstr.solvers().items()}
    quantum = {"bitslice", "qiskit", "cirq", "qiskit-bitslice", "cirq-bitslice"}
    assert quantum < kinds.keys()
    assert kinds.pop("le-gall-seddighin") == "emulated"
    assert kinds == {name: "quantum" if name in quantum else "classical" for name in kinds}


@pytest.mark.parametrize(
    ("declared", "kind"), [(None, "quantum"), ("quantum", "quantum"), ("classical", "classical")]
)
def test_a_plug_in_that_reports_resources_may_declare_its_kind(declared, kind, monkeypatch):
    def solve(task):
        return qsubstr.Match(2, (1,), qsubstr.Resources(5, 7, 9, 1, 0, None))

    mine = qsubstr.Solver("mine", "a circuit", ("lps",), solve, kind=declared)
    monkeypatch.setitem(qsubstr.solvers(), "mine", mine)
    record = record_of("mine")
    assert (record.as_dict()["kind"], record.as_row()["kind"], record.claimed) == (kind, kind, True)


def test_an_unknown_kind_is_refused():
    with pytest.raises(qsubstr.Error, match="unknown kind of solver 'quantom'"):
        replace(qsubstr.solvers()["dp"], kind="quantom")


@pytest.mark.parametrize("name", ["bitslice", "qiskit", "cirq-bitslice"])
def test_a_quantum_solver_judges_a_task_that_names_no_circuit(name):
    solver, task = qsubstr.solvers()[name], qsubstr.Task("lps", ("011",))
    assert solver.refuse(task) is None
    assert solver.seconds(task) == solver.seconds(replace(task, circuit=solver.circuit))
